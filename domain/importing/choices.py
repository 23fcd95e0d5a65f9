"""What the user has settled about an import. Whatever is left open is detected."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum


class Aspect(Enum):
    """Something that has to be decided about a column or a table: its title, and its answers in words."""

    DATE_ORDER = "date order"
    DAY_MONTH_SWAP = "swap day and month"
    DECIMAL_MARK = "decimal mark"
    UNIT = "duration unit"
    FILL_DOWN = "fill down"
    SCALE = "scale"


ANSWERS: Mapping[Aspect, Mapping[str, str]] = {
    Aspect.DATE_ORDER: {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"},
    Aspect.DAY_MONTH_SWAP: {"no": "date cells as they are", "yes": "day and month swapped back"},
    Aspect.DECIMAL_MARK: {".": "decimal point, as in 1,234.5", ",": "decimal comma, as in 1.234,5"},
    Aspect.UNIT: {
        "h": "hours",
        "min": "minutes",
        "s": "seconds",
        "d": "days",
        "week": "weeks",
        "month": "months",
        "year": "years",
        "h.mm": "hours.minutes",
        "mm:ss": "minutes:seconds",
    },
    Aspect.FILL_DOWN: {"yes": "blank means “as above”", "no": "blank means blank"},
    Aspect.SCALE: {str(top): f"scores from 1 to {top}" for top in (10, 5, 4, 3, 6, 7, 8, 9)},
}


_LINKS = {
    Aspect.DAY_MONTH_SWAP: "with",
    Aspect.DECIMAL_MARK: "with a",
    Aspect.FILL_DOWN: "so that",
    Aspect.SCALE: "with",
}


class Overlap(Enum):
    NEW = "new"  # add only the rows that the project lacks
    ALL = "all"
    REPLACE = "replace"


@dataclass(frozen=True)
class Decision:
    aspect: Aspect
    column: str  # its label; empty if it is about the whole table
    answer: str
    reason: str
    sure: bool = True  # if not, the wizard asks and the command line warns

    @property
    def key(self) -> str:
        return answer_key(self.aspect, self.column)

    def __str__(self) -> str:
        subject = f"Column “{self.column}”" if self.column else "The table"
        return (
            f"{subject} was read {_LINKS.get(self.aspect, 'as')} {ANSWERS[self.aspect][self.answer]} ({self.reason})."
        )


def answer_key(aspect: Aspect, column: str = "") -> str:
    """Without a column, the answer holds for all of them."""
    return f"{aspect.value}:{column.casefold()}"


@dataclass(frozen=True)
class Choices:
    kind: str  # logbook, fmea, assets or life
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
    overlap: Overlap = Overlap.NEW
