"""Set up if need be, and run every check and test: `python scripts/check.py [--peers] [pytest arguments]`."""

import argparse
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from environment import PYTHON, ROOT, has_font, install_system_packages, prepare

# Programs that some tests compare with, or skip without, and their Debian packages.
PEERS = {"soffice": "libreoffice-calc", "pdftoppm": "poppler-utils", "scram": "scram"}
# The tests of layout and of non-Latin text are written against these fonts.
FONTS = {"DejaVuSans.ttf": "fonts-dejavu-core", "DroidSansFallback*": "fonts-droid-fallback"}
# Two test processes with a thread pool each would only get in each other's way.
VARIABLES = {"QT_QPA_PLATFORM": "offscreen", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
# Without bytecode, each test that starts the program would compile all of it again.
UNSET = ("DISPLAY", "WAYLAND_DISPLAY", "PYTHONDONTWRITEBYTECODE")
CHECKS = {
    "ruff check": ["ruff", "check", "."],
    "ruff format": ["ruff", "format", "--check", "."],
    "mypy": ["mypy"],
    "import rules": ["lint-imports"],
}


def main() -> int:
    parser = argparse.ArgumentParser(description="Run every check and test. Other arguments go to pytest.")
    parser.add_argument("--peers", action="store_true", help=f"on Debian, first install {', '.join(PEERS.values())}")
    options, for_pytest = parser.parse_known_args()
    prepare("test")
    if sys.platform == "linux":
        install_system_packages([package for file, package in FONTS.items() if not has_font(file)])
    if options.peers:
        install_system_packages([package for program, package in PEERS.items() if not shutil.which(program)])
    with ThreadPoolExecutor(1) as beside:  # these use one core, so the tests need not wait for them
        checks = {name: beside.submit(_run, command, quietly=True) for name, command in CHECKS.items()}
        outcomes = {"tests": _run(["pytest", "-n", "2", "--dist", "worksteal", *for_pytest], quietly=False)}
        outcomes |= {name: check.result() for name, check in checks.items()}
    for name, (passed, seconds, output) in outcomes.items():
        print(f"{'' if passed else output}== {name}: {'passed' if passed else 'FAILED'} in {seconds:.0f} s")
    failed = [name for name, (passed, _, _) in outcomes.items() if not passed]
    print(f"Failed: {', '.join(failed)}" if failed else "All checks passed.")
    return 1 if failed else 0


def _run(command: list[str], quietly: bool) -> tuple[bool, float, str]:
    """Whether it passed, its seconds, and the output that was held back."""
    variables = {key: value for key, value in os.environ.items() if key not in UNSET} | VARIABLES
    start = time.monotonic()
    done = subprocess.run(
        [PYTHON.with_name(command[0]), *command[1:]],
        cwd=ROOT,
        env=variables,
        stdout=subprocess.PIPE if quietly else None,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    return done.returncode == 0, time.monotonic() - start, done.stdout or ""


if __name__ == "__main__":
    sys.exit(main())
