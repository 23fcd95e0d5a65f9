"""What can go wrong in a net, each with the firings that lead there."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from algorithms.nets.markings import Graph
from algorithms.nets.net import Net


class Trouble(StrEnum):
    TIMELESS = "timeless"  # immediate transitions fire for ever
    UNBOUNDED = "unbounded"
    DEADLOCK = "deadlock"


@dataclass(frozen=True)
class Fault:
    trouble: Trouble
    lead_in: tuple[int, ...]
    loop: tuple[int, ...] = ()  # the firings that then repeat
    places: tuple[int, ...] = ()  # those that grow, or those that hold the tokens of a deadlock


def find_faults(net: Net, graph: Graph) -> list[Fault]:
    """One of each kind, as near the start as any. Of a graph that is not whole, only growth can be told."""
    if growth := graph.growth:
        at_once = all(net.transitions[number].is_immediate for number in growth.loop)
        return [Fault(Trouble.TIMELESS if at_once else Trouble.UNBOUNDED, growth.lead_in, growth.loop, growth.places)]
    if not graph.is_whole:
        return []
    faults = list(filter(None, [_timeless_loop(net, graph)]))
    for dead in np.flatnonzero(np.bincount(graph.source, minlength=graph.size) == 0)[:1].tolist():
        held = tuple(np.flatnonzero(graph.markings[:, dead]).tolist())
        faults.append(Fault(Trouble.DEADLOCK, graph.firings_to(dead), (), held))
    return faults


def never_fired(net: Net, graph: Graph) -> list[int]:
    return np.flatnonzero(np.bincount(graph.transition, minlength=len(net.transitions)) == 0).tolist()


def _timeless_loop(net: Net, graph: Graph) -> Fault | None:
    """Markings that immediate firings join in a ring, with no way out."""
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components

    instant = np.array([each.is_immediate for each in net.transitions], bool)[graph.transition]
    source, target, fired = graph.source[instant], graph.target[instant], graph.transition[instant]
    if not len(source):
        return None
    links = sparse.csr_array((np.ones(len(source)), (source, target)), shape=(graph.size, graph.size))
    _, label = connected_components(links, connection="strong")
    trapped = source[~np.isin(label[source], label[source[label[source] != label[target]]])]
    if not len(trapped):
        return None
    way_on = np.zeros(graph.size, int)
    way_on[source] = np.arange(len(source))
    walked: dict[int, int] = {}
    here = int(trapped.min())
    while here not in walked:
        walked[here], here = int(fired[way_on[here]]), int(target[way_on[here]])
    return Fault(Trouble.TIMELESS, graph.firings_to(here), tuple(walked.values())[list(walked).index(here) :])
