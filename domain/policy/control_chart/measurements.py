"""Measurements of the process, and the X-bar limits over them."""

import re
from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from algorithms.policy.xbar import half_width, within_sigma
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats
from domain.core.table import TableSpec
from domain.core.typed import from_typed
from domain.core.values import parse
from domain.policy.control_chart.settings import MEAN, SIGMA
from domain.text.translation import tr
from domain.workbook.limits import require_pastable


class Measurement(Row):
    value: Cell[float] = cell("Measured value", minimum=-1e15, maximum=1e15, required=True)
    sample: Cell[str] = cell(
        "Sample", help="Values with the same label are one sample. If empty, each n in turn are one."
    )


MEASUREMENTS = TableSpec.of(
    Measurement,
    "measurements",
    "Measurements",
    help="Paste a column of measurements here. For a block with one sample on each line, use “Paste samples”.",
)


@dataclass(frozen=True)
class Sample:
    label: str
    values: list[float]

    @property
    def mean(self) -> float:
        return fmean(self.values)


@dataclass(frozen=True)
class ControlLimits:
    centre: float
    sigma: float
    k: float

    def around(self, n: int) -> tuple[float, float]:
        reach = half_width(self.sigma, self.k, n)
        return self.centre - reach, self.centre + reach

    def signals(self, sample: Sample) -> bool:
        low, high = self.around(len(sample.values))
        return not low <= sample.mean <= high


def read_samples(project: Project, n: int) -> list[Sample]:
    table = project[MEASUREMENTS]
    table.require_readable((Measurement.value,))
    groups: dict[str | int, list[float]] = defaultdict(list)
    unlabelled = 0
    for value, label in zip(table[Measurement.value], table[Measurement.sample], strict=True):
        if value is not None:
            groups[label or unlabelled // n + 1].append(value)
            unlabelled += label is None
    return [Sample(str(label), values) for label, values in groups.items()]


def control_limits(project: Project, samples: list[Sample], k: float) -> ControlLimits | None:
    """None unless the mean and the spread are entered or can be estimated."""
    centre = project.setting(MEAN)
    if centre is None and samples:
        centre = fmean(value for sample in samples for value in sample.values)
    sigma = project.setting(SIGMA) or within_sigma([sample.values for sample in samples])
    return ControlLimits(centre, sigma, k) if centre is not None and sigma else None


def with_pasted_samples(project: Project, text: str, formats: Formats) -> Project:
    """Add a spreadsheet's block, with one sample on each line. A single column is left to be grouped by n."""
    require_pastable(text)
    lines = [(number, re.split(r"[\t;]", line)) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if not lines:
        raise InputError(tr("The clipboard holds no measurements. Copy them from a spreadsheet first."))
    table, column = project[MEASUREMENTS], Measurement.value
    wide = any(len(cells) > 1 for _, cells in lines)
    last = max((int(label) for label in table[Measurement.sample] if label and label.isdecimal()), default=0)
    rows = []
    for sample, (number, cells) in enumerate(lines, last + 1):
        try:
            values = [parse(column, from_typed(column, text, formats)) for text in cells if text.strip()]
        except ValueError as error:
            raise InputError(
                tr("Line {number} of the copied block: {why}. Copy the numbers alone.", number=number, why=error)
            ) from None
        rows += [Measurement(value=value, sample=str(sample) if wide else None) for value in values]
    return project.with_tables(table.appended(MEASUREMENTS.holding(rows)))
