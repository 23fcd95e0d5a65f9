"""What an FMEA's scores and structure call for."""

from collections.abc import Iterator
from itertools import pairwise

from domain.core.errors import Problem
from domain.core.project import Project, setting_place
from domain.fmea.occurrence import frequencies
from domain.fmea.reuse.types import assets_of_type, heirs_of
from domain.fmea.risk import scores_off_scale, severe_rows
from domain.fmea.scales import SCORE_WORDING, Score, entered_scores
from domain.fmea.structure.further import FURTHER, FURTHER_ACTIONS, FURTHER_EFFECTS, Effect, Further, further_rows
from domain.fmea.studies import scale_tops, study_names
from domain.fmea.worksheet import FMEA, SCALE_TOP, TYPE_FMEA, Cause
from domain.text.translation import tr
from domain.text.wording import name_some


def no_priority_reason(project: Project) -> str | None:
    tops = {top for study in set(project[FMEA][Cause.study]) for top in scale_tops(project, study)} - {10}
    if not tops:
        return None
    return tr(
        "The FMEA is scored 1-{top}. Action priority is defined for 1-10 scores only, so none is given.", top=max(tops)
    )


def check_scores(project: Project) -> Iterator[Problem]:
    fmea = project[FMEA]
    if reason := no_priority_reason(project):
        yield Problem(reason, setting_place(SCALE_TOP), is_error=False)
    yield from scores_off_scale(project)
    further = further_rows(project, FMEA, FURTHER_ACTIONS)
    for row in severe_rows(project):
        if not fmea[Cause.action][row] and row not in further:
            message = tr("severity is {score}, and no action is recommended", score=fmea[Cause.severity][row])
            yield Problem(message, fmea.place(row, Cause.action), is_error=False)


def check_frequencies(project: Project) -> Iterator[Problem]:
    for study in study_names(project):
        rows = entered_scores(project, study)
        for score, (rarer, oftener) in enumerate(pairwise(frequencies(project, study).hours), 2):
            if oftener >= rarer and score in rows:
                message = tr("an O of {score} must mean more often than an O of {lower}", score=score, lower=score - 1)
                yield Problem(message, project[SCORE_WORDING].place(rows[score], Score.once_in_h))


def check_structure(project: Project) -> Iterator[Problem]:
    """Faults that only an edit of the sheets in a spreadsheet can make, and assets that their type has left out."""
    fmea, types, effects = project[FMEA], project[TYPE_FMEA], project[FURTHER_EFFECTS]
    for row, held in further_rows(project, FMEA, FURTHER_EFFECTS).items():
        for at in held:
            if (effects[Effect.severity][at] or 0) > (fmea[Cause.severity][row] or 0):
                message = tr("this effect is more severe than that of {id}, whose S is used", id=fmea[Cause.id][row])
                yield Problem(message, effects.place(at, Effect.severity))
    for side in FURTHER:
        for row, key in enumerate(project[side][Further.id]):
            if key and fmea.find(key) is None and types.find(key) is None:
                yield Problem(tr("the FMEA has no row “{id}”", id=key), project[side].place(row, Further.id))
    for asset_type, heirs in heirs_of(project).items():
        if others := [asset for asset in assets_of_type(project, asset_type) if asset not in heirs]:
            message = tr(
                "the FMEA of the type {name} is not applied to {assets}", name=asset_type, assets=name_some(others)
            )
            yield Problem(message, types.place(types[Cause.asset].index(asset_type), Cause.asset), is_error=False)


CHECKS = (check_scores, check_frequencies, check_structure)
