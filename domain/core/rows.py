"""Declaring a table by its row: one class gives the columns, and rows whose cells mypy can check."""

from dataclasses import dataclass, fields
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, dataclass_transform, get_args, overload

from domain.core.columns import Column, Kind

T = TypeVar("T")

_KINDS: dict[type, Kind] = {
    str: Kind.TEXT,
    int: Kind.INTEGER,
    float: Kind.NUMBER,
    bool: Kind.BOOLEAN,
    date: Kind.DATE,
    datetime: Kind.DATETIME,
    object: Kind.ANY,
}
_TRAITS = [trait.name for trait in fields(Column)]


@dataclass(frozen=True, eq=False)
class Cell(Column, Generic[T]):
    """`Task.cost` is the column, and `task.cost` is the value in it: None if the cell is empty or unreadable."""

    if TYPE_CHECKING:

        @overload
        def __get__(self, row: "Row", owner: type) -> T | None: ...
        @overload
        def __get__(self, row: object, owner: type) -> Self: ...
        def __get__(self, row: object, owner: type) -> Self | T | None: ...
        def __set__(self, row: "Row", value: T | None) -> None: ...


def cell(label: str, unit: str = "", **traits: Any) -> Any:
    """A column of a Row, with any of Column's traits. The attribute gives its name, and the annotation its kind."""
    return Column("", label, unit=unit, **traits)


def like(column: Column, **traits: Any) -> Any:
    """A column of a Row that is declared as another is."""
    return Column(**_traits(column) | traits)


def _traits(column: Column) -> dict[str, Any]:
    return {name: getattr(column, name) for name in _TRAITS}


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Row:
    """Subclasses declare `name: Cell[type] = cell(...)` for each column, in the sheet's order."""

    COLUMNS: ClassVar[tuple[Column, ...]] = ()
    _BLANK: ClassVar[dict[str, None]] = {}

    def __init_subclass__(cls) -> None:
        columns = {column.name: column for column in cls.COLUMNS}
        for name, annotation in cls.__annotations__.items():
            if isinstance(declared := cls.__dict__.get(name), Column):
                traits = _traits(declared)
                traits.update(name=name, kind=_KINDS[get_args(annotation)[0]])
                columns[name] = Cell(**traits)
                setattr(cls, name, columns[name])
        cls.COLUMNS, cls._BLANK = tuple(columns.values()), dict.fromkeys(columns)

    def __init__(self, **cells: object) -> None:
        vars(self).update(self._BLANK, **cells)
        if len(vars(self)) > len(self._BLANK):
            raise TypeError(f"{type(self).__name__} has no column {', '.join(cells.keys() - self._BLANK.keys())}")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A row is shared between snapshots, so it never changes. Use `but`.")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        filled = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"{type(self).__name__}({', '.join(filled)})"

    def get(self, column: Cell[T]) -> T | None:
        """For code that goes through several columns."""
        value: T | None = vars(self)[column.name]
        return value

    def but(self, **cells: object) -> Self:
        return type(self)(**vars(self) | cells)
