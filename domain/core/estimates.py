"""A value together with where it came from."""

from dataclasses import dataclass
from enum import StrEnum

from domain.text.translation import Finding, phrase, tr


class Basis(StrEnum):
    ENTERED = "entered"
    FITTED = "fitted"  # a life model of logged failures or life data
    ESTIMATED = "estimated"  # from the logbook, or from other entered values
    RATED = "rated"  # from an occurrence score
    ASSUMED = "assumed"  # a guess, which never orders work


_NOTES = {
    Basis.ENTERED: phrase("Entered: {why}"),
    Basis.FITTED: phrase("Fitted: {why}"),
    Basis.ESTIMATED: phrase("Estimated: {why}"),
    Basis.RATED: phrase("Rated: {why}"),
    Basis.ASSUMED: phrase("Assumed: {why}"),
}


@dataclass(frozen=True)
class Origin:
    basis: Basis = Basis.ENTERED
    why: Finding | str = ""

    @property
    def is_guess(self) -> bool:
        return self.basis is Basis.ASSUMED

    @property
    def note(self) -> str | None:
        return tr(_NOTES[self.basis], why=self.why) if self.why else None


@dataclass(frozen=True)
class Estimate:
    value: float
    origin: Origin = Origin()

    @property
    def is_guess(self) -> bool:
        return self.origin.is_guess
