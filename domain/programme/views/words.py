"""A line of the audit in the planner's words."""

from domain.core.project import Project
from domain.plant.register import asset_types
from domain.programme.advice.lines import AUDIT, Line
from domain.programme.advice.reasons import Measure
from domain.programme.intervals import every_words
from domain.programme.model import Task
from domain.text.translation import phrase, tr

_ROOM_FOR_NAMES = 16
VERDICT_WORDS = {
    "keep": phrase("Keep"),
    "shorten": phrase("Shorten"),
    "stretch": phrase("Stretch"),
    "drop": phrase("Drop"),
    "add": phrase("Add"),
}
PROPOSER_WORDS = {
    AUDIT: phrase("Audit"),
    "policy": phrase("Policies"),
    "intervals": phrase("Interval trade-off"),
    "chart-design": phrase("Control chart"),
    "fmea": phrase("FMEA action"),
}


def verdict_words(line: Line) -> str:
    if line.verdict == "keep" and line.is_change:
        return tr("Revise")
    if line.is_trial:
        return tr("Try")
    return tr(VERDICT_WORDS[line.verdict])


def where_words(project: Project, line: Line) -> str:
    assets = list(dict.fromkeys(each.task.asset for each in line.advice))
    names = ", ".join(asset or "" for asset in assets[:3])
    if len(assets) == 1 or (len(assets) <= 3 and len(names) <= _ROOM_FOR_NAMES):
        return names
    return tr("{type} × {count:,}", type=asset_types(project).get(assets[0] or "", ""), count=len(assets))


def how_often(task: Task | None) -> str:
    if task is None:
        return tr("not done")
    if task.interval_h is None:
        return tr("as the plan finds best")
    return every_words(task.interval_h)


def sureness(line: Line) -> str:
    if not line.is_priced:
        return tr("unproven") if line.is_change else tr("not judged")
    if (chance := line.chance) is None:
        return tr("as entered") if line.is_change else ""
    return tr("> 99 %") if chance > 0.99 else tr("{percent:.0f} %", percent=100 * chance)


def band_words(band: tuple[float, float] | None, amount: Measure) -> str:
    if band is None or band[0] == band[1]:
        return ""
    return tr("{low} to {high}", low=amount(band[0]), high=amount(band[1]))
