"""The FMEA ranked by a method: the one computation behind the worksheet's columns, the analysis and the charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.ranking.order import ranks
from domain.core.columns import Column
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.evidence import Evidence, gather, group_names
from domain.ranking.method import Method, Scoring, factor_steps
from domain.ranking.methods import METHODS, SINGLE_METHODS
from domain.ranking.methods.consensus import Poll, poll
from domain.ranking.pairwise.factor_weights import EQUAL, FactorWeights, factor_weights
from domain.ranking.settings import HARM_FLOOR, RATINGS_FROM, WEIGHT_SETTINGS, WITHIN, choice
from domain.ranking.tables import RANKING, Rank

METHOD = choice("method", "Method", {name: method.title for name, method in METHODS.items()}, "How modes are scored.")
METHOD_SETTINGS = tuple(dict.fromkeys(setting for method in METHODS.values() for setting in method.settings))
RANK_SETTINGS = (METHOD, WITHIN, RATINGS_FROM, HARM_FLOOR, *WEIGHT_SETTINGS, *METHOD_SETTINGS)


@dataclass(frozen=True)
class Ranked:
    """Arrays are in the evidence's order."""

    method: Method
    weights: FactorWeights
    evidence: Evidence
    scoring: Scoring

    @cached_property
    def ranks(self) -> np.ndarray:
        return ranks(self.scoring.scores, self.evidence.groups)

    @cached_property
    def order(self) -> np.ndarray:
        """Group by group, most critical first."""
        return np.lexsort((self.ranks, self.evidence.groups))

    @property
    def steps(self) -> dict[Column, np.ndarray]:
        """Every mode's ratings and intermediate values."""
        return {**factor_steps("rated", "{}", self.evidence.own_scores), **self.scoring.steps}

    def position(self, key: str | None) -> int | None:
        """Where the mode with this id is in the arrays, if it is ranked."""
        row = self.evidence.project[FMEA].find(key)
        found = np.flatnonzero(self.evidence.rows == row)
        return int(found[0]) if len(found) else None

    def by_fmea_row(self, values: np.ndarray) -> list[object]:
        """None for the modes that are not ranked."""
        spread = np.full(len(self.evidence.project[FMEA]), None)
        spread[self.evidence.rows] = values.tolist()
        return spread.tolist()

    @cached_property
    def table(self) -> Table:
        """In order of rank, with the unranked modes last."""
        project, rows = self.evidence.project, self.evidence.rows[self.order]
        scores, ranks = self.by_fmea_row(self.scoring.scores), self.by_fmea_row(self.ranks)
        cells: dict[Column, Sequence[object]] = {Rank.score: scores, Rank.rank: ranks, Rank.group: group_names(project)}
        table = Table(RANKING, {Rank.id.name: project[FMEA][Cause.id]}).with_columns(cells)
        return table.taken([*rows.tolist(), *np.setdiff1d(np.arange(len(table)), rows).tolist()])


def rank_by(project: Project, name: str) -> Ranked:
    method = METHODS[name]
    weights = factor_weights(project) if method.weighted else EQUAL
    evidence = gather(project, method.prefers, weights.values)
    return Ranked(method, weights, evidence, method.score(evidence))


@remembered
def ranked(project: Project) -> Ranked:
    """By the project's own method. Its evidence may hold an older snapshot, so take descriptions from `project`."""
    return rank_by(project, project.setting(METHOD))


def scores_by(project: Project, method: str) -> dict[str, float]:
    """By FMEA id, for the modes that can be ranked."""
    result = rank_by(project, method)
    return dict(zip(result.evidence.ids, result.scoring.scores.tolist(), strict=True))


@remembered
def across_methods(project: Project) -> Poll:
    """The ranks by every method that has its data."""
    return poll(SINGLE_METHODS, gather(project, "panel", factor_weights(project).values))
