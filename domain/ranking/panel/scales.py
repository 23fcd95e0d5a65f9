"""The terms that experts rate in, and what each means to the methods."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from algorithms.fuzzy.triangles import graded_mean
from algorithms.ranking.meanings import Meanings, score_of_interval, score_of_ratio
from domain.core.columns import Column, Kind
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import parse, plain_text
from domain.ranking.tables import FACTORS, SCALES
from resources import ROOT

READY_MADE = {
    "words": "Five plain words (crisp)",
    "triangles": "Triangular terms for S, O and D (Gopal and Panchal)",
    "ratios": "Nine ratios, 1/5 to 5 (Alrifaiy et al.)",
    "intervals": "Ten intuitionistic intervals (Alijanzadeh et al.)",
    "sub-criteria": "Terms of the nine sub-criteria (Al-Refaie and Aljundi)",
    "fuzzy-levels": "Levels of the fuzzy rules (Al-Refaie and Aljundi)",
}
_TRIANGLE, _INTERVAL = ("low", "peak", "high"), ("for_low", "for_high", "against_low", "against_high")
_SCORE = Column("score", "Score", Kind.NUMBER)


@dataclass(frozen=True)
class Term:
    """It has at least one of the four forms."""

    name: str
    meaning: str = ""
    score: float | None = None
    ratio: float | None = None
    triangle: tuple[float, ...] | None = None
    interval: tuple[float, ...] | None = None

    @property
    def is_plain(self) -> bool:
        return not (self.ratio or self.triangle or self.interval)

    def as_score(self, span: float) -> float:
        if self.score:
            return self.score
        if self.triangle:
            return float(graded_mean(np.array(self.triangle)))
        return score_of_ratio(self.ratio, span) if self.ratio else score_of_interval(np.array(self.interval))


@dataclass(frozen=True)
class Scales:
    by_use: Mapping[str, Sequence[Term]]
    faults: Sequence[Problem]  # of rows that are left out
    span: float  # the ratio that a score of 10 stands for

    def terms(self, criterion: str) -> Sequence[Term]:
        return self.by_use.get(criterion) or (self.by_use.get("all", ()) if criterion in FACTORS else ())

    def read(self, criterion: str, text: str, top: int) -> Term:
        """The term, or the plain score from 1 to `top`, that a rating stands for; else a ValueError."""
        terms, wanted = self.terms(criterion), text.strip().casefold()
        if found := [term for term in terms if term.name.casefold() == wanted]:
            return found[0]
        try:
            score = parse(_SCORE, wanted.replace(",", ".")) or 0
        except ValueError:
            score = 0
        if 0 < score <= top:  # crisp values from a fuzzy study can lie below 1
            return Term(plain_text(score), score=score * 10 / top)
        listed = (
            f", nor one of: {', '.join(term.name for term in terms)}" if terms else ", and there is no scale of terms"
        )
        raise ValueError(f"“{text}” is not a score from 1 to {top}{listed}")

    def meanings(self, terms: Sequence[Term]) -> Meanings:
        """Each term's own forms, and the others by way of its score."""
        meanings = Meanings.of_scores(np.array([term.as_score(self.span) for term in terms]), self.span)
        for form in ("triangle", "ratio", "interval"):
            for position, term in enumerate(terms):
                if own := getattr(term, form):
                    getattr(meanings, form)[position] = own
        return meanings


@cache
def ready_made(name: str) -> Table:
    with (ROOT / "scales" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = [{key: parse(SCALES.column(key), text) for key, text in row.items()} for row in csv.DictReader(file)]
    return Table.from_rows(SCALES, rows)


def add_ready_made(project: Project, name: str) -> Project:
    """It takes the place of the scales that would otherwise serve the same criteria."""
    table, added = project[SCALES], ready_made(name)
    uses = set(added["scale"])
    if uses & {"all", *FACTORS}:
        uses |= {"all", *FACTORS}
    kept = table.without_rows(row for row, use in enumerate(table["scale"]) if use in uses)
    return project.with_tables(kept.appended(added))


@remembered(SCALES)
def read_scales(project: Project) -> Scales:
    """The project's scales, over the built-in ones for sub-criteria and fuzzy levels."""
    by_use: dict[str, tuple[Term, ...]] = {}
    faults: list[Problem] = []
    for table in (ready_made("sub-criteria"), ready_made("fuzzy-levels"), project[SCALES]):
        own: dict[str, list[Term]] = {}
        for row, cells in enumerate(table.rows()):
            if not any(table.cells(name)[row] for name in list(cells)[1 : len(SCALES.columns)]):
                continue
            if fault := next(_faults(table, row, cells, own.get(cells["scale"], ())), None):
                faults.append(Problem(fault[1], table.place(row, fault[0])))
            else:
                own.setdefault(cells["scale"], []).append(_term(cells))
        by_use |= {use: tuple(terms) for use, terms in own.items()}
    ratios = [term.ratio for terms in by_use.values() for term in terms if term.ratio]
    return Scales(by_use, faults, max([5.0, *ratios, *(1 / ratio for ratio in ratios)]))


def _term(cells: Mapping[str, Any]) -> Term:
    triangle, interval = (
        None if cells[names[0]] is None else tuple(cells[name] for name in names) for names in (_TRIANGLE, _INTERVAL)
    )
    return Term(cells["term"].strip(), cells["meaning"] or "", cells["score"], cells["ratio"], triangle, interval)


def _faults(table: Table, row: int, cells: Mapping[str, Any], earlier: Sequence[Term]) -> Iterator[tuple[str, str]]:
    """Only the first is to be asked for: each test assumes those before it."""
    yield from ((name, table.cells(name)[row].reason) for name in cells if row in table.cells(name).flagged_rows)
    yield from ((name, "a value is needed here") for name in ("scale", "term") if not (cells[name] or "").strip())
    if any(term.name.casefold() == cells["term"].strip().casefold() for term in earlier):
        yield "term", f"this scale already has a term “{cells['term']}”"
    for names, what in ((_TRIANGLE, "a triangle needs all three"), (_INTERVAL, "an interval term needs all four")):
        if any(cells[name] is not None for name in names):
            yield from ((name, f"{what} of its values") for name in names if cells[name] is None)
    term, top = _term(cells), 1000 if cells["scale"] == "fuzzy-rpn" else 10
    if term.triangle:
        low, peak, high = term.triangle
        if not low <= peak <= high:
            yield "peak", "the peak must lie from the low value to the high one"
        if not 0 < high <= top:
            yield "high", f"the high value must be above 0 and at most {top}"
    elif cells["scale"].startswith("fuzzy"):
        yield "low", "a level of the fuzzy rules needs a low, a peak and a high value"
    elif not (term.score or term.ratio or term.interval):
        yield "score", "a term needs a score, a ratio, a triangle or an interval"
    if term.interval:
        a, b, c, d = term.interval
        if a > b or c > d:
            yield "for_high" if a > b else "against_high", "the maximum is below the minimum"
        if b + d > 1 + 1e-9:
            yield "against_high", f"the two maxima add up to {b + d:g}, and may not exceed 1"
