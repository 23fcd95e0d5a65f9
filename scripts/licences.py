"""Copy the licence texts of all that the program ships with into a folder. scripts/bundle.py runs it."""

import re
import shutil
import sys
import sysconfig
import tomllib
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
_NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# Some wheels name these licences without carrying their texts. Debian and its relatives have them here.
_COMMON = [Path("/usr/share/common-licenses", name) for name in ("LGPL-3", "GPL-3", "LGPL-2.1", "Apache-2.0")]


def shipped() -> list[Distribution]:
    """The program's dependencies, and theirs."""
    waiting = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    found: dict[str, Distribution] = {}
    while waiting:
        requirement = Requirement(waiting.pop())
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            if package.name not in found:
                found[package.name] = package
                waiting += package.requires or []
    return list(found.values())


def gather(folder: Path) -> None:
    texts = {"Millwright.txt": ROOT / "LICENSE", "README.md": ROOT / "docs" / "notices.md"}
    texts["Liberation Sans.txt"] = ROOT / "resources" / "fonts" / "LICENSE.txt"
    texts |= {f"{path.name}.txt": path for path in _COMMON}
    bases = (sysconfig.get_path("stdlib"), sys.base_prefix)
    python = [Path(base, name) for name in ("LICENSE.txt", "LICENSE_PYTHON.txt") for base in bases]
    texts["Python.txt"] = next((path for path in python if path.is_file()), python[0])
    for package in shipped():
        for file in package.files or []:
            if _NOTICE.search(str(file)) and file.suffix not in (".py", ".pyc"):
                texts[f"{package.name}/{'/'.join(file.parts[1:]).removeprefix('licenses/')}"] = Path(file.locate())
    for name, source in texts.items():
        if source.is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, folder / name)
        else:
            print(f"Before passing the folder on, add {folder / name}: this system lacks it.", file=sys.stderr)


if __name__ == "__main__":
    gather(Path(sys.argv[1]))
