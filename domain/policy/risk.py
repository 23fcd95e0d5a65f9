"""What the choice of policy takes from the risk ranking."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from domain.core.columns import Setting
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.fmea.worksheet import FMEA, SCALE_TOP, SCORES
from domain.life.model import name_some
from domain.policy.modes.answers import SCOPE
from domain.ranking.anp import ANP
from domain.ranking.ranked import RANK_SOURCES, current_ranking, scores_by
from domain.ranking.settings import ORIENTATION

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


@dataclass(frozen=True)
class Ranks:
    rank: Mapping[str, int]
    risk: Mapping[str, float]  # from 0 for the mildest to 1 for the worst, among those that it was ranked with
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


def mode_rpns(project: Project) -> Mapping[str, float]:
    """From 0 to 1,000, whatever the FMEA's scale."""
    fmea = project[FMEA]
    if project.setting(RPN_KIND) == "fuzzy-rpn":
        return scores_by(project, "fuzzy-rpn") if any(fmea["id"]) else {}
    fmea.require_readable(SCORES)
    stretch = (10 / project.setting(SCALE_TOP)) ** 3
    return {mode_id: rpn * stretch for mode_id, rpn in zip(fmea["id"], fmea["rpn"], strict=True) if rpn}
