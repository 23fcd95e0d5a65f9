"""The resilience survey: its questions, its answers, and the four potentials that they give."""

import csv
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from statistics import fmean

from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.ranking.panel.experts import expert_weights
from domain.ranking.tables import EXPERTS, Expert
from domain.text.translation import tr
from resources import ROOT

POTENTIALS = {"respond": "Respond", "monitor": "Monitor", "learn": "Learn", "anticipate": "Anticipate"}
# Al-Refaie and Aljundi (2024), Table 7.
TERMS = {"VL": (0, 0, 0.3), "L": (0.1, 0.3, 0.5), "M": (0.3, 0.5, 0.7), "H": (0.5, 0.7, 0.9), "VH": (0.7, 1, 1)}
TERM_WORDS = ("Very low", "Low", "Medium", "High", "Very high")


class SurveyQuestion(Row):
    id: Cell[str] = cell("Id", required=True, width=5)
    potential: Cell[str] = cell(
        "Potential", choices=tuple(POTENTIALS), choice_labels=tuple(POTENTIALS.values()), required=True
    )
    characteristic: Cell[str] = cell("Characteristic", width=22, help="Questions on one characteristic count as one.")
    question: Cell[str] = cell("Question", required=True, width=60)
    action: Cell[str] = cell("Action if it is weak", width=60)


QUESTIONS = TableSpec.of(
    SurveyQuestion,
    "resilience_questions",
    "Resilience questions",
    key="id",
    id_prefix="Q",
    help="The standard questions are in use. Press “Edit the standard questions” to change them, or type your own.",
)


class SurveyAnswer(Row):
    id: Cell[str] = cell("Failure mode", refers_to="fmea", required=True)
    question: Cell[str] = cell(
        "Question", follows=(QUESTIONS.name,), required=True, width=8, help="The id of the question."
    )
    answer: Cell[str] = cell("Answer", choices=tuple(TERMS), choice_labels=TERM_WORDS, required=True)
    expert: Cell[str] = cell("Expert", refers_to="experts", width=22, help="Empty for an answer agreed by the team.")


SURVEY = TableSpec.of(
    SurveyAnswer,
    "resilience_survey",
    "Resilience survey",
    help="Select failure modes under Resilience and answer the survey, or type here.",
)


def _potential(name: str) -> Cell[float]:
    return cell(POTENTIALS[name], minimum=0, maximum=1, help="From 0 to 1. It wins over the survey.")


class Potentials(Row):
    id: Cell[str] = like(SurveyAnswer.id)
    respond: Cell[float] = _potential("respond")
    monitor: Cell[float] = _potential("monitor")
    learn: Cell[float] = _potential("learn")
    anticipate: Cell[float] = _potential("anticipate")

    @property
    def given(self) -> dict[str, float]:
        return {name: value for name in POTENTIALS if (value := getattr(self, name)) is not None}


ENTERED = TableSpec.of(
    Potentials,
    "resilience_potentials",
    "Resilience potentials",
    key="id",
    help="If you already know a failure mode's four potentials, enter them here in place of the survey.",
)
_TEAM = ""
_VALUE = {term: fmean(triangle) for term, triangle in TERMS.items()}


@cache
def standard_questions() -> Table[SurveyQuestion]:
    with (ROOT / "resilience_questions.csv").open(encoding="utf-8", newline="") as file:
        return QUESTIONS.holding(SurveyQuestion(**cells) for cells in csv.DictReader(file))


def questions(project: Project) -> Table[SurveyQuestion]:
    return project[QUESTIONS] if len(project[QUESTIONS]) else standard_questions()


def with_answer(project: Project, ids: Sequence[str], question: str, answer: str | None, expert: str | None) -> Project:
    """Give one answer for all these modes; None takes it back."""
    table, modes = project[SURVEY], set(ids)
    keys = enumerate(zip(table[SurveyAnswer.id], table[SurveyAnswer.question], table[SurveyAnswer.expert], strict=True))
    rows = {row: mode for row, (mode, asked, who) in keys if mode in modes and (asked, who) == (question, expert)}
    if answer is None:
        return project.with_tables(table.without_rows(rows))
    new = sorted(modes.difference(rows.values()), key={mode: at for at, mode in enumerate(ids)}.__getitem__)
    added = SURVEY.holding(SurveyAnswer(id=mode, question=question, answer=answer, expert=expert) for mode in new)
    return project.with_tables(table.with_cells({(row, SurveyAnswer.answer): answer for row in rows}).appended(added))


def shared_answers(project: Project, ids: Sequence[str], expert: str | None) -> dict[str, str]:
    """By question, this expert's answer where it is the same for all these modes."""
    table, modes = project[SURVEY], set(ids)
    given: dict[str, dict[str, str]] = defaultdict(dict)
    for mode, question, answer, who in zip(*(table[column.name] for column in SURVEY.columns), strict=True):
        if mode in modes and who == expert:
            given[question][mode] = answer
    return {
        question: by_mode[ids[0]]
        for question, by_mode in given.items()
        if len(by_mode) == len(modes) and len(set(by_mode.values())) == 1
    }


def _answers(project: Project) -> Iterator[tuple[int, str, str, str, str | None]]:
    """(row, mode, question, answer, expert) of each complete row."""
    table = project[SURVEY]
    rows = enumerate(zip(*(table[column.name] for column in SURVEY.columns), strict=True))
    return ((row, mode, asked, answer, who) for row, (mode, asked, answer, who) in rows if mode and asked and answer)


def _weights(project: Project) -> Mapping[str, float]:
    """As for the ratings: while no expert is listed, all who have answered count alike."""
    if any(project[EXPERTS][Expert.expert]):
        return expert_weights(project)
    return dict.fromkeys(filter(None, project[SURVEY][SurveyAnswer.expert]), 1.0)


def question_scores(project: Project) -> Mapping[str, Mapping[str, float]]:
    """By mode and question: the team's triangle, else the experts' weighted mean one, as (l + m + u) / 3."""
    project[SURVEY].require_readable((SurveyAnswer.answer,))
    weights = _weights(project)
    given: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row, mode, question, answer, expert in _answers(project):
        if expert and not weights.get(expert):
            continue
        if given[mode, question].setdefault(expert or _TEAM, _VALUE[answer]) != _VALUE[answer]:
            raise InputError(
                tr("an earlier row answers this differently"), project[SURVEY].place(row, SurveyAnswer.answer)
            )
    scores: dict[str, dict[str, float]] = defaultdict(dict)
    for (mode, question), values in given.items():
        agreed = values.get(_TEAM)
        scores[mode][question] = fmean(values.values(), [weights[n] for n in values]) if agreed is None else agreed
    return dict(scores)


def surveyed_potentials(asked: Iterable[SurveyQuestion], scores: Mapping[str, float]) -> dict[str, float]:
    """The mean over a potential's characteristics, of the mean over each one's answered questions."""
    grouped: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in asked:
        if row.potential and row.id and row.id in scores:
            grouped[row.potential][row.characteristic or row.id].append(scores[row.id])
    return {potential: fmean(map(fmean, parts.values())) for potential, parts in grouped.items()}


def survey_problems(project: Project) -> Iterator[Problem]:
    """Answers that play no part: the first to each question that has gone, and the first that the team overrides."""
    table, asked = project[SURVEY], questions(project)
    for question, row in table.cells(SurveyAnswer.question).row_of.items():
        if isinstance(question, str) and asked.find(question) is None:
            message = tr("there is no question “{name}”, so its answers are left out", name=question)
            yield Problem(message, table.place(row, SurveyAnswer.question), is_error=False)
    answers = list(_answers(project))
    by_experts = {(mode, question) for _, mode, question, _, expert in answers if expert}
    if agreed := [row for row, mode, question, _, expert in answers if not expert and (mode, question) in by_experts]:
        message = tr(
            "the team's answer is used in place of the experts' own ({count:,} in all). Delete it to use theirs",
            count=len(agreed),
        )
        yield Problem(message, table.place(agreed[0], SurveyAnswer.answer), is_error=False)


def strangers(project: Project) -> list[str]:
    """Those whose answers are left out, since they are not on the panel."""
    weights = _weights(project)
    return [name for name in dict.fromkeys(project[SURVEY][SurveyAnswer.expert]) if name and name not in weights]
