"""Policies, intervals and the control chart in the printed study."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result, State, result_state, stored_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.policy.control_chart.analysis import CHART_DESIGN, COSTS, SENSITIVITY, design_of
from domain.policy.control_chart.charts import cost_curves, xbar_chart
from domain.policy.control_chart.inputs import missing_inputs
from domain.policy.criteria import policy_priorities
from domain.policy.intervals.analysis import FRONT, INTERVALS, TRADE_OFF, Point
from domain.policy.intervals.points import front_chart, front_of
from domain.policy.modes.analysis import POLICIES, POLICY, PolicyRow
from domain.policy.modes.answers import METHOD
from domain.policy.modes.charts import score_table
from domain.policy.resilience.assessment import RESILIENCE, assessments
from domain.policy.resilience.charts import strategy_map
from domain.programme.answers import ANSWERS
from domain.reports.blocks import Block, Chapter, Heading, Listing, Paragraph, ReportOptions
from domain.reports.listings import facts, listing
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_METHODS = {
    "rcm": phrase(
        "Policies follow the logic of SAE JA1011: the consequence first, then what is feasible, then a "
        "score of each feasible policy on the criteria (ANP) and the risk rank. A failure that "
        "could harm people or the "
        "environment is never left to run to failure."
    ),
    "resilience": phrase(
        "Strategies follow Al-Refaie and Aljundi (2024): the RPN chooses corrective, preventive or "
        "predictive maintenance, and a fuzzy index of four potentials says whether it is resilient."
    ),
    "intervals": phrase(
        "The interval trade-off gives each asset that wears out one renewal interval, with minimal repair "
        "between. No point of the front beats another in cost, unavailability and reliability at once."
    ),
    "chart-design": phrase(
        "The sample size, sampling interval, limit width and PM interval minimise one cost rate together, "
        "after Alijanzadeh et al. (2024)."
    ),
}


@dataclass
class _Draft:
    findings: list[str] = field(default_factory=list)
    evidence: list[Block] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def begin(self, project: Project, analysis: Analysis, progress: Progress, kept: bool = False) -> Result | None:
        """Open a section with the analysis' result: worked out afresh, unless the `kept` one is up to date."""
        self.evidence.append(Heading(analysis.title, 2))
        state = result_state(project, analysis)
        if state is State.OUT_OF_DATE:
            self.evidence.append(Paragraph(tr("The stored result is out of date, so this one was worked out afresh.")))
        try:
            stored = stored_result(project, analysis) if kept and state is State.CURRENT else None
            result = stored or analysis.run(project, progress)
        except InputError as error:
            self.evidence.append(Paragraph(tr("It cannot be worked out. {why}", why=error)))
            return None
        progress.check()
        self.findings += result.findings
        self.assumptions += result.warnings
        return result


def chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    """It covers the parts that the project uses."""
    draft = _Draft()
    decides = len(project[ANSWERS]) or len(project[POLICIES]) or project.setting_or_default(METHOD) != METHOD.default
    if decides and len(project[FMEA]):
        _policies(draft, project, options, progress.part(0, 0.3))
    if len(project[FRONT]) or any(project.is_set(setting) for setting in TRADE_OFF.settings):
        _trade_off(draft, project, progress.part(0.3, 0.7))
    if len(project[COSTS]) or not missing_inputs(project):
        _control_chart(draft, project, progress.part(0.7, 1))
    if not draft.evidence:
        return None
    return Chapter(tr("Policies and intervals"), draft.findings, draft.evidence, draft.methods, draft.assumptions)


def _policies(draft: _Draft, project: Project, options: ReportOptions, progress: Progress) -> None:
    if (result := draft.begin(project, POLICY, progress)) is None:
        return
    method, table = project.setting(METHOD), result.table(POLICIES.name)
    rows = [row for row, asset in enumerate(table[PolicyRow.asset]) if not options.assets or asset in options.assets]
    rows.sort(key=lambda row: table[PolicyRow.rank][row] or len(table) + 1)
    # Modes that were answered together mostly share a path, which is then printed once.
    paths = [table[PolicyRow.path][row] or "" for row in rows]
    numbers = {path: number for number, path in enumerate(dict.fromkeys(paths), 1)}
    draft.evidence.append(_decided(project, table.taken(rows), [numbers[path] for path in paths]))
    if method == "resilience":
        draft.evidence += filter(None, [strategy_map(project, assessments(project).values())])
        shown = ("id", "rpn", "index", "weakest", "actions")
        draft.evidence.append(listing(project, result.table(RESILIENCE.name).taken(rows), shown, tr("Resilience")))
    else:
        draft.evidence.append(
            listing(project, score_table(policy_priorities(project)), (), tr("Policies by criterion"))
        )
    draft.evidence.append(_paths(numbers, table.taken(rows)))
    draft.methods.append(tr(_METHODS[method]))


def _decided(project: Project, policies: Table, paths: Sequence[int]) -> Listing:
    costs = ("yearly_cost", "run_to_failure_cost")
    whole = {name: [cost and float(round(cost)) for cost in policies[name]] for name in costs}
    table = policies.with_columns({**whole, "path": list(map(str, paths))})
    names = _filled(table, ("rank", "id", "asset", "mode", "consequence", "strategy", "interval_h", *costs, "path"))
    listed = listing(project, table, names, tr("Each failure mode's policy, highest risk first"))
    short = {"id": tr("Id"), "path": tr("Path")}
    return replace(
        listed, headers=[short.get(name, header) for name, header in zip(names, listed.headers, strict=True)]
    )


def _filled(table: Table, names: Sequence[str]) -> list[str]:
    return [name for name in names if any(table[name])] or list(names)


def _paths(numbers: Mapping[str, int], policies: Table) -> Listing:
    modes = defaultdict(list)
    for mode_id, path in zip(policies[PolicyRow.id], policies[PolicyRow.path], strict=True):
        modes[path or ""].append(mode_id)
    rows = [(str(numbers[path]), name_some(ids, 3), path) for path, ids in modes.items()]
    return Listing(
        (tr("Path"), tr("Taken by"), tr("Steps")), rows, (True, False, False), caption=tr("The paths to the policies")
    )


def _trade_off(draft: _Draft, project: Project, progress: Progress) -> None:
    if (result := draft.begin(project, TRADE_OFF, progress, kept=True)) is None:
        return
    front = front_of(result).records
    marks = {tr("Suggested"): point for point in front if point.point == result.summary.get("suggested")}
    draft.evidence += [front_chart(project, each, front, marks) for each in (Point.reliability, Point.unavailability)]
    draft.evidence.append(listing(project, result.table(INTERVALS.name), ("asset", "interval_h", "cheapest_h")))
    draft.methods.append(tr("{method} Solver: {solver}.", method=tr(_METHODS[TRADE_OFF.name]), solver=result.method))


def _control_chart(draft: _Draft, project: Project, progress: Progress) -> None:
    result = draft.begin(project, CHART_DESIGN, progress)
    if result is None or (design := design_of(result)) is None:
        return
    costs = result.table(COSTS.name)
    draft.evidence += [
        facts(project, CHART_DESIGN.summary, result.summary),
        listing(project, costs, [c.name for c in costs.columns if any(costs[c.name])], tr("Where the cost goes")),
        replace(cost_curves(project, design)[-1], title=tr("Cost by PM interval")),
        *filter(None, [xbar_chart(project, design)]),
        listing(project, result.table(SENSITIVITY.name), (), tr("Sensitivity")),
    ]
    draft.methods.append(tr(_METHODS[CHART_DESIGN.name]))
