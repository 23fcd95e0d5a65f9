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
from domain.core.project import Project, Source
from domain.core.values import display
from domain.ranking.pairwise.judgements import KINDS, Judgement, judgement_text, read_judgement, reversed_judgement
from domain.ranking.panel.experts import EXPERT_WEIGHT_SOURCE, expert_weights
from domain.ranking.settings import COMPARISON_SETTINGS, CRISP_METHOD, FUZZY_METHOD, OPTIMISM
from domain.ranking.tables import COMPARISONS
from domain.ranking.wording import overriding_words
from domain.text.wording import name_some

COMPARISON_SOURCES: tuple[Source, ...] = (COMPARISONS, EXPERT_WEIGHT_SOURCE, *COMPARISON_SETTINGS)
Pair = tuple[int, int]


@dataclass(frozen=True)
class Question:
    """Some items, to be compared with respect to one thing."""

    about: str
    items: tuple[str, ...]
    title: str
    labels: tuple[str, ...] = ()  # the items in words, where they are codes
    context: str = ""  # as in "for the safety effect"

    def label(self, item: int) -> str:
        return (self.labels or self.items)[item]

    def wording(self, first: int, second: int) -> str:
        asked = f"how much more important is “{self.label(first)}” than “{self.label(second)}”?"
        text = f"{self.context}, {asked}" if self.context else asked
        return text[0].upper() + text[1:]


RISK_FACTORS = Question(
    "Risk", ("Occurrence", "Severity", "Detection"), "Risk factors: occurrence, severity, detection"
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
                f"The judgements contradict each other (consistency ratio {self.ratio:.3f}, above 0.1). "
                f"Reconsider “{first}” against “{second}”: the others imply about {self.suggestion}."
            )
        if self.overridden:
            yield overriding_words(self.overridden)
        if zeros := [self.question.label(item) for item in np.flatnonzero(self.weights == 0).tolist()]:
            yield (
                f"Extent analysis gives {name_some(zeros)} no weight at all. "
                f"To avoid that, set “{FUZZY_METHOD.label}” to the fuzzy geometric mean (fuzzy_weights=geometric-mean)."
            )


@remembered(COMPARISONS)
def _rows_about(project: Project) -> Mapping[tuple[str, str], Sequence[int]]:
    table, rows = project[COMPARISONS], defaultdict(list)
    for row, (about, kind) in enumerate(zip(table["about"], table["kind"], strict=True)):
        rows[about, kind or "crisp"].append(row)
    return dict(rows)


def question_place(about: str) -> Place:
    """Of the comparison as a whole, answered or not."""
    return Place(f"The comparison for {about}", COMPARISONS.name, None, about)


def answers(project: Project, question: Question, kind: str, only: str | None = None) -> list[Answer]:
    """`only` keeps to one expert."""
    table, position = project[COMPARISONS], {item: number for number, item in enumerate(question.items)}
    experts, firsts, seconds, texts = (table[name] for name in ("expert", "first", "second", "judgement"))
    return [
        Answer(row, experts[row], (position[firsts[row]], position[seconds[row]]), texts[row])
        for row in _rows_about(project).get((question.about, kind), ())
        if only is None or experts[row] == only
        if firsts[row] in position and seconds[row] in position and firsts[row] != seconds[row] and texts[row]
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
            raise InputError(str(error), table.place(row, "judgement")) from None
        if first > second:
            first, second, value = second, first, reversed_judgement(kind, value)
        earlier = given[first, second].setdefault(expert, value)
        if earlier != value and not (len(earlier) == len(value) and np.allclose(earlier, value, rtol=0.02)):
            raise InputError("an earlier row judges the same pair differently", table.place(row, "judgement"))
    return {pair: by_expert.get(None) or _combined(kind, by_expert, weights) for pair, by_expert in given.items()}


def _combined(kind: str, by_expert: Mapping[str | None, Judgement], weights: Mapping[str, float]) -> Judgement:
    """Hesitant values are joined into one set; ratios take the weighted geometric mean."""
    if kind == "hesitant":
        return tuple(sorted({round(value, 12) for values in by_expert.values() for value in values}))
    shares = [weights[expert or ""] for expert in by_expert]
    return tuple(exp(fmean([log(v) for v in values], shares)) for values in zip(*by_expert.values(), strict=True))


def weigh(project: Project, question: Question, kind: str, only: str | None = None) -> Weighing | None:
    """None if nobody has answered."""
    project[COMPARISONS].require_readable(["kind", "judgement"])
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
    place = project[COMPARISONS].place(min(rows.values()), "judgement")
    if len(groups := crisp.connected_groups(ratios)) > 1:
        joined, apart = ([question.label(item) for item in group] for group in groups[:2])
        raise InputError(f"nothing links {name_some(joined)} with {name_some(apart)}; compare one of each", place)
    weights, method, inconsistency = _weights(project, kind, values, ratios)
    ratio, doubtful, suggestion = crisp.consistency_ratio(ratios), None, ""
    if ratio > crisp.ACCEPTABLE_RATIO:
        advice = crisp.judgement_to_change(ratios)
        doubtful, value = (advice.row, advice.column), advice.ratio
        suggestion = judgement_text(kind, (value / (1 + value) if kind == "hesitant" else value,))
        place = project[COMPARISONS].place(rows[doubtful], "judgement")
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
        return weights, "hesitant preference relation", inconsistency
    setting = CRISP_METHOD if kind == "crisp" else FUZZY_METHOD
    method = project.setting(setting)
    if kind == "crisp":
        weights = crisp.principal_eigen(ratios)[1] if method == "eigenvector" else crisp.geometric_mean_weights(ratios)
    else:
        weights = extent_weights(values) if method == "extent" else fuzzy_mean_weights(values)
    return weights, display(setting, method).lower(), None
