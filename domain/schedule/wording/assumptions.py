"""What a plan takes for granted."""

from collections import defaultdict
from collections.abc import Iterator

from domain.core.settings import PLAN_START
from domain.core.values import format_percent
from domain.life.log import read_log
from domain.life.model import grouped_assumptions
from domain.life.models import asset_models
from domain.life.prices import FAILURE_RATE, PRICE_NAMES, Basis, Priced
from domain.plant.assets import ASSETS
from domain.plant.logged_jobs import logged_jobs
from domain.schedule.model.planning import usual_risk_weight
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.settings import INSPECT_EVERY
from domain.schedule.tables import PLAN
from domain.system.structure import structure_notes
from domain.text.wording import name_some

_MOST_SPELT_OUT = 2  # different notes for one price
_JOBS = {"repair": "repair", "replace": "replacement"}


def assumptions(schedule: Schedule) -> list[str]:
    project = schedule.project
    return [
        *_start(schedule),
        *_prices(schedule),
        *_inspections(schedule),
        *_left_out(schedule),
        *grouped_assumptions(asset.life for asset in schedule.planning.assets),
        *map(str, read_log(project).left_out),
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


def missed_jobs(schedule: Schedule) -> list[str]:
    """What is to be said of a stored plan whose start has moved past some of its jobs."""
    plan, start = schedule.project[PLAN], schedule.calendar.start
    jobs = zip(plan["asset"], plan["due"], plan["action"], strict=True)
    past = {(asset, due) for asset, due, action in jobs if action in RENEWALS and due and due < start}
    missed = len(past - {(job.asset, job.due) for job in logged_jobs(schedule.project)})
    jobs_words = "1 repair or replacement" if missed == 1 else f"{missed:,} repairs and replacements"
    return [f"The plan now starts after {jobs_words} of its own, not marked as done and so not counted."] * bool(missed)


def _prices(schedule: Schedule) -> Iterator[str]:
    """The plain defaults that hold for every asset share one sentence."""
    everywhere = []
    for name in PRICE_NAMES:
        column = ASSETS.column(name)
        for basis, prices in _stand_ins(schedule, name).items():
            by_note = defaultdict(list)
            for asset, price in prices.items():
                by_note[price.source].append(asset)
            if len(by_note) > _MOST_SPELT_OUT:
                by_note = defaultdict(list, {_sources(schedule, name, basis): list(prices)})
            for note, names in by_note.items():
                if note.startswith("the default") and len(names) == len(schedule.planning.assets):
                    value = schedule.formats.with_unit(column, prices[names[0]].value)
                    everywhere.append(f"{column.label.lower()} {value}")
                else:
                    yield f"{column.label} is {basis.value} for {schedule.planning.whose(names)}: {note}."
    if everywhere:
        yield f"Nothing is entered or logged for these, so they are assumed: {name_some(everywhere)}."


def _stand_ins(schedule: Schedule, name: str) -> dict[Basis, dict[str, Priced]]:
    """By asset, the values of this price that bear on the plan and were not entered."""
    found: dict[Basis, dict[str, Priced]] = {Basis.ASSUMED: {}, Basis.ESTIMATED: {}}
    for asset, actions in zip(schedule.planning.assets, schedule.actions, strict=True):
        price = asset.prices[name]
        if price.basis is not Basis.ENTERED and asset.uses(name, actions):
            found[price.basis][asset.name] = price
    return found


def _sources(schedule: Schedule, name: str, basis: Basis) -> str:
    stops_cost = any(asset.prices.downtime_cost_h.value for asset in schedule.planning.assets)
    if basis is Basis.ESTIMATED and name == "failure_cost" and stops_cost:
        return "its downtime at the planned stop cost, plus the mean of any costs logged for it or its type"
    if basis is Basis.ESTIMATED:
        return "the mean of each one's logged jobs, or of its type's"
    if name != "failure_cost":
        return "the mean of the other assets' logged jobs, or a default"
    if stops_cost:
        return "each from its downtime, or from the other assets' logged failures"
    return f"its downtime at the default of {schedule.money(schedule.project.setting(FAILURE_RATE))} an hour"


def _inspections(schedule: Schedule) -> Iterator[str]:
    if schedule.project.setting(INSPECT_EVERY) == INSPECT_EVERY.default:
        own = zip(schedule.planning.names, schedule.listed("inspect_every"), strict=True)
        if names := [name for name, every in own if every is None]:
            yield (
                f"An inspection of {schedule.planning.whose(names)} is due each {schedule.calendar.unit} by default,"
                f" and gets no credit for preventing failures. Set “{INSPECT_EVERY.label}” for another interval."
            )


def _left_out(schedule: Schedule) -> Iterator[str]:
    planning = schedule.planning
    wearing = [asset for asset in planning.assets if asset.life.wears_out and not asset.renewal]
    names = {job: [asset.name for asset in wearing if action not in asset.choices] for action, job in _JOBS.items()}
    if names["repair"] == names["replacement"]:
        names = {"repair or replacement": names["repair"]}
    for job, some in names.items():
        if some:
            yield f"No {job} is ordered for {planning.whose(some)}, for lack of a known price or failure cost."
    if any(names.values()) or (wearing and not schedule.renewals):
        guessed = [asset.prices.repair_factor for asset in wearing if asset.prices.repair_factor.is_guess]
        left = f", with an overhaul assumed to leave {format_percent(guessed[0].value)} of the age" if guessed else ""
        yield f"Break-even prices count only the failures that one job prevents within the plan{left}."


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
    if schedule.renewals and schedule.had_choice:
        yield f"Nothing after the last {planning.calendar.unit} counts, so little work is planned near the end."
    if len(planning.assets) > 1:
        what = "Availability takes" if problem.structure else "Reliability and availability take"
        yield f"{what} the plant as one line that any asset stops. For a fleet, read failures and downtime instead."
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
