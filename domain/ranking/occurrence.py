"""What an occurrence score means as a failure rate, and where the logbook says otherwise."""

from collections import Counter

import numpy as np

from domain.core.columns import Column, Kind
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import HOURS_IN
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.life.models import PART_SOURCES, asset_models, mode_models
from domain.plant.logbook import LOGBOOK
from domain.ranking.evidence import Evidence, on_worksheet_scale

OCCURRENCE_SCALE = "O is read as in the built-in wording: 2 is once in 10 years, 5 yearly and 8 monthly"
_SCORES = np.arange(1, 11)
# The years between failures that the built-in wording of the scores describes.
_LOG_RATES = -np.log(HOURS_IN["years"] * np.array([50, 10, 5, 2, 1, 1 / 2, 1 / 4, 1 / 12, 1 / 52, 2 / 365]))
_UNLIKELY = 0.025
_MOSTLY_ASSIGNED = 0.8

MISMATCHES = TableSpec(
    "occurrence_check",
    "Occurrence against the logbook",
    (
        Column("id", "Failure mode"),
        Column("occurrence", "Rated O", Kind.NUMBER),
        Column("expected", "Failures expected", Kind.NUMBER),
        Column("failures", "Failures logged", Kind.INTEGER),
        Column("logged_occurrence", "O by the logbook", Kind.INTEGER),
    ),
    key="id",
)


def rate_of(occurrence: np.ndarray) -> np.ndarray:
    """Failures per hour, for scores out of 10."""
    return np.exp(np.interp(occurrence, _SCORES, _LOG_RATES))


@remembered(*PART_SOURCES)
def logged_failures(project: Project) -> np.ndarray:
    """(failures, hours watched) by FMEA row; 0 hours where the logbook does not tell."""
    fmea = project[FMEA]
    counts = np.zeros((len(fmea), 2))
    if not len(project[LOGBOOK]) or not (modes := mode_models(project)):
        return counts
    assets, assigned = asset_models(project), Counter[str | None]()
    for model in modes.values():
        assigned[model.asset] += model.failures
    for row, (key, name) in enumerate(zip(fmea["id"], fmea["asset"], strict=True)):
        if key in modes:
            counts[row] = modes[key].failures, modes[key].watched_h
        elif name in assets and assigned[name] >= _MOSTLY_ASSIGNED * assets[name].failures > 0:
            # Silence counts as evidence only where nearly all of the asset's failures have been given a mode.
            counts[row] = 0, assets[name].watched_h
    return counts


def mismatches(evidence: Evidence) -> Table:
    """Modes whose logged count would be unlikely even if the rating were one point out."""
    failures, hours = logged_failures(evidence.project)[evidence.rows].T
    if not hours.any():
        return Table(MISMATCHES)
    from scipy.special import pdtr

    rated, top = evidence.scores[:, 1], evidence.project.setting(SCALE_TOP)
    too_few = (pdtr(failures, rate_of(rated - 10 / top) * hours) < _UNLIKELY) & (rated > 10 / top)
    too_many = (pdtr(failures - 1, rate_of(rated + 10 / top) * hours) > 1 - _UNLIKELY) & (rated < 10)
    odd = np.flatnonzero((too_few | too_many) & (hours > 0))
    implied = np.interp(np.log(np.maximum(failures[odd], 0.5) / hours[odd]), _LOG_RATES, _SCORES)
    cells = {
        "id": [evidence.ids[mode] for mode in odd],
        "occurrence": (rated[odd] * top / 10).tolist(),
        "expected": (rate_of(rated) * hours)[odd].tolist(),
        "failures": failures[odd].astype(int).tolist(),
        "logged_occurrence": on_worksheet_scale(implied, top).tolist(),
    }
    return Table(MISMATCHES, cells)
