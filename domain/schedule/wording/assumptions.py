"""What a plan takes for granted."""

from collections import defaultdict
from collections.abc import Iterator

from algorithms.schedule.problem import INSPECT
from domain.core.estimates import Basis, Estimate
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.core.values import format_number, format_percent
from domain.life.log import read_log
from domain.life.model import grouped_assumptions
from domain.life.models import asset_models
from domain.life.prices import PRICE_NAMES
from domain.plant.assets import ASSETS
from domain.plant.calendar import COUNTRY, WORKING_DAYS
from domain.plant.logged_jobs import logged_jobs
from domain.schedule.model.assets import usual_risk_weight
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.results.outlook import may_pay
from domain.schedule.settings import ASSET_TRADE, INSPECT_EVERY
from domain.schedule.tables import JOBS, PLAN, JobRow, PlanCell
from domain.schedule.wording.limits import task_names
from domain.system.structure import structure_notes
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

_MOST_SPELT_OUT = 2  # different sources of one price
_PRICE_SOURCES = {
    Basis.ASSUMED: (
        phrase("{price} is assumed for {assets}: {source}."),
        phrase("{price} is assumed for {assets}. The asset list shows each value's source."),
    ),
    Basis.ESTIMATED: (
        phrase("{price} is estimated for {assets}: {source}."),
        phrase("{price} is estimated from the logbook for {assets}."),
    ),
}


def assumptions(project: Project, schedule: Schedule) -> list[str]:
    """Those that matter most come first."""
    return [
        *_tasks(schedule),
        *_crew(project, schedule),
        *_prices(schedule),
        *_start(project, schedule),
        *_inspections(project, schedule),
        *_left_out(schedule),
        *grouped_assumptions(asset.life for asset in schedule.planning.assets if asset.fails),
        *map(str, read_log(project).left_out),
        *_model(schedule),
        *map(str, structure_notes(project)),
    ]


def _start(project: Project, schedule: Schedule) -> Iterator[str]:
    if project.setting(PLAN_START) is None:
        day = schedule.formats.day(schedule.calendar.start)
        if read_log(project).span:
            yield tr(
                "The plan starts on {day}, in the month after the logbook ends. Set “Plan starts” for another day.",
                day=day,
            )
        else:
            yield tr("The plan starts on {day}, next month. Set “Plan starts” for another day.", day=day)
    if retired := [name for name, model in asset_models(project).items() if model.retired]:
        yield tr("Retired, and so not planned: {assets}.", assets=name_some(retired))


def missed_jobs(project: Project, schedule: Schedule) -> list[str]:
    """What is to be said of a stored plan whose start has moved past some of its jobs."""
    jobs, plan, start = project[JOBS], project[PLAN], schedule.calendar.start
    if len(jobs):
        rows = list(zip(jobs[JobRow.asset], jobs[JobRow.task], jobs[JobRow.date], jobs[JobRow.kind], strict=True))
    else:
        rows = list(
            zip(plan[PlanCell.asset], [None] * len(plan), plan[PlanCell.due], plan[PlanCell.action], strict=True)
        )
    past = {(asset, task, day) for asset, task, day, kind in rows if (task or kind in RENEWALS) and day and day < start}
    missed = len(past - {(job.asset, job.task_id, job.due) for job in logged_jobs(project)})
    said = trn(
        "The plan now starts after one of its jobs, which is not marked as done and so is not counted.",
        "The plan now starts after {count:,} of its jobs, which are not marked as done and so are not counted.",
        missed,
    )
    return [said] if missed else []


def _tasks(schedule: Schedule) -> Iterator[str]:
    planning = schedule.planning
    model, programme = planning.model, planning.programme
    undated = [task for task, timing in zip(model.tasks, model.timings, strict=False) if timing.is_assumed]
    if statutory := [task for task in undated if task.statutory]:
        yield tr(
            "These statutory tasks have no “Last done”, so they may be overdue already: {tasks}.",
            tasks=task_names(statutory),
        )
    if undated:
        yield trn(
            "One task's last job is not known, so its first date is assumed: {tasks}. Enter “Last done”.",
            "The last jobs of {count:,} tasks are not known, so their first dates are spread to level the load:"
            " {tasks}. Enter “Last done”.",
            len(undated),
            tasks=task_names(undated),
        )
    if untimed := [task for task in model.tasks if "duration_h" in task.guessed]:
        yield tr("The duration is assumed for {tasks}.", tasks=task_names(untimed))
    if unpriced := [task for task in model.tasks if "price" in task.guessed]:
        yield tr("The price is not known for {tasks}.", tasks=task_names(unpriced))
    if programme.explained_share is not None and programme.explained_share < 0.995:
        share = format_percent(programme.explained_share, 2)
        yield tr("The tasks explain {share} of last year's preventive jobs.", share=share)
    if planning.crew.limited and (held := sum(programme.held_back_h.values())):
        yield tr(
            "{hours} h a week are held back for preventive work that no task explains.", hours=format_number(held, 2)
        )
    hours = planning.calendar.period_hours
    if short := [
        asset.name for asset in planning.assets if asset.renewal and (asset.renewal.interval_h or hours) < hours
    ]:
        yield tr(
            "The renewal interval of {assets} is shorter than a period, and only one renewal a period is planned."
            " Shorten the periods.",
            assets=name_some(short),
        )


def _crew(project: Project, schedule: Schedule) -> Iterator[str]:
    planning, crew = schedule.planning, schedule.planning.crew
    if not planning.model.tasks:
        return
    capped = planning.problem.has_limit("max_crew_hours")
    if not (crew.limited or capped):
        yield tr("No trade's hours are entered, so the work is not held to any. Enter them under Limits ▸ Crew.")
    elif crew.limited:
        free = [crew.trades[at] for at, load in enumerate(schedule.load) if load.any() and at not in crew.limited]
        if named := [trade for trade in free if trade]:
            yield tr("No hours are entered for {trades}, so that work has no limit.", trades=name_some(named))
        if None in free:
            untraded = task_names([task for task in planning.model.tasks if not task.trade])
            yield tr("These tasks name no trade, so no trade's hours limit them: {tasks}.", tasks=untraded)
    if given := [task for task in planning.model.tasks if "trade" in task.guessed]:
        yield tr("Tasks that name no trade are given to {trade}, the only one.", trade=given[0].trade)
    if crew.limited and schedule.figures.action_hours.any() and not project.setting(ASSET_TRADE):
        trade = crew.name(int(planning.asset_trades[schedule.figures.action_hours.sum(1).argmax()]))
        yield tr(
            "Jobs on whole assets take the hours of {trade}. Set “Trade for whole assets” for another.", trade=trade
        )
    if not (project.is_set(WORKING_DAYS) or project.is_set(COUNTRY)):
        yield tr("Working days are Monday to Friday, with no public holidays. Set them under Limits ▸ Crew.")


def _prices(schedule: Schedule) -> Iterator[str]:
    for name in PRICE_NAMES:
        price = tr(ASSETS.column(name).label)
        for basis, (spelt_out, in_short) in _PRICE_SOURCES.items():
            by_source = defaultdict(list)
            for asset, estimate in _stand_ins(schedule, name, basis).items():
                by_source[str(estimate.origin.why)].append(asset)
            if len(by_source) > _MOST_SPELT_OUT:
                yield tr(
                    in_short,
                    price=price,
                    assets=schedule.planning.whose([a for some in by_source.values() for a in some]),
                )
            else:
                yield from (
                    tr(spelt_out, price=price, assets=schedule.planning.whose(some), source=source)
                    for source, some in by_source.items()
                )


def _stand_ins(schedule: Schedule, name: str, basis: Basis) -> dict[str, Estimate]:
    """By asset, the values of this price that bear on the plan and have this basis."""
    pairs = zip(schedule.planning.assets, schedule.actions, strict=True)
    return {
        a.name: a.prices[name] for a, actions in pairs if a.prices[name].origin.basis is basis and a.uses(name, actions)
    }


def _inspections(project: Project, schedule: Schedule) -> Iterator[str]:
    pairs = zip(schedule.planning.assets, schedule.actions, strict=True)
    names = [asset.name for asset, actions in pairs if INSPECT in actions and asset.listed.inspect_every is None]
    if names and project.setting(INSPECT_EVERY) is None:
        yield tr(
            "An inspection price is entered for {assets}, so inspections are planned, with no credit for preventing"
            " failures. Set “Inspect every” for another interval.",
            assets=schedule.planning.whose(names),
        )


def _left_out(schedule: Schedule) -> Iterator[str]:
    planning = schedule.planning
    wearing = list(filter(may_pay, planning.assets))
    no_repair, no_replacement = (
        [asset.name for asset in wearing if action not in asset.choices] for action in RENEWALS
    )
    if no_repair:
        yield tr(
            "No repair is ordered for {assets}, for lack of a known price or failure cost.",
            assets=planning.whose(no_repair),
        )
    if no_replacement:
        yield tr(
            "No replacement is ordered for {assets}, for lack of a known price or failure cost.",
            assets=planning.whose(no_replacement),
        )
    if no_repair or no_replacement or (wearing and not schedule.renewals):
        yield tr("Break-even prices count only the failures that one job prevents within the plan.")
        if guessed := [asset.prices.repair_factor for asset in wearing if asset.prices.repair_factor.is_guess]:
            yield tr("An overhaul is assumed to leave {share} of the age.", share=format_percent(guessed[0].value))


def _model(schedule: Schedule) -> Iterator[str]:
    planning, problem = schedule.planning, schedule.planning.problem
    if names := [
        asset.name for asset in planning.assets if asset.listed.on_failure == "swapped" and asset.life.shape != 1
    ]:
        yield tr(
            "The plan does not reset the age of {assets} at a failure, though each is swapped then."
            " With wear-out, that overstates the later failures.",
            assets=name_some(names),
        )
    on_risk = problem.has_limit("max_risk") or problem.has_limit("max_asset_risk")
    if on_risk and (unscored := [asset.name for asset in planning.assets if asset.risk_weight is None]):
        yield tr(
            "Severity × detection is assumed to be {weight:g} for {assets}, for lack of FMEA scores.",
            weight=usual_risk_weight(planning.assets),
            assets=name_some(unscored),
        )
    on_output = on_risk or problem.has_limit("min_reliability") or problem.has_limit("min_availability")
    if on_output and any(task.stakes or task.needs_stop for task in planning.model.tasks):
        yield tr(
            "The limits on reliability, availability and risk hold for whole assets. The figures shown also count"
            " the tasks' stops and the failures of their parts, and so may be worse."
        )
    if schedule.had_choice and not problem.carry_over:
        yield tr("Nothing after the last period counts, so little work is planned near the end.")
    if on_output and len(planning.assets) > 1 and problem.structure is None:
        yield tr(
            "Reliability and availability take the plant as one line that any asset stops."
            " For a fleet, read failures and downtime instead."
        )
