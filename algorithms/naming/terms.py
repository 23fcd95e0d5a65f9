"""What a word of a work order can be."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum


class Action(StrEnum):
    """Where a text tells of several, the first of these is the one that counts."""

    SWAPPED = "swapped"
    REPAIRED = "repaired"
    SERVICED = "serviced"
    TESTED = "tested"
    CHECKED = "checked"


class Role(IntEnum):
    """Those up to UNKNOWN can stand in a part's name."""

    PART = 0
    COMMON = 1  # a part found all over a machine, such as a bolt: whose it is matters
    MACHINE = 2  # a common part that may also be the asset itself, such as a pump
    FLUID = 3
    GROUP = 4  # "unit" or "system": no name by itself
    KIND = 5  # a noun that says which kind, such as "pressure"
    ADJECTIVE = 6
    UNKNOWN = 7
    POSITION = 8
    NUMBERED = 9  # "position" or "number": what follows is a position
    NUMBER = 10
    PROBLEM = 11
    VERB = 12
    NOT = 13
    OF = 14
    AT = 15
    NEAR = 16  # "behind" or "with": unlike "on", it does not say whose a part is
    AND = 17
    STOP = 18
    ARTICLE = 19
    FILLER = 20


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """Each is made once, so that a text's terms are quick to hash."""

    role: Role
    key: str = ""  # the same for every spelling
    label: str = ""
    action: Action | None = None  # a noun may have one too, as "grease" does
