"""The `anp` analysis: priorities of the network's nodes, with feedback."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from algorithms.pairwise.supermatrix import Limit, limit_of
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import display
from domain.ranking.pairwise.comparisons import Question
from domain.ranking.pairwise.network import NETWORK_SOURCES, Network, Supermatrix, read_network, supermatrix
from domain.ranking.settings import COMPARISON_SETTINGS, CRISP_METHOD
from domain.ranking.tables import PRIORITIES
from domain.text.wording import name_some

_RATIO = Column("consistency_ratio", "Consistency ratio", Kind.NUMBER, help="Up to 0.1 is acceptable.")
CONSISTENCY = TableSpec(
    "consistency",
    "Consistency",
    (
        Column("comparison", "Comparison"),
        Column("method", "Method"),
        _RATIO,
        Column("missing", "Unjudged", Kind.INTEGER),
    ),
)
SUPERMATRIX = TableSpec(
    "supermatrix",
    "Supermatrix",
    (Column("source", "Node"), Column("target", "Depends on"), Column("weight", "Weight", Kind.NUMBER)),
)


@dataclass(frozen=True)
class Solved:
    network: Network
    supermatrix: Supermatrix
    limit: Limit


@remembered(*NETWORK_SOURCES)
def solve_network(project: Project) -> Solved | None:
    """None while the network has no link."""
    network, weights = read_network(project), supermatrix(project)
    if not weights.values.any():
        return None
    clusters = np.unique(list(network.clusters.values()), return_inverse=True)[1]
    return Solved(network, weights, limit_of(weights.values, clusters))


def anp_priorities(project: Project) -> dict[str, float]:
    """Summing to 1 in each cluster. A cluster that nothing depends on, such as the goal, is left out."""
    if not (solved := solve_network(project)):
        return {}
    clusters, fed = solved.network.clusters, solved.supermatrix.values.sum(axis=1) > 0
    wanted = {cluster for cluster, is_fed in zip(clusters.values(), fed, strict=True) if is_fed}
    pairs = zip(clusters, solved.limit.priorities.tolist(), strict=True)
    return {node: weight for node, weight in pairs if clusters[node] in wanted}


def local_weights(project: Project) -> dict[str, dict[str, float]]:
    """The weighted supermatrix, by node and then by each node that it depends on."""
    if not (solved := solve_network(project)):
        return {}
    position = {node: number for number, node in enumerate(solved.network.clusters)}
    weights: dict[str, dict[str, float]] = {}
    for block in solved.network.blocks:
        column = solved.supermatrix.values[:, position[block.source]]
        weights.setdefault(block.source, {}).update({n: float(column[position[n]]) for n in block.question.items})
    return weights


def is_outweighed(project: Project, question: Question) -> bool:
    """Whether this is a goal's comparison of nodes in one loop, which ends the same wherever priority enters it."""
    try:
        solved = solve_network(project)
    except InputError:
        return False
    if not solved or question not in (block.question for block in solved.network.blocks):
        return False
    nodes, limit = list(solved.network.clusters), solved.limit.matrix
    source, items = nodes.index(question.about), [nodes.index(item) for item in question.items]
    return not limit[source].any() and bool(limit[np.ix_(items, items)].all())


def run_anp(project: Project, progress: Progress) -> Result:
    if not (solved := solve_network(project)):
        raise InputError(
            "There is no network yet. In the Expert panel, list a goal, criteria and options, and link them."
        )
    network, weighings = solved.network, solved.supermatrix.weighings
    rows = [
        {"name": node, "weight": weight, "cluster": network.clusters[node], "description": network.descriptions[node]}
        for node, weight in anp_priorities(project).items()
    ]
    checks = [
        {"comparison": w.question.title, "method": w.method, "consistency_ratio": w.ratio, "missing": w.missing}
        for w in weighings
    ]
    local = local_weights(project)
    links = [{"source": node, "target": other, "weight": local[node][other]} for node in local for other in local[node]]
    priorities = Table.from_rows(PRIORITIES, rows)
    methods = sorted({w.method for w in weighings}) or [display(CRISP_METHOD, project.setting(CRISP_METHOD)).lower()]
    return Result(
        f"Analytic network process: local weights by {name_some(methods)}; Cesàro limit, normalised in each cluster",
        {"consistency_ratio": max((w.ratio for w in weighings), default=None)},
        [priorities, Table.from_rows(CONSISTENCY, checks), Table.from_rows(SUPERMATRIX, links)],
        [*solved.supermatrix.warnings, *limit_warnings(solved)],
        list(_leaders(priorities)),
    )


def _leaders(priorities: Table) -> Iterator[str]:
    for cluster in dict.fromkeys(priorities["cluster"]):
        rows = sorted((row for row in priorities.rows() if row["cluster"] == cluster), key=lambda row: -row["weight"])
        order = [f"{row['description']} ({row['weight']:.3f})" for row in rows]
        yield f"{cluster}, by priority: {name_some(order, 4)}."


def limit_warnings(solved: Solved) -> Iterator[str]:
    nodes, values = np.array(list(solved.network.clusters)), solved.supermatrix.values
    if solved.limit.loop_count > 1:
        yield (
            f"The network has {solved.limit.loop_count} loops that pass nothing to each other, so their shares "
            "depend on where priority starts: at the goal if there is one, else evenly."
        )
    if solved.limit.drained.any():
        drained = name_some(nodes[solved.limit.drained].tolist())
        yield f"Priority flows out of {drained} and never returns, which leaves 0."
    if (alone := ~values.any(axis=0) & ~values.any(axis=1)).any():
        yield f"Not linked to anything, and so without priority: {name_some(nodes[alone].tolist())}."


ANP = Analysis(
    "anp",
    "Network priorities",
    run_anp,
    settings=COMPARISON_SETTINGS,
    reads=tuple(source for source in NETWORK_SOURCES if source not in COMPARISON_SETTINGS),
    summary=(Column(_RATIO.name, "Worst consistency ratio", Kind.NUMBER),),
    stores=(PRIORITIES,),
)
