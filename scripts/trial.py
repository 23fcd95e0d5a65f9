"""The main job, run on an installed or bundled Millwright from a folder outside the checkout."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from environment import say

# A semicolon file in an old Windows encoding, so that importing it needs all the readers' libraries.
_LOGBOOK = "Equipment;Date;Duration (h);Description\n" + "".join(
    f"Pump {day % 3};2025-03-{day:02};1,5;Dichtung geprüft\n" for day in range(1, 29)
)
_ANALYSES = {
    "demo": ("life", "rank", "tree", "policy", "schedule"),
    "generator": ("anp", "intervals"),
    "dairy": ("lambda-tau",),
    "pipeline": ("chart-design",),
}
_REPORTS = ("plan", "fmea", "tree", "reliability", "study")


def try_out(program: Path, smoke_test: Sequence[Path]) -> None:
    """Exits at the first fault. Between them, the analyses load every compiled library."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        variables = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
        variables["MILLWRIGHT_HOME"] = str(folder / "user")

        def run(*command: object) -> str:
            words = [str(word) for word in command]
            done = subprocess.run(words, cwd=folder, env=variables, capture_output=True, text=True, errors="replace")
            if done.returncode:
                sys.exit(f"{' '.join(words)} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
            return done.stdout

        (folder / "log.csv").write_text(_LOGBOOK, encoding="cp1252")
        run(program, "import", "logbook", "log.csv", "--into", "plant.xlsx")
        if len(json.loads(run(program, "show", "logbook", "plant.xlsx", "--json"))["tables"]["logbook"]) != 28:
            sys.exit("The imported logbook does not have its 28 rows.")
        for example, analyses in _ANALYSES.items():
            run(program, "example", example, "--out", f"{example}.xlsx")
            for analysis in analyses:
                run(program, "run", analysis, f"{example}.xlsx", "--save")
        run(program, "export", "fmea", "demo.xlsx", "--form", "--out", "form.xlsx")
        for report in _REPORTS:
            run(program, "print", report, "demo.xlsx", "--out", f"{report}.pdf")
            if b"/FontFile" not in (folder / f"{report}.pdf").read_bytes():
                sys.exit(f"The {report} was printed without text.")
        say(
            f"Imported a logbook, ran {sum(map(len, _ANALYSES.values()))} analyses and printed {len(_REPORTS)} reports."
        )
        say(run(*smoke_test).strip())
