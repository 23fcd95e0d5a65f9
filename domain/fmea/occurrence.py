"""The one meaning of an occurrence score as a failure rate."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from domain.core.estimates import Basis, Estimate, Origin
from domain.core.project import Project
from domain.core.settings import HOURS_IN
from domain.fmea.scales import SCORE_WORDING, Score, entered_scores
from domain.fmea.studies import scale_tops, study_of_rows
from domain.fmea.worksheet import FMEA, Cause
from domain.text.translation import Wording, tr, trn

# The years between failures that the built-in wording of the ten scores describes.
_BUILT_IN_LOG_H = np.log(HOURS_IN["years"] * np.array([50, 10, 5, 2, 1, 1 / 2, 1 / 4, 1 / 12, 1 / 52, 2 / 365]))
# A short scale has no score to spare for "never" or for "most days": it runs from once in ten years to monthly.
_SHORT_SCALE = (2, 8)

BY_OWN_SCALE = Wording("occurrence_by_own_scale", "O {score} of {top} is {how_often} on the FMEA's scale")
BY_BUILT_IN_SCALE = Wording("occurrence_by_built_in_scale", "O {score} of {top} is taken as {how_often}")


@dataclass(frozen=True)
class Frequencies:
    """One FMEA's occurrence scale."""

    hours: tuple[float, ...]  # between failures on one asset, for each score from 1 up
    is_entered: bool

    @property
    def top(self) -> int:
        return len(self.hours)

    def rate_of(self, scores: ArrayLike) -> np.ndarray:
        """Failures per hour. A score may lie between two whole ones, as a panel's mean does."""
        return np.exp(-np.interp(np.asarray(scores, dtype=float), np.arange(1, self.top + 1), np.log(self.hours)))

    def score_of(self, rates: ArrayLike) -> np.ndarray:
        """The whole score that is nearest to each rate."""
        hours = 1 / np.maximum(np.asarray(rates, dtype=float), 1e-12)
        return 1 + np.abs(np.log(hours)[..., None] - np.log(self.hours)).argmin(axis=-1)

    def estimate(self, score: int) -> Estimate:
        wording = BY_OWN_SCALE if self.is_entered else BY_BUILT_IN_SCALE
        hours = self.hours[score - 1]
        return Estimate(1 / hours, Origin(Basis.RATED, wording(score=score, top=self.top, how_often=how_often(hours))))


def frequencies(project: Project, study: str | None = None) -> Frequencies:
    """Entered times hold exactly. The other scores keep the built-in steps, stretched to meet the entered ones."""
    top = scale_tops(project, study)[1]
    scores = np.arange(1, top + 1)
    log_hours = np.interp(np.linspace(*(_SHORT_SCALE if top < 10 else (1, 10)), top), np.arange(1, 11), _BUILT_IN_LOG_H)
    if top < 10:  # in whole years or months, as people would say them
        unit = np.where(log_hours > np.log(1.9 * HOURS_IN["years"]), HOURS_IN["years"], HOURS_IN["months"])
        log_hours = np.log(np.round(np.exp(log_hours) / unit) * unit)
    times = project[SCORE_WORDING][Score.once_in_h]
    entered = {score: h for score, row in sorted(entered_scores(project, study).items()) if (h := times[row])}
    entered = {score: hours for score, hours in entered.items() if score <= top}
    if entered:
        at = np.array(list(entered))
        log_entered, built_in = np.log(list(entered.values())), -log_hours[at - 1]
        inside = np.interp(-log_hours, built_in, log_entered)
        log_hours = inside + log_hours + np.clip(-log_hours, built_in[0], built_in[-1])
    hours = (entered.get(score, float(np.exp(log))) for score, log in zip(scores.tolist(), log_hours, strict=True))
    return Frequencies(tuple(hours), bool(entered))


def rated_rates(project: Project) -> list[Estimate | None]:
    """For each FMEA row, the failures per hour on one asset that its O stands for; None if it has no O on the scale."""
    studies = study_of_rows(project)
    scales = {study: frequencies(project, study) for study in set(studies)}
    known = {
        (study, score): scale.estimate(score) for study, scale in scales.items() for score in range(1, scale.top + 1)
    }
    return [
        known.get((study, score or 0)) for study, score in zip(studies, project[FMEA][Cause.occurrence], strict=True)
    ]


def how_often(hours: float) -> str:
    if hours >= 0.96 * HOURS_IN["years"] and (hours >= 1.9 * HOURS_IN["years"] or hours < 1.04 * HOURS_IN["years"]):
        return trn("once a year", "once in {count:,} years", round(hours / HOURS_IN["years"]))
    if hours >= 0.96 * HOURS_IN["months"]:
        return trn("once a month", "once in {count} months", round(hours / HOURS_IN["months"]))
    if round(hours) == HOURS_IN["weeks"]:
        return tr("once a week")
    if hours >= HOURS_IN["days"]:
        return trn("once a day", "once in {count} days", round(hours / HOURS_IN["days"]))
    return tr("once in {hours:.2g} h", hours=hours)
