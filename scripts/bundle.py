"""Build dist/millwright, a folder that runs without Python, and try it: `python scripts/bundle.py`."""

import sys
from pathlib import Path

from environment import PYTHON, ROOT, prepare, say, succeeds
from trial import try_out


def build(python: Path) -> Path:
    folder = ROOT / "dist" / "millwright"
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", folder.parent, "--workpath", ROOT / "build"]
    if not succeeds([python, "-m", "PyInstaller", *options, "scripts/millwright.spec"]):
        sys.exit("PyInstaller failed.")
    if not succeeds([python, "scripts/licences.py", folder / "licences"]):
        sys.exit("The licences could not be gathered.")
    smoke_test = folder / f"smoke-test{PYTHON.suffix}"
    try_out([folder / f"millwright{PYTHON.suffix}"], [smoke_test])
    smoke_test.unlink()
    size = sum(path.lstat().st_size for path in folder.rglob("*"))
    say(f"Built and tried {folder} ({size / 1e6:.0f} MB).")
    return folder


if __name__ == "__main__":
    prepare("bundle", window=True)
    build(PYTHON)
