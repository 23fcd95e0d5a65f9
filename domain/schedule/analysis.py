"""The analysis `schedule`: search for the plan, and say what it comes to."""

from contextlib import suppress
from dataclasses import dataclass, replace
from time import perf_counter

from algorithms.progress import Cancelled, Progress
from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.genetic.ga import solve_ga
from algorithms.schedule.genetic.nsga2 import solve_nsga2
from algorithms.schedule.solution import Front, NoPlan, Options, Solution, Start, Stop
from algorithms.schedule.what_if.front import trace_front
from algorithms.schedule.what_if.limit_prices import limit_values
from domain.core.analysis import Analysis, Result, State, result_state, stored_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.life.log import plan_start, read_log
from domain.schedule.model.planning import PLANNING_SOURCES, Planning, planning_of
from domain.schedule.plan.schedule import Schedule, plan_table
from domain.schedule.results.alternatives import Review, full_review, quick_review
from domain.schedule.results.console import in_brief
from domain.schedule.results.fronts import front_table
from domain.schedule.results.result import account
from domain.schedule.results.summary import SUMMARY
from domain.schedule.settings import (
    CONFIRM_LIMITS,
    GENERATIONS,
    PROBLEM_SETTINGS,
    SEARCH_SETTINGS,
    SEED,
    SIMULATIONS,
    SOLVER,
    TIME_LIMIT,
    TRADE_OFF,
)
from domain.schedule.tables import LIMIT_COSTS, PLAN
from domain.schedule.wording.assumptions import missed_jobs
from domain.schedule.wording.limits import limit_costs_table, no_plan_error

METHODS = {
    "exact": "Column generation with a Lagrangian lower bound",
    "ga": "Genetic algorithm with constraint repair",
    "nsga2": "NSGA-II with constraint repair",
}
OUT_OF_DATE = (
    "This plan is out of date: it was edited by hand, or its inputs have changed, since it was optimised."
    " The figures are those of the plan as it stands, with today's inputs. A cheaper plan may exist."
)
_STOPPED = {
    Stop.TIME_LIMIT: "The search stopped at its time limit; this is the best plan found by then.",
    Stop.CANCELLED: "The search was cancelled; this is the best plan found by then.",
}
_MOST_CELLS_TO_REVIEW = 2000  # above this, a run leaves the simulation to the window and the printout
_HANDLING_S, _HANDLING_S_PER_CELL = 0.25, 1e-5  # for opening the workbook and writing out the result


@dataclass(frozen=True, eq=False)
class Search:
    """A result's detail: what the workbook does not keep."""

    project: Project
    planning: Planning
    solution: Solution
    front: Front | None = None

    def start_for(self, planning: Planning) -> Start | None:
        """Where to take up the search, if the plan still has these assets and periods."""
        same = (planning.names, planning.calendar) == (self.planning.names, self.planning.calendar)
        return self.solution.start if same else None


def _options(project: Project, planning: Planning, started: float, least_share: float = 0.0) -> Options:
    """The time limit is for the whole run, so a search gets what is left of it, but at least this share."""
    limit = project.setting(TIME_LIMIT)
    if limit is not None:
        handling = _HANDLING_S + _HANDLING_S_PER_CELL * len(planning.assets) * planning.calendar.periods
        limit = max(least_share * limit, limit - handling - (perf_counter() - started))
    return Options(limit, project.setting(SEED), generations=project.setting(GENERATIONS))


def search(project: Project, solver: str, objective: str | None, progress: Progress, last: Search | None) -> Search:
    started, planning = perf_counter(), planning_of(project)
    problem, options, front = planning.problem, _options(project, planning, started, least_share=0.4), None
    try:
        if solver == "nsga2":
            front = solve_nsga2(problem, options, progress)
        elif solver == "ga":
            solution = solve_ga(problem, options, progress)
        elif objective:
            front = trace_front(problem, objective, options, progress)
        else:
            solution = solve_exact(problem, options, progress, last.start_for(planning) if last else None)
    except NoPlan as failure:
        raise no_plan_error(project, planning, failure) from None
    return Search(project, planning, front.cheapest if front else solution, front)


def run_schedule(project: Project, progress: Progress, last: Search | None = None, confirm: bool = False) -> Result:
    """`last` is an earlier search to start from. Once there is a plan, Cancel only skips the extras."""
    started = perf_counter()
    solver = "exact" if confirm else project.setting(SOLVER)
    confirm = confirm or project.setting(CONFIRM_LIMITS)
    progress.report(0, "Fitting life models")
    found = search(project, solver, project.setting(TRADE_OFF), progress.part(0, 0.4 if confirm else 0.9), last)
    solution = found.solution
    schedule = Schedule(project, found.planning, solution.evaluation)
    finished = solution.stop is Stop.FINISHED
    costs, review = Table(LIMIT_COSTS), quick_review(schedule)
    with suppress(Cancelled):
        if solver == "exact" and finished:
            options = _options(project, found.planning, started)
            values = limit_values(solution, options, progress.part(0.4 if confirm else 0.9, 0.9), confirm)
            costs = limit_costs_table(schedule, values)
        in_time = finished and _options(project, found.planning, started).time_limit_s != 0
        if project.setting(SIMULATIONS) or (in_time and schedule.plan.size <= _MOST_CELLS_TO_REVIEW):
            review = full_review(schedule, progress.part(0.9, 1))
    result = _result(schedule, found, review, costs, METHODS[solver])
    return result if finished else replace(result, warnings=[_STOPPED[solution.stop], *result.warnings])


def chosen_result(project: Project, found: Search, plan: Evaluation) -> Result:
    """One plan of a front as the project's plan. The cheapest plan's bound holds for it too."""
    schedule = Schedule(project, found.planning, plan)
    method = f"Chosen from the trade-off of cost against {', '.join(found.front.objectives[1:]) if found.front else ''}"
    return _result(schedule, found, quick_review(schedule), Table(LIMIT_COSTS), method)


def _result(schedule: Schedule, found: Search, review: Review, costs: Table, method: str) -> Result:
    told = account(schedule, review, float(found.solution.lower_bound), costs)
    front = [front_table(found.front)] if found.front else []
    tables = [plan_table(schedule.planning, schedule.plan), *filter(len, told.tables), *front]
    return replace(told, method=method, tables=tables, detail=found)


def standing_result(schedule: Schedule) -> Result | None:
    """The last search's result, while it is about this very plan."""
    current = result_state(schedule.project, SCHEDULE) is State.CURRENT
    return stored_result(schedule.project, SCHEDULE) if current else None


def _moving_start(project: Project) -> str:
    """With no logbook and no entered start, the plan's start moves on with the calendar."""
    try:
        return "" if project.setting(PLAN_START) or read_log(project).span else f" from {plan_start(project)}"
    except InputError:
        return ""


def stored_account(schedule: Schedule, review: Review) -> Result:
    """The stored plan as it stands. What the search proved holds only while nothing has changed."""
    if stored := standing_result(schedule):
        bound = stored.summary.get("lower_bound")
        told = account(schedule, review, bound if isinstance(bound, float) else None, schedule.project[LIMIT_COSTS])
        return replace(told, method=stored.method)
    told = account(schedule, review, None, Table(LIMIT_COSTS))
    return replace(told, warnings=[OUT_OF_DATE, *told.warnings], findings=[*missed_jobs(schedule), *told.findings])


SCHEDULE = Analysis(
    "schedule",
    "Optimise the schedule",
    run_schedule,
    settings=(*PROBLEM_SETTINGS, *SEARCH_SETTINGS),
    reads=(*PLANNING_SOURCES, PLAN),
    summary=SUMMARY,
    stores=(PLAN, LIMIT_COSTS),
    in_brief=in_brief,
    stamp=_moving_start,
)
