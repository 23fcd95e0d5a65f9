"""The risk priority number."""

import numpy as np

from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring
from domain.ranking.wording import by_factor, in_steps
from domain.reports.blocks import Listing


def score(evidence: Evidence) -> Scoring:
    scores = evidence.whole_scores
    numbers = scores.prod(axis=1)

    def explain(mode: int) -> list[Listing]:
        return [by_factor("Whole scores", ("Score", scores[mode])), in_steps("Result", ("S × O × D", numbers[mode]))]

    kinds = np.unique(scores @ (10_000, 100, 1), return_index=True)[1]
    unlike = int((np.bincount(numbers[kinds])[numbers] > 1).sum())
    note = f"{unlike:,} modes share their RPN with a mode that has other scores. A weighted method tells them apart."
    return Scoring(numbers.astype(float), explain, findings=[note] * (unlike > 0))


METHOD = Method(
    "rpn",
    "RPN",
    "A quick, familiar order",
    "Severity × occurrence × detection. Everyone knows it, but it ties unlike risks and lets a rare disaster rank low.",
    "Whole scores are multiplied as they are; a panel's mean is rounded first.",
    "RPN",
    score,
    weighted=False,
    prefers="worksheet",
)
