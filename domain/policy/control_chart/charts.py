"""The pictures of a chart design."""

import numpy as np

from algorithms.policy.chart_model import maintenance_rates, total_rate
from algorithms.policy.chart_search import Design, time_to_signal
from domain.core.columns import MONEY, Column
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.policy.control_chart.analysis import DESIGN, CostPart
from domain.policy.control_chart.inputs import read_limits, read_process
from domain.policy.control_chart.measurements import control_limits, read_samples
from domain.reports.charts import Axis, Chart, Guide, Series, Style
from domain.text.translation import tr


def _cost_axis(project: Project) -> str:
    return Formats.of(project).header(Column("cost", "Cost an hour", unit=MONEY))


def breakdown_chart(project: Project, costs: Table) -> Chart:
    parts = [
        (part or "", rate or 0.0) for part, rate in zip(costs[CostPart.part], costs[CostPart.cost_rate], strict=True)
    ]
    bars = Series(Style.BARS, [rate for _, rate in parts], range(len(parts)))
    return Chart(
        tr("Where the cost goes"),
        Axis(_cost_axis(project)),
        Axis(categories=[part for part, _ in parts], reverse=True),
        [bars],
    )


def cost_curves(project: Project, design: Design) -> list[Chart]:
    """The cost as each of the four moves and the others stay."""
    process, limits, charts = read_process(project), read_limits(project), []
    formats = Formats.of(project)
    for position, (column, best) in enumerate(zip(DESIGN, design, strict=True)):
        values = {
            "n": np.arange(max(1, design.n // 3), max(10, 3 * design.n) + 1),
            "k": np.linspace(best / 2, best * 1.6, 80),
        }.get(column.name, np.linspace(best / 3, best * 3, 80))
        n, h, k, x = (values if at == position else held for at, held in enumerate(design))
        costs = total_rate(process, n, h, k, x)
        in_time = np.broadcast_to(time_to_signal(process, n, h, k) <= limits.signal_h * 1.0001, costs.shape)
        shown = values / formats.scale(column)
        series = [Series(Style.LINE, shown[in_time], costs[in_time], tr("Total"), look=0)]
        if not in_time.all():
            late = np.convolve(~in_time, (1, 1, 1), "same") > 0  # one point further, so that the two lines meet
            series.append(Series(Style.DASHED, shown[late], costs[late], tr("Signals too late"), look=1))
        if column.name == "pm_interval_h":
            alone = np.asarray(sum(maintenance_rates(process, values).values()))
            series.append(Series(Style.DASHED, shown, alone, tr("Maintenance alone"), look=2))
        series.append(
            Series(Style.POINTS, [formats.shown(column, best)], [float(total_rate(process, *design))], look=0)
        )
        charts.append(Chart("", Axis(formats.header(column)), Axis(_cost_axis(project)), series))
    return charts


def xbar_chart(project: Project, design: Design) -> Chart | None:
    samples = read_samples(project, design.n)
    lines = control_limits(project, samples, design.k)
    if lines is None:
        return None
    sizes = [len(sample.values) for sample in samples] or [design.n] * 20
    numbers = np.arange(1, len(sizes) + 1)
    edges = np.r_[numbers - 0.5, len(sizes) + 0.5]
    low, high = np.array([lines.around(size) for size in (*sizes, sizes[-1])]).T
    series = [
        Series(Style.STEP, edges, high, tr("Limits (±{k:.3f} standard errors)", k=design.k), look=1),
        Series(Style.STEP, edges, low, look=1),
    ]
    if samples:
        means, out = np.array([s.mean for s in samples]), np.array([lines.signals(s) for s in samples])
        series.insert(0, Series(Style.LINE, numbers, means, look=0))
        for name, rows, look in ((tr("Within the limits"), ~out, 0), (tr("Signal"), out, 3)):
            tips = [
                tr("Sample {label}: {mean:.6g}", label=samples[row].label, mean=means[row])
                for row in np.flatnonzero(rows)
            ]
            if tips:
                series.append(Series(Style.POINTS, numbers[rows], means[rows], name, tips=tips, look=look))
    centre = Guide(tr("Centre {value:.6g}", value=lines.centre), y=lines.centre)
    return Chart(tr("X-bar chart"), Axis(tr("Sample")), Axis(tr("Sample mean")), series, [centre])
