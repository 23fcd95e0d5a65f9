"""The Gantt, the printed plan and the whole command: `python -m tests.benchmarks.bench_plan`.

The Gantt's peer is Qt's own table view with the same cells as text. The command's is the baseline solver in
../shared/tools, also as a whole process; that part needs a POSIX system. `--full` adds 5,000 assets,
and `--window` leaves the command out.
"""

import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from pypdf import PdfReader
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QApplication, QTableView

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT, NONE
from algorithms.weekly.solve import solve
from domain.reports.blocks import ReportOptions
from domain.schedule.gantt.chart import Gantt
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.edits import can_move, move_job
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.printing.report import build_plan_report
from domain.schedule.tables import ACTION_WORDS, ACTIONS
from domain.schedule.wording.status_line import status_of
from domain.workbook.files import open_project
from gui.core.theme import apply_theme
from gui.printing.pdf import write_pdf
from gui.schedule.gantt.view import ZOOM_STEP, GanttView
from tests.domain.schedule.plants import large_plant, optimised, with_settings

PERIODS, REPAINT_MS, PRINT_S = 52, 50, 20
ROOT = Path(__file__).resolve().parents[2]
TOOLS = ROOT.parent / "shared" / "tools"
COMMAND_MB = {(100, 36): 300, (200, 52): 300, (1000, 36): 400} | ({(5000, 36): 1000} if "--full" in sys.argv else {})
TASK_MB = {200: 400, 1000: 1000}  # by assets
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
        model.appendRow([QStandardItem((*ACTION_WORDS, "Job")[action][:3]) for action in row])
    view = QTableView()
    model.setParent(view)
    view.setModel(model)
    view.horizontalHeader().setDefaultSectionSize(22)
    view.verticalHeader().setDefaultSectionSize(20)
    return shown(view)


def report(what, size, value, unit, target, peer="–"):
    verdict = "–" if target is None else f"{target} {unit}, {'met' if value <= target else 'missed'}"
    print(f"| {what} | {size} | {value:.1f} {unit} | {peer} | {verdict} |", flush=True)


def measure(size, project, print_target=None):
    schedule = stored_schedule(project)
    view, gantt = GanttView(), Gantt.of(schedule, planned_jobs(project))
    view.set_gantt(gantt)
    peer = f"{scrolling(table_view(schedule.grid)):.1f} ms"
    report("Slowest repaint, scrolling", size, scrolling(shown(view)), "ms", REPAINT_MS, peer)
    zooms = [lambda factor=factor: view.zoom(factor) for factor in ([ZOOM_STEP] * 10 + [1 / ZOOM_STEP] * 10) * 3]
    report("Slowest repaint, zooming", size, slowest_ms(view, zooms), "ms", REPAINT_MS)
    cell = next((job.line, job.period) for job in planned_jobs(project) if can_move(schedule, (job.line, job.period)))
    status = status_of(project, schedule)

    def drag(period):
        view.set_gantt(gantt.with_job_moved(cell, period))
        return status.figures(view.gantt.schedule, schedule), status.limits(view.gantt.schedule)

    drags = (lambda period=period: drag(period) for period in range(0, PERIODS, 4))
    report("Slowest step of a drag, with new figures", size, slowest_ms(view, drags), "ms", None)
    start = CLOCK()
    move_job(project, cell, int(np.flatnonzero(np.isin(schedule.grid[cell[0]], (INSPECT, NONE)))[-1]))
    report("Dropping the job", size, 1000 * (CLOCK() - start), "ms", None)
    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder) / "plan.pdf", CLOCK()
        write_pdf(build_plan_report(project, ReportOptions(), Progress()), project, path)
        seconds = CLOCK() - start
        report(f"Printing the plan, {len(PdfReader(path).pages):,} pages", size, seconds, "s", print_target)


def task_workbook(assets, folder):
    """The reference tool's problem with five tasks to an asset, and the workbook that its files make."""
    tool, book = runpy.run_path(str(TOOLS / "task_model.py")), folder / f"tasks{assets}.xlsx"
    problem = tool["make_problem"](assets, PERIODS, 1)
    tool["write_problem"](problem, folder)
    for kind in ("assets", "trades", "programme"):
        whole_process(ROOT / "main.py", "import", kind, folder / f"{kind}.csv", "--into", book)
    return tool, problem, book


def measure_task_command(assets, folder):
    tool, problem, book = task_workbook(assets, folder)
    output, seconds, megabytes = whole_process(ROOT / "main.py", "run", "schedule", book, "--json")
    result, weeks = json.loads(output), defaultdict(list)
    for job in result["tables"]["jobs"]:
        weeks[job["task"]].append(job["period"])
    (cost, broken), summary = tool["score"](problem, weeks), result["summary"]
    off = abs((summary["cost"] + summary["carry_over"]) / cost - 1)
    tasks, start = planning_of(open_project(book)).task_problem, CLOCK()
    solve(tasks)
    met = not broken and off <= 1e-3 and megabytes <= TASK_MB[assets]
    print(
        f"| {5 * assets:,} tasks | {seconds:.1f} s | {CLOCK() - start:.1f} s | {megabytes:.0f} MB"
        f" | {summary['gap']:.3%} | {off:.4%} off, {', '.join(broken) or 'no rule'} broken"
        f" | 0.1 %, {TASK_MB[assets]:,} MB: {'met' if met else 'missed'} |",
        flush=True,
    )


def whole_process(*words):
    """Its output, seconds and megabytes."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, words)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        output = run.stdout.read()
        usage = os.wait4(run.pid, 0)[2]
    seconds = usage.ru_utime + usage.ru_stime if "--cpu" in sys.argv else time.perf_counter() - start
    return output, seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure_command(tool, size, folder):
    table, settings = tool["make_problem"](*size, 1)
    source, book = folder / "assets.csv", folder / f"{size[0]}.xlsx"
    tool["write_table"](table, source)
    whole_process(ROOT / "main.py", "import", "assets", source, "--into", book)
    settings |= {"carry_over": "no"}
    options = [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]
    output, seconds, megabytes = whole_process(ROOT / "main.py", "run", "schedule", book, *options, "--json")
    peer = whole_process(TOOLS / "baseline_schedule.py", *size, 1)[1]
    result = json.loads(output)
    plan = np.reshape([ACTIONS.index(row["action"]) for row in result["tables"]["plan"]], size)
    cost, broken = tool["score"](table, plan, settings)
    agrees = not broken and abs(cost - result["summary"]["cost"]) <= 1e-9 * cost
    met = agrees and seconds <= peer / 2 and megabytes <= COMMAND_MB[size]
    print(
        f"| {size[0]:,} × {size[1]} | {seconds:.1f} s | {peer:.1f} s | {megabytes:.0f} MB"
        f" | {result['summary']['gap']:.3%} | {'same cost, limits kept' if agrees else 'DISAGREES'}"
        f" | half the time, {COMMAND_MB[size]:,} MB: {'met' if met else 'missed'} |",
        flush=True,
    )


def measure_commands():
    print("| `run schedule --json` | Whole command | Baseline | Memory | Gap | Scored by the tool | Target |")
    print("|---|---|---|---|---|---|---|")
    tool = runpy.run_path(str(TOOLS / "plan_model.py"))
    with tempfile.TemporaryDirectory() as folder:
        for size in COMMAND_MB:
            measure_command(tool, size, Path(folder))
    print()


def main():
    with tempfile.TemporaryDirectory() as folder:
        # First, while this process is small: a child's peak memory starts from its parent's.
        if TOOLS.exists() and hasattr(os, "wait4") and "--window" not in sys.argv:
            measure_commands()
            print("| `run schedule --json` | Whole command | The solver alone | Memory | Gap | Scored | Target |")
            print("|---|---|---|---|---|---|---|")
            for assets in TASK_MB:
                measure_task_command(assets, Path(folder))
            print()
        app = QApplication([])
        apply_theme("light")
        print("| Case | Size | Millwright | Qt's table view | Target |\n|---|---|---|---|---|")
        # The plan's quality is not what is measured here.
        if TOOLS.exists() and hasattr(os, "wait4"):
            project = open_project(task_workbook(1000, Path(folder))[2])
            measure(f"5,000 tasks × {PERIODS}", optimised(with_settings(project, time_limit_s=10)))
        for assets in (1000, 5000) if "--full" in sys.argv else (1000,):
            project = optimised(with_settings(large_plant(assets, PERIODS), time_limit_s=assets / 100))
            measure(f"{assets:,} assets × {PERIODS}", project, PRINT_S if assets == 1000 else None)
        app.quit()


if __name__ == "__main__":
    main()
