"""Entry point: parse the command line, then open the window or run one command. Private: see `millwright`."""

import argparse
import errno
import gc
import json
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path

from algorithms.progress import Cancelled, Progress, Update
from domain import catalog, commands
from domain.core.errors import InputError, NoFeasiblePlan
from domain.examples import EXAMPLES
from domain.output import as_plain_data, as_text
from domain.reports.blocks import ReportOptions
from domain.version import VERSION

EXIT_BAD_INPUT, EXIT_INFEASIBLE, EXIT_CANCELLED = 2, 3, 130
_PROGRESS_EVERY_S = 1.0
_QT_PACKAGES = "libgl1 libegl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon0 libxcb-cursor0 fonts-dejavu-core"


def _assignment(text: str) -> tuple[str, str | None]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"“{text}” is not NAME=VALUE")
    return name.strip(), None if value == "null" else value


def build_parser() -> tuple[argparse.ArgumentParser, set[str]]:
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
    report = verb("print", "write a report as a PDF", _print, ("REPORT", list(catalog.REPORTS)))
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


def _print(arguments: argparse.Namespace, progress: Progress) -> commands.Output:
    from gui.printing.pdf import write_pdf

    options = ReportOptions(arguments.first_day, arguments.last_day, tuple(arguments.asset))
    return commands.print_report(
        arguments.name, arguments.project, arguments.out, arguments.set, options, write_pdf, progress
    )


@contextmanager
def _terminal_progress() -> Iterator[Progress]:
    """Reports on standard error. Ctrl+C cancels, which keeps a solver's best so far; a second one breaks off."""
    last = time.monotonic()

    def show(update: Update) -> None:
        nonlocal last
        if time.monotonic() - last >= _PROGRESS_EVERY_S:
            last = time.monotonic()
            print("    " if update.fraction is None else f"{update.fraction:4.0%}", update.message, file=sys.stderr)

    def interrupt(*_: object) -> None:
        if progress.cancelled:
            raise KeyboardInterrupt
        progress.cancel()

    progress = Progress(show)
    if threading.current_thread() is not threading.main_thread():
        yield progress
        return
    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield progress
    finally:
        signal.signal(signal.SIGINT, previous)


def _put_out(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second for a closed pipe
            raise
        # The reader, such as `head`, has had enough. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # a windowed program on Windows has neither
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some characters


def _run_command(arguments: argparse.Namespace) -> None:
    with _terminal_progress() as progress:
        output = arguments.run(arguments, progress)
    result = output.result
    if arguments.json:
        _put_out(json.dumps(as_plain_data(result), allow_nan=False))
        return
    result = output.in_brief(result) if output.in_brief else result
    _put_out(as_text(result, output.formats, output.summary, output.most_rows))
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _dispatch(words: list[str]) -> int:
    parser, verbs = build_parser()
    if words and (words[0] in verbs or words[0].startswith("-") or len(words) > 1):
        _run_command(parser.parse_args(words))
        return 0
    from gui.headless import has_display, without_display

    path = Path(words[0]) if words else None
    if path and not path.exists():
        raise InputError(f"{path}: there is no such file, nor such a command. See millwright --help.")
    if not has_display():
        _put_out(without_display(path))
        return 0
    from gui.window.app import run_window

    return run_window(path)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command line, and return its exit status."""
    if getattr(sys, "frozen", False):
        from multiprocessing import freeze_support

        freeze_support()
    if argv is None:
        gc.freeze()  # the loaded modules last until the exit, so no collection need walk them
        if not sys.warnoptions:
            warnings.simplefilter("ignore")  # a library's warning is for its programmers; each result is checked
    words = list(sys.argv[1:] if argv is None else argv)
    _prepare_streams()
    try:
        return _dispatch(words)
    except InputError as error:
        print(f"millwright: {error}", file=sys.stderr)
        if "--json" in words:
            _put_out(json.dumps({"summary": {"error": str(error)}, "tables": {}, "warnings": [str(error)]}))
        return EXIT_INFEASIBLE if isinstance(error, NoFeasiblePlan) else EXIT_BAD_INPUT
    except ImportError as error:
        if "cannot open shared object file" not in str(error):
            raise
        print(f"millwright: a system library is missing ({error}). On Debian or Ubuntu, run:", file=sys.stderr)
        print(f"    sudo apt-get install {_QT_PACKAGES}", file=sys.stderr)
        return EXIT_BAD_INPUT
    except (Cancelled, KeyboardInterrupt):
        print("millwright: cancelled; nothing was changed.", file=sys.stderr)
        return EXIT_CANCELLED


if __name__ == "__main__":
    sys.exit(main())
