"""The one check of every result: a number that overflowed is an error, and never a blank or a claim."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real

import numpy as np

from domain.core.columns import MONEY, Column, Kind
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.core.reads import Read, watching
from domain.core.table import Table
from domain.text.translation import tr

_MOST_MONEY = 1e18  # past this, a sum is an overflow that has not yet reached infinity
# How many powers of ten from the usual an input may be, before it is as suspect as a Weibull shape of ten.
_ORDINARY_POWERS = {"shape": 1.0, "": 7.0}


def unsound_figure(summary: Mapping[str, object], columns: Iterable[Column], tables: Iterable[Table]) -> str | None:
    """The label of the first figure that is NaN, infinite or a sum beyond all money."""
    declared = {column.name: column for column in columns}
    for name, value in summary.items():
        column = declared.get(name, Column(name, name))
        if not _are_sound(column, [value]):
            return column.label
    for table in tables:
        for column in table.spec.columns:
            if column.kind in (Kind.NUMBER, Kind.ANY) and not _are_sound(column, table.cells(column)):
                return column.label
    return None


def _are_sound(column: Column, values: Iterable[object]) -> bool:
    most = _MOST_MONEY if MONEY in column.unit else math.inf
    return all(-most < value < most for value in values if isinstance(value, float))


@contextmanager
def guarding(what: str, project: Project) -> Iterator[set[Read]]:
    """Round any work on a project: an overflow becomes an error that names its input. It yields what the work reads.

    numpy's own warnings would tell the user nothing, and whatever they are about shows in the result.
    """
    with watching() as reads, np.errstate(all="ignore"):
        try:
            yield reads
        except ArithmeticError as error:
            raise overflow_error(what, project, set(reads)) from error


def overflow_error(what: str, project: Project, reads: Iterable[Read]) -> InputError:
    """Names the most extreme of the numbers that the work read, which is all but surely the cause."""
    suspect = max(_suspects(project, reads), key=lambda found: found[0], default=None)
    if suspect is None:
        return InputError(tr("“{what}” cannot be worked out: the numbers overflow.", what=what))
    _, value, place = suspect
    return InputError(
        tr(
            "“{what}” cannot be worked out, since the numbers overflow. The most extreme input is this one, {value:g}. "
            "Check it, and the others of its row.",
            what=what,
            value=value,
        ),
        place,
    )


def _suspects(project: Project, reads: Iterable[Read]) -> Iterator[tuple[float, float, Place]]:
    for owner, name in sorted(reads):
        table, setting = project.tables.get(owner), project.settings.get(owner)
        if table is None:
            if isinstance(setting, float) and setting:
                place = Place(tr("Setting {key}", key=owner), "settings", column=owner)
                yield _strangeness(owner.partition(".")[2], setting), setting, place
        elif any(column.name == name and column.is_numeric for column in table.spec.columns):
            numbers = [
                (row, float(value)) for row, value in enumerate(table[name]) if isinstance(value, Real) and value
            ]
            if numbers:
                row, value = max(numbers, key=lambda found: _strangeness(name, found[1]))
                yield _strangeness(name, value), value, table.place(row, name)


def _strangeness(name: str, value: float) -> float:
    return abs(math.log10(abs(value))) / _ORDINARY_POWERS.get(name, _ORDINARY_POWERS[""])
