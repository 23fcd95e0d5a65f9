"""The analysis `schedule`: search for the plan, and say what it comes to."""

from contextlib import suppress
from dataclasses import replace
from time import perf_counter

from algorithms.progress import Cancelled, Progress
from algorithms.schedule.solution import NoPlan, Stop
from domain.core.analysis import Analysis, Result, State, result_state, stored_result, traced
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.life.log import plan_start, read_log
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.jobs import dated_jobs, dropped_table, jobs_table
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.search import Search, search, search_options
from domain.schedule.plan.stored import assumed_dates_table, plan_table, stored_marks
from domain.schedule.results.alternatives import Review, full_review, quick_review
from domain.schedule.results.console import in_brief
from domain.schedule.results.fronts import front_table
from domain.schedule.results.limit_costs import limit_costs_table
from domain.schedule.results.result import plan_result
from domain.schedule.results.summary import SUMMARY
from domain.schedule.settings import (
    CONFIRM_LIMITS,
    KEEP_PLAN,
    PROBLEM_SETTINGS,
    SEARCH_SETTINGS,
    SIMULATIONS,
    SOLVER,
    TRADE_OFF,
)
from domain.schedule.tables import ASSUMED_DATES, DROPPED_JOBS, JOBS, LIMIT_COSTS, PLAN
from domain.schedule.wording.assumptions import missed_jobs
from domain.schedule.wording.comparisons import replanning_words
from domain.schedule.wording.no_plan import no_plan_error
from domain.schedule.wording.progress import progress_words
from domain.text.translation import phrase, tr

_METHODS = {
    "exact": phrase("Column generation with a Lagrangian lower bound"),
    "ga": phrase("Genetic algorithm with constraint repair"),
    "nsga2": phrase("NSGA-II with constraint repair"),
}
_TASKS_METHOD = phrase("A shortest path for each task at prices on hours and stops, with a Lagrangian lower bound")
OUT_OF_DATE = phrase(
    "This plan is out of date: it was edited by hand, or its inputs have changed, since it was optimised."
    " The figures are those of the plan as it stands, with today's inputs. A cheaper plan may exist."
)
_STOPPED = {
    Stop.TIME_LIMIT: phrase("The search stopped at its time limit; this is the best plan found by then."),
    Stop.CANCELLED: phrase("The search was cancelled; this is the best plan found by then."),
}
_MOST_CELLS_TO_REVIEW = 20_000  # above this, a run leaves the simulation to the window and the printout
_MOST_CHOICES_TO_REVIEW = 2000  # likewise, of whole assets that may be renewed


def find_plan(
    project: Project, solver: str, objective: str | None, progress: Progress, last: Search | None = None
) -> Search:
    started, planning = perf_counter(), planning_of(project)
    try:
        return search(project, planning, solver, objective, progress.worded(progress_words), started, last)
    except NoPlan as failure:
        raise no_plan_error(project, planning, failure) from None


@traced
def run_schedule(project: Project, progress: Progress, last: Search | None = None, confirm: bool = False) -> Result:
    """`last` is an earlier search to start from. Once there is a plan, Cancel only skips the extras."""
    started, progress = perf_counter(), progress.worded(progress_words)
    solver = "exact" if confirm else project.setting(SOLVER)
    confirm = confirm or project.setting(CONFIRM_LIMITS)
    progress.report(0, tr("Fitting life models"))
    found = find_plan(project, solver, project.setting(TRADE_OFF), progress.part(0, 0.4 if confirm else 0.9), last)
    schedule, finished = found.schedule, found.stop is Stop.FINISHED
    costs, review = Table(LIMIT_COSTS), quick_review(project, schedule)
    with suppress(Cancelled):
        if solver == "exact" and finished:
            options = search_options(project, schedule.planning, started)
            costs = limit_costs_table(found, options, progress.part(0.4 if confirm else 0.9, 0.9), confirm)
        in_time = finished and search_options(project, schedule.planning, started).time_limit_s != 0
        if project.setting(SIMULATIONS) or (in_time and _is_small(schedule)):
            review = full_review(project, schedule, progress.part(0.9, 1), review)
    method = tr(_TASKS_METHOD if solver == "exact" and schedule.planning.model.placed else _METHODS[solver])
    result = _result(project, found, review, costs, method)
    return result if finished else replace(result, warnings=[tr(_STOPPED[found.stop]), *result.warnings])


def _is_small(schedule: Schedule) -> bool:
    choices = sum(bool(asset.choices) for asset in schedule.planning.assets) * schedule.calendar.periods
    return schedule.grid.size <= _MOST_CELLS_TO_REVIEW and choices <= _MOST_CHOICES_TO_REVIEW


@traced
def chosen_result(project: Project, found: Search, position: int) -> Result:
    """One plan of a front as the project's plan. The cheapest plan's bound holds for it too."""
    planning_of(project)  # the plan depends on all that this reads
    schedule = found.front_schedules[position]
    bound = found.lower_bound + found.schedule.carry_over - schedule.carry_over
    chosen = replace(found, schedule=schedule, lower_bound=bound)
    result = _result(
        project, chosen, quick_review(project, schedule), Table(LIMIT_COSTS), tr("Chosen from the trade-off front")
    )
    return replace(result, detail=found)


def _result(project: Project, found: Search, review: Review, costs: Table, method: str) -> Result:
    schedule = found.schedule
    told = plan_result(project, schedule, review, found.lower_bound, costs)
    jobs = dated_jobs(project, schedule, keep_days=project.setting(KEEP_PLAN))
    others: list[Table] = [
        *told.tables,
        front_table(found.front_schedules),
        dropped_table(project, jobs, schedule.calendar.start),
        assumed_dates_table(schedule.planning),
    ]
    tables: list[Table] = [plan_table(schedule.planning, schedule.plan), jobs_table(jobs), *filter(len, others)]
    stored_marks(
        project, schedule.planning
    )  # read, so that a later edit of the stored plan puts this result out of date
    findings = [*told.findings, *replanning_words(project, found, jobs)]
    return replace(told, method=method, tables=tables, findings=findings, detail=found)


def standing_result(project: Project) -> Result | None:
    """The last search's result, while it is about this very plan."""
    return stored_result(project, SCHEDULE) if result_state(project, SCHEDULE) is State.CURRENT else None


def _moving_start(project: Project) -> str:
    """With no logbook and no entered start, the plan's start moves on with the calendar."""
    try:
        return "" if project.setting(PLAN_START) or read_log(project).span else f" from {plan_start(project)}"
    except InputError:
        return ""


def stored_plan_result(project: Project, schedule: Schedule, review: Review) -> Result:
    """The stored plan as it stands. What the search proved holds only while nothing has changed."""
    if stored := standing_result(project):
        bound = stored.summary.get("lower_bound")
        told = plan_result(project, schedule, review, bound if isinstance(bound, float) else None, project[LIMIT_COSTS])
        return replace(told, method=stored.method)
    told = plan_result(project, schedule, review, None, Table(LIMIT_COSTS))
    return replace(told, findings=[*missed_jobs(project, schedule), *told.findings])


SCHEDULE = Analysis(
    "schedule",
    "Optimise the schedule",
    run_schedule,
    settings=(*PROBLEM_SETTINGS, *SEARCH_SETTINGS),
    summary=SUMMARY,
    stores=(PLAN, JOBS, DROPPED_JOBS, ASSUMED_DATES, LIMIT_COSTS),
    in_brief=in_brief,
    stamp=_moving_start,
)
