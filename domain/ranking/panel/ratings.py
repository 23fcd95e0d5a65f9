"""The panel's ratings as arrays, in the order of the FMEA's rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, repeat
from typing import Any

import numpy as np

from algorithms.ranking.meanings import Meanings
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.ranking.panel.experts import EXPERT_SOURCES, expert_weights
from domain.ranking.panel.scales import Term, read_scales
from domain.ranking.tables import CRITERIA, RATINGS, SCALES

RATING_SOURCES: tuple[Source, ...] = (RATINGS, SCALES, *EXPERT_SOURCES, (FMEA, ("id",)), SCALE_TOP)
DISAGREEMENT = 3.0  # points out of 10 between the highest and the lowest rating
_MOST_FAULTS = 200
_NO_RATING = Term("", score=1.0)


@dataclass(frozen=True)
class Ratings:
    experts: tuple[str, ...]
    weights: np.ndarray
    codes: np.ndarray  # (modes, experts, criteria): a position in `terms`, or 0 for no rating
    terms: Sequence[Term]
    meanings: Meanings
    faults: Sequence[Problem]  # ratings that could not be read
    strays: int  # rows for a mode or an expert that the project does not have

    @cached_property
    def counted(self) -> np.ndarray:
        """The codes, without those of experts whose weight is 0."""
        return self.codes * (self.weights > 0)[:, None]

    def mean(self, values: np.ndarray, criteria: slice | list[int]) -> np.ndarray:
        """The weighted mean, as (modes, criteria), of a value for each term. NaN where nobody has rated."""
        codes = self.codes[:, :, criteria]
        shares = (codes > 0) * self.weights[:, None]
        total = shares.sum(axis=1)
        return np.divide((shares * values[codes]).sum(axis=1), total, out=np.full(total.shape, np.nan), where=total > 0)

    def spread(self, criteria: slice | list[int]) -> np.ndarray:
        """Points out of 10 from the lowest rating to the highest, as (modes, criteria)."""
        codes = self.counted[:, :, criteria]
        scores, rated = self.meanings.score[codes], codes > 0
        gap = scores.max(axis=1, where=rated, initial=0) - scores.min(axis=1, where=rated, initial=10)
        return gap.clip(0).round(9)


def disagreement_words(project: Project) -> str:
    top = project.setting_or_default(SCALE_TOP)
    return f"{DISAGREEMENT * top / 10:g} or more points out of {top} apart"


def no_ratings(modes: int) -> Ratings:
    codes = np.zeros((modes, 0, len(CRITERIA)), dtype=np.int32)
    return Ratings((), np.zeros(0), codes, [_NO_RATING], Meanings.of_scores(np.ones(1)), (), 0)


def _positions(cells: Sequence[Any], known: Mapping[Any, int], default: int) -> np.ndarray:
    return np.fromiter(map(known.get, cells, repeat(default)), np.int32, len(cells))


@remembered(*RATING_SOURCES)
def read_ratings(project: Project) -> Ratings:
    table, scales, weights = project[RATINGS], read_scales(project), expert_weights(project)
    modes = _positions(table["id"], {**project[FMEA].cells("id").row_of, None: -1}, -1)
    experts = _positions(table["expert"], {name: position for position, name in enumerate(weights)}, -1)
    placed, answered = (modes >= 0) & (experts >= 0), np.zeros(len(table), dtype=bool)
    codes = np.zeros((len(project[FMEA]), len(weights), len(CRITERIA)), dtype=np.int32)
    terms, faults, top = [_NO_RATING], list(scales.faults), project.setting(SCALE_TOP)
    for position, name in enumerate(CRITERIA):
        cells = table.cells(name)
        if cells.count(None) == len(cells):
            continue
        code_of, causes = {}, {}
        for cell in dict.fromkeys(cells):
            try:
                if not isinstance(cell, str | None):
                    raise ValueError(cell.reason)
                if cell and cell.strip():
                    terms.append(scales.read(name, cell, top))
                    code_of[cell] = len(terms) - 1
            except ValueError as error:
                causes[cell] = str(error)
        column = _positions(cells, code_of, 0)
        answered |= column > 0
        rows = np.flatnonzero(placed & (column > 0))
        codes[modes[rows], experts[rows], position] = column[rows]
        unread = ((row, causes[cell]) for row, cell in enumerate(cells if causes else ()) if cell in causes)
        faults += [Problem(cause, table.place(row, name)) for row, cause in islice(unread, _MOST_FAULTS)]
    faults += _repeats(table, np.flatnonzero(placed), modes.astype(np.int64) * len(weights) + experts)
    shares, strays = np.array(list(weights.values())), int((answered & ~placed).sum())
    return Ratings(tuple(weights), shares, codes, terms, scales.meanings(terms), faults, strays)


def _repeats(table: Table, rows: np.ndarray, pairs: np.ndarray) -> Iterator[Problem]:
    firsts = np.unique(pairs[rows], return_index=True)[1]
    for row in np.delete(rows, firsts)[:_MOST_FAULTS].tolist():
        cause = f"{table['expert'][row]} has already rated {table['id'][row]} on an earlier row"
        yield Problem(cause, table.place(row, "id"))
