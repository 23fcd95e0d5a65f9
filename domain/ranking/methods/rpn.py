"""The risk priority number."""

import numpy as np

from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring
from domain.ranking.wording import by_factor, in_steps
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr


def score(evidence: Evidence) -> Scoring:
    scores = evidence.whole_scores
    numbers = scores.prod(axis=1)

    def explain(mode: int) -> list[Listing]:
        return [
            by_factor(tr("Whole scores"), (tr("Score"), scores[mode])),
            in_steps(tr("Result"), ("S × O × D", numbers[mode])),
        ]

    if len(np.unique(highest := evidence.tops.prod(axis=1))) > 1:
        mixed = tr(
            "The FMEAs have scales of different sizes, so each RPN is stretched to a highest possible value of 1,000."
        )
        return Scoring(numbers * 1000 / highest, explain, warnings=[mixed])
    kinds = np.unique(scores @ (1_000_000, 1000, 1), return_index=True)[1]
    unlike = int((np.bincount(numbers[kinds])[numbers] > 1).sum())
    note = tr(
        "{unlike:,} modes share their RPN with a mode that has other scores. A weighted method tells them apart.",
        unlike=unlike,
    )
    return Scoring(numbers.astype(float), explain, findings=[note] if unlike else [])


METHOD = Method(
    "rpn",
    "RPN",
    phrase("A quick, familiar order"),
    phrase("Severity × occurrence × detection."),
    phrase("Everyone knows it, but it ties unlike risks and lets a rare disaster rank low."),
    phrase("Whole scores are multiplied as they are; a panel's mean is rounded first."),
    "RPN",
    score,
    weighted=False,
    prefers="worksheet",
)
