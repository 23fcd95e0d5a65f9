"""Test Millwright on Windows, or build its zip: `python scripts/windows.py {test,zip} [--python PROGRAM]`.

On Windows it sets up as the other scripts do. Elsewhere, `--python` names a program that starts a Windows Python under
Wine, with the libraries of the extras `test` and `bundle` in it.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from environment import PYTHON, ROOT, prepare, say
from trial import try_main_job, try_out

FOLDER = ROOT / "dist" / "windows" / "millwright"
# Wine passes a variable that starts with QT_ on only under this longer name.
VARIABLES = {"QT_QPA_PLATFORM": "offscreen", "WINEQT_QPA_PLATFORM": "offscreen", "OPENBLAS_NUM_THREADS": "1"}


def run(command: Sequence[object], **variables: str) -> None:
    """Through pipes, since a Python under Wine cannot start with its output in a file."""
    words = [str(word) for word in command]
    with subprocess.Popen(
        words,
        cwd=ROOT,
        env=os.environ | variables,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        for line in process.stdout or ():
            say(line.decode(errors="replace").rstrip())
    if process.returncode:
        sys.exit(f"{' '.join(words)} ended with status {process.returncode}.")


def test(python: Path, for_pytest: Sequence[str]) -> None:
    try_main_job([python, ROOT / "main.py"])
    # Qt's offscreen platform finds no fonts on Windows by itself.
    fonts = str(ROOT / "resources" / "fonts")
    run([python, "-m", "pytest", "-n", "2", *for_pytest], **VARIABLES, QT_QPA_FONTDIR=fonts, WINEQT_QPA_FONTDIR=fonts)


def make_zip(python: Path, launcher: Sequence[object]) -> None:
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", "dist/windows", "--workpath", "build/windows"]
    run([python, "scripts/make_icon.py", "build/millwright.ico"], **VARIABLES)
    run([python, "-m", "PyInstaller", *options, "scripts/millwright.spec"])
    run([python, "scripts/licences.py", "dist/windows/millwright/licences"])
    try_out([*launcher, FOLDER / "millwright.exe"], [*launcher, FOLDER / "smoke-test.exe"])
    (FOLDER / "smoke-test.exe").unlink()
    archive = Path(shutil.make_archive(str(ROOT / "dist" / "millwright-windows"), "zip", FOLDER.parent))
    with tempfile.TemporaryDirectory() as elsewhere:
        shutil.unpack_archive(archive, elsewhere)
        try_main_job([*launcher, Path(elsewhere, "millwright", "millwright.exe")])
    say(f"Built and tried {archive} ({archive.stat().st_size / 1e6:.0f} MB).")


def main() -> None:
    parser = argparse.ArgumentParser(description="Test on Windows, or build the zip. Other arguments go to pytest.")
    parser.add_argument("job", choices=("test", "zip"))
    parser.add_argument("--python", type=Path, required=sys.platform != "win32", help="starts a Windows Python")
    options, for_pytest = parser.parse_known_args()
    if options.python is None:
        prepare("test" if options.job == "test" else "bundle")
    python = options.python.absolute() if options.python else PYTHON
    if options.job == "test":
        test(python, for_pytest)
    else:
        make_zip(python, () if sys.platform == "win32" else ("wine",))


if __name__ == "__main__":
    main()
