"""All that the policies propose to the programme. It is worked out afresh, so no proposal outlives its cause."""

from collections.abc import Iterator, Sequence

from domain.core.analysis import Analysis, Result, State, result_state, stored_result
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.prices import asset_prices
from domain.policy.control_chart import settings as chart
from domain.policy.control_chart.analysis import CHART_DESIGN, design_of
from domain.policy.intervals.analysis import TRADE_OFF
from domain.policy.intervals.points import chosen_point, point_proposals
from domain.policy.modes.proposing import mode_proposals
from domain.programme.audit import Audit, audit
from domain.programme.intervals import nearest_usual, span_words
from domain.programme.review.proposals import Proposal
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import stable_id
from domain.programme.today.resolving import asset_of
from domain.text.translation import tr


def current_result(project: Project, analysis: Analysis) -> Result | None:
    is_stored = any(len(project[spec]) for spec in analysis.stores)
    return stored_result(project, analysis) if is_stored and result_state(project, analysis) is State.CURRENT else None


def policy_proposals(project: Project) -> Sequence[Proposal]:
    """Where a mode's policy renews a whole asset, the front proposes nothing for that asset."""
    proposals, tasks = mode_proposals(project), project[TASKS]
    renewed = {asset_of(project, each.task) for each in proposals if each.task and each.task.renews_asset}
    renewed |= {asset_of(project, task) for task in tasks.records if task.renews_asset and task.source == "policy"}
    taken = {each.id for each in proposals}
    for each in (*_of_the_front(project), *_of_the_chart(project)):
        assert each.task
        row = tasks.find(each.id)
        is_made = row is not None and tasks[TaskRow.interval_h][row] == each.task.interval_h
        if not (is_made or each.id in taken or (each.task.renews_asset and each.task.asset in renewed)):
            proposals.append(each)
    return proposals


def _of_the_front(project: Project) -> Sequence[Proposal]:
    front = current_result(project, TRADE_OFF)
    try:
        return point_proposals(project, front, chosen_point(project, front)) if front else ()
    except InputError:
        return ()  # the workbook's copy is damaged, which its own panel says


def _of_the_chart(project: Project) -> Iterator[Proposal]:
    result = current_result(project, CHART_DESIGN)
    if result is None or (design := design_of(result)) is None:
        return
    asset = project.setting(chart.ASSET)
    prices = asset_prices(project).get(asset)
    price, hours = project.setting(chart.PM_FIXED), project.setting(chart.PM_H)
    basis = tr("The joint design of the control chart and the PM costs least at {span}.", span=span_words(design.x))
    task = TaskRow(
        asset=asset,
        text=tr("Preventive maintenance, to keep the process in control"),
        kind="service",
        interval_h=max(1.0, nearest_usual(round(design.x, 0) or 1.0, 0.1)),
        duration_h=prices.repair_h.value if hours is None and prices else hours,
        cost=prices.repair_cost.value if price is None and prices else price,
        needs_stop=True,
        source=CHART_DESIGN.name,
        basis=basis,
    )
    old = (each.id for each in project[TASKS].records if (each.source, each.asset) == (task.source, asset))
    yield Proposal(next(old, None) or stable_id(CHART_DESIGN.name, asset), CHART_DESIGN.name, task, basis)


@remembered
def whole_audit(project: Project) -> Audit:
    """The programme's audit, with these proposals among its own."""
    return audit(project, policy_proposals(project))
