"""What each FMEA score means."""

import tomllib
from functools import cache

from domain.core.columns import Column, Kind
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import SCALE_TOP, SCORES
from resources import ROOT

SCORE_WORDING = TableSpec(
    "score_wording",
    "Score wording",
    (
        Column("score", "Score", Kind.INTEGER, minimum=1, maximum=10, required=True),
        *(Column(factor, factor.capitalize(), width=44) for factor in SCORES),
    ),
    key="score",
    help="The built-in wording is in use. Type your plant's own here, or start from a copy of the built-in one.",
)


@cache
def _built_in() -> dict[str, list[str]]:
    return tomllib.loads((ROOT / "scales.toml").read_text(encoding="utf-8"))


def wording(project: Project) -> Table:
    """A row for each score: the project's own words, else the built-in ones, which fit a 1-10 scale only."""
    own, top = project[SCORE_WORDING], project.setting_or_default(SCALE_TOP)

    def words(factor: str, score: int) -> str | None:
        row = own.find(score)
        entered = None if row is None else own[factor][row]
        return entered or (_built_in()[factor][score - 1] if top == 10 else None)

    scores = range(1, top + 1)
    return Table(SCORE_WORDING, {"score": scores, **{f: [words(f, score) for score in scores] for f in SCORES}})


def with_full_wording(project: Project) -> Project:
    """The built-in wording copied in wherever the project has none, ready to be edited."""
    own, full = project[SCORE_WORDING], wording(project)
    own = own.appended(Table(SCORE_WORDING, {"score": [score for score in full["score"] if own.find(score) is None]}))
    changes = {(own.cells("score").row_of[row["score"]], f): row[f] for row in full.rows() for f in SCORES}
    return project.with_tables(own.with_cells(changes))
