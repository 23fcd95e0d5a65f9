"""What each limit costs: an estimate from its dual prices, and a confirmation by solving again with it eased."""

from dataclasses import dataclass, replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.attempt import find_plan
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.exact import effort_for
from algorithms.schedule.objectives import strain, unstrain
from algorithms.schedule.problem import COUNT_LIMITS, Floats, Problem
from algorithms.schedule.solution import Options, Solution, Start

_SHARE = 0.05  # by which a limit without a natural step is eased


@dataclass(frozen=True, eq=False)
class LimitValue:
    limit: str
    periods: tuple[int, ...]  # where it binds; empty for the budget
    step: float  # one job or crew hour in every period; for other limits, the largest change in any period
    eased: Floats  # the limit after the step
    tenth_saving: float  # estimated, from a tenth more room: comparable between limits
    estimated_saving: float  # from the step; the prices fall as a limit eases, so it tends to be high
    confirmed_saving: float | None = None


def limit_values(
    solution: Solution, options: Options | None = None, progress: Progress | None = None, confirm: bool = True
) -> tuple[LimitValue, ...]:
    """The limits that bind, dearest first. Those that time or Cancel leaves unconfirmed keep their estimate."""
    options, problem = options or Options(), solution.evaluation.problem
    noise = 1e-6 * solution.cost
    values = [_estimate(problem, limit, prices, noise) for limit, prices in solution.prices.items() if prices.any()]
    values = sorted((value for value in values if value.tenth_saving > noise), key=lambda value: -value.tenth_saving)
    clock, effort = Clock(options.time_limit_s, progress), effort_for(problem, options)
    for place, value in enumerate(values if confirm else ()):
        if clock.out():
            break
        clock.progress.report(place / len(values), Stage.EASING)
        eased = problem.with_limits(**{value.limit: value.eased[0] if value.limit == "budget" else value.eased})
        # Only the plan is passed on: from the old prices the search would stop at once, inside its gap.
        search = replace(effort, gap=min(effort.gap, max(0.2 * value.estimated_saving / solution.cost, 1e-5)))
        search = replace(search, patience=25, branching=0.2)
        side = clock.aside(1 / (len(values) - place))
        best = find_plan(eased, side, search, Start(solution.plan)).best
        if best and not clock.progress.cancelled:
            values[place] = replace(value, confirmed_saving=max(solution.evaluation.total - best.total, 0.0))
    return tuple(values)


def _estimate(problem: Problem, limit: str, prices: Floats, noise: float) -> LimitValue:
    asked = problem.limit(limit)
    limited = asked > 0 if limit.startswith("min_") else np.isfinite(asked)
    room = np.array([strain(limit, value) for value in np.where(limited, asked, 0)]) * limited
    stepwise = limit in COUNT_LIMITS or limit == "max_crew_hours"
    more = np.where(limited, 1.0 if stepwise else _SHARE * room, 0)
    eased = np.where(limited, [unstrain(limit, value) for value in room + more], asked)
    per_room = prices * (problem.period_hours if limit == "min_availability" else 1)
    # A limit of 0 has no tenth, so there the step stands in.
    tenth = np.where(room > 0, 0.1 * room, more)
    periods = () if limit == "budget" else tuple(np.flatnonzero(per_room * tenth > noise / len(asked)).tolist())
    step = 1.0 if stepwise else float(np.abs(eased[limited] - asked[limited]).max())
    return LimitValue(limit, periods, step, eased, float(per_room @ tenth), float(per_room @ more))
