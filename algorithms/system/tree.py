"""A fault tree as numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum


class Logic(StrEnum):
    AND = "and"  # with no inputs, always true
    OR = "or"  # with no inputs, never true
    AT_LEAST = "atleast"
    NOT = "not"
    XOR = "xor"  # an odd number of its inputs


@dataclass(frozen=True)
class Gate:
    logic: Logic
    inputs: tuple[int, ...]
    k: int = 0

    def holds(self, true_inputs: int) -> bool:
        match self.logic:
            case Logic.AND:
                return true_inputs == len(self.inputs)
            case Logic.OR:
                return true_inputs > 0
            case Logic.AT_LEAST:
                return true_inputs >= self.k
            case Logic.NOT:
                return true_inputs == 0
            case Logic.XOR:
                return true_inputs % 2 == 1


@dataclass(frozen=True)
class FaultTree:
    """Nodes are numbered events first, then gates. A gate comes after its inputs, and the last gate is the top."""

    events: int
    gates: Sequence[Gate]

    @property
    def coherent(self) -> bool:
        """Whether no failure can ever help."""
        return not any(gate.logic in (Logic.NOT, Logic.XOR) for gate in self.gates)


class TooHard(Exception):
    """The work met its limit. The message says which."""
