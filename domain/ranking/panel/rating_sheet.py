"""One expert's ratings beside the FMEA, and how they compare with the other experts'."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from domain.core.columns import Column, Flagged
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.studies import tops_of_rows
from domain.fmea.wording import wording
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.evidence import gather
from domain.ranking.pairwise.factor_weights import EQUAL
from domain.ranking.panel.ratings import DISAGREEMENT, disagreement_points, rating_top, read_ratings
from domain.ranking.panel.scales import read_scales
from domain.ranking.settings import RATINGS_FROM
from domain.ranking.tables import CRITERIA, FACTOR_OF, FACTORS, RATINGS, Rating
from domain.subject import Derived
from domain.text.translation import phrase, tr, trn

MAIN_CRITERIA, DETAILED_CRITERIA = tuple(FACTORS), tuple(name for name in CRITERIA if name not in FACTORS)
DESCRIBING = ("id", "asset", "item", "mode", "effect", "cause", "controls")
# For a scale without wording: an expert must at least know which end is which.
_ENDS = {
    "severity": (phrase("The mildest effect"), phrase("The worst effect")),
    "occurrence": (phrase("The rarest"), phrase("The most frequent")),
    "detection": (phrase("The surest to be caught in time"), phrase("The least likely to be caught in time")),
}
_DISPUTED = Column(
    "disputed", "Disputed", width=7, help="Where the experts are far apart. Sort by it to see those rows."
)
_MISSING = Column("missing", "Not rated by", width=12)
NO_AGREEMENT = (Derived(_DISPUTED, ()), Derived(_MISSING, ()))  # the columns, before they are worked out


@dataclass(frozen=True)
class Agreement:
    columns: Sequence[Derived]
    disputed: Mapping[tuple[int, str], float]  # points of the FMEA's scale apart, by (row, criterion)
    summary: str


def own_ratings(project: Project, expert: str | None, criteria: Sequence[str]) -> Table:
    """A row for each of the FMEA's. A rating that its scale does not have is flagged."""
    fmea, table, scales = project[FMEA], project[RATINGS], read_scales(project)
    row_of = {
        key: row
        for row, (key, name) in enumerate(zip(table[Rating.id], table[Rating.expert], strict=True))
        if name == expert
    }
    rows = [row_of.get(key) if key and expert else None for key in fmea[Cause.id]]
    described = [name for name in DESCRIBING if name == "id" or (any(fmea[name]) and fmea[name] != fmea[Cause.id])]
    cells: dict[str, Sequence[object]] = {name: fmea[name] for name in described}
    for name in criteria:
        column = table.cells(name)
        given = [None if row is None else column[row] for row in rows]
        tops = tops_of_rows(project)[:, FACTOR_OF[name]].tolist()
        flagged = {}
        for text, top in set(zip(given, tops, strict=True)):
            try:
                if isinstance(text, str) and text.strip():
                    scales.read(name, text, top)
            except ValueError as error:
                flagged[text, top] = Flagged(str(text), str(error))
        cells[name] = [flagged.get(pair, pair[0]) for pair in zip(given, tops, strict=True)] if flagged else given
    columns = (
        *map(FMEA.column, described),
        *(Column(name, CRITERIA[name], width=16 if scales.terms(name) else 4) for name in criteria),
    )
    return Table(TableSpec("own_ratings", "Ratings", columns, key="id"), cells)


def agreement(project: Project, criteria: Sequence[str]) -> Agreement:
    ratings, positions = read_ratings(project), [list(CRITERIA).index(name) for name in criteria]
    spread, rated = ratings.spread(positions), ratings.codes[:, :, positions] > 0
    far = np.argwhere(spread >= DISAGREEMENT)
    tops, (points, top) = tops_of_rows(project), disagreement_points(project)
    disputed = {
        (row, criteria[n]): float(spread[row, n] * tops[row, FACTOR_OF[criteria[n]]] / 10) for row, n in far.tolist()
    }
    letters = [FACTORS.get(name, name.upper()) for name in criteria]
    absent = ~rated.all(axis=2) & (ratings.weights > 0)
    layers = [
        Derived(_DISPUTED, _names(spread >= DISAGREEMENT, letters)),
        Derived(_MISSING, _names(absent, ratings.experts)),
    ]
    summary = trn(
        "{given:,} of {asked:,} ratings are in. ≠ marks {count:,} rating where experts are {points:g} or more "
        "points out of {top} apart.",
        "{given:,} of {asked:,} ratings are in. ≠ marks {count:,} ratings where experts are {points:g} or more "
        "points out of {top} apart.",
        len(far),
        given=rated.sum(),
        asked=rated.size,
        points=points,
        top=top,
    )
    return Agreement(layers, disputed, summary)


def _names(chosen: np.ndarray, names: Sequence[str]) -> list[str | None]:
    """For each row of a mask, the names that it picks."""
    patterns, which = np.unique(chosen, axis=0, return_inverse=True)
    texts = [
        ", ".join(name for name, is_in in zip(names, pattern, strict=True) if is_in) or None for pattern in patterns
    ]
    return [texts[number] for number in which.tolist()]


def everyones_ratings(project: Project, row: int, criterion: str) -> list[tuple[str, str]]:
    """(who, rating) for one cell, with the worksheet's score last."""
    ratings = read_ratings(project)
    codes = ratings.codes[row, :, list(CRITERIA).index(criterion)]
    given = [(name, ratings.terms[code].name or "–") for name, code in zip(ratings.experts, codes, strict=True)]
    score = project[FMEA][criterion][row] if criterion in FACTORS else None
    return given if score is None else [*given, (tr("FMEA worksheet"), str(score))]


def rating_choices(project: Project, criterion: str, row: int | None = None) -> list[tuple[str, str]]:
    """(rating, meaning), lowest first: the scale's terms, else the plain scores of this row's FMEA or the longest."""
    if terms := read_scales(project).terms(criterion):
        return [(term.name, term.meaning) for term in terms]
    if row is None and len(project[FMEA]):
        row = int(tops_of_rows(project)[:, FACTOR_OF[criterion]].argmax())
    study, top = None if row is None else project[FMEA][Cause.study][row], rating_top(project, row, criterion)
    ends = dict(zip((1, top), map(tr, _ENDS[criterion]), strict=True))
    meanings = wording(project, study)[criterion][:top]
    return [(str(score), words or ends.get(score, "")) for score, words in enumerate(meanings, 1)]


def copy_to_worksheet(project: Project) -> Project:
    """Write the panel's scores, rounded, into the FMEA's S, O and D."""
    evidence = gather(project.with_setting(RATINGS_FROM, None), "panel", EQUAL.values)
    rows = zip(evidence.rows.tolist(), evidence.whole_scores.tolist(), strict=True)
    cells = {(row, name): score for row, scores in rows for name, score in zip(FACTORS, scores, strict=True)}
    return project.with_tables(project[FMEA].with_cells(cells))
