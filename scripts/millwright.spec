# PyInstaller's recipe for the self-contained folder. scripts/bundle.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
ICON = ROOT / "build" / "millwright.ico"  # scripts/make_icon.py draws it

# Panels are imported by name, which PyInstaller cannot follow, so every module is listed.
modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("algorithms", "domain", "gui")
    for path in (ROOT / package).rglob("*.py")
]
resources = [
    (str(path), str(path.parent.relative_to(ROOT)))
    for path in (ROOT / "resources").rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc")
]
# What tests use, and what the libraries would only use if it were there.
unwanted = ["PIL", "hypothesis", "matplotlib", "mypy", "networkx", "pandas", "pytest", "setuptools", "tkinter"]
unwanted.append("readline")  # only Python's own prompt uses it, and its library is GPL

analysis = Analysis(
    [str(ROOT / "main.py"), str(ROOT / "scripts" / "smoke_test.py")],
    pathex=[str(ROOT)],
    # moocore reaches cffi from compiled code, and reads its own version from its metadata. holidays loads
    # each country by name.
    hiddenimports=[*modules, "_cffi_backend", *collect_submodules("holidays")],
    datas=[*resources, (str(ROOT / "docs"), "resources/guide"), *copy_metadata("moocore")],
    binaries=collect_dynamic_libs("highspy"),
    excludes=unwanted,
)
archive = PYZ(analysis.pure)
icon = str(ICON) if sys.platform == "win32" and ICON.exists() else None


def program(name, script, console=True):
    scripts = [entry for entry in analysis.scripts if entry[0] == script or entry[0] not in ("main", "smoke_test")]
    return EXE(archive, scripts, exclude_binaries=True, name=name, console=console, upx=False, icon=icon)


programs = [program("millwright", "main"), program("smoke-test", "smoke_test")]
if sys.platform == "win32":
    programs.append(program("millwright-window", "main", console=False))
COLLECT(*programs, analysis.binaries, analysis.datas, name="millwright", upx=False)
