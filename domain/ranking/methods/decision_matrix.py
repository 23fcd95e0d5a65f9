"""The weighted, normalised matrix that COPRAS and TOPSIS both start from."""

from dataclasses import dataclass

import numpy as np

from algorithms.fuzzy.triangles import graded_mean
from algorithms.ranking.proportional import normalised
from domain.ranking.evidence import Evidence
from domain.ranking.settings import ORIENTATION
from domain.ranking.wording import by_factor, figures
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr

CONVERSION = phrase("Plain scores are used as they are: x is the triangle (x, x, x).")
_PUBLISHED = phrase(
    "The published orientation counts high occurrence and severity against a cause, so rank 1 is the mildest cause, "
    "not the most critical. Use it only to reproduce the paper."
)


@dataclass(frozen=True)
class DecisionMatrix:
    evidence: Evidence
    crisp: np.ndarray
    shares: np.ndarray
    weighted: np.ndarray
    raises: np.ndarray  # for each factor, whether a high value raises the score

    @classmethod
    def of(cls, evidence: Evidence) -> "DecisionMatrix":
        crisp = evidence.mean(graded_mean(evidence.meanings.triangle))
        shares, as_risk = normalised(crisp, evidence.groups), evidence.project.setting(ORIENTATION) == "risk"
        return cls(evidence, crisp, shares, shares * evidence.weights, np.array([as_risk, as_risk, True]))

    @property
    def warnings(self) -> list[str]:
        return [] if self.raises.all() else [tr(_PUBLISHED)]

    def explain(self, mode: int) -> Listing:
        evidence = self.evidence
        triangles = (evidence.shares()[mode, :, :, None] * evidence.meanings.triangle[evidence.codes[mode]]).sum(axis=0)
        return by_factor(
            tr("Decision matrix"),
            (tr("Mean triangle"), map(figures, triangles)),
            ("(low + 4 peak + high) / 6", self.crisp[mode]),
            (tr("Share of the column"), self.shares[mode]),
            (tr("Weight"), evidence.weights),
            (tr("Weighted"), self.weighted[mode]),
        )
