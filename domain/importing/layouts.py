"""Remembering the choices made for a layout of file, so that its next export needs none."""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.user_folder import user_folder
from domain.importing.choices import ANSWERS, Aspect, Choices
from domain.importing.draft import Draft
from domain.importing.fields import TARGETS
from domain.importing.finding.sheets import find_table, first_rows
from domain.importing.reading.sheet import SourceFile
from domain.plant.logbook import KINDS
from domain.text.folding import phrase_of
from domain.text.translation import tr
from domain.workbook.disk import write_whole

_SWITCHES = ("merge_names", "drop_duplicates", "drop_cancelled", "one_per_order")


def _path(file: SourceFile, kind: str) -> Path:
    """A layout is known by the headers that detection finds, before the user has changed anything."""
    table = find_table(first_rows(file), Choices(kind), Progress())
    block = table.blocks[0]
    headers = sorted(phrase_of(" ".join(parts)) for parts in block.headers.values()) or [str(len(table.columns))]
    return user_folder() / "layouts" / f"{kind}-{hashlib.sha256('|'.join(headers).encode()).hexdigest()[:20]}.json"


def remember(draft: Draft) -> None:
    """A folder that cannot be written to costs the next import some clicks, and must not stop this one."""
    choices = draft.choices
    # Importing accepts the doubtful columns, which need not be asked about again.
    accepted = {name: [column.label for column in draft.proposal.of(name)] for name in TARGETS[choices.kind].fields}
    saved = {
        "sheets": choices.sheets,
        "header_row": choices.header_row,
        "header_height": choices.header_height,
        "fields": accepted if draft.proposal.doubts else dict(choices.fields),
        "skipped": choices.skipped,
        "answers": dict(choices.answers),
        "usual": {**choices.usual, **{decision.key: decision.answer for decision in draft.decisions}},
        "kinds": {**choices.kinds, **{code.code: code.kind for code in draft.built.codes if not code.sure}},
        "renames": dict(draft.renames),
        **{name: getattr(choices, name) for name in _SWITCHES},
    }
    with suppress(OSError, InputError):
        path = _path(draft.source.file, choices.kind)
        path.parent.mkdir(exist_ok=True)
        write_whole(path, json.dumps(saved, indent=1).encode())


def forget(file: SourceFile, kind: str) -> None:
    with suppress(OSError, InputError):
        _path(file, kind).unlink()


def recalled(file: SourceFile, kind: str) -> Choices | None:
    """None for a new layout, and for one whose note is damaged."""
    try:
        saved = json.loads(_path(file, kind).read_text(encoding="utf-8"))
        names = {sheet.name for sheet in file.sheets}
        return Choices(
            kind,
            sheets=tuple(saved["sheets"]) if names.issuperset(saved["sheets"]) else (),
            header_row=saved["header_row"] and int(saved["header_row"]),
            header_height=saved["header_height"] and int(saved["header_height"]),
            fields={name: tuple(labels) for name, labels in saved["fields"].items() if name in TARGETS[kind].fields},
            skipped=tuple(saved["skipped"]),
            answers=_valid(saved["answers"]),
            usual=_valid(saved["usual"]),
            kinds={code: job for code, job in saved["kinds"].items() if job in KINDS},
            renames=dict(saved["renames"]),
            merge_names=bool(saved["merge_names"]),
            drop_duplicates=bool(saved["drop_duplicates"]),
            drop_cancelled=bool(saved["drop_cancelled"]),
            one_per_order=bool(saved["one_per_order"]),
            force=True,
        )
    except (OSError, InputError, ValueError, KeyError, TypeError, AttributeError):
        return None


def recalled_for(file: SourceFile) -> Choices | None:
    """For whichever kind this layout was imported as."""
    kinds = {path.name.partition("-")[0] for path in (user_folder() / "layouts").glob("*.json")}
    return next(filter(None, (recalled(file, kind) for kind in TARGETS if kind in kinds)), None)


def _valid(answers: dict[str, str]) -> dict[str, str]:
    return {key: answer for key, answer in answers.items() if answer in ANSWERS[Aspect(key.partition(":")[0])]}


def with_remembered(file: SourceFile, choices: Choices) -> Choices:
    """The remembered choices, under those that are given."""
    earlier = recalled(file, choices.kind)
    if earlier is None:
        raise InputError(
            tr("No choices are remembered for the layout of {file}. Import it once in the window", file=file.name)
        )
    blank, given = vars(Choices(choices.kind)), dict[str, Any]()
    for name, value in vars(choices).items():
        if value != blank[name]:
            given[name] = {**getattr(earlier, name), **value} if isinstance(value, dict) else value
    return replace(earlier, **given)
