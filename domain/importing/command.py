"""The `import` command."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.importing.choices import ANSWERS, Aspect, Overlap
from domain.plant.logbook import KINDS
from domain.subject import Command

IMPORT_KINDS = ("logbook", "programme", "meters", "trades", "stock", "assets", "fmea", "life", "tree", "net")
ASPECT_OPTIONS = {
    Aspect.DATE_ORDER: "--date-order",
    Aspect.DECIMAL_MARK: "--decimal",
    Aspect.UNIT: "--duration-unit",
    Aspect.FILL_DOWN: "--fill-down",
    Aspect.DAY_MONTH_SWAP: "--swap-day-month",
    Aspect.SCALE: "--scale",
    Aspect.STATUS: "--status",
    Aspect.INTERVAL_UNIT: "--interval-unit",
    Aspect.INTERVAL_CODE: "--interval-code",
    Aspect.USAGE_UNIT: "--usage-unit",
    Aspect.RUNNING_TOTAL: "--running-total",
}
_SPELT_OUT = {
    "point": ".",
    "comma": ",",
    "hours": "h",
    "minutes": "min",
    "seconds": "s",
    "days": "d",
    "weeks": "week",
    "months": "month",
    "years": "year",
    "preventive": "repair",
}


def _pair(form: str, allowed: Collection[str] = ()) -> Callable[[str], tuple[str, str]]:
    def split(text: str) -> tuple[str, str]:
        left, equals, right = text.rpartition("=") if allowed else text.partition("=")
        right = _SPELT_OUT.get(right.lower(), right.lower()) if allowed else right
        if not equals and not form.startswith("["):
            raise ArgumentTypeError(f"“{text}” is not {form}")
        if allowed and right not in allowed:
            raise ArgumentTypeError(f"“{right}” is not one of: {' '.join(allowed)}")
        return left.strip(), right

    return split


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND", choices=IMPORT_KINDS, help=", ".join(IMPORT_KINDS))
    add_file_arguments(parser)


def add_file_arguments(parser: ArgumentParser) -> None:
    def repeated(option: str, form: str, help: str, allowed: Collection[str] = (), dest: str | None = None) -> None:
        parser.add_argument(
            option, metavar=form, type=_pair(form, allowed), action="append", default=[], help=help, dest=dest
        )

    parser.add_argument(
        "file", metavar="FILE", type=Path, help="xlsx, xlsm, xls, ods, CSV or TSV; Open-PSA XML for a tree"
    )
    parser.add_argument("--into", metavar="PROJECT", type=Path, required=True, help="created if need be")
    parser.add_argument("--sheet", metavar="NAME", action="append", default=[], help="read this sheet; may be repeated")
    parser.add_argument("--header-row", metavar="N", type=int, help="the header's first row; 0 if there is none")
    repeated("--map", "FIELD=HEADER", "fill a field from a column; given twice, joins two; FIELD= leaves it empty")
    parser.add_argument("--skip", metavar="HEADER", action="append", default=[], help="leave this column out")
    repeated(
        "--type", "CODE=KIND", f"what a site's type code means: {', '.join(KINDS)}; repair is a preventive job", KINDS
    )
    for aspect, option in ASPECT_OPTIONS.items():
        repeated(
            option, "[HEADER=]ANSWER", f"{aspect.value}: {' '.join(ANSWERS[aspect])}", ANSWERS[aspect], aspect.name
        )
    parser.add_argument("--encoding", default="", help="of a text file, such as cp1252")
    parser.add_argument("--separator", default="", choices=(",", ";", "|", "tab"), metavar="SIGN", help=", ; | or tab")
    parser.add_argument("--asset", default="", help="the asset of rows that name none")
    repeated("--rename", "NAME=OTHER", "merge one asset into another")
    overlaps = [overlap.value for overlap in Overlap]
    parser.add_argument(
        "--rows", choices=overlaps, help="add only new rows, update known ones too, add all, or replace the table"
    )
    for option, help in (
        ("--merge-names", "merge all near-identical asset names"),
        ("--drop-duplicates", "leave out exact duplicates"),
        ("--drop-cancelled", "leave out jobs whose status is cancelled"),
        ("--one-per-order", "fold the rows of one work order into one"),
        ("--keep-flagged", "take an asset list in spite of impossible values"),
        ("--force", "take the file as KIND, whatever it looks like"),
        ("--remembered", "start from the choices that the wizard remembers for this layout"),
        ("--dry-run", "report, and change nothing"),
    ):
        parser.add_argument(option, action="store_true", help=help)


def _run(arguments: Namespace, progress: Progress) -> Result:
    # Loaded on first use, so that other commands start quickly.
    from domain.importing.command_run import run_import

    return run_import(arguments, progress)


IMPORT = Command(
    "import",
    "read a logbook, PM list, readings, FMEA, list of assets, trades or stock, fault tree or net",
    _add_arguments,
    _run,
)
