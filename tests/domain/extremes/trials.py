"""Everything in the catalog that computes, the ends of the numbers that it reads, and what makes an answer unsound."""

import math
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from functools import partial

from algorithms.progress import Progress
from domain.catalog import ANALYSES, CHECKS, OVERLAYS, REPORTS, SCHEMA, SETTINGS, TABLES
from domain.core.analysis import Result
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.reads import watching
from domain.core.table import Table, TableSpec
from domain.core.values import parse
from domain.overlays import derive
from domain.reports.blocks import Figure, ReportOptions
from domain.reports.charts import Chart
from tests.domain.extremes.small_plant import EFFORT

_OVERFLOWN = re.compile(r"\b(nan|inf|infinity)\b|∞|\d(,\d{3}){6}|(?<![.\d])\d{19}|never happens", re.IGNORECASE)


def _run(analysis, project, progress, setting=None, choice=None):
    return analysis.run(project.with_setting(setting, choice) if setting else project, progress)


def _other_choices(setting):
    choices = (True, False) if setting.kind is Kind.BOOLEAN else setting.choices
    return ["Standby"] if setting.key == "project.tree" else [each for each in choices if each != setting.default]


def _build(report, project, progress):
    return report.build(project, ReportOptions(), progress)


def _show(spec, project, progress):
    return derive(project, spec)


WORKS = {
    **{f"run {name}": partial(_run, analysis) for name, analysis in ANALYSES.items()},
    **{f"print {name}": partial(_build, report) for name, report in REPORTS.items()},
    **{f"show {overlay.table.name}": partial(_show, overlay.table) for overlay in OVERLAYS},
    "check": lambda project, progress: [problem.message for check in CHECKS for problem in check(project)],
}
OTHER_OPTIONS = {
    f"run {name} {setting.name}={choice}": partial(_run, analysis, setting=setting, choice=choice)
    for name, analysis in ANALYSES.items()
    for setting in analysis.settings
    for choice in _other_choices(setting)
}


@dataclass(frozen=True)
class End:
    """One end of a setting's range, or of a column's: in the first row, or in all."""

    owner: str
    column: Column
    value: float
    every_row: bool = False

    def __repr__(self):
        where = self.owner if self.owner in SETTINGS else f"{self.owner}.{self.column.name}"
        return f"{where}{'[all]' if self.every_row else ''}={self.value!r}"

    def set_in(self, project):
        if self.owner in SETTINGS:
            return project.with_setting(self.column, self.value)
        table = project[TABLES[self.owner]]
        filled = [row for row, cell in enumerate(table[self.column]) if cell is not None] or range(len(table))
        rows = filled if self.every_row else filled[:1]
        return project.with_tables(table.with_cells({(row, self.column.name): self.value for row in rows}))


def _ends(column):
    low, high = column.plausible
    if column.kind is Kind.INTEGER:
        values = [math.ceil(low), math.floor(high)]
    else:
        high = high if column.below is None else min(high, math.nextafter(column.below, 0))
        low = low if column.above is None else max(low, math.nextafter(column.above, math.inf))
        values = [low, high, *(near_zero for near_zero in (0, 1e-300) if low <= near_zero < high)]
    for value in dict.fromkeys(values):
        try:
            yield parse(column, value)
        except ValueError:
            continue


INPUTS = [spec for spec in TABLES.values() if spec not in SCHEMA.results or spec.name in ("pins", "named_plans")]
ENDS = [
    End(spec.name, column, value, every_row)
    for spec in INPUTS
    for column in spec.columns
    if column.is_numeric and not column.compute
    for value in _ends(column)
    for every_row in (False, True)
] + [
    End(key, setting, value)
    for key, setting in SETTINGS.items()
    if setting.is_numeric
    for value in _ends(setting)
    if value <= EFFORT.get(key, math.inf)
]


def ends_read_by(work, project):
    with watching() as reads, suppress(InputError):
        work(project, Progress())
    owners = {owner for owner, _ in reads}
    return [end for end in ENDS if (end.owner, end.column.name) in reads or end.owner in owners & SETTINGS.keys()]


def faults(work, project, progress):
    """What is wrong with the answer. A refusal that names its place is a right answer."""
    try:
        with warnings.catch_warnings(action="error"):
            return list(_unsound(work(project, progress)))
    except InputError as error:
        return list(_unsound(str(error))) if error.problem.place else [f"no place: {error}"]


def _unsound(value):
    if isinstance(value, float):
        if not math.isfinite(value):
            yield repr(value)
    elif isinstance(value, str):
        if _OVERFLOWN.search(value):
            yield value
    elif isinstance(value, Result):
        yield from _unsound([value.method, value.summary, value.tables, value.warnings, value.findings])
    elif isinstance(value, Table):
        yield from _unsound([list(value.cells(column)) for column in value.columns])
    elif isinstance(value, dict):
        yield from _unsound(list(value.values()))
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _unsound(each)
    elif is_dataclass(value) and not isinstance(value, Chart | Figure | Column | TableSpec | type):
        yield from _unsound([getattr(value, each.name) for each in fields(value)])
