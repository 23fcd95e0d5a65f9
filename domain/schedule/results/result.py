"""All that is said about a plan, alike after a run, in the window and in print."""

from math import isclose

from algorithms.schedule.solution import CLOSED_GAP, relative_gap
from domain.core.analysis import Result
from domain.core.table import Table
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import Review
from domain.schedule.results.outlook import balance_table, outlook_table, period_table
from domain.schedule.results.summary import summary_of
from domain.schedule.wording.assumptions import assumptions
from domain.schedule.wording.findings import plan_findings, proof_words, sureness_words, unpaying_words
from domain.schedule.wording.limits import breach_words, limit_cost_findings
from domain.schedule.wording.next_inputs import next_inputs, next_inputs_table


def account(schedule: Schedule, review: Review, bound: float | None, limit_costs: Table) -> Result:
    """`bound` is what a search proved for these very inputs, if one did."""
    outlook = outlook_table(schedule)
    summary, proof = summary_of(schedule, review), []
    if bound is not None:
        cost = schedule.figures.cost
        bound = cost if isclose(bound, cost, rel_tol=1e-12) else bound
        gap = float(relative_gap(cost, bound))
        summary |= {"lower_bound": bound, "gap": gap, "optimal": gap <= CLOSED_GAP}
        proof = [*unpaying_words(schedule, outlook), *[proof_words(schedule, bound, gap)] * schedule.had_choice]
    findings = [
        *(breach_words(schedule, breach) for breach in schedule.figures.breaches),
        *plan_findings(schedule, review, outlook),
        *proof,
        *limit_cost_findings(schedule, limit_costs),
        *sureness_words(schedule, review),
    ]
    tables = [
        outlook,
        period_table(schedule),
        limit_costs,
        balance_table(schedule),
        next_inputs_table(next_inputs(schedule)),
    ]
    return Result("", summary, tables, assumptions(schedule), findings)
