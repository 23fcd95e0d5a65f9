"""Opening and saving a project."""

import os
from collections.abc import Collection, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.text.translation import tr
from domain.workbook.disk import CannotWrite, Draft, FileLocked, drafting, flush, free_sibling, lock_file, sole_saver
from domain.workbook.limits import read_bytes
from domain.workbook.notices import opening_warnings
from domain.workbook.reader import Contents, read_workbook
from domain.workbook.schema import Schema
from domain.workbook.writer import NotReadBack, Writer
from domain.workbook.xlsx.package import Damaged, Package


class FileChanged(InputError):
    """The file is no longer the one that was opened."""


class NewerFormat(InputError):
    """The file comes from a newer version, and is never overwritten."""


class WouldLose(InputError):
    """Some of what the user added in a spreadsheet program cannot be kept."""

    def __init__(self, losses: Sequence[str]) -> None:
        super().__init__(tr("Saving would lose: {losses}", losses="; ".join(losses)))
        self.losses = losses


def own_schema() -> Schema:
    """The one import against the subjects' order: `ProjectFile.open(path)` is public, and takes no schema."""
    from domain.catalog import SCHEMA

    return SCHEMA


@dataclass(frozen=True)
class ProjectFile:
    """A workbook as it was last opened or saved. Without contents, the place for one that is not written yet."""

    path: Path
    contents: Contents | None = None
    warnings: Sequence[str] = ()  # from that opening or save

    @classmethod
    def open(cls, path: Path | str, progress: Progress | None = None) -> "ProjectFile":
        path = Path(path)
        contents = read_workbook(Package(read_bytes(path), str(path)), own_schema(), progress or Progress())
        return cls(path.absolute(), contents, opening_warnings(contents))

    @classmethod
    def open_or_new(cls, path: Path | str, progress: Progress | None = None) -> "ProjectFile":
        path = Path(path)
        return cls.open(path, progress) if os.path.isfile(path) and os.path.getsize(path) else cls(path.absolute())

    @property
    def project(self) -> Project:
        return self.contents.project if self.contents else Project()

    def changed_on_disk(self) -> bool:
        """A file that is gone has not changed: saving it again loses nothing."""
        return _present(self.path) not in (b"", self.contents.package.data if self.contents else b"")

    def save(
        self,
        project: Project,
        progress: Progress | None = None,
        path: Path | str | None = None,
        despite: Collection[type[InputError]] = (WouldLose,),
    ) -> "ProjectFile":
        """Write the project to this file, or to a copy of it at `path`, and return the file as it then is.

        FileLocked, FileChanged and WouldLose stop the save unless listed in `despite`. What it then replaces is kept.
        """
        progress = progress or Progress()
        target = Path(path).absolute() if path else self.path
        self._check_name(target)
        self._check_target(target, despite)
        for origin in (self.contents, None):  # the project matters more than additions that stand in its way
            try:
                return self._save(project, origin, target, despite, progress)
            except (NotReadBack, Damaged) as error:
                fault = error
        raise CannotWrite(
            tr("{target} was not saved, as the copy did not check out. {fault}", target=target, fault=fault)
        )

    def _save(
        self, project: Project, origin: Contents | None, target: Path, despite: Collection[type], progress: Progress
    ) -> "ProjectFile":
        writer = Writer(project, own_schema(), origin, progress.part(0, 0.5))
        losses = (
            writer.losses if origin is self.contents else [tr("all formatting, formulas and sheets added to the file")]
        )
        if losses and WouldLose not in despite:
            raise WouldLose(losses)
        with drafting(target) as draft:
            writer.write(draft.file, progress)
            flush(draft.file)
            draft.file.seek(0)
            contents = writer.read_back(Package(draft.file.read(), str(target)), progress.part(0.5, 1))
            progress.check()
            warnings = self._put_in_place(draft, target, losses, despite)
        return ProjectFile(target, contents, warnings)

    def _put_in_place(self, draft: Draft, target: Path, losses: Sequence[str], despite: Collection[type]) -> list[str]:
        """The copies of what is replaced are drafts too until it has been, so a save that fails changes no file."""
        with sole_saver(target), ExitStack() as drafts:
            self._check_target(target, despite)  # writing takes a while, and the file may have changed meanwhile
            previous = _present(target)
            opened = self.contents.package.data if self.contents and self._is_at(target) else b""
            # The backup lasts until the next save, so what exists nowhere else gets a name of its own.
            copies, warnings = {}, []
            if previous and previous != opened:
                copies[kept := free_sibling(target, "replaced")] = previous
                warnings.append(tr("The file that was replaced is kept as {name}.", name=kept.name))
            elif previous:
                copies[backup_path(target)] = previous
            if losses:
                kept = free_sibling(target, "original") if opened else self.path
                if opened:
                    copies[kept] = opened
                warnings += [
                    tr("Not kept: {loss}. The original is {name}.", loss=loss, name=kept.name) for loss in losses
                ]
            staged = {path: drafts.enter_context(drafting(path, like=target)) for path in copies}
            for path, copy in staged.items():
                copy.file.write(copies[path])
                flush(copy.file)
            draft.put_in_place()
            for path, copy in staged.items():
                warnings += _keep_copy(copy, path)
        return warnings

    def _is_at(self, target: Path) -> bool:
        return os.path.realpath(target) == os.path.realpath(self.path) or _is_same_file(target, self.path)

    def _check_name(self, target: Path) -> None:
        has_macros = self.contents is not None and self.path.suffix.casefold() == ".xlsm"
        suffix = ".xlsm" if has_macros else ".xlsx"
        if target.suffix.casefold() not in (suffix, "") and not (self.contents and self._is_at(target)):
            raise CannotWrite(
                tr(
                    "{target} was not saved: a project is an Excel workbook, so its name ends in {suffix}",
                    target=target,
                    suffix=suffix,
                )
            )

    def _check_target(self, target: Path, despite: Collection[type]) -> None:
        changed = self._is_at(target) and self.changed_on_disk()
        present = self.contents if self._is_at(target) and not changed else _contents_at(target)
        if present and present.is_newer:
            raise NewerFormat(
                tr("{target} comes from a newer version of Millwright, so it is not overwritten", target=target)
            )
        if FileLocked not in despite and (marker := lock_file(target)):
            raise FileLocked(
                tr(
                    "{target} was not saved: it is open in Excel or LibreOffice. Close it there and try again. "
                    "If it is not open, delete the leftover file {name} beside it",
                    target=target,
                    name=marker.name,
                )
            )
        if changed and FileChanged not in despite:
            raise FileChanged(
                tr("{target} was not saved: another program has changed it since it was opened", target=target)
            )


def _keep_copy(copy: Draft, path: Path) -> list[str]:
    """Windows cannot replace a backup that is open in Excel, and that must not stop a save."""
    with suppress(FileLocked):
        if not lock_file(path):
            copy.put_in_place()
            return []
    copy.put_in_place(other := free_sibling(path, "new"))
    return [
        tr(
            "{name} is open in another program, so the previous version is kept as {other}.",
            name=path.name,
            other=other.name,
        )
    ]


def backup_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}.backup{path.suffix}")


def _is_same_file(first: Path, second: Path) -> bool:
    """On Windows and macOS, names that differ in case are one file."""
    with suppress(OSError):
        return first.samefile(second)
    return False


def _present(path: Path) -> bytes:
    try:
        return path.read_bytes() if os.path.isfile(path) else b""
    except OSError as error:
        raise FileLocked(
            tr(
                "{path} cannot be read, so another program may have it open: {strerror}",
                path=path,
                strerror=error.strerror,
            )
        ) from None


def _contents_at(path: Path) -> Contents | None:
    with suppress(InputError):
        return ProjectFile.open(path).contents
    return None


def open_project(path: Path | str, progress: Progress | None = None) -> Project:
    return ProjectFile.open(path, progress).project


def save_project(project: Project, path: Path | str, progress: Progress | None = None) -> Sequence[str]:
    """Save over whichever project is at `path` now, and return warnings. A file that is no project is refused.

    To edit a project, use one ProjectFile to open and save: it notices a change made to the file in between.
    """
    return ProjectFile.open_or_new(path).save(project, progress).warnings
