"""File names that every system takes."""

import re

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³]) *(\..*)?", re.IGNORECASE | re.DOTALL)
_LONGEST = 120


def is_device_name(name: str) -> bool:
    """On Windows, what is written to NUL.xlsx or con.pdf goes to a device, and no file is made."""
    return _DEVICE.fullmatch(name) is not None


def file_name_for(title: str) -> str:
    """The nearest name, without its ending, to a title such as “How sure is it?”."""
    name = " ".join(_FORBIDDEN.sub(" ", title).split())[:_LONGEST].strip(". ") or "export"
    return f"_{name}" if is_device_name(name) else name
