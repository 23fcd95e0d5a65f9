"""Dates and times of day, in figures or with the month in words."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from domain.core.values import plain_text
from domain.importing.parsing.numbers import is_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary
from domain.text.folding import fold
from domain.text.translation import tr

_YEARS = range(1901, 2201)
ORDERS = ("dmy", "mdy", "ymd")
SERIAL_DAYS = (18_264, 73_051)  # 1950 to 2099, as a spreadsheet counts days

_CLOCK = (
    r"(?P<hour>\d{1,2})(?:(?::| ?h ?|\.(?=\d\d ?[ap]\.? ?m\b))(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,]\d+)?)?|h|(?= ?[ap]\.? ?m\b))"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?(?: ?(?:uhr|hrs?|hs|h|min))?"
    r"(?: ?(?:z|utc|gmt|[a-z]{1,2}[sd]t|[cew]et|brt)\b)?(?: ?[-+]\d\d:?(?:\d\d)?)?"
)
_CLOCK_INSIDE = re.compile(rf"(?<![\d:./]){_CLOCK}(?![\d:])")
_CLOCK_ALONE = re.compile(_CLOCK)
_DOTTED_CLOCK = re.compile(
    r"(\d{1,4}[-./]\d{1,2}[-./]\d{1,4})[ -](\d{1,2})\.(\d\d)(?:\.(\d\d)(?:\.\d+)?)?(?= ?[ap]m$|$| uhr$)"
)
_FIGURES = re.compile(r"(\d{1,5}) ?([-./ ]) ?(\d{1,2}) ?[-./ ] ?(\d{1,5})\.?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)?z?)?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?")
_TWO_FIGURES = re.compile(r"\d\D+\d|\d{5}")  # or one as long as a day's number
_TOKEN = re.compile(r"[a-z]+|\d+")
_EAST_ASIAN = str.maketrans("年月日–", "-- -")
_DAY_ZERO = datetime(1899, 12, 30)


def read_moment(cell: RawCell, order: str = "dmy") -> datetime:
    """`order` settles only dates that can be read in more than one way."""
    moment = _in_any_year(cell, order)
    if moment.year not in _YEARS:
        raise ValueError(
            tr("“{cell}” is in the year {year}, which cannot be right", cell=plain_text(cell), year=moment.year)
        )
    return moment


def impossible_year(cell: RawCell) -> int | None:
    with suppress(ValueError):
        year = _in_any_year(cell, "dmy").year
        return None if year in _YEARS else year
    return None


def _in_any_year(cell: RawCell, order: str) -> datetime:
    if isinstance(cell, datetime):
        moment = _to_the_second(cell) if cell.microsecond else cell
    elif isinstance(cell, date):
        moment = datetime(cell.year, cell.month, cell.day)
    else:
        found = None
        with suppress(ValueError, OverflowError):
            found = _from_text(cell, order) if type(cell) is str else _from_number(cell)
        if found is None:
            raise ValueError(tr("“{cell}” is not a date", cell=plain_text(cell)))
        moment = found
    return moment


def is_moment(cell: RawCell) -> bool:
    if type(cell) is str and not _TWO_FIGURES.search(cell):
        return False
    try:
        read_moment(cell)
    except ValueError:
        return False
    return True


def _to_the_second(moment: datetime) -> datetime:
    return moment.replace(microsecond=0) + timedelta(seconds=moment.microsecond >= 500_000 and moment.year < 9999)


def _from_number(number: RawCell) -> datetime | None:
    if not isinstance(number, int | float) or isinstance(number, bool):
        return None
    if SERIAL_DAYS[0] <= number <= SERIAL_DAYS[1]:
        return _DAY_ZERO + timedelta(seconds=round(number * 86_400))
    for per_second in (1, 1000):
        if 6e8 < number / per_second < 4e9:
            return datetime(1970, 1, 1) + timedelta(seconds=round(number / per_second))
    return _compact(f"{number:.0f}")


def _compact(text: str) -> datetime | None:
    found = _COMPACT.fullmatch(text)
    return datetime(*(int(part or 0) for part in found.groups())) if found else None  # type: ignore[arg-type]


def _from_text(cell: str, order: str) -> datetime | None:
    if _ISO.fullmatch(cell) and "24:00" not in cell:
        return datetime.fromisoformat(cell)
    if re.fullmatch(r"\d+([.,]\d+)?", cell):
        return _from_number(float(cell.replace(",", ".")))
    text, clock = _without_clock(cell)
    if figures := _FIGURES.fullmatch(text):
        days = _figure_readings(figures)
        day = days.get(order) or next(iter(days.values()), None)
    else:
        day = _compact(text) or _in_words(text)
    return day + clock if day else None


def _without_clock(cell: str) -> tuple[str, timedelta]:
    """The date's own text, without weekday and linking words, and the time of day."""
    text = re.sub(r"(?<=\d)t(?=\d\d:)|(?<=\d{4}):(?=\d\d:)", " ", " ".join(fold(cell).translate(_EAST_ASIAN).split()))
    text = _DOTTED_CLOCK.sub(lambda found: f"{found[1]} {found[2]}:{found[3]}:{found[4] or '00'}", text)
    clock = timedelta()
    if found := _CLOCK_INSIDE.search(text):
        text, clock = f"{text[: found.start()]} {text[found.end() :]}", _since_midnight(found)
    words = vocabulary()
    # "mar" is a Tuesday as well as March.
    text = re.sub(r"^mar\b(?=\W+\d+\W+\w+\W+\d+\W*$)", "", text)
    text = re.sub("[a-z]+", lambda w: " " if w[0] in words.date_fillers and w[0] not in words.months else w[0], text)
    return text.strip(" ,.-()'"), clock


def _since_midnight(found: re.Match[str]) -> timedelta:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "p")
    clock = timedelta(hours=hour, minutes=minute, seconds=second)
    if minute > 59 or second > 59 or clock > timedelta(days=1):
        raise ValueError(tr("“{found}” is not a time of day", found=found[0]))
    return clock


def full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) > 2:
        return year
    return year + (2000 if year <= date.today().year % 100 + 20 else 1900)


def _figure_readings(found: re.Match[str]) -> dict[str, datetime]:
    first, second, third = found[1], found[3], found[4]
    spellings = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
    days = {}
    for order, (year, month, day) in spellings.items():
        with suppress(ValueError):
            if len(year) > 1 and len(day) <= 2:
                days[order] = datetime(full_year(year), int(month), int(day))
    # 31/02/25 is a slip, not a day in 2031.
    if days.keys() == {"ymd"} and len(first) == 2 and days["ymd"].year > date.today().year:
        return {}
    return days


def _in_words(text: str) -> datetime | None:
    tokens, months = _TOKEN.findall(text), vocabulary().months
    names, numbers = [t for t in tokens if t.isalpha()], [t for t in tokens if t.isdecimal()]
    if len(names) != 1 or names[0] not in months or len(numbers) != 2:
        return None
    day, year = reversed(numbers) if len(numbers[0]) > 2 else numbers
    return datetime(full_year(year), months[names[0]], int(day))


def read_clock(cell: RawCell) -> timedelta:
    """A time of day, as the time since midnight. 24:00 is the end of the day."""
    if isinstance(cell, datetime):
        cell = _to_the_second(cell).time()
    if isinstance(cell, time):
        return timedelta(hours=cell.hour, minutes=cell.minute, seconds=round(cell.second + cell.microsecond / 1e6))
    if isinstance(cell, timedelta) and timedelta() <= cell <= timedelta(days=1):
        return timedelta(seconds=round(cell.total_seconds()))
    text = fold(plain_text(cell))
    if re.fullmatch(r"0[.,]\d{3,}", text) or (type(cell) is float and 0 < cell < 1):
        return timedelta(seconds=round(86_400 * float(text.replace(",", "."))))
    if found := re.fullmatch(r"(\d{1,2})[.,](\d\d?)(?: ?uhr| ?h)?", text):
        text = f"{found[1]}:{found[2]:0<2}"
    elif text.isdecimal() and len(text) <= 6:
        text = f"{text}:00" if len(text) <= 2 else ":".join(re.findall("..", text.zfill(4 if len(text) <= 4 else 6)))
    if found := _CLOCK_ALONE.fullmatch(text):
        return _since_midnight(found)
    if type(cell) is str and (found := _CLOCK_INSIDE.search(text)):
        return _since_midnight(found)
    raise ValueError(tr("“{cell}” is not a time of day", cell=plain_text(cell)))


def is_clock(cell: RawCell) -> bool:
    """Whether this is plainly a time of day and nothing more."""
    if isinstance(cell, datetime):
        return cell.year <= 1900
    return isinstance(cell, time | timedelta) or (type(cell) is str and bool(_CLOCK_ALONE.fullmatch(cell.lower())))


class OrderEvidence:
    """What the dates written in figures say about the order of day, month and year."""

    def __init__(self, cells: Iterable[RawCell]) -> None:
        self.only: Counter[str] = Counter()  # dates that one order alone can read
        self.examples: dict[str, str] = {}
        self.open_example = ""  # a date that the order changes
        self.dotted = self.american = False
        self._readings: list[dict[str, datetime]] = []
        days = (cell for cell in cells if type(cell) is str and not _ISO.match(cell))
        # Cut off the time first, so that a long log has few distinct texts.
        for text in dict.fromkeys(re.sub(r"[ T]\d?\d:\d\d(:\d\d)?", "", cell) for cell in days):
            with suppress(ValueError):
                if (found := _FIGURES.fullmatch(_without_clock(text.removesuffix("M").rstrip("AP "))[0])) and len(
                    found[1]
                ) <= 2:
                    self._add(text, found)

    def _add(self, text: str, found: re.Match[str]) -> None:
        readings = _figure_readings(found)
        self._readings.append(readings)
        usual = {order: day for order, day in readings.items() if order != "ymd"}
        if len(usual) == 1:
            self.only.update(usual.keys())
            self.examples.setdefault(next(iter(usual)), found[0])
        elif len(set(usual.values())) == 2 and not self.open_example:
            self.open_example, self.dotted = found[0], found[2] == "."
        self.american |= text.upper().endswith(("AM", "PM"))

    def days(self, order: str) -> list[datetime]:
        return [readings[order] for readings in self._readings if order in readings]

    def year_first(self) -> bool:
        """Whether dates such as 24/03/15 lie much closer together with the year first."""
        ymd = self.days("ymd")
        others = [self.days(order) for order in ("dmy", "mdy")]
        if len(ymd) < max(3, len(self._readings)):
            return False
        return all(len(days) < len(ymd) or _span(days) > 3 * _span(ymd) + timedelta(days=700) for days in others)

    def smoother(self) -> str:
        """The order under which the dates follow each other clearly more closely, if any."""
        dmy, mdy = (travel(self.days(order)) for order in ("dmy", "mdy"))
        return "dmy" if 2 * dmy < mdy else "mdy" if 2 * mdy < dmy else ""


def _span(days: Sequence[datetime]) -> timedelta:
    return max(days) - min(days)


def travel(days: Sequence[datetime]) -> timedelta:
    """The time covered in going from each date to the next: least when they are in order and close."""
    return sum((abs(later - earlier) for earlier, later in pairwise(days)), timedelta())


def is_written_date(cell: RawCell) -> bool:
    """A date that is no mere number."""
    return cell is not None and is_moment(cell) and not is_number(cell)
