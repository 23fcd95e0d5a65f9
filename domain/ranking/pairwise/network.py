"""The ANP network: its nodes and links, the questions that they raise, and its supermatrix."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table
from domain.ranking.pairwise.comparisons import Question, Weighing, kinds_answered, weigh
from domain.ranking.tables import LINKS, NETWORK, Link, Node
from domain.text.translation import tr
from domain.text.wording import name_some


@dataclass(frozen=True)
class Block:
    """The links from one node into one cluster."""

    source: str
    cluster: str
    rows: Sequence[int]  # of the Links sheet
    question: Question


@dataclass(frozen=True)
class Network:
    clusters: Mapping[str, str]  # by node
    descriptions: Mapping[str, str]
    blocks: Sequence[Block]
    cluster_questions: Mapping[str, Question]  # for each cluster whose nodes depend on more than one


@dataclass
class Supermatrix:
    """Column j is how node j shares its priority; each sums to 1, or to 0."""

    values: np.ndarray
    weighings: list[Weighing] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@remembered
def read_network(project: Project) -> Network:
    """Links to or from a node that is not listed are left out; Problems names them."""
    nodes, links = {row.node: row for row in project[NETWORK].records if row.node}, project[LINKS]
    clusters = {name: row.cluster or tr("(no cluster)") for name, row in nodes.items()}
    words = {name: row.description or name for name, row in nodes.items()}
    found: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for row, (source, target) in enumerate(zip(links[Link.source], links[Link.target], strict=True)):
        if source in clusters and target in clusters:
            found[source, clusters[target]][target] = row
    blocks = []
    reached: dict[str, set[str]] = defaultdict(set)
    for (source, cluster), rows in found.items():
        items = tuple(node for node in clusters if node in rows)
        labels, title = (
            tuple(words[item] for item in items),
            tr("{cluster}, for {words}", cluster=cluster, words=words[source]),
        )
        question = Question(source, items, title, labels, words[source])
        blocks.append(Block(source, cluster, [rows[item] for item in items], question))
        reached[source].add(cluster)
    questions = {}
    for cluster in dict.fromkeys(clusters.values()):
        fed = {other for node, some in reached.items() if clusters[node] == cluster and len(some) > 1 for other in some}
        if items := tuple(other for other in dict.fromkeys(clusters.values()) if other in fed):
            questions[cluster] = Question(
                cluster, items, tr("Clusters, for {cluster}", cluster=cluster), context=cluster
            )
    return Network(clusters, words, blocks, questions)


def network_questions(project: Project) -> list[Question]:
    network = read_network(project)
    return [*(block.question for block in network.blocks if len(block.rows) > 1), *network.cluster_questions.values()]


def entered_questions(project: Project) -> list[Question]:
    """Those that need no comparison, since every link's weight is entered."""
    weights = project[LINKS][Link.weight]
    return [block.question for block in read_network(project).blocks if all(weights[r] is not None for r in block.rows)]


def supermatrix(project: Project) -> Supermatrix:
    network, links = read_network(project), project[LINKS]
    links.require_readable([Link.weight])
    position = {node: number for number, node in enumerate(network.clusters)}
    result, unjudged = Supermatrix(np.zeros((len(position), len(position)))), []
    cluster_weights = {name: _compared(project, asked, result) for name, asked in network.cluster_questions.items()}
    for block in network.blocks:
        weights = _entered_weights(links, block)
        if weights is None:
            weights = _compared(project, block.question, result)
        if weights is None:
            weights = np.full(len(block.rows), 1 / len(block.rows))
            if len(block.rows) > 1:
                unjudged.append(f"“{block.question.title}”")
        own = network.clusters[block.source]
        shares = cluster_weights.get(own)
        if shares is not None and block.cluster in (items := network.cluster_questions[own].items) and weights.any():
            weights = weights / weights.sum() * shares[items.index(block.cluster)]
        result.values[[position[item] for item in block.question.items], position[block.source]] = weights
    sums = result.values.sum(axis=0)
    result.values /= np.where(sums > 0, sums, 1)
    if unjudged:
        result.warnings.append(tr("Not compared yet, and assumed equal: {names}.", names=name_some(unjudged)))
    if unweighted := [name for name, shares in cluster_weights.items() if shares is None]:
        result.warnings.append(
            tr(
                "The clusters that {names} depends on are not compared, so they are assumed to count "
                "equally, or as their entered weights add up.",
                names=name_some(unweighted),
            )
        )
    return result


def _entered_weights(links: Table, block: Block) -> np.ndarray | None:
    weights = [links[Link.weight][row] for row in block.rows]
    if weights.count(None) == len(weights):
        return None
    if None in weights:
        cause = tr(
            "other links from {source} into {cluster} have weights; enter all of them, or none",
            source=block.source,
            cluster=block.cluster,
        )
        raise InputError(cause, links.place(block.rows[weights.index(None)], Link.weight))
    return np.array(weights, dtype=float)


def _compared(project: Project, question: Question, result: Supermatrix) -> np.ndarray | None:
    kinds = kinds_answered(project, question)
    weighing = weigh(project, question, kinds[0]) if kinds else None
    if weighing is None:
        return None
    result.weighings.append(weighing)
    result.warnings += [f"{question.title}: {text}" for text in weighing.advice()]
    if len(kinds) > 1:
        result.warnings.append(
            tr(
                "{title}: it has {names} judgements, and the {kinds} are used.",
                title=question.title,
                names=name_some(kinds),
                kinds=kinds[0],
            )
        )
    return weighing.weights


def add_hierarchy(project: Project, goal: str, criteria: Sequence[str], options: Sequence[str] = ()) -> Project:
    """A goal that depends on its criteria, each of which depends on the options. Nodes that exist are reused."""
    if not goal or len(set(criteria)) < 2 or len({goal, *criteria, *options}) < 1 + len(criteria) + len(options):
        raise InputError(tr("Name a goal and at least two criteria, and use no name twice."))
    known, links = read_network(project).clusters, project[LINKS]
    middle, bottom = (
        (tr("Criteria of {goal}", goal=goal), tr("Options of {goal}", goal=goal))
        if known
        else (tr("Criteria"), tr("Options"))
    )
    levels = ((tr("Goal"), [goal]), (middle, criteria), (bottom, options))
    nodes = (Node(node=name, cluster=cluster) for cluster, names in levels for name in names if name not in known)
    pairs = [*product([goal], criteria), *product(criteria, options)]
    present = set(zip(links[Link.source], links[Link.target], strict=True))
    added = LINKS.holding(Link(source=a, target=b) for a, b in pairs if (a, b) not in present)
    return project.with_tables(project[NETWORK].appended(NETWORK.holding(nodes)), links.appended(added))
