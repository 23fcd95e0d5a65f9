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
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from algorithms.progress import Cancelled, Progress, Update
from domain.core.errors import InputError, NoFeasiblePlan

# The program itself is loaded in `main`: on Windows, a solver's child process imports this file too.
if TYPE_CHECKING:
    from domain.core.project import Project
    from domain.reports.blocks import Report

EXIT_BAD_INPUT, EXIT_INFEASIBLE, EXIT_CANCELLED = 2, 3, 130
_PROGRESS_EVERY_S = 1.0
_QT_PACKAGES = (
    "libgl1 libegl1 libglib2.0-0 libdbus-1-3 libfontconfig1 fonts-dejavu-core "
    "libcups2 libx11-xcb1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)


def _load_program() -> None:
    """Modules last until the exit, so no garbage collection need walk them: that would be a tenth of the start."""
    gc.disable()
    import domain.command_line  # noqa: F401

    gc.freeze()
    gc.enable()


def _write_pdf(report: "Report", project: "Project", path: Path, progress: Progress) -> list[str]:
    from gui.printing.pdf import write_pdf

    return write_pdf(report, project, path, progress)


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
    from domain.output import as_plain_data, as_text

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
    if words:
        from domain.command_line import build_parser

        parser, verbs = build_parser(_write_pdf)
        if words[0] in verbs or words[0].startswith("-") or len(words) > 1:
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
        _load_program()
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
