"""What a word of a work order can be."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum, auto
from functools import lru_cache


class Action(StrEnum):
    """Where a text tells of several, the first of these is the one that counts."""

    SWAPPED = "swapped"
    REPAIRED = "repaired"
    SERVICED = "serviced"
    TESTED = "tested"
    CHECKED = "checked"


class Role(IntEnum):
    """Those up to UNKNOWN can stand in a part's name."""

    PART = auto()
    COMMON = auto()  # a part found all over a machine, such as a bolt: whose it is matters
    MACHINE = auto()  # a common part that may also be the asset itself, such as a pump
    FLUID = auto()
    SPOT = auto()  # "inlet" or "bay": no name by itself
    GROUP = auto()  # "unit" or "system": nor is this, and a "pump unit" is the pump
    KIND = auto()  # a noun that says which kind, such as "pressure"
    ADJECTIVE = auto()
    UNKNOWN = auto()
    POSITION = auto()
    NUMBERED = auto()  # "position" or "number": what follows is a position
    NUMBER = auto()
    PROBLEM = auto()
    VERB = auto()
    NOT = auto()
    OF = auto()
    AT = auto()
    NEAR = auto()  # "behind" or "with": unlike "on", it does not say whose a part is
    AND = auto()
    STOP = auto()
    ARTICLE = auto()
    FILLER = auto()


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """Each is made once, so that a text's terms are quick to hash."""

    role: Role
    key: str = ""  # the same for every spelling
    label: str = ""
    action: Action | None = None  # a noun may have one too, as "grease" does


@lru_cache(maxsize=200_000)
def site_term(role: Role, key: str, label: str) -> Term:
    """For a word that no lexicon lists. It is the same one when a log is read again, so that earlier parses hold."""
    return Term(role, key, label)
