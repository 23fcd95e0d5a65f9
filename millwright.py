"""Millwright's public Python interface: the command line's verbs as functions. All other modules are private.

Each function returns what its command prints with `--json`: a dict of "summary", "tables", "warnings" and "findings".
"""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from algorithms.progress import Progress
from domain.core.errors import InputError, NoFeasiblePlan
from domain.core.values import plain_text
from domain.output import as_plain_data
from domain.version import VERSION
from main import build_parser

__all__ = ["InputError", "NoFeasiblePlan", "example", "import_file", "print_report", "run", "show"]
__version__ = VERSION

_File = str | PathLike[str]


def example(name: str, out: _File) -> dict[str, Any]:
    """Write an example project."""
    return _call("example", [name], [f"--out={Path(out)}"])


def import_file(
    kind: str, file: _File, into: _File, *, sheet: str | None = None, mapping: Iterable[tuple[str, str]] = ()
) -> dict[str, Any]:
    """Import a file into a project, which is created if need be. `mapping` is pairs of field and header."""
    options = [f"--into={Path(into)}", *(f"--map={field}={header}" for field, header in mapping)]
    return _call("import", [kind, file], [*options, f"--sheet={sheet}"] if sheet else options)


def show(table: str, project: _File) -> dict[str, Any]:
    """Read a table, with its fitted and assumed values filled in."""
    return _call("show", [table, project], [])


def run(
    analysis: str, project: _File, settings: Mapping[str, Any] | None = None, *, save: bool = False
) -> dict[str, Any]:
    """Run an analysis, with `settings` in place of the project's."""
    return _call("run", [analysis, project], _overrides(settings) + ["--save"] * save)


def print_report(report: str, project: _File, out: _File, settings: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Write a report as a PDF."""
    return _call("print", [report, project], [f"--out={Path(out)}", *_overrides(settings)])


def _overrides(settings: Mapping[str, Any] | None) -> list[str]:
    return [f"--set={name}={plain_text(value)}" for name, value in (settings or {}).items()]


def _call(verb: str, positionals: list[_File], options: list[str]) -> dict[str, Any]:
    try:
        arguments = build_parser()[0].parse_args([verb, *options, "--", *map(str, positionals)])
    except SystemExit:
        raise InputError(f"These are not valid arguments for {verb}: {positionals + options}") from None
    return as_plain_data(arguments.run(arguments, Progress()).result)
