"""What a plan takes for granted."""

from collections import defaultdict
from collections.abc import Iterator

from domain.life.log import read_log
from domain.life.model import grouped_assumptions, name_some
from domain.life.models import asset_models
from domain.plant.assets import ASSETS
from domain.plant.settings import PLAN_START
from domain.schedule.planning import usual_risk_weight
from domain.schedule.plans import Schedule
from domain.schedule.prices import PRICE_NAMES, Basis
from domain.system.structure import structure_notes

_MOST_SPELT_OUT = 2  # different notes for one price


def assumptions(schedule: Schedule) -> list[str]:
    project = schedule.project
    return [
        *_start(schedule),
        *_prices(schedule),
        *_left_out(schedule),
        *grouped_assumptions(asset.life for asset in schedule.planning.assets),
        *read_log(project).left_out,
        *_model(schedule),
        *_tasks(schedule),
        *structure_notes(project),
    ]


def _start(schedule: Schedule) -> Iterator[str]:
    if schedule.project.setting(PLAN_START) is None:
        after = "the logbook ends" if read_log(schedule.project).span else "today"
        day = schedule.formats.day(schedule.calendar.start)
        yield f"The plan starts on {day}, the first of the month after {after}. Set “Plan starts” for another day."
    if retired := [name for name, model in asset_models(schedule.project).items() if model.retired]:
        yield f"Retired, and so not planned: {name_some(retired)}."


def _prices(schedule: Schedule) -> Iterator[str]:
    assets = schedule.planning.assets
    used = [set(row) for row in schedule.plan.tolist()]
    for name in PRICE_NAMES:
        for basis in (Basis.ASSUMED, Basis.ESTIMATED):
            notes = defaultdict(list)
            for asset, actions in zip(assets, used, strict=True):
                if asset.prices[name].basis is basis and asset.uses(name, actions):
                    notes[str(asset.prices[name].note).partition(": ")[2]].append(asset.name)
            if len(notes) > _MOST_SPELT_OUT:
                everyone = [each for names in notes.values() for each in names]
                source = "from each one's logged jobs" if basis is Basis.ESTIMATED else f"such as {next(iter(notes))}"
                notes = defaultdict(list, {source: everyone})
            for note, names in notes.items():
                whose = "every asset" if len(names) == len(assets) > 1 else name_some(names)
                yield f"{ASSETS.column(name).label} is {basis.value} for {whose}: {note}."


def _left_out(schedule: Schedule) -> Iterator[str]:
    wearing = [asset for asset in schedule.planning.assets if asset.life.wears_out and not asset.renewal]
    for action, job in (("repair", "repair"), ("replace", "replacement")):
        if names := [asset.name for asset in wearing if not asset.may_order(action)]:
            yield (
                f"No {job} is ordered for {name_some(names)}, since its price, the failure cost or the failure rate"
                " is only assumed."
            )


def _model(schedule: Schedule) -> Iterator[str]:
    planning, problem = schedule.planning, schedule.planning.problem
    swapped = zip(planning.assets, schedule.listed("on_failure"), strict=True)
    if names := [asset.name for asset, after in swapped if after == "swapped" and asset.life.shape != 1]:
        yield (
            f"The plan does not reset the age of {name_some(names)} at a failure, though each is swapped then."
            " With wear-out, that overstates the later failures."
        )
    unscored = [asset.name for asset in planning.assets if asset.risk_weight is None]
    if unscored and (problem.has_limit("max_risk") or problem.has_limit("max_asset_risk")):
        weight = usual_risk_weight(planning.assets)
        yield f"Severity × detection is assumed to be {weight:g} for {name_some(unscored)}, for lack of FMEA scores."
    if (schedule.figures.availability < 0).any():
        yield "In some periods the assets' downtimes add up to more than the period, so availability is shown as 0."


def _tasks(schedule: Schedule) -> Iterator[str]:
    planning = schedule.planning
    tasks = [routine.task for routine in planning.routines]
    if tasks:
        yield (
            "Recurring tasks count in cost, budget and crew hours, and stop no production."
            " The plan takes no credit for the failures that they prevent."
        )
    if undated := [task.id for task in tasks if task.first_due is None]:
        yield f"Tasks with no first date start within their first interval, or follow their last: {name_some(undated)}."
    if unpriced := [task.id for task in tasks if task.cost is None or task.duration_h is None]:
        yield f"A missing cost or duration counts as 0 for these tasks: {name_some(unpriced)}."
    hours = planning.calendar.period_hours
    if short := [asset.name for asset in planning.assets if asset.renewal and asset.renewal.interval_h < hours]:
        yield (
            f"The renewal interval of {name_some(short)} is shorter than a period, and only one renewal a period is"
            " planned. Shorten the periods."
        )
