"""The words for each score, as the team and the printed FMEA see them."""

import tomllib
from functools import cache

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.occurrence import frequencies, how_often
from domain.fmea.scales import SCORE_WORDING, Score, entered_scores
from domain.fmea.studies import scale_tops
from domain.text.translation import tr
from resources import ROOT


@cache
def _built_in() -> dict[str, list[str]]:
    return tomllib.loads((ROOT / "scales.toml").read_text(encoding="utf-8"))


def usual_wording(project: Project, study: str | None) -> dict[str, list[str | None]]:
    """By factor and score. The built-in words fit a 1-10 scale only, and those of O only the built-in frequencies."""
    tops, scale = dict(zip(_built_in(), scale_tops(project, study), strict=True)), frequencies(project, study)
    words: dict[str, list[str | None]] = {name: [*_built_in()[name]] if top == 10 else [] for name, top in tops.items()}
    if scale.is_entered:
        words[Score.occurrence.name] = [tr("About {how_often}", how_often=how_often(hours)) for hours in scale.hours]
    elif scale.top != 10:
        words[Score.occurrence.name] = [tr("Taken as {how_often}", how_often=how_often(hours)) for hours in scale.hours]
    return {name: texts + [None] * (max(tops.values()) - len(texts)) for name, texts in words.items()}


def wording(project: Project, study: str | None = None) -> Table[Score]:
    """A row for each score: the FMEA's own words, else the usual ones."""
    own, rows, usual = project[SCORE_WORDING], entered_scores(project, study), usual_wording(project, study)

    def described(score: int) -> Score:
        entered = own.record(rows[score]) if score in rows else Score(score=score)
        return entered.but(**{name: vars(entered)[name] or texts[score - 1] for name, texts in usual.items()})

    return SCORE_WORDING.holding(described(score) for score in range(1, max(scale_tops(project, study)) + 1))
