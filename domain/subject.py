"""What one subject, such as life models or the schedule, adds to the program."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import Column, Setting
from domain.core.errors import Problem
from domain.core.estimates import Origin
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.reports.blocks import Chapter, ReportOptions, ReportSpec


@dataclass(frozen=True)
class Derived:
    """One value for each row of a table.

    Under the name of one of the table's columns, they stand in for its empty cells, marked as not entered.
    Under another name, they make an extra, read-only column.
    """

    column: Column
    values: Sequence[Any]
    origins: Sequence[Origin | None] = ()
    after: str = ""  # the column that an extra one follows; by default it goes last

    def note(self, row: int) -> str | None:
        origin = self._origin(row)
        return origin.note if origin else None

    def is_assumed(self, row: int) -> bool:
        origin = self._origin(row)
        return origin is not None and origin.is_guess

    def _origin(self, row: int) -> Origin | None:
        return self.origins[row] if self.origins else None


@dataclass(frozen=True)
class Overlay:
    """Values that the grid and `show` lay over a table without storing them."""

    table: TableSpec
    derive: Callable[[Project], Sequence[Derived]]


@dataclass(frozen=True)
class Command:
    """A command-line verb. `main` adds `--json` and prints the result."""

    name: str
    help: str
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace, Progress], Result]


@dataclass(frozen=True)
class ProjectCommand:
    """A verb on the workbook that its argument `project` names. If it returns another project, that is saved."""

    name: str
    help: str
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Project, Namespace, Progress], tuple[Project, Result]]


@dataclass(frozen=True)
class Subject:
    tables: tuple[TableSpec, ...] = ()  # its sheets, stored results included
    settings: tuple[Setting, ...] = ()  # those that belong to no analysis
    analyses: tuple[Analysis, ...] = ()  # each after those that it builds on
    reports: tuple[ReportSpec, ...] = ()
    commands: tuple[Command | ProjectCommand, ...] = ()
    overlays: tuple[Overlay, ...] = ()
    checks: tuple[Callable[[Project], Iterable[Problem]], ...] = ()  # for Problems; run off the window's thread
    chapter: Callable[[Project, ReportOptions, Progress], Chapter | None] | None = None  # its part of the study
