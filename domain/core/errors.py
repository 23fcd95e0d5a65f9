"""Faults in the user's data, and where they are."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """A spot in the project that the window can jump to. For a setting, `column` is its key."""

    label: str
    table: str
    row: int | None = None
    column: str | None = None


@dataclass(frozen=True)
class Problem:
    message: str
    place: Place | None = None
    is_error: bool = True  # False for advice that stops nothing

    @property
    def cell(self) -> tuple[str, int | None, str | None] | None:
        return (self.place.table, self.place.row, self.place.column) if self.place else None

    def __str__(self) -> str:
        return f"{self.place.label}: {self.message}" if self.place else self.message


class InputError(Exception):
    """Input that cannot be used. The message is for the user: exit status 2."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        self.problem = Problem(message, place)
        super().__init__(str(self.problem))


class NoFeasiblePlan(InputError):
    """Limits that cannot be met: exit status 3."""
