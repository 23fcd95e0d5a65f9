"""Weights and consistency from the experts' pairwise judgements on one question."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import exp, log
from statistics import fmean
from typing import NamedTuple

import numpy as np

from algorithms.pairwise import crisp, hesitant
from algorithms.pairwise.fuzzy import extent_weights, fuzzy_mean_weights
from domain.core.errors import InputError, Place
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.values import display
from domain.ranking.pairwise.judgements import KINDS, Judgement, judgement_text, read_judgement, reversed_judgement
from domain.ranking.panel.experts import expert_weights
from domain.ranking.settings import CRISP_METHOD, FUZZY_METHOD, OPTIMISM
from domain.ranking.tables import COMPARISONS, Comparison
from domain.ranking.wording import overriding_words
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

Pair = tuple[int, int]


@dataclass(frozen=True)
class Question:
    """Some items, to be compared with respect to one thing."""

    about: str
    items: tuple[str, ...]
    title: str
    labels: tuple[str, ...] = ()  # the items in words, where they are codes
    context: str = ""  # what they are compared for, in words

    def label(self, item: int) -> str:
        return (self.labels or self.items)[item]

    def wording(self, first: int, second: int) -> str:
        one, other, goal = self.label(first), self.label(second), self.context
        if goal:
            return tr(
                "For “{goal}”, how much more important is “{one}” than “{other}”?", goal=goal, one=one, other=other
            )
        return tr("How much more important is “{one}” than “{other}”?", one=one, other=other)


RISK_FACTORS = Question(
    "Risk", ("Occurrence", "Severity", "Detection"), phrase("Risk factors: occurrence, severity, detection")
)


class Answer(NamedTuple):
    row: int
    expert: str | None
    pair: Pair  # in the order in which it was entered
    text: str


@dataclass(frozen=True)
class Weighing:
    question: Question
    kind: str
    weights: np.ndarray
    method: str
    ratio: float  # the consistency ratio
    inconsistency: float | None  # of a hesitant relation
    missing: int  # pairs that nobody judged
    doubtful: Pair | None  # the judgement to reconsider, if the ratio is too high
    suggestion: str
    place: Place
    overridden: int  # pairs on which the panel's agreed judgement takes the place of its experts'

    def advice(self) -> Iterator[str]:
        if self.doubtful:
            first, second = map(self.question.label, self.doubtful)
            yield (
                tr(
                    "The judgements contradict each other (consistency ratio {ratio:.3f}, above 0.1). "
                    "Reconsider “{first}” against “{second}”: the others imply about {suggestion}.",
                    ratio=self.ratio,
                    first=first,
                    second=second,
                    suggestion=self.suggestion,
                )
            )
        if self.overridden:
            yield overriding_words(self.overridden)
        if zeros := [self.question.label(item) for item in np.flatnonzero(self.weights == 0).tolist()]:
            yield (
                tr(
                    "Extent analysis gives {names} no weight at all. To avoid that, set “{label}” to the "
                    "fuzzy geometric mean (fuzzy_weights=geometric-mean).",
                    names=name_some(zeros),
                    label=FUZZY_METHOD.label,
                )
            )


@remembered
def _rows_about(project: Project) -> Mapping[tuple[str, str], Sequence[int]]:
    table, rows = project[COMPARISONS], defaultdict(list)
    for row, (about, kind) in enumerate(zip(table[Comparison.about], table[Comparison.kind], strict=True)):
        rows[about or "", kind or "crisp"].append(row)
    return dict(rows)


def question_place(about: str) -> Place:
    """Of the comparison as a whole, answered or not."""
    return Place(tr("The comparison for {about}", about=about), COMPARISONS.name, None, about)


def answers(project: Project, question: Question, kind: str, only: str | None = None) -> list[Answer]:
    """`only` keeps to one expert."""
    table, position = project[COMPARISONS], {item: number for number, item in enumerate(question.items)}
    found = ((row, table.records[row]) for row in _rows_about(project).get((question.about, kind), ()))
    return [
        Answer(row, each.expert, (position[each.first], position[each.second]), each.judgement)
        for row, each in found
        if only is None or each.expert == only
        if each.first in position and each.second in position and each.first != each.second and each.judgement
    ]


def kinds_answered(project: Project, question: Question) -> list[str]:
    return [kind for kind in KINDS if answers(project, question, kind)]


def pooled_judgements(
    project: Project, question: Question, kind: str, only: str | None = None
) -> dict[Pair, Judgement]:
    """For the pairs i < j: what the panel agreed, else its experts combined. `only` keeps to one expert."""
    table, weights = project[COMPARISONS], {only: 1.0} if only else expert_weights(project)
    given: dict[Pair, dict[str | None, Judgement]] = defaultdict(dict)
    for row, expert, (first, second), text in answers(project, question, kind, only):
        if expert and not weights.get(expert):
            continue
        try:
            value = read_judgement(kind, text)
        except ValueError as error:
            raise InputError(str(error), table.place(row, Comparison.judgement)) from None
        if first > second:
            first, second, value = second, first, reversed_judgement(kind, value)
        earlier = given[first, second].setdefault(expert, value)
        if earlier != value and not (len(earlier) == len(value) and np.allclose(earlier, value, rtol=0.02)):
            raise InputError(
                tr("an earlier row judges the same pair differently"), table.place(row, Comparison.judgement)
            )
    return {pair: by_expert.get(None) or _combined(kind, by_expert, weights) for pair, by_expert in given.items()}


def _combined(kind: str, by_expert: Mapping[str | None, Judgement], weights: Mapping[str, float]) -> Judgement:
    """Hesitant values are joined into one set; ratios take the weighted geometric mean."""
    if kind == "hesitant":
        return tuple(sorted({round(value, 12) for values in by_expert.values() for value in values}))
    shares = [weights[expert or ""] for expert in by_expert]
    return tuple(exp(fmean([log(v) for v in values], shares)) for values in zip(*by_expert.values(), strict=True))


def weigh(project: Project, question: Question, kind: str, only: str | None = None) -> Weighing | None:
    """None if nobody has answered."""
    project[COMPARISONS].require_readable([Comparison.kind, Comparison.judgement])
    judged, size = pooled_judgements(project, question, kind, only), len(question.items)
    if not judged:
        return None
    agreed: dict[Pair, int] = {}  # a row of the sheet for each pair that the panel has judged together
    own: dict[Pair, int] = {}  # and for each that an expert has
    for row, expert, (first, second), _ in answers(project, question, kind, only):
        (own if expert else agreed)[(first, second) if first < second else (second, first)] = row
    rows = own | agreed
    if kind == "hesitant":
        values = hesitant.layers(size, judged, project.setting(OPTIMISM))
        ratios = np.exp(np.log(hesitant.odds(values)).mean(axis=0))
    else:
        values = _reciprocal_matrix(size, judged)
        ratios = values[..., values.shape[-1] // 2]
    place = project[COMPARISONS].place(min(rows.values()), Comparison.judgement)
    if len(groups := crisp.connected_groups(ratios)) > 1:
        joined, apart = ([question.label(item) for item in group] for group in groups[:2])
        raise InputError(
            tr(
                "nothing links {names} with {other_names}; compare one of each",
                names=name_some(joined),
                other_names=name_some(apart),
            ),
            place,
        )
    weights, method, inconsistency = _weights(project, kind, values, ratios)
    ratio, doubtful, suggestion = crisp.consistency_ratio(ratios), None, ""
    if ratio > crisp.ACCEPTABLE_RATIO:
        advice = crisp.judgement_to_change(ratios)
        doubtful, value = (advice.row, advice.column), advice.ratio
        suggestion = judgement_text(kind, (value / (1 + value) if kind == "hesitant" else value,))
        place = project[COMPARISONS].place(rows[doubtful], Comparison.judgement)
    missing, overridden = size * (size - 1) // 2 - len(judged), len(agreed.keys() & own.keys())
    return Weighing(
        question, kind, weights, method, ratio, inconsistency, missing, doubtful, suggestion, place, overridden
    )


def inconsistent_experts(project: Project, question: Question, kind: str) -> Iterator[tuple[str, Weighing]]:
    """Pooling evens out contradictions, so a consistent panel can hide an inconsistent expert."""
    for expert in dict.fromkeys(answer.expert for answer in answers(project, question, kind) if answer.expert):
        try:
            weighing = weigh(project, question, kind, expert)
        except InputError:  # one expert's answers need not link all of the items
            continue
        if weighing and weighing.doubtful:
            yield expert, weighing


def _reciprocal_matrix(size: int, judged: Mapping[Pair, Judgement]) -> np.ndarray:
    values = np.array(list(judged.values()))
    matrix, (rows, columns) = np.full((size, size, values.shape[1]), np.nan), np.array(list(judged)).T
    matrix[range(size), range(size)] = 1
    matrix[rows, columns], matrix[columns, rows] = values, 1 / values[:, ::-1]
    return matrix


def _weights(
    project: Project, kind: str, values: np.ndarray, ratios: np.ndarray
) -> tuple[np.ndarray, str, float | None]:
    if kind == "hesitant":
        weights, inconsistency = hesitant.hesitant_weights(values)
        return weights, tr("hesitant preference relation"), inconsistency
    setting = CRISP_METHOD if kind == "crisp" else FUZZY_METHOD
    method = project.setting(setting)
    if kind == "crisp":
        weights = crisp.principal_eigen(ratios)[1] if method == "eigenvector" else crisp.geometric_mean_weights(ratios)
    else:
        weights = extent_weights(values) if method == "extent" else fuzzy_mean_weights(values)
    return weights, display(setting, method).lower(), None
