"""Install a wheel, and then the last commit's git URL, into clean environments and try each.

Run as `python scripts/check_install.py`. The wheel stays in dist/.
"""

import sys
import tempfile
from pathlib import Path

from environment import CONSTRAINTS, PYTHON, ROOT, VENV, prepare, say, succeeds
from trial import try_out

_QUIET = ("--quiet", "--disable-pip-version-check")


def build_wheel() -> Path:
    if not succeeds([PYTHON, "-m", "pip", "wheel", *_QUIET, "--no-deps", "--wheel-dir", ROOT / "dist", ROOT]):
        sys.exit("The wheel could not be built.")
    return max((ROOT / "dist").glob("millwright-*.whl"), key=lambda wheel: wheel.stat().st_mtime)


def install_and_try(source: object) -> None:
    say(f"== {source}")
    with tempfile.TemporaryDirectory() as folder:
        python = folder / PYTHON.relative_to(VENV)
        install = [python, "-m", "pip", "install", *_QUIET, "--constraint", CONSTRAINTS, source]
        if not (succeeds([sys.executable, "-m", "venv", folder]) and succeeds(install)):
            sys.exit(f"{source} could not be installed.")
        try_out([python.with_name("millwright")], [python, ROOT / "scripts" / "smoke_test.py"])


if __name__ == "__main__":
    prepare()
    install_and_try(build_wheel())
    install_and_try(f"git+{ROOT.as_uri()}")
    say("Both installs work.")
