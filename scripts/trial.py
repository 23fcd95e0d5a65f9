"""The main job, run on an installed or bundled Millwright from a folder outside the checkout."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from environment import ROOT, say

# A semicolon file in an old Windows encoding, so that importing it needs all the readers' libraries.
_LOGBOOK = "Equipment;Date;Type;Duration (h);Description\n" + "".join(
    f"Pump {pump};2025-{month:02}-0{pump};Preventive;0,5;Lager geschmiert\n"
    f"Pump {pump};2025-{month:02}-2{pump};Breakdown;1,5;Dichtung undicht, geprüft\n"
    for month in range(1, 13)
    for pump in (1, 2)
)
_EXCAVATORS = ROOT.parent / "shared" / "inputs" / "logbooks" / "en_uwa_excavators.csv"
_ANALYSES = {
    "demo": ("life", "parts", "forecast", "programme", "rank", "tree", "policy", "schedule", "compliance", "spares"),
    "generator": ("anp", "intervals"),
    "dairy": ("lambda-tau",),
    "pipeline": ("chart-design",),
}
_REPORTS = ("plan", "programme", "month", "fmea", "tree", "reliability", "study")

Run = Callable[..., str]


def _bare_path(program: str) -> dict[str, str]:
    """Windows looks for libraries along the PATH, where a Python would hide what the folder lacks."""
    if sys.platform == "win32" and Path(program).with_name("_internal").is_dir():
        return {"PATH": str(Path(os.environ["SYSTEMROOT"], "System32"))}
    return {}


@contextmanager
def _elsewhere() -> Iterator[tuple[Path, Run]]:
    """A folder with a long, accented name, and a way to run a command in it that exits at a fault."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "Gießerei Süd, manutenção " + "x" * 100)
        folder.mkdir()
        variables = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
        variables["MILLWRIGHT_HOME"] = str(folder / "user")

        def run(*command: object) -> str:
            words = [str(word) for word in command]
            done = subprocess.run(
                words,
                cwd=folder,
                env=variables | _bare_path(words[0]),
                input="",
                capture_output=True,
                text=True,
                errors="replace",
            )
            if done.returncode:
                sys.exit(f"{' '.join(words)} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
            return done.stdout

        yield folder, run


def _print(run: Run, program: Sequence[object], report: str, project: Path) -> None:
    run(*program, "print", report, project.name, "--out", f"{report}.pdf")
    if b"/FontFile" not in project.with_name(f"{report}.pdf").read_bytes():
        sys.exit(f"The {report} was printed without text.")


def try_main_job(program: Sequence[object]) -> None:
    """From a logbook to a work pack: an invented one, and the public excavators' if it is at hand."""
    with _elsewhere() as (folder, run):
        (folder / "Störungen.csv").write_text(_LOGBOOK, encoding="cp1252")
        logbooks = {"Störungen.csv": 48}
        if _EXCAVATORS.exists():
            (folder / _EXCAVATORS.name).write_bytes(_EXCAVATORS.read_bytes())
            logbooks[_EXCAVATORS.name] = 5485
        for name, rows in logbooks.items():
            project = (folder / name).with_suffix(".xlsx")
            run(*program, "import", "logbook", name, "--into", project.name)
            if json.loads(run(*program, "show", "logbook", project.name, "--json"))["summary"]["rows"] != rows:
                sys.exit(f"{name} does not have its {rows} rows.")
            run(*program, "run", "schedule", project.name, "--save")
            _print(run, program, "work-pack", project)
            say(f"Imported {name}, planned the year and printed a work pack.")


def try_without_console(program: Path) -> None:
    """A windowed program has nowhere to write its output, and must not mind."""
    no_streams = None
    if sys.platform == "win32":
        no_streams = subprocess.STARTUPINFO(dwFlags=subprocess.STARTF_USESTDHANDLES)
    with _elsewhere() as (folder, _):
        variables = os.environ | _bare_path(str(program)) | {"MILLWRIGHT_HOME": str(folder / "user")}
        for words, status in ((["example", "demo", "--out", "demo.xlsx"], 0), (["show", "nothing", "demo.xlsx"], 2)):
            done = subprocess.run([program, *words], cwd=folder, env=variables, startupinfo=no_streams, timeout=300)
            if done.returncode != status:
                sys.exit(f"{program.name} {' '.join(words)} ended with status {done.returncode}, not {status}.")
        say(f"{program.name} needs no console.")


def try_out(program: Sequence[object], smoke_test: Sequence[object]) -> None:
    """Exits at the first fault. Between them, the analyses load every compiled library."""
    try_main_job(program)
    with _elsewhere() as (folder, run):
        for example, analyses in _ANALYSES.items():
            run(*program, "example", example, "--out", f"{example}.xlsx")
            for analysis in analyses:
                run(*program, "run", analysis, f"{example}.xlsx", "--save")
        run(*program, "make-net", "demo.xlsx", "--assets", "P-401A", "P-401B", "--standby", "--crews", "1")
        run(*program, "run", "net", "demo.xlsx", "--set", "method=simulate", "--set", "firings=100000")
        run(*program, "export", "fmea", "demo.xlsx", "--form", "--out", "form.xlsx")
        run(*program, "work-list", "demo.xlsx", "--out", "jobs.ics")
        for report in _REPORTS:
            _print(run, program, report, folder / "demo.xlsx")
        run(*program, "print", "plan", "demo.xlsx", "--set", "language=de", "--out", "Plan für März.pdf")
        say(f"Ran {sum(map(len, _ANALYSES.values())) + 1} analyses and printed {len(_REPORTS)} reports.")
        say(run(*smoke_test).strip())
