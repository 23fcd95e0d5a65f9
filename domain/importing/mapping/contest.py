"""Columns competing for fields: each goes to the one whose header and values suit it best."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from domain.importing.fields import Shape, Target
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.headers import stacked_match
from domain.importing.mapping.profile import fit
from domain.text.translation import tr

ENOUGH, LIKELY, SURE = 0.4, 0.75, 0.9  # weights of a match


@dataclass
class Proposal:
    columns: dict[str, list[SourceColumn]] = field(default_factory=dict)  # by field; several are joined
    weights: dict[str, float] = field(default_factory=dict)
    doubts: dict[SourceColumn, str] = field(default_factory=dict)  # guesses that the user should know of
    skipped: list[SourceColumn] = field(default_factory=list)
    exported: bool = False  # the headers are Millwright's own, so the cells are taken as they are

    def of(self, name: str) -> list[SourceColumn]:
        return self.columns.get(name, [])

    def field_of(self, column: SourceColumn) -> str:
        return next((name for name, columns in self.columns.items() if column in columns), "")


class Contest:
    """For one header. `bids` holds each column's weight for each field or vocabulary entry, from its words alone."""

    def __init__(self, target: Target, columns: list[SourceColumn], proposal: Proposal) -> None:
        self.target, self.columns, self.proposal = target, columns, proposal
        self.bids = {column: dict(stacked_match(target.name, column.parts)) for column in columns}
        self._positions = {column: position for position, column in enumerate(columns)}
        self.settled = set(proposal.columns)  # by the user

    def free(self) -> list[SourceColumn]:
        taken = set(self.proposal.skipped).union(*self.proposal.columns.values())
        return [column for column in self.columns if column not in taken]

    def is_open(self, name: str) -> bool:
        return name not in self.proposal.columns

    def first(self, name: str) -> SourceColumn | None:
        return next(iter(self.proposal.of(name)), None)

    def give(self, name: str, column: SourceColumn, weight: float = ENOUGH) -> None:
        self.proposal.columns.setdefault(name, []).append(column)
        self.proposal.weights[name] = max(weight, self.proposal.weights.get(name, 0))

    def take_back(self, *names: str) -> None:
        for name in set(names) - self.settled:
            self.proposal.columns.pop(name, None)
            self.proposal.weights.pop(name, None)

    def position(self, column: SourceColumn) -> int:
        return self._positions[column]

    def beside(self, column: SourceColumn, step: int = 1) -> SourceColumn | None:
        position = self._positions[column] + step if column in self._positions else -1
        return self.columns[position] if 0 <= position < len(self.columns) else None

    def score(self, column: SourceColumn, name: str, shape: Shape | None = None) -> float:
        return self.bids[column].get(name, 0) * fit(shape or self.target.fields[name].shape, column.profile)

    def award(self, shapes: Mapping[str, Shape] | None = None) -> None:
        """Best pairs first; of equal ones, the column further left."""
        shapes = shapes or {name: found.shape for name, found in self.target.fields.items()}
        pairs = [
            (self.score(c, name, shapes[name]), c, name) for c in self.free() for name in self.bids[c] if name in shapes
        ]
        for score, column, name in sorted(pairs, key=lambda pair: -round(pair[0], 2)):
            if score >= ENOUGH and self.is_open(name) and not self.proposal.field_of(column):
                self.give(name, column, score)

    def award_by_header(self, *names: str) -> None:
        """A column that is plainly headed as a field gets it whatever it holds, so that its bad cells are reported."""
        for column in self.free():
            name = max(self.bids[column], key=self.bids[column].__getitem__, default="")
            if name in (names or self.target.fields) and self.bids[column][name] > 0.8 and self.is_open(name):
                self.give(name, column, self.bids[column][name] / 2)

    def best(self, name: str, shape: Shape | None = None, least: float = ENOUGH) -> SourceColumn | None:
        found = max(self.free(), key=lambda column: self.score(column, name, shape), default=None)
        return found if found and self.score(found, name, shape) >= least else None

    def guess(self, name: str, column: SourceColumn | None) -> None:
        """Give a field a column for its values alone."""
        if column and self.is_open(name):
            self.give(name, column, 0.2)
            label = self.target.fields[name].label
            self.doubt(
                column,
                tr(
                    "Column “{column}” was taken as {label}, going by its values alone.",
                    column=column.label,
                    label=label,
                ),
            )

    def doubt(self, column: SourceColumn, text: str) -> None:
        self.proposal.doubts.setdefault(column, text)
