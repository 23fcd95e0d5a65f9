"""How much each event matters to the top event."""

from dataclasses import dataclass
from operator import and_, or_

import numpy as np

from algorithms.progress import Progress
from algorithms.system.cut_sets import sum_slopes, weighted_sums
from algorithms.system.diagrams.arrays import Circuit, Diagram
from algorithms.system.probability import birnbaum, top_chances
from algorithms.system.tree import TooHard

_UNION_STEPS = 400_000  # inputs times nodes, over all modules
_UNION_NODES = 1 << 18


@dataclass(frozen=True)
class Importance:
    """A value for each event. A ratio whose divisor is zero is NaN or infinite."""

    birnbaum: np.ndarray  # P(top | failed) - P(top | working)
    criticality: np.ndarray  # the share of the top probability that goes if the event cannot happen
    achievement_worth: np.ndarray  # P(top | failed) / P(top)
    reduction_worth: np.ndarray  # P(top) / P(top | working)


def importance(circuit: Circuit, failed: np.ndarray) -> Importance:
    top, slope = float(top_chances(circuit, failed)[0]), birnbaum(circuit, failed)
    if_working = top - failed * slope
    # Where an event is nearly all of the top probability, the subtraction leaves only rounding: evaluate afresh.
    dominant = np.flatnonzero(if_working < 1e-6 * top)
    for start in range(0, len(dominant), 256):
        events = dominant[start : start + 256]
        cases = np.repeat(failed[:, None], len(events), axis=1)
        cases[events, np.arange(len(events))] = 0
        if_working[events] = top_chances(circuit, cases)[0]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return Importance(slope, failed * slope / top, np.maximum(0, if_working + slope) / top, top / if_working)


def mean_importance(circuit: Circuit, failed: np.ndarray, weights: np.ndarray) -> Importance:
    """For the top's weighted mean over the columns of `failed`."""
    top, slope = float(top_chances(circuit, failed)[0] @ weights), birnbaum(circuit, failed)
    gain, mean_slope = (failed * slope) @ weights, slope @ weights
    if_working = np.where(top - gain > 1e-12 * top, top - gain, 0)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return Importance(mean_slope, gain / top, np.maximum(0, if_working + mean_slope) / top, top / if_working)


def fussell_vesely(family: Circuit, failed: np.ndarray, top: float, progress: Progress) -> tuple[np.ndarray, bool]:
    """The chance that a cut set holding the event has failed, over that of the top; and whether it is exact.

    For a large tree it is the event's share of the summed probabilities of the cut sets.
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        try:
            return _union_chances(family, failed, progress) / top, True
        except TooHard:
            return failed * sum_slopes(family, failed) / weighted_sums(family, failed)[family.root], False


def _union_chances(family: Circuit, failed: np.ndarray, progress: Progress) -> np.ndarray:
    """Modules are independent, so the chance for an event is a product down the modules that lead to it."""
    if sum(len(d.inputs) * len(d.level) for d in family.diagrams if not d.chain) > _UNION_STEPS:
        raise TooHard
    chance, completions = list(failed), []
    for diagram in family.diagrams:
        own = np.array([chance[source] for source in diagram.inputs])
        whole, rest = _chain_completions(diagram, own) if diagram.chain else _completions(diagram, own, progress)
        chance.append(whole)
        completions.append(rest)
    reach = np.zeros(len(chance))
    reach[-1] = 1
    for position, diagram in reversed(list(enumerate(family.diagrams))):
        reach[list(diagram.inputs)] = reach[family.events + position] * completions[position]
    return failed * reach[: family.events]


def _chain_completions(diagram: Diagram, own: np.ndarray) -> tuple[float, np.ndarray]:
    if diagram.chain == "or":
        return -float(np.expm1(np.log1p(-own).sum())), np.ones(len(own))
    return float(own.prod()), np.array([np.delete(own, place).prod() for place in range(len(own))])


def _completions(diagram: Diagram, own: np.ndarray, progress: Progress) -> tuple[float, np.ndarray]:
    """The chance that any of the module's sets has failed; and for each input, the rest of any set that holds it."""
    from oxidd.bcdd import BCDDManager

    from algorithms.system.diagrams.engine import Engine
    from algorithms.system.diagrams.minimising import closures

    size = len(own)
    engine = Engine(BCDDManager, size, min(_UNION_NODES, 1 << (size + 6)), progress)
    false, true = engine.manager.false(), engine.manager.true()
    variables, nodes = [engine.manager.var(level) for level in range(size)], list(diagram.nodes())
    any_set = closures(engine, diagram)

    def chance(function: object) -> float:
        circuit = Circuit(size, [engine.read(function, false, true, range(size))])
        return float(top_chances(circuit, own)[0])

    rests = np.zeros(size)
    for wanted in range(size):
        made = [false, false]
        for level, high, low in nodes:
            if level >= wanted:
                made.append(any_set[high] if level == wanted else false)
            else:
                made.append(engine.apply(or_, engine.apply(and_, variables[level], made[high]), made[low]))
        rests[wanted] = chance(made[diagram.root])
    return chance(any_set[diagram.root]), rests
