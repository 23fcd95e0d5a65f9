"""Replacing a file so that, whatever happens, it is either the old one or the whole new one."""

import errno
import glob
import os
import shutil
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import IO
from uuid import uuid4

from domain.core.errors import InputError
from domain.text.translation import tr
from domain.workbook.file_names import is_device_name, refusal_on_windows

_DRAFT, _TURN = ".saving", ".turn"
_ABANDONED_AFTER_S = 3600  # a younger draft may be that of a save that is going on
_LONGEST_TURN_S = 10.0  # a marker that stands for longer was left by a crash
_PAUSES_S = (0, 0.05, 0.15, 0.3, 0.5)  # on Windows, a virus scanner or a sync program holds a new file for a moment


class CannotWrite(InputError):
    """The disk is full, the folder is gone, or the file is read-only."""


class FileLocked(InputError):
    """Another program has the file open."""


def lock_file(path: Path) -> Path | None:
    """The marker that Excel or LibreOffice leaves beside a file that it has open."""
    names = (path, Path(os.path.realpath(path)))  # it may have been opened through a link, or by its real name
    markers = (each.with_name(form.format(each.name)) for each in names for form in ("~${}", ".~lock.{}#"))
    return next((marker for marker in markers if os.path.exists(marker)), None)


def free_sibling(path: Path, word: str) -> Path:
    """A name such as plant.original.xlsx that no file has yet."""
    names = (f"{path.stem}.{word}{'' if number == 1 else f'-{number}'}{path.suffix}" for number in count(1))
    return next(path.with_name(name) for name in names if not path.with_name(name).exists())


@contextmanager
def replacing(path: Path, like: Path | None = None) -> Iterator[IO[bytes]]:
    """A draft beside `path`, to write and read back. It replaces `path` if the block ends without an error."""
    with drafting(path, like) as draft:
        yield draft.file
        draft.put_in_place()


@dataclass(frozen=True)
class Draft:
    file: IO[bytes]
    name: Path
    target: Path

    def put_in_place(self, target: Path | None = None) -> None:
        if not self.file.closed:
            flush(self.file)
            self.file.close()
        _replace(self.name, target or self.target)


@contextmanager
def drafting(path: Path, like: Path | None = None) -> Iterator[Draft]:
    """A draft beside `path`, which is deleted unless it is put in place.

    It gets the permissions of `like`, or else of the file that it replaces.
    """
    if sys.platform == "win32" and is_device_name(path.name):
        raise CannotWrite(tr("{path} was not saved: Windows keeps that name for a device", path=path))
    # Checked first, since Windows would write "plan:2027.pdf" as a hidden stream of the file "plan".
    if ":" in path.name and (refusal := refusal_on_windows(path)):
        raise CannotWrite(tr("{path} was not saved: {cause}", path=path, cause=refusal))
    path = Path(os.path.realpath(path))
    prefix = f".{path.name[:60]}."
    draft = path.with_name(f"{prefix}{uuid4().hex[:8]}{_DRAFT}")
    try:
        _check_replaceable(path)
        for other in path.parent.glob(f"{glob.escape(prefix)}{'?' * 8}{_DRAFT}"):
            with suppress(OSError):
                if time.time() - other.stat().st_mtime > _ABANDONED_AFTER_S:
                    other.unlink()
        with draft.open("x+b") as file:
            with suppress(OSError):  # the file may be new, and some shared drives have no permissions
                shutil.copymode(like or path, draft)
            yield Draft(file, draft, path)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise CannotWrite(tr("{path} was not saved: the disk is full", path=path)) from None
        cause = refusal_on_windows(path) or refusal_on_windows(draft) or error.strerror or error
        raise CannotWrite(tr("{path} was not saved: {cause}", path=path, cause=cause)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def sole_saver(path: Path) -> Iterator[None]:
    """Lets one program at a time check and replace the file. A marker works on shared drives, where locks do not."""
    path = Path(os.path.realpath(path))
    marker = path.with_name(f".{path.name[:60]}{_TURN}")
    seen, since, pauses = None, time.monotonic(), iter(_PAUSES_S)
    while True:
        try:
            marker.touch(exist_ok=False)
            break
        except FileExistsError:
            time.sleep(0.01)
        except PermissionError:
            # Windows says this while the last saver's marker is being deleted.
            if (pause := next(pauses, None)) is None:
                raise
            time.sleep(pause)
            continue
        with suppress(FileNotFoundError):
            # Timed here, since another machine's clock may have stamped it.
            if (stamp := marker.stat().st_mtime_ns) != seen:
                seen, since = stamp, time.monotonic()
            elif time.monotonic() - since > _LONGEST_TURN_S:
                marker.unlink()
    try:
        yield
    finally:
        with suppress(OSError):
            marker.unlink()


def flush(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())


def write_whole(path: Path, data: bytes, like: Path | None = None) -> None:
    with replacing(path, like) as file:
        file.write(data)


def _check_replaceable(path: Path) -> None:
    if not path.parent.is_dir():
        raise CannotWrite(tr("{path} was not saved: the folder {parent} does not exist", path=path, parent=path.parent))
    if path.is_dir():
        raise CannotWrite(tr("{path} was not saved: it is a folder", path=path))
    if path.exists() and not path.is_file():
        raise CannotWrite(tr("{path} was not saved: it is not an ordinary file", path=path))
    # A rename would get past a read-only mark, which is there to prevent just this.
    if path.exists() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise CannotWrite(tr("{path} was not saved: it is read-only", path=path))


def _replace(draft: Path, path: Path) -> None:
    for pause in _PAUSES_S:
        time.sleep(pause)
        with suppress(PermissionError):
            os.replace(draft, path)
            break
    else:
        raise FileLocked(
            tr("{path} was not saved: another program has it open. Close it there and try again", path=path)
        )
    with suppress(OSError):  # Windows cannot open a folder, and need not
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
