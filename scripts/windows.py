"""On Windows, test Millwright or build its zip: `py scripts\\windows.py {test,zip} [--as-is]`.

It also runs in a Windows Python under Wine, which needs a display, and pipes for its input and output.
"""

import argparse
import ctypes
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from bundle import build
from environment import PYTHON, ROOT, prepare, say, succeeds
from trial import try_main_job, try_without_console


def test(python: Path, for_pytest: Sequence[str]) -> None:
    try_main_job([python, ROOT / "main.py"])
    pytest = [python, "-m", "pytest", "-n", "2", "--dist", "worksteal", *for_pytest]
    if not succeeds(pytest, QT_QPA_PLATFORM="offscreen", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1"):
        sys.exit("Some tests failed.")


def make_zip(python: Path) -> None:
    if not succeeds([python, "scripts/make_icon.py", "build/millwright.ico"]):
        sys.exit("The icon could not be drawn.")
    folder = build(python)
    archive = Path(shutil.make_archive(str(folder.with_name("millwright-windows")), "zip", folder.parent, folder.name))
    with tempfile.TemporaryDirectory() as elsewhere:
        unpacked = Path(elsewhere, "Programas instalação")
        shutil.unpack_archive(archive, unpacked)
        try_main_job([unpacked / "millwright" / "millwright.exe"])
        try_without_console(unpacked / "millwright" / "millwright-window.exe")
    say(f"Built and tried {archive} ({archive.stat().st_size / 1e6:.0f} MB).")


def main() -> None:
    parser = argparse.ArgumentParser(description="Test on Windows, or build the zip. Other arguments go to pytest.")
    parser.add_argument("job", choices=("test", "zip"))
    parser.add_argument("--as-is", action="store_true", help="set nothing up: this Python has the libraries")
    options, for_pytest = parser.parse_known_args()
    if sys.platform != "win32":
        parser.error("this needs a Windows Python; on other systems, use scripts/check.py and scripts/bundle.py")
    else:
        # Wine starts its desktop on first use. Started by a child, that would hold the child's pipes open for ever.
        ctypes.windll.user32.GetDesktopWindow()
    if not options.as_is:
        prepare("test" if options.job == "test" else "bundle")
    python = Path(sys.executable) if options.as_is else PYTHON
    if options.job == "test":
        test(python, for_pytest)
    else:
        make_zip(python)


if __name__ == "__main__":
    main()
