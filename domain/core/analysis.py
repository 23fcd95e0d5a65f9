"""What an analysis is, and how its result is kept in the project."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial, wraps
from typing import Any, ParamSpec

from algorithms.progress import Progress
from domain.core.columns import Column, Kind, Setting
from domain.core.project import Project
from domain.core.reads import Read, reads_as_text, reads_from_text, watching
from domain.core.rows import Cell, Row, cell
from domain.core.soundness import guarding, overflow_error, unsound_figure
from domain.core.table import Table, TableSpec
from domain.core.values import parse_or_flag


class ResultItem(Row):
    analysis: Cell[str] = cell("Analysis")
    item: Cell[str] = cell("Item", width=24)
    value: Cell[object] = cell("Value", width=90)


RESULTS = TableSpec.of(ResultItem, "results", "Results")
# Items of the Results sheet that are not summary values.
_METHOD, _READS, _INPUTS, _WARNING, _FINDING = "(method)", "(reads)", "(inputs)", "(warning)", "(finding)"

P = ParamSpec("P")


@dataclass(frozen=True)
class Result:
    """Values are plain Python, never numpy's; a missing one is None, never NaN."""

    method: str
    summary: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[Table] = ()
    warnings: Sequence[str] = ()  # assumptions belong here too
    findings: Sequence[str] = ()  # what it means, in plain sentences
    detail: Any = None  # more for the window; neither saved nor in JSON
    reads: frozenset[Read] = field(default=frozenset(), compare=False, repr=False)  # filled in by `traced`

    def table(self, name: str) -> Table:
        return {table.spec.name: table for table in self.tables}[name]


@dataclass(frozen=True, eq=False)
class Analysis:
    name: str  # public: `millwright run NAME`
    title: str
    run: Callable[[Project, Progress], Result]
    settings: tuple[Setting, ...] = ()  # its options, for `--set` and the window's forms
    summary: tuple[Column, ...] = ()  # labels and units of the summary values
    stores: tuple[TableSpec, ...] = ()  # the result's tables that are kept in the project
    in_brief: Callable[[Result], Result] | None = None  # what the command line prints for people, where JSON has all
    stamp: Callable[[Project], str] | None = None  # what it depends on outside the project, such as today's date

    def __post_init__(self) -> None:
        object.__setattr__(self, "run", traced(partial(_checked, self.run, self.title, self.summary)))

    def fingerprint(self, project: Project, reads: Iterable[Read]) -> str:
        return project.fingerprint(reads) + (self.stamp(project) if self.stamp else "")


def _checked(
    run: Callable[[Project, Progress], Result],
    title: str,
    summary: Sequence[Column],
    project: Project,
    progress: Progress,
) -> Result:
    with guarding(title, project) as reads:
        result = run(project, progress)
    if figure := unsound_figure(result.summary, summary, result.tables):
        raise overflow_error(figure, project, reads)
    return result


def traced(work: Callable[P, Result]) -> Callable[P, Result]:
    """The result also holds what the work read, by which it is later known to be out of date."""

    @wraps(work)
    def run(*args: P.args, **kwargs: P.kwargs) -> Result:
        with watching() as reads:
            result = work(*args, **kwargs)
        return replace(result, reads=result.reads | reads)

    return run


class State(Enum):
    NOT_RUN = "Not run yet"
    CURRENT = "Up to date"
    OUT_OF_DATE = "Out of date"


def store_result(project: Project, analysis: Analysis, result: Result, ran_on: Project | None = None) -> Project:
    """Keep the result. `ran_on` is the snapshot that it came from, if the project has been edited since."""
    made = {table.spec: table for table in result.tables}
    tables = [keep_own_columns(project[spec], made.get(spec, Table(spec))) for spec in analysis.stores]
    # The tables go in first because an analysis may read what it stores, as a plan reads its pins.
    # The Results sheet is left out, since storing any result changes it.
    reads = {read for read in result.reads or stored_reads(project, analysis) if read[0] != RESULTS.name}
    inputs = analysis.fingerprint((ran_on or project).with_tables(*tables), reads)
    items = [
        (_METHOD, result.method),
        *result.summary.items(),
        *((_FINDING, text) for text in result.findings),
        *((_WARNING, text) for text in result.warnings),
        (_READS, reads_as_text(reads)),
        (_INPUTS, inputs),
    ]
    records = project[RESULTS]
    others = records.without_rows(row for row, name in enumerate(records[ResultItem.analysis]) if name == analysis.name)
    rows = [
        ResultItem(analysis=analysis.name, item=item, value=None if value == "" else value) for item, value in items
    ]
    return project.with_tables(*tables, others.appended(RESULTS.holding(rows)))


def keep_own_columns(old: Table, new: Table) -> Table:
    """Carry the user's notes beside a result over to its successor: by key, else by the leading text and counts."""
    if new.own or not old.own:
        return new
    spec = old.spec
    names = [spec.key] if spec.key else [c.name for c in spec.columns[:2] if c.kind in (Kind.TEXT, Kind.INTEGER)]

    def identities(table: Table) -> list[Any]:
        return list(zip(*(table[name] for name in names), strict=True)) if names else list(range(len(table)))

    was = {identity: row for row, identity in enumerate(identities(old))}
    rows = [was.get(identity) for identity in identities(new)]
    for column in old.own:
        new = new.with_own_column(column.name, [None if row is None else old.cells(column.name)[row] for row in rows])
    return new


def stored_items(project: Project, analysis: Analysis) -> list[tuple[str, Any]]:
    """The analysis' lines of the Results sheet."""
    return [(row.item or "", row.value) for row in project[RESULTS].records if row.analysis == analysis.name]


def stored_reads(project: Project, analysis: Analysis) -> frozenset[Read]:
    return reads_from_text(str(dict(stored_items(project, analysis)).get(_READS) or ""))


def stored_result(project: Project, analysis: Analysis) -> Result | None:
    items = stored_items(project, analysis)
    if not items:
        return None
    values = dict(items)
    summary = {item: value for item, value in items if item not in ("", _METHOD, _READS, _INPUTS, _WARNING, _FINDING)}
    # A workbook does not tell 3 from 3.0, nor a date from its midnight.
    summary.update(
        {c.name: parse_or_flag(c.unbounded(), summary[c.name]) for c in analysis.summary if c.name in summary}
    )
    return Result(
        method=str(values.get(_METHOD) or ""),
        summary=summary,
        tables=[project[spec] for spec in analysis.stores],
        warnings=[str(value) for item, value in items if item == _WARNING],
        findings=[str(value) for item, value in items if item == _FINDING],
    )


def result_state(project: Project, analysis: Analysis) -> State:
    items = dict(stored_items(project, analysis))
    if not items:
        return State.NOT_RUN
    reads = stored_reads(project, analysis)
    is_current = reads and items.get(_INPUTS) == analysis.fingerprint(project, reads)
    return State.CURRENT if is_current else State.OUT_OF_DATE
