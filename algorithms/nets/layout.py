"""A layered layout of a directed graph, after Sugiyama, Tagawa and Toda (1981)."""

from collections import defaultdict
from collections.abc import Sequence

_SWEEPS = 6


def layered(size: int, arcs: Sequence[tuple[int, int]], starts: Sequence[int]) -> list[tuple[int, float]]:
    """Each node's column, by its distance along the arcs from the first start that leads to it, and its row."""
    onward, beside = defaultdict(list), defaultdict(list)
    for source, target in arcs:
        onward[source].append(target)
        beside[source].append(target)
        beside[target].append(source)
    column: dict[int, int] = {}
    for roots in (starts, *([node] for node in range(size))):
        queue = [node for node in roots if node not in column]
        for node in queue:
            column[node] = max(0, min((column[other] - 1 for other in beside[node] if other in column), default=0))
        for node in queue:
            for target in onward[node]:
                if target not in column:
                    column[target] = column[node] + 1
                    queue.append(target)
    layers = [[node for node in column if column[node] == each] for each in sorted(set(column.values()))]
    row = {node: place - (len(layer) - 1) / 2 for layer in layers for place, node in enumerate(layer)}

    def pull(node: int) -> float:
        return sum(row[other] for other in beside[node]) / len(beside[node]) if beside[node] else row[node]

    for sweep in range(_SWEEPS):
        for layer in layers[:: -1 if sweep % 2 else 1]:
            layer.sort(key=pull)
            row.update({node: place - (len(layer) - 1) / 2 for place, node in enumerate(layer)})
    return [(column[node], row[node]) for node in range(size)]
