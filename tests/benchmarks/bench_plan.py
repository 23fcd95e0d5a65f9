"""The Gantt's repaints and the printed plan, for 1,000 assets: `python -m tests.benchmarks.bench_plan`.

The Gantt's peer is Qt's own table view with the same cells as text. `--full` adds 5,000 assets.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from pypdf import PdfReader
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QApplication, QTableView

from algorithms.progress import Progress
from domain.reports.blocks import ReportOptions
from domain.schedule.edits import move_job
from domain.schedule.gantt import Gantt
from domain.schedule.plans import stored_schedule
from domain.schedule.report import build_plan_report
from domain.schedule.standing import standing_of
from domain.schedule.tables import ACTION_WORDS
from gui.core.theme import apply_theme
from gui.printing.pdf import write_pdf
from gui.schedule.gantt_view import ZOOM_STEP, GanttView
from tests.domain.schedule.plants import large_plant, optimised, with_settings

PERIODS, REPAINT_MS, PRINT_S = 52, 50, 20
CLOCK = time.process_time if "--cpu" in sys.argv else time.perf_counter  # --cpu suits a busy machine


def slowest_ms(view, steps):
    """Of doing each step and repainting."""
    times = []
    for step in steps:
        start = CLOCK()
        step()
        view.viewport().repaint()
        times.append(CLOCK() - start)
    return 1000 * max(times)


def shown(view):
    view.resize(1180, 600)
    view.show()
    QApplication.processEvents()
    return view


def scrolling(view):
    bar = view.verticalScrollBar()
    return slowest_ms(view, (lambda at=at: bar.setValue(at) for at in range(0, bar.maximum(), bar.maximum() // 100)))


def table_view(plan):
    model = QStandardItemModel()
    for row in plan.tolist():
        model.appendRow([QStandardItem(ACTION_WORDS[action][:3]) for action in row])
    view = QTableView()
    model.setParent(view)
    view.setModel(model)
    view.horizontalHeader().setDefaultSectionSize(22)
    view.verticalHeader().setDefaultSectionSize(20)
    return shown(view)


def report(what, size, value, unit, target, peer="–"):
    verdict = "–" if target is None else f"{target} {unit}, {'met' if value <= target else 'missed'}"
    print(f"| {what} | {size} | {value:.1f} {unit} | {peer} | {verdict} |", flush=True)


def measure(assets):
    # The plan's quality is not what is measured here.
    project = optimised(with_settings(large_plant(assets, PERIODS), time_limit_s=assets / 100))
    schedule, size, held = stored_schedule(project), f"{assets:,} × {PERIODS}", assets == 1000
    view = GanttView()
    view.set_gantt(Gantt.of(schedule))
    peer = f"{scrolling(table_view(schedule.plan)):.1f} ms"
    report("Slowest repaint, scrolling", size, scrolling(shown(view)), "ms", REPAINT_MS, peer)
    zooms = [lambda factor=factor: view.zoom(factor) for factor in ([ZOOM_STEP] * 10 + [1 / ZOOM_STEP] * 10) * 3]
    report("Slowest repaint, zooming", size, slowest_ms(view, zooms), "ms", REPAINT_MS)
    cell = (asset := schedule.busy.index(True), int(schedule.plan[asset].argmax()))
    gantt, standing = view.gantt, standing_of(schedule)

    def drag(period):
        view.set_gantt(gantt.with_job_moved(cell, period))
        return standing.figures(view.gantt.schedule), standing.limits(view.gantt.schedule)

    drags = (lambda period=period: drag(period) for period in range(PERIODS))
    report("Slowest step of a drag, with new figures", size, slowest_ms(view, drags), "ms", None)
    start = CLOCK()
    move_job(project, cell, PERIODS - 1)
    report("Dropping the job", size, 1000 * (CLOCK() - start), "ms", None)
    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder) / "plan.pdf", CLOCK()
        write_pdf(build_plan_report(project, ReportOptions(), Progress()), project, path)
        seconds = CLOCK() - start
        report(
            f"Printing the plan, {len(PdfReader(path).pages):,} pages", size, seconds, "s", PRINT_S if held else None
        )


def main():
    app = QApplication([])
    apply_theme("light")
    print("| Case | Assets × periods | Millwright | Qt's table view | Target |\n|---|---|---|---|---|")
    for assets in (1000, 5000) if "--full" in sys.argv else (1000,):
        measure(assets)
    app.quit()


if __name__ == "__main__":
    main()
