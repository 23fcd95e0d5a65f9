"""The panel's ratings as arrays, in the order of the FMEA's rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, repeat

import numpy as np

from algorithms.ranking.meanings import Meanings
from domain.core.columns import Flagged
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Cells, Table
from domain.fmea.studies import scale_tops, tops_of_rows
from domain.fmea.worksheet import FMEA, SCORE_COLUMNS, Cause
from domain.ranking.panel.experts import expert_weights
from domain.ranking.panel.scales import Scales, Term, read_scales
from domain.ranking.tables import CRITERIA, FACTOR_OF, RATINGS, Rating
from domain.text.translation import tr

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


def disagreement_points(project: Project) -> tuple[float, int]:
    """How far apart is a dispute, and out of how many points."""
    top = int(tops_of_rows(project).max(initial=1))
    return DISAGREEMENT * top / 10, top


def rating_top(project: Project, row: int | None, criterion: str) -> int:
    """The highest plain score, which follows the scale of the row's FMEA."""
    return scale_tops(project, None if row is None else project[FMEA][Cause.study][row])[FACTOR_OF[criterion]]


def no_ratings(modes: int) -> Ratings:
    codes = np.zeros((modes, 0, len(CRITERIA)), dtype=np.int32)
    return Ratings((), np.zeros(0), codes, [_NO_RATING], Meanings.of_scores(np.ones(1)), (), 0)


def _positions(cells: Cells, known: Mapping[object, int], default: int) -> np.ndarray:
    distinct, which = cells.coded
    return np.fromiter(map(known.get, distinct, repeat(default)), np.int32, len(distinct))[which]


@remembered
def read_ratings(project: Project) -> Ratings:
    table, scales, weights = project[RATINGS], read_scales(project), expert_weights(project)
    rows_of_ids = project[FMEA].cells(Cause.id).row_of
    modes = _positions(
        table.cells(Rating.id), {key: row for key, row in rows_of_ids.items() if isinstance(key, str)}, -1
    )
    experts = _positions(table.cells(Rating.expert), {name: position for position, name in enumerate(weights)}, -1)
    placed, answered = (modes >= 0) & (experts >= 0), np.zeros(len(table), dtype=bool)
    codes = np.zeros((len(project[FMEA]), len(weights), len(CRITERIA)), dtype=np.int32)
    terms, faults = [_NO_RATING], list(scales.faults)
    tops = np.vstack([tops_of_rows(project), scale_tops(project, None)])[modes]  # the last is for unknown modes
    for position, name in enumerate(CRITERIA):
        cells = table.cells(name)
        if cells.coded[0] in ((), (None,)):
            continue
        for top in np.flatnonzero(np.bincount(tops[:, FACTOR_OF[name]])).tolist():
            code_of, causes = _read_cells(scales, name, cells.coded[0], top, terms)
            on_scale = tops[:, FACTOR_OF[name]] == top
            column = _positions(cells, code_of, 0) * on_scale
            answered |= column > 0
            rows = np.flatnonzero(placed & (column > 0))
            codes[modes[rows], experts[rows], position] = column[rows]
            unread = (row for row, cell in enumerate(cells if causes else ()) if cell in causes and on_scale[row])
            faults += [Problem(causes[cells[row]], table.place(row, name)) for row in islice(unread, _MOST_FAULTS)]
    _share_within_types(project, codes)
    faults += _repeats(table, np.flatnonzero(placed), modes.astype(np.int64) * len(weights) + experts)
    shares, strays = np.array(list(weights.values())), int((answered & ~placed).sum())
    return Ratings(tuple(weights), shares, codes, terms, scales.meanings(terms), faults, strays)


def _read_cells(
    scales: Scales, criterion: str, distinct: Sequence[str | Flagged | None], top: int, terms: list[Term]
) -> tuple[dict[object, int], dict[object, str]]:
    """Each distinct cell's position in `terms`, to which it is added, or else why it cannot be read."""
    code_of, causes = dict[object, int](), dict[object, str]()
    for cell in distinct:
        try:
            if isinstance(cell, Flagged):
                raise ValueError(cell.reason)
            if cell and cell.strip():
                terms.append(scales.read(criterion, cell, top))
                code_of[cell] = len(terms) - 1
        except ValueError as error:
            causes[cell] = str(error)
    return code_of, causes


def _share_within_types(project: Project, codes: np.ndarray) -> None:
    """A cause that like assets inherit is rated once, for all of them whose worksheet scores are the same."""
    fmea = project[FMEA]
    if codes.size and any(fmea[Cause.type_row]):
        kinds = list(zip(fmea[Cause.type_row], *(fmea[column] for column in SCORE_COLUMNS), strict=True))
        is_rated = codes.any(axis=(1, 2))
        first = {kinds[row]: row for row in np.flatnonzero(is_rated)[::-1].tolist() if kinds[row][0]}
        unrated = [row for row in np.flatnonzero(~is_rated).tolist() if kinds[row] in first]
        codes[unrated] = codes[[first[kinds[row]] for row in unrated]]


def _repeats(table: Table, rows: np.ndarray, pairs: np.ndarray) -> Iterator[Problem]:
    firsts = np.unique(pairs[rows], return_index=True)[1]
    for row in np.delete(rows, firsts)[:_MOST_FAULTS].tolist():
        cause = tr(
            "{expert} has already rated {id} on an earlier row",
            expert=table.record(row).expert,
            id=table.record(row).id,
        )
        yield Problem(cause, table.place(row, Rating.id))
