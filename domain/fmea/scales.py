"""What each FMEA score means."""

from collections.abc import Mapping

from domain.core.columns import LONG_TIME
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.fmea.studies import MAIN
from domain.fmea.worksheet import LARGEST_SCALE, LONGEST_H, Cause


class Score(Row):
    score: Cell[int] = cell("Score", minimum=1, maximum=LARGEST_SCALE, required=True)
    severity: Cell[str] = cell("Severity", width=44)
    occurrence: Cell[str] = cell("Occurrence", width=44)
    detection: Cell[str] = cell("Detection", width=44)
    once_in_h: Cell[float] = cell(
        "O means once in", LONG_TIME, minimum=0.01, maximum=LONGEST_H, help="The time between failures on one asset"
    )
    study: Cell[str] = like(Cause.study)


SCORE_WORDING = TableSpec.of(
    Score,
    "score_wording",
    "Score wording",
    help="The built-in wording is in use. Type your plant's own over it.",
)


def entered_scores(project: Project, study: str | None) -> dict[int, int]:
    """The row of the wording table for each score that this FMEA has described."""
    table = project[SCORE_WORDING]
    rows = reversed(list(enumerate(zip(table[Score.score], table[Score.study], strict=True))))
    return {score: row for row, (score, name) in rows if score and (name or MAIN) == (study or MAIN)}


def set_scale(project: Project, study: str, changes: Mapping[tuple[int, str], object]) -> Project:
    """By score and column."""
    table, rows = project[SCORE_WORDING], entered_scores(project, study)
    new = sorted({score for score, _ in changes} - rows.keys())
    added = SCORE_WORDING.holding(Score(score=score, study=None if study == MAIN else study) for score in new)
    rows = entered_scores(project := project.with_tables(table.appended(added)), study)
    return set_cells(project, SCORE_WORDING, {(rows[score], name): raw for (score, name), raw in changes.items()})
