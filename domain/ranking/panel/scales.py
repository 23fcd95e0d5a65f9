"""The terms that experts rate in, and what each means to the methods."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from algorithms.fuzzy.triangles import graded_mean
from algorithms.ranking.meanings import Meanings, score_of_interval, score_of_ratio
from domain.core.columns import Column, Kind
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import parse, plain_text
from domain.ranking.tables import FACTORS, SCALES, ScaleTerm
from domain.text.translation import phrase, tr
from resources import ROOT

READY_MADE = {
    "words": phrase("Five plain words (crisp)"),
    "triangles": phrase("Triangular terms for S, O and D (Gopal and Panchal)"),
    "ratios": phrase("Nine ratios, 1/5 to 5 (Alrifaiy et al.)"),
    "intervals": phrase("Ten intuitionistic intervals (Alijanzadeh et al.)"),
    "sub-criteria": phrase("Terms of the nine sub-criteria (Al-Refaie and Aljundi)"),
    "fuzzy-levels": phrase("Levels of the fuzzy rules (Al-Refaie and Aljundi)"),
}
_TRIANGLE = (ScaleTerm.low, ScaleTerm.peak, ScaleTerm.high)
_INTERVAL = (ScaleTerm.for_low, ScaleTerm.for_high, ScaleTerm.against_low, ScaleTerm.against_high)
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
        if terms:
            names = ", ".join(term.name for term in terms)
            raise ValueError(
                tr("“{text}” is not a score from 1 to {top}, nor one of: {names}", text=text, top=top, names=names)
            )
        raise ValueError(
            tr("“{text}” is not a score from 1 to {top}, and there is no scale of terms", text=text, top=top)
        )

    def meanings(self, terms: Sequence[Term]) -> Meanings:
        """Each term's own forms, and the others by way of its score."""
        meanings = Meanings.of_scores(np.array([term.as_score(self.span) for term in terms]), self.span)
        for form in ("triangle", "ratio", "interval"):
            for position, term in enumerate(terms):
                if own := getattr(term, form):
                    getattr(meanings, form)[position] = own
        return meanings


@cache
def ready_made(name: str) -> Table[ScaleTerm]:
    with (ROOT / "scales" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = [{key: parse(SCALES.column(key), text) for key, text in row.items()} for row in csv.DictReader(file)]
    return SCALES.holding(ScaleTerm(**cells) for cells in rows)


def add_ready_made(project: Project, name: str) -> Project:
    """It takes the place of the scales that would otherwise serve the same criteria."""
    table, added = project[SCALES], ready_made(name)
    uses = set(added[ScaleTerm.scale])
    if uses & {"all", *FACTORS}:
        uses |= {"all", *FACTORS}
    kept = table.without_rows(row for row, use in enumerate(table[ScaleTerm.scale]) if use in uses)
    return project.with_tables(kept.appended(added))


@remembered
def read_scales(project: Project) -> Scales:
    """The project's scales, over the built-in ones for sub-criteria and fuzzy levels."""
    by_use: dict[str, tuple[Term, ...]] = {}
    faults: list[Problem] = []
    for table in (ready_made("sub-criteria"), ready_made("fuzzy-levels"), project[SCALES]):
        own: dict[str, list[Term]] = {}
        for row, entered in enumerate(table.records):
            if not any(table.cells(column)[row] for column in SCALES.columns[1:]):
                continue
            if fault := next(_faults(table, row, own.get(entered.scale or "", ())), None):
                faults.append(Problem(fault[1], table.place(row, fault[0])))
            else:
                own.setdefault(entered.scale or "", []).append(_term(entered))
        by_use |= {use: tuple(terms) for use, terms in own.items()}
    ratios = [term.ratio for terms in by_use.values() for term in terms if term.ratio]
    return Scales(by_use, faults, max([5.0, *ratios, *(1 / ratio for ratio in ratios)]))


def _term(entered: ScaleTerm) -> Term:
    triangle, interval = (
        tuple(value for column in columns if (value := entered.get(column)) is not None) or None
        for columns in (_TRIANGLE, _INTERVAL)
    )
    return Term((entered.term or "").strip(), entered.meaning or "", entered.score, entered.ratio, triangle, interval)


def _faults(table: Table[ScaleTerm], row: int, earlier: Sequence[Term]) -> Iterator[tuple[Column, str]]:
    """Only the first is to be asked for: each test assumes those before it."""
    entered = table.records[row]
    term, use = _term(entered), entered.scale or ""
    yield from ((c, table.cells(c)[row].reason) for c in SCALES.columns if row in table.cells(c).flagged_rows)
    if not (use and term.name):
        yield ScaleTerm.term if use else ScaleTerm.scale, tr("a value is needed here")
    if any(other.name.casefold() == term.name.casefold() for other in earlier):
        yield ScaleTerm.term, tr("this scale already has a term “{term}”", term=entered.term)
    if term.triangle:
        yield from ((c, tr("a triangle needs all three of its values")) for c in _TRIANGLE if entered.get(c) is None)
        (low, peak, high), top = term.triangle, 1000 if use == "fuzzy-rpn" else 10
        if not low <= peak <= high:
            yield ScaleTerm.peak, tr("the peak must lie from the low value to the high one")
        if not 0 < high <= top:
            yield ScaleTerm.high, tr("the high value must be above 0 and at most {top}", top=top)
    elif use in ("fuzzy-levels", "fuzzy-rpn"):
        yield ScaleTerm.low, tr("a level of the fuzzy rules needs a low, a peak and a high value")
    elif not (term.score or term.ratio or term.interval):
        yield ScaleTerm.score, tr("a term needs a score, a ratio, a triangle or an interval")
    if term.interval:
        yield from (
            (c, tr("an interval term needs all four of its values")) for c in _INTERVAL if entered.get(c) is None
        )
        a, b, c, d = term.interval
        if a > b or c > d:
            yield ScaleTerm.for_high if a > b else ScaleTerm.against_high, tr("the maximum is below the minimum")
        if b + d > 1 + 1e-9:
            yield ScaleTerm.against_high, tr("the two maxima add up to {total:g}, and may not exceed 1", total=b + d)
