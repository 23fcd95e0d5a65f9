"""What starting the program does where no window can open."""

import os
import sys
from pathlib import Path

from algorithms.progress import Progress
from domain.catalog import ANALYSES, REPORTS
from domain.core.analysis import State, result_state, store_result
from domain.examples import load_example
from domain.reports.blocks import ReportOptions
from domain.text.translation import tr
from domain.workbook.files import open_project


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in variables)


def without_display(path: Path | None) -> str:
    """Write the plan of this project, or of the demo, as a PDF in the current folder, and say where."""
    project, schedule = open_project(path) if path else load_example("demo"), ANALYSES["schedule"]
    if result_state(project, schedule) is State.NOT_RUN:
        project = store_result(project, schedule, schedule.run(project, Progress()))
    target = Path(f"{path.stem if path else 'demo'}-plan.pdf").resolve()
    from gui.printing.pdf import write_pdf

    write_pdf(REPORTS["plan"].build(project, ReportOptions(), Progress()), project, target)
    if path is None:
        return tr("There is no display to open the window on, so the demo plan was written to {file}", file=target)
    return tr("There is no display to open the window on, so the plan was written to {file}", file=target)
