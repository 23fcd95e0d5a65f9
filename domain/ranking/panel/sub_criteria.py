"""S, O and D from the nine sub-criteria, by a Mamdani system for each (Al-Refaie and Aljundi 2024)."""

from dataclasses import dataclass

import numpy as np

from algorithms.fuzzy.mamdani import infer
from algorithms.fuzzy.triangles import centre
from domain.core.memo import remembered
from domain.core.project import Project
from domain.ranking.panel.fuzzy_rules import rule_bases
from domain.ranking.panel.ratings import read_ratings
from domain.ranking.settings import HARM_FLOOR
from domain.ranking.tables import CRITERIA, SUB_CRITERIA, Rating

POSITIONS = {factor: [list(CRITERIA).index(name) for name in group] for factor, group in SUB_CRITERIA.items()}


@dataclass(frozen=True)
class Inferred:
    factors: np.ndarray  # (modes, 3); NaN where none of the factor's sub-criteria is rated
    incomplete: np.ndarray  # (modes, 3): the mean of the rated sub-criteria stood in for the rest
    below_harm: np.ndarray  # by mode: the rules alone put its severity below its rating of injury

    @classmethod
    def nothing(cls, modes: int) -> "Inferred":
        return cls(np.full((modes, 3), np.nan), np.zeros((modes, 3), dtype=bool), np.zeros(modes, dtype=bool))


@remembered
def inferred_factors(project: Project) -> Inferred:
    ratings = read_ratings(project)
    result = Inferred.nothing(len(ratings.codes))
    for column, (factor, positions) in enumerate(POSITIONS.items()):
        rated = ratings.counted[:, :, positions].any(axis=(1, 2))
        if rated.any():
            values, base = (
                ratings.mean(centre(ratings.meanings.triangle), positions)[rated],
                rule_bases(project)[factor],
            )
            filled = np.where(np.isnan(values), np.nanmean(values, axis=1, keepdims=True), values)
            result.factors[rated, column] = infer(filled, base.triangles, base.rules)
            result.incomplete[rated, column] = np.isnan(values).any(axis=1)
    if not np.isnan(result.factors[:, 0]).all():
        # The rules average, so three mild criteria would outvote a death.
        harm = ratings.mean(centre(ratings.meanings.triangle), [list(CRITERIA).index(Rating.s1.name)])[:, 0]
        result.below_harm[:] = harm > result.factors[:, 0] + 1e-6
        if project.setting(HARM_FLOOR):
            result.factors[result.below_harm, 0] = harm[result.below_harm]
    return result
