"""What a questionnaire asks, and the sheets and headings by which its answers are found again."""

from itertools import combinations, permutations

from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.ranking.pairwise.comparisons import RISK_FACTORS, Question, answers, kinds_answered
from domain.ranking.pairwise.judgements import judgement_text, read_judgement, reversed_judgement
from domain.ranking.pairwise.network import entered_questions, network_questions
from domain.ranking.tables import INFLUENCES, DirectInfluence
from domain.ranking.wording import influence_question, mode_name

START, RATINGS_SHEET, PAIRS_SHEET, INFLUENCE_SHEET, SCALES_SHEET = (
    "Start",
    "Ratings",
    "Comparisons",
    "Influence",
    "Scales",
)
EXPERT, ANSWER = "Expert", "Answer"
PAIR_HEADINGS = ("Question", ANSWER, "With respect to", "Kind", "First", "Second")
INFLUENCE_HEADINGS = ("Question", ANSWER, "Failure mode", "Brings on")
MOST_INFLUENCE_MODES = 20  # 380 questions


def open_questions(project: Project) -> list[Question]:
    settled = entered_questions(project)
    return [RISK_FACTORS, *(question for question in network_questions(project) if question not in settled)]


def pair_rows(project: Project, expert: str) -> list[tuple[str | None, ...]]:
    """Each comparison in the kind that it already has, else crisp, with the expert's answers so far."""
    rows: list[tuple[str | None, ...]] = []
    for question in open_questions(project):
        kind = next(iter(kinds_answered(project, question)), "crisp")
        given = {answer.pair: answer.text for answer in answers(project, question, kind, expert)}
        for first, second in combinations(range(len(question.items)), 2):
            text = given.get((first, second)) or _reversed(kind, given.get((second, first)))
            names = question.about, kind, question.items[first], question.items[second]
            rows.append((question.wording(first, second), text, *names))
    return rows


def _reversed(kind: str, text: str | None) -> str | None:
    try:
        return judgement_text(kind, reversed_judgement(kind, read_judgement(kind, text or "")))
    except ValueError:
        return None


def influence_rows(project: Project, expert: str) -> list[tuple[str | float | None, ...]]:
    """Every pair of the modes that the Influences sheet names; of many modes, only the pairs that it lists."""
    table, fmea = project[INFLUENCES], project[FMEA]
    names = {
        key: mode_name(fmea, row)
        for key in (*table[DirectInfluence.source], *table[DirectInfluence.target])
        if key and (row := fmea.find(key)) is not None
    }
    listed = dict.fromkeys((row.source or "", row.target or "") for row in table.records)
    pairs = (
        permutations(names, 2) if len(names) <= MOST_INFLUENCE_MODES else (p for p in listed if names.keys() >= set(p))
    )
    given = {(row.source, row.target): row.strength for row in table.records if row.expert == expert}
    return [(influence_question(names[a], names[b]), given.get((a, b)), a, b) for a, b in pairs]
