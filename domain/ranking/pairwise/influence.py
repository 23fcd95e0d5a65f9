"""How failure modes bring each other on (DEMATEL)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from algorithms.pairwise.dematel import EndlessInfluence, Influence, dematel
from domain.core.columns import Column, Kind
from domain.core.errors import InputError, Problem
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA
from domain.ranking.panel.experts import EXPERT_WEIGHT_SOURCE, expert_weights
from domain.ranking.settings import INFLUENCE_THRESHOLD
from domain.ranking.tables import INFLUENCES
from domain.ranking.wording import overriding_words

INFLUENCE_SOURCES: tuple[Source, ...] = (INFLUENCES, EXPERT_WEIGHT_SOURCE, (FMEA, ("id",)), INFLUENCE_THRESHOLD)
MOST_MODES = 2000  # the matrices are dense

INFLUENCE = TableSpec(
    "influence",
    "Influence",
    (
        Column("id", "Failure mode"),
        Column("given", "Given", Kind.NUMBER, help="All the influence that it has on others, direct or not."),
        Column("received", "Received", Kind.NUMBER),
        Column("prominence", "Prominence", Kind.NUMBER, help="Given plus received."),
        Column("relation", "Relation", Kind.NUMBER, help="Given less received: above 0 is a cause, below an effect."),
    ),
    key="id",
)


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
    table, known = project[INFLUENCES], project[FMEA].cells("id").row_of
    table.require_readable(["strength"])
    weights = {only: 1.0} if only else expert_weights(project)
    given: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row, (source, target, expert, strength) in enumerate(
        zip(*(table[c.name] for c in INFLUENCES.columns), strict=True)
    ):
        usable = strength is not None and source != target and all(key and key in known for key in (source, target))
        counts = weights.get(expert) if expert else not only
        if usable and counts and given[source, target].setdefault(expert or "", strength) != strength:
            raise InputError("an earlier row judges the same pair differently", table.place(row, "strength"))
    return {
        pair: by[""] if "" in by else sum(weights[name] * by[name] for name in by) / sum(weights[name] for name in by)
        for pair, by in given.items()
    }


def overridden_influences(project: Project) -> Iterator[Problem]:
    """One problem for all the pairs on which the panel's agreed strength takes the place of its experts'."""
    table = project[INFLUENCES]
    rows = enumerate(zip(table["source"], table["target"], table["expert"], table["strength"], strict=True))
    judged = [(row, (source, target), expert) for row, (source, target, expert, value) in rows if value is not None]
    own = {pair for _, pair, expert in judged if expert}
    if agreed := [row for row, pair, expert in judged if not expert and pair in own]:
        yield Problem(overriding_words(len(agreed)), table.place(agreed[0], "strength"), is_error=False)


@remembered(*INFLUENCE_SOURCES)
def mode_influence(project: Project) -> ModeInfluence | None:
    """Among the modes that the Influences sheet names; None if it holds no influence."""
    direct = direct_influences(project)
    if not any(direct.values()):
        return None
    ids = tuple(sorted({key for pair in direct for key in pair}, key=project[FMEA].cells("id").row_of.__getitem__))
    place, position = project[INFLUENCES].place(0, "strength"), {key: number for number, key in enumerate(ids)}
    if len(ids) > MOST_MODES:
        raise InputError(f"influence can be worked out among at most {MOST_MODES:,} failure modes", place)
    matrix = np.zeros((len(ids), len(ids)))
    for (source, target), strength in direct.items():
        matrix[position[source], position[target]] = strength
    try:
        influence = dematel(matrix)
    except EndlessInfluence:
        cause = (
            "some modes each give and receive the same, largest total, as with equal scores everywhere, so influence "
            "circles among them without fading and DEMATEL has no answer; make one of them stronger or weaker"
        )
        raise InputError(cause, place) from None
    threshold = project.setting(INFLUENCE_THRESHOLD)
    return ModeInfluence(ids, influence, float(influence.total.mean()) if threshold is None else threshold)
