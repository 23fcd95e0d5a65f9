"""What the user has settled about an import. Whatever is left open is detected."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from domain.text.translation import phrase, tr


class Aspect(Enum):
    """Something that has to be decided about a table, a column or a code."""

    DATE_ORDER = phrase("date order")
    DAY_MONTH_SWAP = phrase("swap day and month")
    DECIMAL_MARK = phrase("decimal mark")
    UNIT = phrase("duration unit")
    FILL_DOWN = phrase("fill down")
    SCALE = phrase("scale")
    STATUS = phrase("status")
    INTERVAL_UNIT = phrase("interval unit")
    INTERVAL_CODE = phrase("interval code")
    USAGE_UNIT = phrase("usage unit")
    RUNNING_TOTAL = phrase("running total")


_CALENDAR = {"d": phrase("days"), "week": phrase("weeks"), "month": phrase("months"), "year": phrase("years")}
_USAGE = {"h": phrase("running hours"), "km": phrase("kilometres"), "mi": phrase("miles"), "cycles": phrase("cycles")}
# By answer: the span as the vocabulary writes it, and the words for it.
CODED_SPANS = {
    "shift": ("8 h", phrase("every shift")),
    "daily": ("1 d", phrase("daily")),
    "twice-weekly": ("3.5 d", phrase("twice a week")),
    "weekly": ("1 week", phrase("weekly")),
    "fortnightly": ("2 week", phrase("every 2 weeks")),
    "twice-monthly": ("0.5 month", phrase("twice a month")),
    "monthly": ("1 month", phrase("monthly")),
    "2-monthly": ("2 month", phrase("every 2 months")),
    "quarterly": ("3 month", phrase("every 3 months")),
    "4-monthly": ("4 month", phrase("every 4 months")),
    "half-yearly": ("6 month", phrase("every 6 months")),
    "yearly": ("1 year", phrase("yearly")),
    "2-yearly": ("2 year", phrase("every 2 years")),
}
ANSWERS: Mapping[Aspect, Mapping[str, str]] = {
    Aspect.DATE_ORDER: {
        "dmy": phrase("day, month, year"),
        "mdy": phrase("month, day, year"),
        "ymd": phrase("year, month, day"),
    },
    Aspect.DAY_MONTH_SWAP: {"no": phrase("date cells as they are"), "yes": phrase("day and month swapped back")},
    Aspect.DECIMAL_MARK: {".": phrase("decimal point, as in 1,234.5"), ",": phrase("decimal comma, as in 1.234,5")},
    Aspect.UNIT: {
        "h": phrase("hours"),
        "min": phrase("minutes"),
        "s": phrase("seconds"),
        **_CALENDAR,
        "h.mm": phrase("hours.minutes"),
        "mm:ss": phrase("minutes:seconds"),
    },
    Aspect.FILL_DOWN: {"yes": phrase("blank means “as above”"), "no": phrase("blank means blank")},
    Aspect.SCALE: dict.fromkeys(
        map(str, (10, 5, 4, 3, 6, 7, 8, 9, 12, 15, 16, 20, 25, 100)), phrase("scores from 1 to {answer}")
    ),
    Aspect.STATUS: {"done": phrase("done"), "open": phrase("open"), "cancelled": phrase("cancelled")},
    Aspect.INTERVAL_UNIT: {
        **_CALENDAR,
        **_USAGE,
        "calendar-h": phrase("calendar hours"),
        "per-year": phrase("times a year"),
    },
    Aspect.INTERVAL_CODE: {answer: text for answer, (_, text) in CODED_SPANS.items()},
    Aspect.USAGE_UNIT: _USAGE,
    Aspect.RUNNING_TOTAL: {"yes": phrase("a meter's running total"), "no": phrase("the usage since the row before")},
}
_OF_A_COLUMN = {
    Aspect.DAY_MONTH_SWAP: phrase("Column “{column}” was read with {answer} ({reason})."),
    Aspect.DECIMAL_MARK: phrase("Column “{column}” was read with a {answer} ({reason})."),
    Aspect.FILL_DOWN: phrase("Column “{column}” was read so that {answer} ({reason})."),
    Aspect.STATUS: phrase("The status “{column}” was read as {answer} ({reason})."),
    Aspect.INTERVAL_CODE: phrase("The interval “{column}” was read as {answer} ({reason})."),
}
_OF_THE_TABLE = {
    Aspect.FILL_DOWN: phrase("The table was read so that {answer} ({reason})."),
    Aspect.SCALE: phrase("The table was read with {answer} ({reason})."),
}
_READ_AS = phrase("Column “{column}” was read as {answer} ({reason}).")


def answer_words(aspect: Aspect, answer: str) -> str:
    return tr(ANSWERS[aspect][answer], answer=answer)


class Overlap(Enum):
    NEW = "new"  # add the rows that the project lacks, and change no value of the others
    UPDATE = "update"  # and let the file's values replace the project's
    ALL = "all"
    REPLACE = "replace"


@dataclass(frozen=True)
class Decision:
    aspect: Aspect
    column: str  # its label, or the code that is meant; empty if it is about the whole table
    answer: str
    reason: str
    sure: bool = True  # if not, the wizard asks and the command line warns

    @property
    def key(self) -> str:
        return answer_key(self.aspect, self.column)

    def __str__(self) -> str:
        template = _OF_A_COLUMN.get(self.aspect, _READ_AS) if self.column else _OF_THE_TABLE[self.aspect]
        return tr(template, column=self.column, answer=answer_words(self.aspect, self.answer), reason=self.reason)


def answer_key(aspect: Aspect, column: str = "") -> str:
    """Without a column, the answer holds for all of them."""
    return f"{aspect.value}:{column.casefold()}"


@dataclass(frozen=True)
class Choices:
    kind: str  # one of TARGETS
    sheets: tuple[str, ...] = ()
    header_row: int | None = None  # from 1; 0 if there is no header
    header_height: int | None = None
    fields: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the columns of a field, by label or letter
    skipped: tuple[str, ...] = ()  # columns that are not imported at all
    answers: Mapping[str, str] = field(default_factory=dict)  # by `answer_key`
    usual: Mapping[str, str] = field(default_factory=dict)  # earlier files' answers, for when this one leaves doubt
    kinds: Mapping[str, str] = field(default_factory=dict)  # the kind of job, by the site's type code
    renames: Mapping[str, str] = field(default_factory=dict)  # asset names to merge into others
    asset: str = ""  # for rows that name none
    merge_names: bool = False  # merge every group of near-identical names
    drop_duplicates: bool = False
    drop_cancelled: bool = False
    one_per_order: bool = False
    keep_flagged: bool = False  # take an asset list in spite of impossible values
    force: bool = False  # take the file as this kind, whatever it looks like
    overlap: Overlap | None = None

    @property
    def overlap_in_use(self) -> Overlap:
        """A worksheet or a list is imported again because it was revised, but history is only added to."""
        return self.overlap or (Overlap.UPDATE if self.kind in ("fmea", "assets", "trades", "stock") else Overlap.NEW)
