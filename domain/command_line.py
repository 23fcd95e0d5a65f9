"""The command line's verbs and flags. Each verb leaves the function that does it in the argument `run`."""

import argparse
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from algorithms.progress import Progress
from domain import catalog, commands
from domain.examples import EXAMPLES
from domain.reports.blocks import ReportOptions
from domain.version import VERSION


def _assignment(text: str) -> tuple[str, str | None]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"“{text}” is not NAME=VALUE")
    return name.strip(), None if value == "null" else value


def build_parser(write_pdf: commands.WritePdf) -> tuple[argparse.ArgumentParser, set[str]]:
    parser = argparse.ArgumentParser(
        prog="millwright",
        usage="millwright [PROJECT] | millwright COMMAND ...",
        description="From a plant's logbook to a printed maintenance plan. With no command, opens the window.",
        epilog="Exit status: 0 done, 2 bad input, 3 no feasible plan.",
    )
    parser.add_argument("--version", action="version", version=f"millwright {VERSION}")
    verbs = parser.add_subparsers(title="commands", dest="verb", metavar="COMMAND", prog="millwright")

    def verb(
        name: str, help: str, run: Callable[..., object], *names: tuple[str, Sequence[str]]
    ) -> argparse.ArgumentParser:
        sub = verbs.add_parser(name, help=help, description=help)
        sub.set_defaults(run=run)
        for what, choices in names:
            sub.add_argument("name", metavar=what, help=", ".join(choices))
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub

    example = verb(
        "example", "write an example project", lambda a, p: commands.example(a.name, a.out, p), ("NAME", list(EXAMPLES))
    )
    example.add_argument("--out", metavar="PROJECT", type=Path, required=True)
    # The help lists the main job's verbs first.
    first, *others = sorted(catalog.COMMANDS, key=lambda command: (command.name != "import", command.name))
    first.add_arguments(verb(first.name, first.help, partial(commands.of_subject, first)))
    show = verb(
        "show",
        "print a table",
        lambda a, p: commands.show(a.name, a.project, p),
        ("TABLE", [*catalog.TABLES, "settings"]),
    )
    run = verb("run", "run an analysis", _run, ("ANALYSIS", list(catalog.ANALYSES)))
    report = verb("print", "write a report as a PDF", partial(_print, write_pdf), ("REPORT", list(catalog.REPORTS)))
    export = verb("export", "write a table as xlsx or CSV", _export, ("TABLE", list(catalog.TABLES)))
    check = verb(
        "check", "list a project's problems, and the state of each result", lambda a, p: commands.check(a.project, p)
    )
    update = verb(
        "update", "run every out-of-date analysis again, and save", lambda a, p: commands.update(a.project, p)
    )
    for command in others:
        command.add_arguments(verb(command.name, command.help, partial(commands.of_subject, command)))
    for sub in (show, run, report, export, check, update):
        sub.add_argument("project", metavar="PROJECT", type=Path)
    for sub in (run, report):
        help = "override a setting; `show settings` lists them"
        sub.add_argument("--set", metavar="NAME=VALUE", type=_assignment, action="append", default=[], help=help)
    run.add_argument("--save", action="store_true", help="store the result, and the settings that gave it")
    export.add_argument("--out", metavar="FILE", type=Path, required=True)
    export.add_argument("--form", action="store_true", help="lay the FMEA out as a formatted form")
    report.add_argument("--out", metavar="FILE.pdf", type=Path, required=True)
    report.add_argument("--from", dest="first_day", metavar="YYYY-MM-DD", type=date.fromisoformat)
    report.add_argument("--to", dest="last_day", metavar="YYYY-MM-DD", type=date.fromisoformat)
    report.add_argument("--asset", action="append", default=[], help="print this asset only; may be repeated")
    return parser, set(verbs.choices)


def _run(arguments: argparse.Namespace, progress: Progress) -> commands.Output:
    return commands.run(arguments.name, arguments.project, arguments.set, arguments.save, progress)


def _export(arguments: argparse.Namespace, progress: Progress) -> commands.Output:
    return commands.export(arguments.name, arguments.project, arguments.out, arguments.form, progress)


def _print(write_pdf: commands.WritePdf, arguments: argparse.Namespace, progress: Progress) -> commands.Output:
    options = ReportOptions(arguments.first_day, arguments.last_day, tuple(arguments.asset))
    return commands.print_report(
        arguments.name, arguments.project, arguments.out, arguments.set, options, write_pdf, progress
    )
