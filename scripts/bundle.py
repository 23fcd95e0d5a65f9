"""Build dist/millwright, a folder that runs without Python, and try it: `python scripts/bundle.py`."""

import sys

from environment import PYTHON, ROOT, prepare, say, succeeds
from trial import try_out

FOLDER = ROOT / "dist" / "millwright"


def main() -> None:
    prepare("bundle", window=True)
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", FOLDER.parent, "--workpath", ROOT / "build"]
    if not succeeds([PYTHON, "-m", "PyInstaller", *options, ROOT / "scripts" / "millwright.spec"]):
        sys.exit("PyInstaller failed.")
    if not succeeds([PYTHON, ROOT / "scripts" / "licences.py", FOLDER / "licences"]):
        sys.exit("The licences could not be gathered.")
    smoke_test = FOLDER / f"smoke-test{PYTHON.suffix}"
    try_out([FOLDER / f"millwright{PYTHON.suffix}"], [smoke_test])
    smoke_test.unlink()
    size = sum(path.lstat().st_size for path in FOLDER.rglob("*"))
    say(f"Built and tried {FOLDER} ({size / 1e6:.0f} MB). Copy the whole folder.")


if __name__ == "__main__":
    main()
