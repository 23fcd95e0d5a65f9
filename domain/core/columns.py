"""The declaration of a column or a setting."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

from domain.text.translation import tr

MONEY = "¤"  # in a unit, stands for the project's currency
LONG_TIME = "⧗"  # the unit of an age, life or interval: held and saved in hours, shown in the project's time unit

# The plausible range of a column that declares no end of its own, by its unit: the least size above 0, and the most.
_PLAUSIBLE = {MONEY: (1e-6, 1e15), LONG_TIME: (1e-3, 1e12), "h": (1e-6, 1e7)}
_PLAUSIBLE_OTHERWISE = (1e-15, 1e15)


class Kind(Enum):
    TEXT = "text"  # str
    INTEGER = "integer"  # int
    NUMBER = "number"  # a finite float
    BOOLEAN = "boolean"  # bool
    DATE = "date"  # datetime.date
    DATETIME = "datetime"  # datetime.datetime, without a zone
    ANY = "any"  # any of those


@dataclass(frozen=True)
class Flagged:
    """A cell that could not be understood. It is shown and saved as written, and never used as a value."""

    text: str
    reason: str


@dataclass(frozen=True)
class Column:
    """An empty cell is None in every kind of column."""

    name: str  # public: the JSON name
    label: str  # the header in the window, the workbook and print
    kind: Kind = Kind.TEXT
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None
    above: float | None = None  # a bound that the value may not equal
    below: float | None = None
    choices: tuple[str, ...] = ()
    choice_labels: tuple[str, ...] = ()  # the window's words for the choices, where those are codes
    refers_to: str = ""  # the table whose key this column holds; it follows a rename
    follows: tuple[str, ...] = ()  # tables whose renamed keys it follows too, though it may hold other names
    required: bool = False
    percent: bool = False  # held as a fraction, shown as a percentage
    decimals: int | None = None  # always shown, as for money from the books; None to round by size
    width: int = 0  # in characters; 0 to go by the kind
    help: str = ""
    compute: Callable[..., Any] | None = None  # derives the cell from the `inputs` cells of its row
    inputs: tuple[str, ...] = ()

    def __hash__(self) -> int:
        return hash(self.name)  # quick, as a paste hashes its column once a cell

    @property
    def is_numeric(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.NUMBER)

    @property
    def plausible(self) -> tuple[float, float]:
        """The least and the most that is taken as input. Past them, a number is a slip that would overflow."""
        least, most = _PLAUSIBLE.get(self.unit, _PLAUSIBLE_OTHERWISE)
        low = least if self.above == 0 else -most if self.above is None else self.above
        return low if self.minimum is None else self.minimum, most if self.maximum is None else self.maximum

    def unbounded(self) -> "Column":
        """For a result, which may rightly be of any size."""
        return replace(
            self, minimum=-math.inf if self.minimum is None else self.minimum, maximum=self.maximum or math.inf
        )

    def unit_in(self, currency: str, time_unit: str = "h") -> str:
        if self.unit == MONEY:
            return currency
        if self.unit == LONG_TIME:
            return tr(time_unit)
        unit = tr(self.unit)
        if unit.startswith(f"{MONEY}/") and not currency:
            return tr("per {unit}", unit=unit.removeprefix(f"{MONEY}/"))
        return unit.replace(MONEY, currency) if currency else unit

    def header(self, currency: str = "", time_unit: str = "h") -> str:
        unit = self.unit_in(currency, time_unit)
        return f"{tr(self.label)} ({unit})" if unit else tr(self.label)


@dataclass(frozen=True)
class Setting(Column):
    """One project-wide value. Its scope is "project" or the name of the analysis that it steers."""

    scope: str = "project"
    default: Any = None
    if_empty: str = ""  # what holds without a value, where there is no one default

    @property
    def key(self) -> str:
        return f"{self.scope}.{self.name}"
