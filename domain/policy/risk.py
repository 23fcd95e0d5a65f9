"""What the choice of policy takes from the risk ranking."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from algorithms.ranking.order import standing
from domain.core.columns import Setting
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.policy.modes.answers import SCOPE
from domain.ranking.ranked import rank_by, ranked
from domain.ranking.settings import ORIENTATION
from domain.text.translation import tr
from domain.text.wording import name_some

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


@remembered
def mode_ranks(project: Project) -> Ranks:
    """By the project's own ranking method. Without a ranking the policies are scored on the criteria alone."""
    if project.setting_or_default(ORIENTATION) != ORIENTATION.default:
        project = project.with_setting(ORIENTATION, None)  # as published, rank 1 would be the mildest
    try:
        result = ranked(project)
    except InputError as error:
        return Ranks({}, {}, [tr("The risk rank plays no part, since the modes cannot be ranked. {why}", why=error)])
    ids, groups = result.evidence.ids, result.evidence.groups
    rank = dict(zip(ids, result.ranks.tolist(), strict=True))
    unranked = [mode_id for mode_id in project[FMEA][Cause.id] if mode_id not in rank]
    notes = [tr("Not ranked, so scored on the criteria alone: {modes}.", modes=name_some(unranked))] if unranked else []
    return Ranks(rank, dict(zip(ids, standing(result.scoring.scores, groups).tolist(), strict=True)), notes)


def mode_rpns(project: Project) -> Mapping[str, float]:
    """From 0 to 1,000, whatever the FMEA's scale."""
    if not any(project[FMEA][Cause.id]):
        return {}
    method = project.setting(RPN_KIND)
    result = rank_by(project, method)
    scores = result.scoring.scores
    if method == "rpn":
        scores = 1000 * result.evidence.whole_scores.prod(axis=1) / result.evidence.tops.prod(axis=1)
    return dict(zip(result.evidence.ids, scores.tolist(), strict=True))
