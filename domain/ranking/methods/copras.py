"""Fuzzy COPRAS (Gopal and Panchal 2021)."""

from algorithms.ranking.proportional import copras
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, factor_steps, step
from domain.ranking.methods.decision_matrix import CONVERSION, DecisionMatrix
from domain.ranking.settings import ORIENTATION
from domain.ranking.wording import in_steps
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr


def score(evidence: Evidence) -> Scoring:
    matrix = DecisionMatrix.of(evidence)
    result = copras(matrix.weighted, matrix.raises, evidence.groups)

    def explain(mode: int) -> list[Listing]:
        lines = [(tr("Relative significance: the weighted sum"), result.significance[mode])]
        if not matrix.raises.all():
            lines = [
                (tr("Sum of factors that raise the score"), result.raising[mode]),
                (tr("Sum of factors that lower it"), result.lowering[mode]),
                (tr("Relative significance"), result.significance[mode]),
            ]
        lines.append((tr("As a percentage of the highest"), result.score[mode]))
        return [matrix.explain(mode), in_steps(tr("Result"), *lines)]

    steps = factor_steps("weighted", "Weighted {}", matrix.weighted)
    steps[step("significance", "Significance")] = result.significance
    return Scoring(result.score, explain, steps, warnings=matrix.warnings)


METHOD = Method(
    "copras",
    "COPRAS",
    phrase("Weigh S, O and D, simply"),
    phrase("A weighted sum, as a percentage of the worst mode."),
    phrase("The easiest weighted method to explain to a manager."),
    CONVERSION,
    "COPRAS score",
    score,
    (ORIENTATION,),
)
