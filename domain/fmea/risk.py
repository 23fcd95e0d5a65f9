"""The company's risk rules: which rows are severe, and which RPNs and cells of the matrix are high."""

from functools import partial

import numpy as np

from algorithms.action_priority import action_priority
from domain.core.project import Project
from domain.fmea.studies import by_row, scale_tops, study_named, study_of_rows
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, SCORE_COLUMNS, Cause
from domain.subject import Derived, Overlay


def severe_from(project: Project, study: str | None) -> int:
    return study_named(project, study).severe_from or scale_tops(project, study)[0] * 4 // 5 + 1


def severe_from_of_rows(project: Project) -> np.ndarray:
    return by_row(project, partial(severe_from, project))


def severe_rows(project: Project) -> list[int]:
    """RPN and action priority both let a rare disaster rank low, so these rows are flagged apart from them."""
    severities = np.array(project[FMEA][Cause.severity], dtype=float)
    return np.flatnonzero(severities >= severe_from_of_rows(project)).tolist()


def action_priorities(project: Project) -> list[str | None]:
    fmea, studies = project[FMEA], study_of_rows(project)
    defined = {study: scale_tops(project, study) == (10, 10, 10) for study in set(studies)}
    rows = zip(studies, *(fmea[column] for column in SCORE_COLUMNS), strict=True)
    return [action_priority(s, o, d) if defined[study] and s and o and d else None for study, s, o, d in rows]


PRIORITY_OVERLAY = Overlay(FMEA, lambda project: [Derived(ACTION_PRIORITY, action_priorities(project), after="rpn")])
