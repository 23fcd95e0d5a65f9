"""Fuzzy TOPSIS (Gopal and Panchal 2021)."""

from algorithms.ranking.proportional import topsis
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, factor_steps, step
from domain.ranking.methods.decision_matrix import CONVERSION, DecisionMatrix
from domain.ranking.settings import ORIENTATION
from domain.ranking.wording import by_factor, in_steps
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr


def score(evidence: Evidence) -> Scoring:
    matrix = DecisionMatrix.of(evidence)
    result = topsis(matrix.weighted, matrix.raises, evidence.groups)

    def explain(mode: int) -> list[Listing]:
        ideals = ((tr("Top: would rank first"), result.top[mode]), (tr("Bottom: would rank last"), result.bottom[mode]))
        lines = (
            (tr("Distance from the top"), result.from_top[mode]),
            (tr("Distance from the bottom"), result.from_bottom[mode]),
            (tr("Closeness: the second over their sum"), result.score[mode]),
        )
        return [matrix.explain(mode), by_factor(tr("Ideal points"), *ideals), in_steps(tr("Result"), *lines)]

    steps = factor_steps("weighted", "Weighted {}", matrix.weighted)
    steps |= {
        step("from_top", "From the top"): result.from_top,
        step("from_bottom", "From the bottom"): result.from_bottom,
    }
    return Scoring(result.score, explain, steps, warnings=matrix.warnings)


METHOD = Method(
    "topsis",
    "TOPSIS",
    phrase("Nearest to the worst case"),
    phrase("Ranks by closeness to the worst S, O and D on the sheet."),
    phrase("Use it to bring out modes that are bad all round."),
    CONVERSION,
    "Closeness",
    score,
    (ORIENTATION,),
)
