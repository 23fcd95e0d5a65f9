"""The virtual environment and system libraries that the other scripts run in. Standard library only."""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Millwright needs Python 3.11 or newer, and this is " + sys.version.split()[0])

import tomllib

ROOT = Path(__file__).resolve().parents[1]
VENV = Path(os.environ.get("MILLWRIGHT_VENV") or ROOT / ".venv").absolute()
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
CONSTRAINTS = ROOT / "constraints.txt"

# What Qt's wheels expect of a Linux system, and the Debian package that has it.
_FOR_PRINTING = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_A_WINDOW = {
    "libcups.so.2": "libcups2",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def say(message: str) -> None:
    """Standard output is left to the program, whose --json must be all that is there."""
    print(message, file=sys.stderr, flush=True)


def succeeds(command: Sequence[object], **variables: str) -> bool:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=ROOT, stdout=sys.stderr, env={**os.environ, **variables}).returncode == 0


def prepare(*extras: str, window: bool = False) -> None:
    """Make sure of all that the program needs, and of these extras of pyproject.toml. Quick once it is done."""
    if sys.platform.startswith("linux"):
        install_system_packages(missing_for_qt(window))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = {"program": project["dependencies"], **{name: project["optional-dependencies"][name] for name in extras}}
    if not _environment_works():
        _create_environment()
    stamps = {name: _stamp(name, requirements) for name, requirements in groups.items()}
    if not all(stamp.exists() for stamp in stamps.values()):
        _install([requirement for requirements in groups.values() for requirement in requirements])
        for name, stamp in stamps.items():
            for older in VENV.glob(f"installed-{name}-*"):
                older.unlink()
            stamp.touch()


def _stamp(name: str, requirements: Sequence[str]) -> Path:
    digest = hashlib.sha256(repr(requirements).encode() + CONSTRAINTS.read_bytes()).hexdigest()[:16]
    return VENV / f"installed-{name}-{digest}"


def _environment_works() -> bool:
    """Not if making it was cut short, or if the Python that it was made from has gone."""
    return PYTHON.exists() and subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0


def _create_environment() -> None:
    say(f"Making a virtual environment in {VENV}")
    # Only a folder that is an environment already is ever emptied.
    command = [sys.executable, "-m", "venv", *(["--clear"] if (VENV / "pyvenv.cfg").exists() else []), VENV]
    if not (succeeds(command) or (install_system_packages(["python3-venv"]) and succeeds(command))):
        sys.exit("The virtual environment could not be made.")


def _install(requirements: Sequence[str]) -> None:
    say("Installing the libraries. This takes a few minutes, the first time only.")
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    # Without --only-binary, a pin that has no wheel for this Python would start a long compilation.
    if succeeds([*command, "--only-binary", ":all:", "--constraint", CONSTRAINTS, *requirements]):
        return
    say("The tested versions could not be installed here, so the newest ones that fit are tried.")
    if not succeeds([*command, *requirements]):
        sys.exit("The libraries could not be installed. Setting up needs a network connection.")


def missing_for_qt(window: bool) -> list[str]:
    libraries = {**_FOR_PRINTING, **(_FOR_A_WINDOW if window else {})}
    missing = [package for library, package in libraries.items() if not _loads(library)]
    return missing if has_font("*.[ot]t[fc]") else [*missing, "fonts-dejavu-core"]


def has_font(pattern: str) -> bool:
    return any(Path("/usr/share/fonts").rglob(pattern))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_packages(packages: Sequence[str]) -> bool:
    """Install them if that needs no password. Otherwise print the line to run, and return False."""
    if not packages:
        return True
    if not shutil.which("apt-get"):
        say(f"Install your system's packages for these, which are Debian's names: {' '.join(packages)}")
        return False
    install = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
    prefix = _as_administrator()
    if prefix is not None:
        say(f"Installing {' '.join(packages)}")
        succeeds([*prefix, "apt-get", "update", "-qq"])
        if succeeds([*prefix, *install, "-qq"], DEBIAN_FRONTEND="noninteractive"):
            return True
    line = f"sudo apt-get update && sudo {' '.join(install)}"
    say(f"Some system packages are missing. To install them, run:\n\n    {line}\n")
    return False


def _as_administrator() -> list[str] | None:
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n"]
    return None
