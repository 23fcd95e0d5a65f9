"""How well monitoring, renewal and run to failure each meet the criteria, by the project's network or the paper's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.pairwise.supermatrix import limit_of
from algorithms.policy.decision import SCORED, Policy
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.programme.answers import POLICY_WORDS
from domain.ranking.pairwise.anp import anp_priorities, local_weights, solve_network
from domain.ranking.tables import LINKS, NETWORK, Link, Node
from domain.text.translation import tr

GOAL = "Policy"
# Alrifaiy et al. (2020), Table 5. For each criterion: the shares that it gives CBM, PSM and CM, then theirs to it.
_PUBLISHED = {
    "Maintenance cost": ((0.194, 0.743, 0.063), (0.211, 0.28, 0.183)),
    "Production loss": ((0.223, 0.707, 0.07), (0.08, 0.108, 0.231)),
    "Safety effect": ((0.804, 0.122, 0.074), (0.425, 0.377, 0.326)),
    "Environmental effect": ((0.77, 0.162, 0.068), (0.098, 0.048, 0.07)),
    "Complexity of maintenance": ((0.278, 0.663, 0.059), (0.124, 0.157, 0.145)),
    "Lack of spare parts": ((0.751, 0.178, 0.071), (0.062, 0.03, 0.045)),
}


@dataclass(frozen=True)
class Priorities:
    overall: Mapping[Policy, float]
    criteria: Sequence[tuple[str, float, Mapping[Policy, float]]]  # name, weight, and each policy's share
    notes: Sequence[str] = ()


def has_own_network(project: Project) -> bool:
    return all(project[NETWORK].find(policy) is not None for policy in SCORED)


def with_own_network(project: Project) -> Project:
    """The published criteria under a goal, to be compared, each with the published shares of the policies."""
    network, criteria = project[NETWORK], list(_PUBLISHED)
    nodes = [
        Node(node=GOAL, cluster="Policy goal", description="The best maintenance policy"),
        *(Node(node=name, cluster="Policy criteria") for name in criteria),
        *(Node(node=policy.value, cluster="Policies", description=POLICY_WORDS[policy]) for policy in SCORED),
    ]
    for node in nodes:
        if (row := network.find(node.node)) is not None:
            raise InputError(
                tr("the policies' network needs this name; rename the node first"), network.place(row, Node.node)
            )
    links = [Link(source=GOAL, target=name) for name in criteria]
    for name, (shares, _) in _PUBLISHED.items():
        links += [Link(source=name, target=p.value, weight=w) for p, w in zip(SCORED, shares, strict=True)]
    return project.with_tables(network.appended(NETWORK.holding(nodes)), project[LINKS].appended(LINKS.holding(links)))


@remembered
def policy_priorities(project: Project) -> Priorities:
    """From the project's network if it weighs CBM, PSM and CM; else the published ones."""
    network = project[NETWORK]
    if not has_own_network(project):
        return _published_priorities(tr("the project has no network with the options CBM, PSM and CM"))
    try:
        weights, shares = anp_priorities(project), local_weights(project)
    except InputError as error:
        return _published_priorities(tr("the project's own network cannot be used ({why})", why=error))
    if not (total := sum(weights.get(policy, 0) for policy in SCORED)):
        return _published_priorities(tr("nothing in the project's network leads to CBM, PSM or CM"))
    criteria = [
        (words or node, weights[node], {policy: shares[node].get(policy, 0.0) for policy in SCORED})
        for node, words in zip(network[Node.node], network[Node.description], strict=True)
        if node and node in weights and node not in SCORED and any(policy in shares.get(node, {}) for policy in SCORED)
    ]
    notes = solved.supermatrix.warnings if (solved := solve_network(project)) else ()
    return Priorities({policy: weights.get(policy, 0) / total for policy in SCORED}, criteria, notes)


def _published_priorities(why: str) -> Priorities:
    given, taken = np.array(list(_PUBLISHED.values())).transpose(1, 0, 2)
    count = len(_PUBLISHED)
    supermatrix = np.block([[np.zeros((count, count)), taken], [given.T, np.zeros((3, 3))]])
    weights = limit_of(supermatrix, np.repeat([0, 1], [count, 3])).priorities.tolist()
    criteria = [
        (name, weight, dict(zip(SCORED, shares, strict=True)))
        for (name, (shares, _)), weight in zip(_PUBLISHED.items(), weights, strict=False)
    ]
    note = tr("Assumed: the policies' priorities are those of Alrifaiy et al. (2020), since {why}.", why=why)
    return Priorities(dict(zip(SCORED, weights[count:], strict=True)), criteria, [note])
