"""Failing components in the Petri net, and firing transitions to see whether the top place is reached."""

from collections.abc import Iterable

from domain.system.diagram.tree_as_net import transitions_into
from domain.system.editing.positions import Key
from domain.system.model import Tree
from domain.system.tables import HOUSE


class TokenGame:
    """Firing leaves the input tokens where they are: a failed part stays failed, for every gate that it feeds.

    The tree must have no cycle under its top.
    """

    def __init__(self, tree: Tree, failed: Iterable[str] = ()) -> None:
        self.tree = tree
        self.failed = {id for id in failed if id in tree.nodes and tree.nodes[id].is_event}
        self.restart()

    def restart(self) -> None:
        """Take back the firings, and keep the failures."""
        houses = {node.id for node in self.tree.used if node.kind == HOUSE and node.state}
        self.marked, self.fired = self.failed | houses, list[Key]()

    def toggle(self, id: str) -> None:
        """Fail or mend a basic event, and any other with the same link."""
        if (node := self.tree.nodes[id]).is_event:
            same = {other.id for other in self.tree.nodes.values() if other.identity == node.identity}
            self.failed = self.failed - same if id in self.failed else self.failed | same
            self.restart()

    def enabled(self) -> list[Key]:
        """A NOT or XOR transition waits until nothing beneath it can fire, as a late token would prove it wrong."""
        found: list[Key] = []
        unsettled: set[str] = set()
        for node in self.tree.used:
            waits = not unsettled.isdisjoint(node.inputs)
            ready = [
                transition
                for transition, inputs in transitions_into(self.tree, node.id).items()
                if node.id not in self.marked
                and not (waits and node.kind in ("not", "xor"))
                and node.gate(range(len(inputs))).holds(sum(id in self.marked for id in inputs))
            ]
            found += ready
            if ready or waits:
                unsettled.add(node.id)
        return found

    def fire(self, transition: Key | None = None) -> bool:
        """Fire this transition, or else the first enabled one. False if it is not enabled."""
        ready = [each for each in self.enabled() if transition in (None, each)]
        if ready:
            self.marked.add(str(ready[0].under))
            self.fired.append(ready[0])
        return bool(ready)

    @property
    def top_reached(self) -> bool:
        return self.tree.top in self.marked


def failed_nodes(tree: Tree, events: Iterable[str]) -> set[str]:
    """These events, and all that has failed once no transition is left to fire."""
    identities = {tree.nodes[id].identity for id in events}
    failed = {node.id for node in tree.events if node.identity in identities}
    for node in tree.used:
        if (
            node.kind
            and not node.is_event
            and node.gate(range(len(node.inputs))).holds(sum(id in failed for id in node.inputs))
        ):
            failed.add(node.id)
    return failed
