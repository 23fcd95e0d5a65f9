"""Telling what kind of table a file holds."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import median

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.fmea.worksheet import SCORES
from domain.importing.choices import Choices
from domain.importing.fields import INTERVAL_FIELDS, TARGETS
from domain.importing.finding.blocks import blocks_of
from domain.importing.finding.candidates import Candidate, is_aside, is_headed_by_interval, rate
from domain.importing.finding.sheets import chosen_sheets, header_of
from domain.importing.finding.titles import title_cells
from domain.importing.mapping.contest import ENOUGH, LIKELY, SURE
from domain.importing.mapping.headers import header_match
from domain.importing.parsing.codes import kind_of_code, names_failures
from domain.importing.parsing.marks import are_marks
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import Sheet, SourceFile
from domain.text.translation import tr

_MOST_SHEETS, _ROWS, _COLUMNS = 12, 90, 150
_LONGEST_USUAL_STOP = 400


class WrongKind(InputError):
    def __init__(self, file: SourceFile, given: str, likeliest: str) -> None:
        found, wanted = tr(TARGETS[likeliest].noun), tr(TARGETS[given].noun)
        super().__init__(tr("{file} looks like {found}, not {wanted}", file=file.name, found=found, wanted=wanted))
        self.likeliest = likeliest


def likeliest_kind(file: SourceFile) -> str:
    """The kind that the file plainly is, else the one that its first rows suit best."""
    short = _corner(file)
    sheets = _looked_at(short, Choices("logbook"))
    plain = [found for sheet in sheets if (found := _plain_kind(short, sheet))]
    if plain:
        return max(plain, key=lambda found: found[1].score)[0]
    rated = ((kind, found) for kind in ("logbook", "fmea", "assets", "life") for found in _rated(short, sheets, kind))
    return max((one for one in rated if one[1].usable), key=lambda one: one[1].score, default=("logbook",))[0]


def require_kind(file: SourceFile, choices: Choices) -> None:
    """Refuse a file that is plainly of another kind. Whoever maps its columns knows better."""
    if choices.force or choices.fields or choices.header_row is not None:
        return
    short = _corner(file)
    sheets = _looked_at(short, choices)
    for sheet in sheets:
        for given in _rated(short, [sheet], choices.kind):
            if _may_be(choices.kind, given) and (
                choices.kind != "logbook" or not _outranks_logbook(short, sheet, given)
            ):
                return
    plain = [found for sheet in sheets if (found := _plain_kind(short, sheet))]
    # A log with unreadable dates leaves only names and descriptions, as in the barest asset list.
    plain = [(kind, found) for kind, found in plain if kind != "assets" or found.fields - {"asset", "description"}]
    if plain and choices.kind not in (kind for kind, _ in plain):
        raise WrongKind(file, choices.kind, max(plain, key=lambda found: found[1].score)[0])


def _corner(file: SourceFile) -> SourceFile:
    """Enough of each sheet to tell its kind by."""
    corners = [replace(sheet, rows=[row[:_COLUMNS] for row in sheet.rows[:_ROWS]]) for sheet in file.sheets]
    return replace(file, sheets=corners)


def _may_be(kind: str, found: Candidate) -> bool:
    """The user's word counts for much, so one well-headed column will do."""
    telling = {"logbook": ("start", "year", "end"), "fmea": ("mode",), "life": ("time",), "meters": ("reading",)}
    least = 0.5 if kind == "logbook" else SURE
    headed = any(found.proposal.weights.get(name, 0) >= least for name in telling.get(kind, ()))
    return found.proposal.exported or headed or _PLAINLY[kind](found)


def _looked_at(file: SourceFile, choices: Choices) -> list[Sheet]:
    sheets = chosen_sheets(file, choices)
    shown = [sheet for sheet in sheets if not is_aside(sheet)] or sheets
    return sorted(shown, key=lambda sheet: -len(sheet.rows))[:_MOST_SHEETS]


def _rated(file: SourceFile, sheets: list[Sheet], kind: str) -> Iterator[Candidate]:
    for sheet in sheets:
        if (rows := header_of(sheet, Choices(kind))) is not None:
            yield rate(file, next(blocks_of(sheet, rows, kind, Progress())), Choices(kind))


def _plain_kind(file: SourceFile, sheet: Sheet) -> tuple[str, Candidate] | None:
    for kind, is_plainly in _PLAINLY.items():
        for found in filter(is_plainly, _rated(file, [sheet], kind)):
            if kind != "logbook" or not _outranks_logbook(file, sheet, found):
                return kind, found
    return None


def _outranks_logbook(file: SourceFile, sheet: Sheet, log: Candidate) -> bool:
    """Other tables have dates and descriptions too."""
    headers = [" ".join(parts) for parts in log.block.headers.values()]
    if _headed(log, "start") and (_headed(log, "order", "type_code", "duration_h") > 1 or len(headers) < 4):
        return False
    if any(_is_fmea(found) and _is_scored(found) for found in _rated(file, [sheet], "fmea")):
        return True
    if any(map(names_failures, headers)):
        return False
    if not _headed(log, "start", "year", "end", least=0.5) and any(
        map(_is_asset_list, _rated(file, [sheet], "assets"))
    ):
        return not _headed(log, "duration_h", "order")
    lists = filter(_is_pm_list, _rated(file, [sheet], "programme"))
    # A log of preventive jobs may give each one's frequency, but not when it is due.
    return any(
        "first_due" in found.fields or _headed(found, "last_done", least=SURE) or not _headed(log, "start")
        for found in lists
    )


def _headed(found: Candidate, *fields: str, least: float = LIKELY) -> int:
    """How many of these fields have a column that is plainly headed so."""
    return sum(name in found.fields and found.proposal.weights.get(name, 0) >= least for name in fields)


def _is_scored(found: Candidate) -> bool:
    return sum(name in found.proposal.columns for name in (*SCORES, "rpn")) >= 2


def _is_fmea(found: Candidate) -> bool:
    return found.usable and (_is_scored(found) or _headed(found, "mode", "effect", "cause", "function", least=0.8) >= 2)


def _is_pm_list(found: Candidate) -> bool:
    timed = _headed(found, "interval", least=0.6) or _headed(found, *INTERVAL_FIELDS, "max_interval_h")
    scheduled = _headed(found, "id", "first_due") == 2  # a system's list of calls
    codes = {str(cell) for column in found.proposal.of("kind") for cell in column.sample}
    return bool(timed or scheduled) and _is_programme(found) and "failure" not in map(kind_of_code, codes)


def _is_downtime_grid(found: Candidate) -> bool:
    cells = [cell for column in found.proposal.of("planner_mark") for cell in column.sample]
    return bool(cells) and "interval" not in found.fields and not are_marks(cells)


def _is_programme(found: Candidate) -> bool:
    if _is_downtime_grid(found) or not found.usable:
        return False
    worded = any(column.profile.intervals > 0.6 for column in found.proposal.of("interval"))
    due = (worded or _headed(found, "first_due")) and found.fields & {"text", "point"}
    return bool(
        _headed(found, *INTERVAL_FIELDS, "max_interval_h", "scale_h", least=0.6)
        or due
        or is_headed_by_interval(found.block)
    )


def _is_logbook(found: Candidate) -> bool:
    dated = _headed(found, "start", "year", "end", least=ENOUGH) or (
        found.usable and _headed(found, "type_code", "duration_h", "order")
    )
    told = ("text", "type_code", "kind", "duration_h", "cost", "order", "end", "end_time", "component", "breakdown")
    filled = {name for name in told if any(column.profile.filled > 0.5 for column in found.proposal.of(name))}
    hours = [
        read_number(cell) for column in found.proposal.of("duration_h") for cell in column.sample if is_number(cell)
    ]
    metered = (
        filled == {"duration_h"} and not _headed(found, "duration_h") and median(hours or [0]) > _LONGEST_USUAL_STOP
    )
    if metered or ("meter" in found.fields and not filled and len(found.block.headers) < 7):
        return False
    return bool(found.usable and dated and _headed(found, *told, least=ENOUGH))


def _is_readings(found: Candidate) -> bool:
    columns = found.proposal.of("reading")
    if "date" not in found.fields:
        captions = (found.block.sheet.name, *map(str, title_cells(found.block)))
        return len(columns) > 3 and any(header_match("meters", text).get("reading", 0) > 0.6 for text in captions)
    series = ([read_number(cell) for cell in column.sample if is_number(cell)] for column in columns)
    rising = len(columns) > 1 and all(len(set(values)) > 2 and values == sorted(values) for values in series)
    return found.usable and (rising or bool(_headed(found, "reading", least=0.7)))


def _is_asset_list(found: Candidate) -> bool:
    named = found.proposal.of("asset") or found.proposal.of("location")
    return found.usable and named[0].profile.distinct > 0.95 and _headed(found, *found.fields, least=0.6) >= 2


def _is_life_data(found: Candidate) -> bool:
    return found.usable and _headed(found, "time") > 0 and bool(found.fields & {"failed", "censored"})


def _is_trade_list(found: Candidate) -> bool:
    return found.usable and _headed(found, "trade") > 0 and found.proposal.of("trade")[0].profile.distinct > 0.9


def _is_stock_list(found: Candidate) -> bool:
    return found.usable and _headed(found, "on_hand", least=SURE) > 0 and _headed(found, "component", "part_number") > 0


# A table that is plainly of several kinds is taken for the first.
_PLAINLY: dict[str, Callable[[Candidate], bool]] = {
    "stock": _is_stock_list,
    "logbook": _is_logbook,
    "fmea": _is_fmea,
    "meters": _is_readings,
    "trades": _is_trade_list,
    "programme": _is_programme,
    "life": _is_life_data,
    "assets": _is_asset_list,
}
