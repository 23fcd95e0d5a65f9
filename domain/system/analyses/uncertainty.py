"""Percentiles of the top probability, where the events' rates are themselves uncertain."""

import numpy as np

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.over_time import Grid, sampled_tops
from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.values import format_number
from domain.system.analyses.exact_tables import PERCENTILES, SAMPLES
from domain.system.quantities import Quantities
from domain.system.tables import MISSION, REPAIRS
from domain.text.translation import tr, trn

_MOST_WORK = 1e8  # nodes times points times samples
_FEWEST, _MOST_WITH_A_NET = 100, 200
_MOST_POINTS = 256


def percentiles(project: Project, found: Quantities, circuit: Circuit, grid: Grid | None, progress: Progress) -> Result:
    """Of `probability`, and of the mean too where there is a `grid`."""
    hours, count = project.setting(MISSION), project.setting(SAMPLES)
    uncertain = sum(each.is_uncertain for each in found.data if each.node.row >= 0)
    if not uncertain or not count:
        return Result("")
    grids = {"probability": Grid.at(hours)} | ({"mean_probability": grid.thinned(_MOST_POINTS)} if grid else {})
    most = int(_MOST_WORK // (circuit.size * sum(len(each.hours) for each in grids.values())))
    if not all(map(found.is_one_failure, range(len(found.events)))):
        most = _MOST_WITH_A_NET
    count = min(count, max(most, _FEWEST))
    progress.report(None, tr("Drawing plausible rates"))
    factors = np.array([each.drawn_factors(count, hours, project.setting(REPAIRS)) for each in found.data])
    summary: dict[str, float] = {}
    for name, own in grids.items():
        values = np.percentile(sampled_tops(circuit, found.inputs, factors, own, progress), PERCENTILES).tolist()
        summary |= {f"{name}_p{rank}": value for rank, value in zip(PERCENTILES, values, strict=True)}
    finding = trn(
        "Given the uncertainty of {count} event's data, that chance lies between {low} and {high} nine times in ten "
        "({samples:,} samples).",
        "Given the uncertainty of {count:,} events' data, that chance lies between {low} and {high} nine times in ten "
        "({samples:,} samples).",
        uncertain,
        low=format_number(values[0], 3),
        high=format_number(values[-1], 3),
        samples=count,
    )
    return Result("", summary, findings=[finding] if values[-1] > 1.01 * values[0] else [])
