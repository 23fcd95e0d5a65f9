"""Expected figures for people to read: more digits would claim more than an expectation knows."""

from collections.abc import Iterable, Mapping
from typing import Any

from domain.core.columns import MONEY, Column, Kind
from domain.core.table import Table

_LEAST_SHARE = 5e-5  # a large plant's reliability is as good as 0, whatever its exponent


def expected_amount(amount: float) -> float:
    return float(round(amount) if abs(amount) >= 10 else round(amount, 2))


def _rounded(column: Column, value: Any) -> Any:
    if column.kind is not Kind.NUMBER or not isinstance(value, float):
        return value
    if column.unit == MONEY:
        return expected_amount(value)
    if column.name == "gap":
        return float(f"{value:.2g}")
    if column.percent:
        return value if value >= _LEAST_SHARE else 0.0
    return round(value, 0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2)


def rounded_values(columns: Iterable[Column], values: Mapping[str, Any]) -> dict[str, Any]:
    return {**values, **{column.name: _rounded(column, values.get(column.name)) for column in columns}}


def rounded(table: Table) -> Table:
    numbers = [column for column in table.columns if column.kind is Kind.NUMBER]
    return table.with_columns({c.name: [_rounded(c, cell) for cell in table[c.name]] for c in numbers})
