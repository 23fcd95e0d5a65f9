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
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.core.values import display
from domain.ranking.pairwise.comparisons import Question
from domain.ranking.pairwise.network import Network, Supermatrix, read_network, supermatrix
from domain.ranking.settings import COMPARISON_SETTINGS, CRISP_METHOD
from domain.ranking.tables import PRIORITIES, Link, Priority
from domain.text.translation import tr
from domain.text.wording import name_some


class Consistency(Row):
    comparison: Cell[str] = cell("Comparison")
    method: Cell[str] = cell("Method")
    consistency_ratio: Cell[float] = cell("Consistency ratio", help="Up to 0.1 is acceptable.")
    missing: Cell[int] = cell("Unjudged")


CONSISTENCY = TableSpec.of(Consistency, "consistency", "Consistency")
SUPERMATRIX = TableSpec.of(Link, "supermatrix", "Supermatrix")


@dataclass(frozen=True)
class Solved:
    network: Network
    supermatrix: Supermatrix
    limit: Limit


@remembered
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
            tr("There is no network yet. In the Expert panel, list a goal, criteria and options, and link them.")
        )
    network, weighings = solved.network, solved.supermatrix.weighings
    priorities = PRIORITIES.holding(
        Priority(name=node, weight=weight, cluster=network.clusters[node], description=network.descriptions[node])
        for node, weight in anp_priorities(project).items()
    )
    checks = CONSISTENCY.holding(
        Consistency(comparison=w.question.title, method=w.method, consistency_ratio=w.ratio, missing=w.missing)
        for w in weighings
    )
    local = local_weights(project)
    links = SUPERMATRIX.holding(Link(source=a, target=b, weight=local[a][b]) for a in local for b in local[a])
    methods = sorted({w.method for w in weighings}) or [display(CRISP_METHOD, project.setting(CRISP_METHOD)).lower()]
    return Result(
        tr(
            "Analytic network process: local weights by {names}; Cesàro limit, normalised in each cluster",
            names=name_some(methods),
        ),
        {"consistency_ratio": max((w.ratio for w in weighings), default=None)},
        [priorities, checks, links],
        [*solved.supermatrix.warnings, *limit_warnings(solved)],
        list(_leaders(priorities)),
    )


def _leaders(priorities: Table[Priority]) -> Iterator[str]:
    for cluster in dict.fromkeys(priorities[Priority.cluster]):
        rows = sorted((row for row in priorities.records if row.cluster == cluster), key=lambda row: -(row.weight or 0))
        order = [f"{row.description} ({row.weight:.3f})" for row in rows]
        yield tr("{cluster}, by priority: {names}.", cluster=cluster, names=name_some(order, 4))


def limit_warnings(solved: Solved) -> Iterator[str]:
    nodes, values = np.array(list(solved.network.clusters)), solved.supermatrix.values
    if solved.limit.loop_count > 1:
        yield (
            tr(
                "The network has {loop_count} loops that pass nothing to each other, so their shares "
                "depend on where priority starts: at the goal if there is one, else evenly.",
                loop_count=solved.limit.loop_count,
            )
        )
    if solved.limit.drained.any():
        drained = name_some(nodes[solved.limit.drained].tolist())
        yield tr("Priority flows out of {drained} and never returns, which leaves 0.", drained=drained)
    if (alone := ~values.any(axis=0) & ~values.any(axis=1)).any():
        yield tr("Not linked to anything, and so without priority: {names}.", names=name_some(nodes[alone].tolist()))


ANP = Analysis(
    "anp",
    "Network priorities",
    run_anp,
    settings=COMPARISON_SETTINGS,
    summary=(Column("consistency_ratio", "Worst consistency ratio", Kind.NUMBER),),
    stores=(PRIORITIES,),
)
