"""All that is said about a plan, alike after a run, in the window and in print."""

from math import isclose

from algorithms.schedule.solution import CLOSED_GAP, relative_gap
from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.table import Table
from domain.forecast.words import would_it_have_been_right
from domain.schedule.model.failures import plan_forecast
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import Review
from domain.schedule.results.limit_costs import worded
from domain.schedule.results.outlook import outlook_table, period_table
from domain.schedule.results.summary import summary_of
from domain.schedule.results.workload import balance_table, load_table, put_off_table
from domain.schedule.tables import LimitCost
from domain.schedule.wording.assumptions import assumptions
from domain.schedule.wording.comparisons import limit_cost_words, sureness_words
from domain.schedule.wording.findings import plan_findings, proof_words
from domain.schedule.wording.limits import broken_limits
from domain.schedule.wording.next_inputs import next_inputs, next_inputs_table
from domain.schedule.wording.whole_assets import asset_findings


def plan_result(
    project: Project, schedule: Schedule, review: Review, bound: float | None, limit_costs: Table[LimitCost]
) -> Result:
    """`bound` is what a search proved for these very inputs, if one did. The findings that matter most come first."""
    limit_costs = limit_costs.spec.holding(worded(schedule, row) for row in limit_costs.records)
    outlook, summary, proof = outlook_table(schedule), summary_of(schedule, review), []
    if bound is not None:
        cost, carry_over = schedule.cost, schedule.carry_over
        bound = cost if isclose(bound, cost, rel_tol=1e-12) else min(float(bound), cost)
        gap = float(relative_gap(cost + carry_over, bound + carry_over))
        summary |= {"lower_bound": bound, "gap": gap, "optimal": gap <= CLOSED_GAP}
        proof = [proof_words(schedule, bound, gap)] if schedule.had_choice else []
    findings = [
        *broken_limits(schedule),
        *plan_findings(project, schedule, review, outlook),
        *limit_cost_words(schedule, limit_costs),
        *sureness_words(schedule, review),
        *([would_it_have_been_right(forecast)] if (forecast := plan_forecast(project, schedule.calendar)) else []),
        *proof,
        *asset_findings(schedule, outlook, optimised=bound is not None),
    ]
    tables: list[Table] = [
        outlook,
        period_table(schedule),
        load_table(schedule),
        put_off_table(schedule),
        limit_costs,
        balance_table(schedule),
        next_inputs_table(next_inputs(project, schedule)),
    ]
    return Result("", summary, tables, assumptions(project, schedule), findings)
