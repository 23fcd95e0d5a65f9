"""The cost curve of a mode's task, and the scores behind its policy."""

import numpy as np

from algorithms.policy.decision import SCORED, Policy
from domain.core.columns import MONEY, Column, Kind
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.policy.criteria import Priorities
from domain.policy.kinds import POLICY_WORDS
from domain.policy.modes.decisions import Decision
from domain.policy.modes.timing import yearly_cost
from domain.reports.charts import Axis, Chart, Guide, Series, Style, time_axis

SCORES = TableSpec(
    "policy_scores",
    "Policy scores",
    (
        Column("criterion", "Criterion", width=20),
        Column("weight", "Weight", Kind.NUMBER, width=6),
        *(Column(str(policy), POLICY_WORDS[policy], Kind.NUMBER, width=8) for policy in SCORED),
    ),
)
_COST = Column("cost", "Cost a year", Kind.NUMBER, MONEY)


def cost_curve(project: Project, decision: Decision) -> Chart | None:
    """For a mode that runs to failure, the curve of the best task that it could have had."""
    facts, policy, timing = decision.facts, decision.policy, decision.timing
    marks = [hours for hours in (timing.calculated_h, timing.interval_h) if hours]
    if not marks:
        policy = Policy.MONITOR if facts["pf_interval_h"] else Policy.RENEW
        marks = [facts["pf_interval_h"] or (facts["mtbf_h"] or 1) * 0.7]
    longest = max(3 * max(marks), 1.2 * (facts["pf_interval_h"] or 0) * (policy is Policy.MONITOR))
    hours = np.geomspace(min(marks) / 3, longest, 200)
    if (costs := yearly_cost(policy, facts, hours)) is None:
        return None
    series = [Series(Style.LINE, hours, costs, POLICY_WORDS[policy])]
    for mark, name in {timing.calculated_h: "Calculated", timing.interval_h: "Assigned"}.items():
        if mark and (cost := yearly_cost(policy, facts, [mark])) is not None:
            series.append(Series(Style.POINTS, [mark], cost, name))
    guides = [] if decision.failure_cost is None else [Guide("Run to failure", y=decision.failure_cost)]
    top = 1.12 * max(float(costs.max()), decision.failure_cost or 0) or 1.0
    formats = Formats.of(project)
    y = Axis(formats.header(_COST), minimum=0, maximum=top)
    return Chart(f"Cost of {facts.id} by interval", time_axis("Interval", formats), y, series, guides)


def score_table(priorities: Priorities, decision: Decision | None = None) -> Table:
    """Each policy on each criterion; with a decision, also the scores of those that were feasible."""
    rows = [
        {"criterion": name, "weight": weight, **{str(policy): scores[policy] for policy in SCORED}}
        for name, weight, scores in priorities.criteria
    ]
    rows.append({"criterion": "All criteria (ANP)", **{str(policy): priorities.overall[policy] for policy in SCORED}})
    if decision:
        rows.insert(0, {"criterion": "Score, if feasible", **{str(p): score for p, score in decision.scores.items()}})
    rounded = [{name: round(v, 3) if isinstance(v, float) else v for name, v in row.items()} for row in rows]
    return Table.from_rows(SCORES, rounded)
