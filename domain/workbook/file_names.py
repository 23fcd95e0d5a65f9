"""File names that every system takes, and why Windows refuses a file."""

import os
import re
import sys
from pathlib import Path

from domain.text.translation import tr

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³]) *(\..*)?", re.IGNORECASE | re.DOTALL)
_LONGEST = 120
_LONGEST_PATH = 259  # unless an administrator has allowed more


def is_device_name(name: str) -> bool:
    """On Windows, what is written to NUL.xlsx or con.pdf goes to a device, and no file is made."""
    return _DEVICE.fullmatch(name) is not None


def file_name_for(title: str) -> str:
    """The nearest name, without its ending, to a title such as “How sure is it?”."""
    name = " ".join(_FORBIDDEN.sub(" ", title).split())[:_LONGEST].strip(". ") or "export"
    return f"_{name}" if is_device_name(name) else name


def refusal_on_windows(path: Path) -> str | None:
    """Why this path has failed, if it is for its form. Windows itself only says "not found" or "invalid argument"."""
    if sys.platform != "win32":
        return None
    if sign := _FORBIDDEN.search(path.name):
        return tr("Windows does not allow “{sign}” in a file's name", sign=sign[0])
    if len(os.path.abspath(path)) > _LONGEST_PATH:
        return tr("the path is too long for Windows. Use a shorter name, or a folder that lies less deep")
    return None
