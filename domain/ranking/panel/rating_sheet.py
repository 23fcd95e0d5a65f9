"""One expert's ratings beside the FMEA, and how they compare with the other experts'."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from domain.core.columns import Column, Flagged
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import format_number
from domain.fmea.scales import wording
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.ranking.evidence import gather
from domain.ranking.pairwise.factor_weights import EQUAL
from domain.ranking.panel.ratings import DISAGREEMENT, disagreement_words, read_ratings
from domain.ranking.panel.scales import read_scales
from domain.ranking.settings import RATINGS_FROM
from domain.ranking.tables import CRITERIA, FACTORS, RATINGS
from domain.subject import Derived
from domain.text.wording import counted

MAIN_CRITERIA, DETAILED_CRITERIA = tuple(FACTORS), tuple(name for name in CRITERIA if name not in FACTORS)
DESCRIBING = ("id", "asset", "item", "mode", "effect", "cause", "controls")
# For a scale without wording: an expert must at least know which end is which.
_ENDS = {
    "severity": ("The mildest effect", "The worst effect"),
    "occurrence": ("The rarest", "The most frequent"),
    "detection": ("The surest to be caught in time", "The least likely to be caught in time"),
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
        key: row for row, (key, name) in enumerate(zip(table["id"], table["expert"], strict=True)) if name == expert
    }
    rows = [row_of.get(key) if key and expert else None for key in fmea["id"]]
    described = [name for name in DESCRIBING if name == "id" or (any(fmea[name]) and fmea[name] != fmea["id"])]
    cells: dict[str, Sequence[object]] = {name: fmea[name] for name in described}
    for name in criteria:
        column = table.cells(name)
        given, flagged = [None if row is None else column[row] for row in rows], {}
        for text in set(given):
            try:
                if isinstance(text, str) and text.strip():
                    scales.read(name, text, project.setting_or_default(SCALE_TOP))
            except ValueError as error:
                flagged[text] = Flagged(str(text), str(error))
        cells[name] = [flagged.get(text, text) for text in given] if flagged else given
    columns = (
        *map(FMEA.column, described),
        *(Column(name, CRITERIA[name], width=16 if scales.terms(name) else 4) for name in criteria),
    )
    return Table(TableSpec("own_ratings", "Ratings", columns, key="id"), cells)


def agreement(project: Project, criteria: Sequence[str]) -> Agreement:
    ratings, positions = read_ratings(project), [list(CRITERIA).index(name) for name in criteria]
    spread, rated = ratings.spread(positions), ratings.codes[:, :, positions] > 0
    far = np.argwhere(spread >= DISAGREEMENT)
    scale = project.setting(SCALE_TOP) / 10
    disputed = {(row, criteria[n]): scale * float(spread[row, n]) for row, n in far.tolist()}
    letters = [FACTORS.get(name, name.upper()) for name in criteria]
    absent = ~rated.all(axis=2) & (ratings.weights > 0)
    layers = [
        Derived(_DISPUTED, _names(spread >= DISAGREEMENT, letters)),
        Derived(_MISSING, _names(absent, ratings.experts)),
    ]
    summary = (
        f"{rated.sum():,} of {rated.size:,} ratings are in. "
        f"≠ marks {counted(len(far), 'rating')} where experts are {disagreement_words(project)}."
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
    return given + [("FMEA worksheet", str(score))] * (score is not None)


def rating_choices(project: Project, criterion: str) -> list[tuple[str, str]]:
    """(rating, meaning), lowest first: the scale's terms, else the plain scores in the FMEA's wording."""
    if terms := read_scales(project).terms(criterion):
        return [(term.name, term.meaning) for term in terms]
    scores = wording(project)
    ends = dict(zip((1, len(scores)), _ENDS[criterion], strict=True))
    pairs = zip(scores["score"], scores[criterion], strict=True)
    return [(format_number(score), words or ends.get(score, "")) for score, words in pairs]


def copy_to_worksheet(project: Project) -> Project:
    """Write the panel's scores, rounded, into the FMEA's S, O and D."""
    evidence = gather(project.with_setting(RATINGS_FROM, None), "panel", EQUAL.values)
    rows = zip(evidence.rows.tolist(), evidence.whole_scores.tolist(), strict=True)
    cells = {(row, name): score for row, scores in rows for name, score in zip(FACTORS, scores, strict=True)}
    return project.with_tables(project[FMEA].with_cells(cells))
