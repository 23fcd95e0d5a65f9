"""Unsaved edits, kept on disk so that they survive a crash.

A journal is a folder with a copy of the workbook as it was last saved, and a file of changes, one to a line.
A line that holds only the end mark closes each edit, so an edit that a crash cut short is left out whole.
"""

import json
import shutil
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import IO
from uuid import uuid4

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.user_folder import user_folder
from domain.text.translation import tr
from domain.workbook.differences import Change, Replay, changes, from_json, to_json
from domain.workbook.disk import flush, replacing, write_whole
from domain.workbook.files import ProjectFile, own_schema
from domain.workbook.limits import read_bytes
from domain.workbook.reader import read_workbook
from domain.workbook.xlsx.package import Package

_BASE, _EDITS = "saved.xlsx", "edits.jsonl"
_END_MARK = b"[]\n"
_COMPACT_FROM_BYTES = 20_000_000


def recovery_folder() -> Path:
    folder = user_folder() / "recovery"
    folder.mkdir(exist_ok=True)
    return folder


class Journal:
    """One thread at a time may record, and another may close it meanwhile."""

    def __init__(self, file: ProjectFile | None) -> None:
        self.folder = recovery_folder() / uuid4().hex
        self._file = file
        self._recorded: Project | None = None
        self._limit = _COMPACT_FROM_BYTES
        self._closed = False

    def close(self) -> None:
        self._closed = True
        discard(self.folder)

    def record(self, project: Project) -> None:
        try:
            self._append(project)
        except (OSError, InputError):
            if not self._closed:
                raise
        finally:
            if self._closed:
                discard(self.folder)

    def _append(self, project: Project) -> None:
        # If this write fails part-way, the next one starts afresh.
        recorded, self._recorded, edits = self._recorded, None, self.folder / _EDITS
        if recorded is None or not edits.exists() or edits.stat().st_size > self._limit:
            self._start(project)
        else:
            with edits.open("ab") as stream:
                _write_edit(stream, recorded, project)
                flush(stream)
        self._recorded = project

    def _start(self, project: Project) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        file = self._file
        if file and file.contents and not (self.folder / _BASE).exists():
            write_whole(self.folder / _BASE, file.contents.package.data)
        with replacing(self.folder / _EDITS) as stream:
            stream.write(json.dumps({"path": str(file.path) if file else None}).encode() + b"\n")
            _write_edit(stream, file.project if file else Project(), project)
            self._limit = _COMPACT_FROM_BYTES + 2 * stream.tell()


def _write_edit(stream: IO[bytes], old: Project, new: Project) -> None:
    for change in changes(old, new):
        stream.write(json.dumps(change, default=to_json, separators=(",", ":")).encode() + b"\n")
    stream.write(_END_MARK)


def discard(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


@dataclass(frozen=True)
class Leftover:
    """A journal found on disk."""

    folder: Path
    path: Path | None  # of the project; None if it was never saved
    written: datetime

    @classmethod
    def at(cls, folder: Path) -> "Leftover | None":
        """None if the folder holds no edit."""
        try:
            with (folder / _EDITS).open("rb") as stream:
                path = json.loads(stream.readline())["path"]
            written = datetime.fromtimestamp((folder / _EDITS).stat().st_mtime)
        except (OSError, ValueError, KeyError):
            return None
        return cls(folder, Path(path) if path else None, written)

    def recover(self, progress: Progress) -> tuple[ProjectFile | None, Project]:
        """The file as it was when the edits began, and the project with them."""
        file = None
        if self.path:
            base = self.folder / _BASE
            file = ProjectFile(self.path, read_workbook(Package(read_bytes(base), str(base)), own_schema(), progress))
        replay = Replay(file.project if file else Project(), own_schema().tables)
        try:
            with (self.folder / _EDITS).open("rb") as stream:
                stream.readline()
                _replay(stream, replay, progress)
            return file, replay.project()
        except (OSError, ValueError, KeyError):
            raise InputError(
                tr("The unsaved edits in {folder} cannot be read by this version", folder=self.folder)
            ) from None


def _replay(stream: IO[bytes], replay: Replay, progress: Progress) -> None:
    pending: list[Change] = []
    for line in stream:
        progress.check()
        if line == _END_MARK:
            for change in pending:
                replay.apply(change)
            pending.clear()
            continue
        try:
            pending.append(json.loads(line, object_hook=from_json))
        except ValueError:
            return  # the crash came in the middle of this line


def journal_folders() -> list[Path]:
    """Newest first. Some may belong to windows that are open."""
    folders = [folder for folder in recovery_folder().iterdir() if folder.is_dir()]
    leftovers = {folder: Leftover.at(folder) for folder in folders}
    return sorted(folders, key=lambda f: found.written if (found := leftovers[f]) else datetime.min, reverse=True)
