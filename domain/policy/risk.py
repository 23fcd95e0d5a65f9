"""What the choice of policy takes from the risk ranking and from the network of criteria."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.pairwise.supermatrix import limit_of
from algorithms.policy.decision import SCORED, Policy
from domain.core.columns import Setting
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.fmea.worksheet import FMEA, SCALE_TOP, SCORES
from domain.life.model import name_some
from domain.policy.modes.answers import SCOPE
from domain.ranking.anp import ANP, anp_priorities, local_weights
from domain.ranking.ranked import RANK_SOURCES, current_ranking, scores_by
from domain.ranking.settings import ORIENTATION
from domain.ranking.tables import NETWORK

RISK_SOURCES: tuple[Source, ...] = (*RANK_SOURCES, *ANP.sources, SCALE_TOP)
RPN_KIND = Setting(
    "rpn",
    "RPN",
    choices=("fuzzy-rpn", "rpn"),
    choice_labels=("Fuzzy RPN", "S × O × D"),
    scope=SCOPE,
    default="fuzzy-rpn",
    help="The limits suit the fuzzy RPN, which spreads evenly from 0 to 1,000. Most values of S × O × D are low.",
)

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
class Ranks:
    rank: Mapping[str, int]
    risk: Mapping[str, float]  # from 0 for the mildest to 1 for the worst, among those that it was ranked with
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Priorities:
    overall: Mapping[Policy, float]
    criteria: Sequence[tuple[str, float, Mapping[Policy, float]]]  # name, weight, and each policy's share
    notes: Sequence[str] = ()


@remembered(*RISK_SOURCES)
def mode_ranks(project: Project) -> Ranks:
    """By the project's own ranking method. Without a ranking the policies are scored on the criteria alone."""
    if project.setting_or_default(ORIENTATION) != ORIENTATION.default:
        project = project.with_setting(ORIENTATION, None)  # as published, rank 1 would be the mildest
    try:
        table = current_ranking(project)
    except InputError as error:
        return Ranks({}, {}, [f"The risk rank plays no part, since the modes cannot be ranked. {error}"])
    ranked = [(row["id"], row["rank"], row["group"]) for row in table.rows() if row["rank"] is not None]
    groups = defaultdict(list)
    for _, rank, group in sorted(ranked, key=lambda row: row[1]):
        groups[group].append(rank)
    risk = {}
    for mode_id, rank, group in ranked:
        peers = groups[group]
        place = (bisect_left(peers, rank) + bisect_right(peers, rank) - 1) / 2  # tied modes share the middle
        risk[mode_id] = 1 - place / (len(peers) - 1) if len(peers) > 1 else 0.5
    unranked = [mode_id for mode_id in project[FMEA]["id"] if mode_id and mode_id not in risk]
    notes = [f"Not ranked, so scored on the criteria alone: {name_some(unranked)}."] if unranked else []
    return Ranks({mode_id: rank for mode_id, rank, _ in ranked}, risk, notes)


@remembered(*ANP.sources)
def policy_priorities(project: Project) -> Priorities:
    """From the project's network if it weighs CBM, PSM and CM; else the published ones."""
    network = project[NETWORK]
    if any(network.find(policy) is None for policy in SCORED):
        return _published_priorities("the project has no network with the options CBM, PSM and CM")
    try:
        weights, shares = anp_priorities(project), local_weights(project)
    except InputError as error:
        return _published_priorities(f"the project's own network cannot be used ({error})")
    if not (total := sum(weights.get(policy, 0) for policy in SCORED)):
        return _published_priorities("nothing in the project's network leads to CBM, PSM or CM")
    criteria = [
        (words or node, weights[node], {policy: shares[node].get(policy, 0.0) for policy in SCORED})
        for node, words in zip(network["node"], network["description"], strict=True)
        if node in weights and node not in SCORED and any(policy in shares.get(node, {}) for policy in SCORED)
    ]
    return Priorities({policy: weights.get(policy, 0) / total for policy in SCORED}, criteria)


def _published_priorities(why: str) -> Priorities:
    given, taken = np.array(list(_PUBLISHED.values())).transpose(1, 0, 2)
    count = len(_PUBLISHED)
    supermatrix = np.block([[np.zeros((count, count)), taken], [given.T, np.zeros((3, 3))]])
    weights = limit_of(supermatrix, np.repeat([0, 1], [count, 3])).priorities.tolist()
    criteria = [
        (name, weight, dict(zip(SCORED, shares, strict=True)))
        for (name, (shares, _)), weight in zip(_PUBLISHED.items(), weights, strict=False)
    ]
    note = f"Assumed: the policies' priorities are those of Alrifaiy et al. (2020), since {why}."
    return Priorities(dict(zip(SCORED, weights[count:], strict=True)), criteria, [note])


def mode_rpns(project: Project) -> Mapping[str, float]:
    """From 0 to 1,000, whatever the FMEA's scale."""
    fmea = project[FMEA]
    if project.setting(RPN_KIND) == "fuzzy-rpn":
        return scores_by(project, "fuzzy-rpn") if any(fmea["id"]) else {}
    fmea.require_readable(SCORES)
    stretch = (10 / project.setting(SCALE_TOP)) ** 3
    return {mode_id: rpn * stretch for mode_id, rpn in zip(fmea["id"], fmea["rpn"], strict=True) if rpn}
