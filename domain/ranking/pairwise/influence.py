"""How failure modes bring each other on (DEMATEL)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from algorithms.pairwise.dematel import EndlessInfluence, Influence, dematel
from domain.core.errors import InputError, Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.panel.experts import expert_weights
from domain.ranking.settings import INFLUENCE_THRESHOLD
from domain.ranking.tables import INFLUENCES, DirectInfluence
from domain.ranking.wording import overriding_words
from domain.text.translation import tr

MOST_MODES = 2000  # the matrices are dense


class TotalInfluence(Row):
    id: Cell[str] = cell("Failure mode")
    given: Cell[float] = cell("Given", help="All the influence that it has on others, direct or not.")
    received: Cell[float] = cell("Received")
    prominence: Cell[float] = cell("Prominence", help="Given plus received.")
    relation: Cell[float] = cell("Relation", help="Given less received: above 0 is a cause, below an effect.")


INFLUENCE = TableSpec.of(TotalInfluence, "influence", "Influence", key="id")


@dataclass(frozen=True)
class ModeInfluence:
    ids: tuple[str, ...]
    influence: Influence
    threshold: float

    def table(self) -> Table:
        values = {column.name: getattr(self.influence, column.name).tolist() for column in INFLUENCE.columns[1:]}
        return Table(INFLUENCE, {"id": self.ids, **values})


def direct_influences(project: Project, only: str | None = None) -> dict[tuple[str, str], float]:
    """By (source, target): what the panel agreed, else its experts' weighted mean. `only` keeps to one expert."""
    table, known = project[INFLUENCES], project[FMEA].cells(Cause.id).row_of
    table.require_readable([DirectInfluence.strength])
    weights = {only: 1.0} if only else expert_weights(project)
    given: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row, (source, target, expert, strength) in enumerate(
        zip(*(table[c.name] for c in INFLUENCES.columns), strict=True)
    ):
        usable = strength is not None and source != target and all(key and key in known for key in (source, target))
        counts = weights.get(expert) if expert else not only
        if usable and counts and given[source, target].setdefault(expert or "", strength) != strength:
            raise InputError(
                tr("an earlier row judges the same pair differently"), table.place(row, DirectInfluence.strength)
            )
    return {
        pair: by[""] if "" in by else sum(weights[name] * by[name] for name in by) / sum(weights[name] for name in by)
        for pair, by in given.items()
    }


def overridden_influences(project: Project) -> Iterator[Problem]:
    """One problem for all the pairs on which the panel's agreed strength takes the place of its experts'."""
    table = project[INFLUENCES]
    rows = enumerate(table.records)
    judged = [(row, (each.source, each.target), each.expert) for row, each in rows if each.strength is not None]
    own = {pair for _, pair, expert in judged if expert}
    if agreed := [row for row, pair, expert in judged if not expert and pair in own]:
        yield Problem(overriding_words(len(agreed)), table.place(agreed[0], DirectInfluence.strength), is_error=False)


@remembered
def mode_influence(project: Project) -> ModeInfluence | None:
    """Among the modes that the Influences sheet names; None if it holds no influence."""
    direct = direct_influences(project)
    if not any(direct.values()):
        return None
    ids = tuple(sorted({key for pair in direct for key in pair}, key=project[FMEA].cells(Cause.id).row_of.__getitem__))
    place, position = (
        project[INFLUENCES].place(0, DirectInfluence.strength),
        {key: number for number, key in enumerate(ids)},
    )
    if len(ids) > MOST_MODES:
        raise InputError(
            tr("influence can be worked out among at most {most_modes:,} failure modes", most_modes=MOST_MODES), place
        )
    matrix = np.zeros((len(ids), len(ids)))
    for (source, target), strength in direct.items():
        matrix[position[source], position[target]] = strength
    try:
        influence = dematel(matrix)
    except EndlessInfluence:
        cause = tr(
            "some modes each give and receive the same, largest total, as with equal scores everywhere, so influence "
            "circles among them without fading and DEMATEL has no answer; make one of them stronger or weaker"
        )
        raise InputError(cause, place) from None
    threshold = project.setting(INFLUENCE_THRESHOLD)
    return ModeInfluence(ids, influence, float(influence.total.mean()) if threshold is None else threshold)
