"""Set up if need be, and run every check and test: `python scripts/check.py [--peers] [pytest arguments]`."""

import argparse
import os
import shutil
import subprocess
import sys
import time

from environment import PYTHON, ROOT, has_font, install_system_packages, prepare

# Programs that some tests compare with, or skip without, and their Debian packages.
PEERS = {"soffice": "libreoffice-calc", "pdftoppm": "poppler-utils", "scram": "scram"}
# The tests of layout and of non-Latin text are written against these fonts.
FONTS = {"DejaVuSans.ttf": "fonts-dejavu-core", "DroidSansFallback*": "fonts-droid-fallback"}
# Two test processes with a thread pool each would only get in each other's way.
VARIABLES = {"QT_QPA_PLATFORM": "offscreen", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}


def main() -> int:
    parser = argparse.ArgumentParser(description="Run every check and test. Other arguments go to pytest.")
    parser.add_argument("--peers", action="store_true", help=f"on Debian, first install {', '.join(PEERS.values())}")
    options, for_pytest = parser.parse_known_args()
    prepare("test")
    if sys.platform == "linux":
        install_system_packages([package for file, package in FONTS.items() if not has_font(file)])
    if options.peers:
        install_system_packages([package for program, package in PEERS.items() if not shutil.which(program)])
    steps = {
        "ruff check": ["ruff", "check", "."],
        "ruff format": ["ruff", "format", "--check", "."],
        "mypy": ["mypy"],
        "import rules": ["lint-imports"],
        "tests": ["pytest", "-n", "2", "--dist", "worksteal", *for_pytest],
    }
    failed = [name for name, command in steps.items() if not _passes(name, command)]
    print(f"Failed: {', '.join(failed)}" if failed else "All checks passed.")
    return 1 if failed else 0


def _passes(name: str, command: list[str]) -> bool:
    print(f"== {name}", flush=True)
    variables = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY")}
    start = time.monotonic()
    status = subprocess.call([PYTHON.with_name(command[0]), *command[1:]], cwd=ROOT, env={**variables, **VARIABLES})
    print(f"== {name}: {'passed' if status == 0 else 'FAILED'} in {time.monotonic() - start:.0f} s", flush=True)
    return status == 0


if __name__ == "__main__":
    sys.exit(main())
