"""The cost curve of a mode's task, and the scores behind its policy."""

import numpy as np

from algorithms.policy.decision import SCORED, Policy
from domain.core.columns import MONEY, Column, Kind
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.policy.criteria import Priorities
from domain.policy.modes.decisions import Decision
from domain.policy.modes.timing import case_of
from domain.programme.answers import POLICY_WORDS
from domain.reports.charts import Axis, Chart, Guide, Series, Style, time_axis
from domain.text.translation import tr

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
    warning, marks = facts.known.pf_interval_h, [hours for hours in (timing.calculated_h, timing.interval_h) if hours]
    if not marks:
        policy = Policy.MONITOR if warning else Policy.RENEW
        marks = [warning or (facts.known.mtbf_h or 1) * 0.7]
    if (case := case_of(policy, facts)) is None:
        return None
    longest = max(3 * max(marks), 1.2 * warning if warning and policy is Policy.MONITOR else 0)
    hours = np.geomspace(min(marks) / 3, longest, 200)
    costs = case.costs(tuple(hours.tolist()))[0]
    series = [Series(Style.LINE, hours, costs, tr(POLICY_WORDS[policy]))]
    for mark, name in {timing.calculated_h: tr("Calculated"), timing.interval_h: tr("Assigned")}.items():
        if mark:
            series.append(Series(Style.POINTS, [mark], case.costs((mark,))[0], name))
    guides = [] if decision.failure_cost is None else [Guide(tr("Run to failure"), y=decision.failure_cost)]
    top = 1.12 * max(float(costs.max()), decision.failure_cost or 0) or 1.0
    formats = Formats.of(project)
    y = Axis(formats.header(_COST), minimum=0, maximum=top)
    return Chart(tr("Cost of {mode} by interval", mode=facts.id), time_axis(tr("Interval"), formats), y, series, guides)


def score_table(priorities: Priorities, decision: Decision | None = None) -> Table:
    """Each policy on each criterion; with a decision, also the scores of those that were feasible."""
    rows = [
        {"criterion": name, "weight": weight, **{str(policy): scores[policy] for policy in SCORED}}
        for name, weight, scores in priorities.criteria
    ]
    rows.append(
        {"criterion": tr("All criteria (ANP)"), **{str(policy): priorities.overall[policy] for policy in SCORED}}
    )
    if decision:
        rows.insert(
            0, {"criterion": tr("Score, if feasible"), **{str(p): score for p, score in decision.scores.items()}}
        )
    rounded = [{name: round(v, 3) if isinstance(v, float) else v for name, v in row.items()} for row in rows]
    return Table.from_rows(SCORES, rounded)
