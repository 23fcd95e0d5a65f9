"""An import from end to end, and its account in words."""

from collections import Counter
from pathlib import Path

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.settings import Formats
from domain.importing.choices import Choices
from domain.importing.draft import make_draft
from domain.importing.fields import TARGETS
from domain.importing.finding.sheets import find_table
from domain.importing.mapping.proposal import propose
from domain.importing.notes import Topic
from domain.importing.outcome import Outcome, apply_draft
from domain.importing.reading.sheet import SourceFile
from domain.importing.reading.source import read_file
from domain.text.wording import counted

_COUNTED = (Topic.BAD_CELL, Topic.MISSING, Topic.WRONG_RPN, Topic.FUTURE, Topic.DUPLICATE, Topic.CANCELLED)


def import_file(project: Project, path: Path, choices: Choices, progress: Progress | None = None) -> Outcome:
    progress = progress or Progress()
    return import_source(project, read_file(path, progress.part(0, 0.5)), choices, progress.part(0.5, 1))


def import_source(project: Project, file: SourceFile, choices: Choices, progress: Progress) -> Outcome:
    table = find_table(file, choices, progress.part(0, 0.4))
    return apply_draft(project, make_draft(table, propose(table, choices), choices, project, progress.part(0.4, 1)))


def tally(outcome: Outcome) -> dict[str, int]:
    """Every source row is one of added, updated, already there or left out."""
    topics = [note.topic for note in outcome.notes]
    left_out = topics.count(Topic.LEFT_OUT)
    return {
        "rows_read": len(outcome.draft.table) + left_out,
        "added": outcome.added,
        "updated": outcome.updated,
        "already_there": outcome.unchanged,
        "left_out": left_out,
        "flagged_cells": topics.count(Topic.BAD_CELL),
        "duplicates": topics.count(Topic.DUPLICATE),
        "new_assets": len(outcome.new_assets),
    }


def headline(outcome: Outcome, verb: str = "added") -> str:
    draft, counts = outcome.draft, tally(outcome)
    text = f"{counted(outcome.added, 'row')} {verb} to the {TARGETS[draft.choices.kind].title}"
    if draft.choices.kind == "logbook" and (starts := [start for start in draft.table["start"] if start]):
        day = Formats.of(outcome.project).day
        assets = counted(len(set(draft.table["asset"]) - {None}), "asset")
        text += f" ({assets}, {day(min(starts))} to {day(max(starts))})"
    others = {"updated": "updated", "already_there": "already there", "left_out": "left out"}
    return ", ".join([text, *(f"{counts[name]:,} {label}" for name, label in others.items() if counts[name])]) + "."


def particulars(outcome: Outcome) -> str:
    """The figures by which a misreading shows at a glance."""
    table, formats = outcome.draft.table, Formats.of(outcome.project)
    found = []
    if outcome.draft.choices.kind == "logbook":
        found.append(counted(table["kind"].count("failure"), "failure"))
        if hours := sum(filter(None, table["duration_h"])):
            found.append(f"{hours:,.1f} h in all")
        if cost := sum(filter(None, table["cost"])):
            found.append(f"costs of {formats.money(cost)}")
    elif outcome.draft.choices.kind == "life":
        found.append(counted(table["failed"].count(False), "suspension"))
    topics = Counter(note.topic for note in outcome.notes)
    found += [counted(topics[topic], topic.value) for topic in _COUNTED if topics[topic]]
    return "  ·  ".join(found)
