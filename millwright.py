"""Millwright's public Python interface: the command line's verbs as functions.

Each returns what its command prints with `--json`. Apart from `domain.workbook.files.ProjectFile`, all other modules
are private.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from algorithms.progress import Progress
from domain import commands
from domain.core.analysis import Result
from domain.core.errors import InputError, NoFeasiblePlan
from domain.core.values import plain_text
from domain.output import as_frame, as_plain_data
from domain.reports.blocks import ReportOptions
from domain.version import VERSION

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = [
    "Answer",
    "InputError",
    "NoFeasiblePlan",
    "accept",
    "check",
    "example",
    "export",
    "import_file",
    "print_report",
    "run",
    "show",
    "update",
]
__version__ = VERSION

_File = str | PathLike[str]


class Answer(dict[str, Any]):
    """A dict of "summary", "tables", "warnings" and "findings", which also gives its tables as pandas frames."""

    def __init__(self, result: Result) -> None:
        super().__init__(as_plain_data(result))
        self._tables = {table.spec.name: table for table in result.tables}

    def frame(self, table: str) -> "DataFrame":
        """Numbers and dates have their own types, and a table with no rows still has its columns."""
        return as_frame(commands.look_up("table", table, self._tables))

    @property
    def frames(self) -> dict[str, "DataFrame"]:
        return {name: self.frame(name) for name in self._tables}

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)  # a copy or a pickle is the plain dict


def example(name: str, out: _File) -> Answer:
    """Write an example project."""
    return Answer(commands.example(name, Path(out), Progress()).result)


def import_file(
    kind: str, file: _File, into: _File, *, sheet: str | None = None, mapping: Iterable[tuple[str, str]] = ()
) -> Answer:
    """Import a file into a project, which is created if need be. `mapping` is pairs of field and header."""
    return Answer(commands.import_file(kind, Path(file), Path(into), sheet, mapping, Progress()).result)


def show(table: str, project: _File) -> Answer:
    """Read a table, with its fitted and assumed values filled in."""
    return Answer(commands.show(table, Path(project), Progress()).result)


def run(analysis: str, project: _File, settings: Mapping[str, Any] | None = None, *, save: bool = False) -> Answer:
    """Run an analysis, with `settings` in place of the project's."""
    return Answer(commands.run(analysis, Path(project), _overrides(settings), save, Progress()).result)


def accept(source: str, project: _File, *, only: Sequence[str] = (), point: int | None = None) -> Answer:
    """Put the stored advice of "programme", "policy" or "intervals" into the tasks, and save."""
    return Answer(commands.accept(source, Path(project), _names(only), point, Progress()).result)


def print_report(
    report: str,
    project: _File,
    out: _File,
    settings: Mapping[str, Any] | None = None,
    *,
    first_day: date | None = None,
    last_day: date | None = None,
    assets: Sequence[str] = (),
) -> Answer:
    """Write a report as a PDF."""
    from gui.printing.pdf import write_pdf

    options = ReportOptions(first_day, last_day, _names(assets))
    output = commands.print_report(
        report, Path(project), Path(out), _overrides(settings), options, write_pdf, Progress()
    )
    return Answer(output.result)


def export(table: str, project: _File, out: _File, *, form: bool = False) -> Answer:
    """Write a table as xlsx or CSV. `form` lays the FMEA out as a form."""
    return Answer(commands.export(table, Path(project), Path(out), form, Progress()).result)


def check(project: _File) -> Answer:
    """List the project's problems as warnings, and the state of each result."""
    return Answer(commands.check(Path(project), Progress()).result)


def update(project: _File) -> Answer:
    """Run every out-of-date analysis again, and save."""
    return Answer(commands.update(Path(project), Progress()).result)


def _overrides(settings: Mapping[str, Any] | None) -> list[tuple[str, str | None]]:
    return [(name.strip(), None if value == "null" else plain_text(value)) for name, value in (settings or {}).items()]


def _names(names: Sequence[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)
