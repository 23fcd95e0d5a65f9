"""Where the logbook disagrees with an occurrence score."""

from collections import Counter

import numpy as np

from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.fmea.occurrence import frequencies
from domain.fmea.studies import study_of_rows
from domain.fmea.worksheet import FMEA, Cause
from domain.life.models import asset_models, mode_models
from domain.plant.logbook import LOGBOOK
from domain.ranking.evidence import Evidence

_UNLIKELY = 0.025
_MOSTLY_ASSIGNED = 0.8


class Mismatch(Row):
    id: Cell[str] = cell("Failure mode")
    occurrence: Cell[float] = cell("Rated O")
    expected: Cell[float] = cell("Failures expected")
    failures: Cell[int] = cell("Failures logged")
    logged_occurrence: Cell[int] = cell("O by the logbook")


MISMATCHES = TableSpec.of(Mismatch, "occurrence_check", "Occurrence against the logbook", key="id")


def rated_rates_of(evidence: Evidence, points_out: float = 0) -> np.ndarray:
    """Failures per hour by each mode's occurrence, which may be the panel's mean."""
    studies, rates = np.array(study_of_rows(evidence.project))[evidence.rows], np.zeros(len(evidence.rows))
    for study in set(studies.tolist()):
        scores = evidence.own_scores[studies == study, 1] + points_out
        rates[studies == study] = frequencies(evidence.project, study).rate_of(scores)
    return rates


@remembered
def _logged_failures(project: Project) -> np.ndarray:
    """(failures, hours watched) by FMEA row; 0 hours where the logbook does not tell."""
    fmea = project[FMEA]
    counts = np.zeros((len(fmea), 2))
    if not len(project[LOGBOOK]) or not (modes := mode_models(project)):
        return counts
    assets, assigned = asset_models(project), Counter[str | None]()
    for model in modes.values():
        assigned[model.asset] += model.failures
    for row, (key, name) in enumerate(zip(fmea[Cause.id], fmea[Cause.asset], strict=True)):
        if key and key in modes:
            counts[row] = modes[key].failures, modes[key].watched_h
        elif name and name in assets and assigned[name] >= _MOSTLY_ASSIGNED * assets[name].failures > 0:
            # Silence counts as evidence only where nearly all of the asset's failures have been given a mode.
            counts[row] = 0, assets[name].watched_h
    return counts


def mismatches(evidence: Evidence) -> Table:
    """Modes whose logged count would be unlikely even if the rating were one point out."""
    failures, hours = _logged_failures(evidence.project)[evidence.rows].T
    if not hours.any():
        return Table(MISMATCHES)
    from scipy.special import pdtr

    rated, studies = evidence.own_scores[:, 1], study_of_rows(evidence.project)
    lower, expected, higher = (rated_rates_of(evidence, points) * hours for points in (-1, 0, 1))
    too_few = (pdtr(failures, lower) < _UNLIKELY) & (rated > 1)
    too_many = (pdtr(failures - 1, higher) > 1 - _UNLIKELY) & (rated < evidence.tops[:, 1])
    scales = {study: frequencies(evidence.project, study) for study in set(studies)}
    return MISMATCHES.holding(
        Mismatch(
            id=evidence.ids[mode],
            occurrence=float(rated[mode]),
            expected=float(expected[mode]),
            failures=int(failures[mode]),
            logged_occurrence=int(
                scales[studies[evidence.rows[mode]]].score_of(max(failures[mode], 0.5) / hours[mode])
            ),
        )
        for mode in np.flatnonzero((too_few | too_many) & (hours > 0)).tolist()
    )
