"""The projects that were last opened or saved."""

import json
import os
from contextlib import suppress
from pathlib import Path

from domain.core.errors import InputError
from domain.core.user_folder import user_folder
from domain.workbook.disk import write_whole

_MOST = 10


def _listed() -> list[str]:
    try:
        names = json.loads((user_folder() / "recent.json").read_bytes())
    except (OSError, ValueError):
        return []
    return [name for name in names if isinstance(name, str)] if isinstance(names, list) else []


def recent_projects() -> list[Path]:
    """Newest first. One on a drive that is not connected is hidden, not forgotten."""
    return [Path(name) for name in _listed() if os.path.isfile(name)]


def remember(path: Path) -> None:
    names = list(dict.fromkeys([os.path.abspath(path), *_listed()]))[:_MOST]
    with suppress(InputError, OSError):  # the list is a convenience, and no reason to fail a save
        write_whole(user_folder() / "recent.json", json.dumps(names).encode())
