"""Start-up, memory, and the grids' response on large sheets: `python -m tests.benchmarks.bench_window`.

For one part, name it: `start`, `fmea` or `logbook`.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["MILLWRIGHT_HOME"] = tempfile.mkdtemp()

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.plant.logbook import KINDS, LOGBOOK
from gui.grid.grid import Grid
from gui.window import panels
from gui.window.app import make_window

BARE = """
from PySide6.QtWidgets import QApplication
app = QApplication([])
import pyqtgraph
window = pyqtgraph.PlotWidget(); window.plot([1, 2, 3]); window.resize(1366, 768); window.show()
app.processEvents(); window.grab()
"""
OURS = """
import os, sys, main
from PySide6.QtWidgets import QApplication
class Started(Exception): pass
def stop(app): raise Started
QApplication.exec = stop
os.environ["DISPLAY"] = "none"
try: main.main()
except Started as started: frames = started  # they hold the window
app = QApplication.instance()
window = next(each for each in app.topLevelWidgets() if each.isVisible())
window.resize(1366, 768); app.processEvents(); window.grab()
"""
DEMO = """
window.files.open_example("demo"); app.processEvents(); window.grab()
"""
CHARTS = """
import time
while not window.session.jobs.idle: app.processEvents(); time.sleep(0.005)
app.processEvents(); window.grab()
"""
EVERY_PANEL = """
from gui.window.panels import PANELS
for panel in PANELS:
    window.show_panel(panel); app.processEvents(); window.grab()
    while not window.session.jobs.idle: app.processEvents()
"""
# Not getrusage: its peak starts from that of the parent process.
PEAK = """
print(next(int(line.split()[1]) / 1024 for line in open("/proc/self/status") if line.startswith("VmHWM")), flush=True)
import os; os._exit(0)
"""
WORDS = [
    "bearing",
    "seal",
    "pump",
    "motor",
    "leak",
    "worn",
    "noise",
    "hot",
    "valve",
    "belt",
    "shaft",
    "loose",
    "cracked",
    "blocked",
    "sensor",
    "drift",
]


def start_up(*scripts, repeats=7):
    """The median seconds and the peak memory of each. They take turns, so that a busy moment slows all alike."""
    runs = {script: [] for script in scripts}
    for script in scripts * repeats:
        started = time.perf_counter()
        done = subprocess.run([sys.executable, "-c", script + PEAK], capture_output=True, text=True, check=True)
        runs[script].append((time.perf_counter() - started, float(done.stdout.split()[-1])))
    return [(statistics.median(s for s, _ in each), max(mb for _, mb in each)) for each in runs.values()]


def large_project():
    rng, assets = random.Random(1), [f"A{number:03}" for number in range(200)]

    def texts(count, words):
        return [" ".join(rng.choices(WORDS, k=words)) for _ in range(count)]

    modes, events = 10_000, 100_000
    fmea = {name: texts(modes, 4) for name in ("item", "function", "mode", "effect", "cause", "controls")}
    fmea |= {name: rng.choices(range(1, 11), k=modes) for name in ("severity", "occurrence", "detection")}
    fmea |= {"id": [f"FM{number + 1}" for number in range(modes)], "asset": rng.choices(assets, k=modes)}
    logbook = {
        "asset": rng.choices(assets, k=events),
        "start": [datetime(2015, 1, 1) + timedelta(minutes=rng.randrange(5_000_000)) for _ in range(events)],
        "duration_h": [round(rng.uniform(0, 20), 2) for _ in range(events)],
        "kind": rng.choices(KINDS, k=events),
        "cost": [round(rng.uniform(0, 9000), 2) for _ in range(events)],
        "text": texts(events, 6),
    }
    return Project().with_tables(Table(FMEA, fmea), Table(LOGBOOK, logbook), Table(ASSETS, {"asset": assets}))


def timed(window, act, repeats=7):
    """The median milliseconds, on the clock and of the processor, until the window has repainted from rest."""
    times = []
    for turn in range(repeats):
        while not window.session.jobs.idle:
            QApplication.processEvents()
            time.sleep(0.01)  # not QTest.qWait, which keeps Python's lock from the workers
        started, used = time.perf_counter(), time.process_time()
        act(turn)
        QApplication.processEvents()
        times.append((1000 * (time.perf_counter() - started), 1000 * (time.process_time() - used)))
    return map(statistics.median, zip(*times, strict=True))


def grid_times(window, spec, number, text):
    grid = next(grid for grid in window.show_panel(spec).findChildren(Grid) if grid.isVisible())
    model, view = grid.model, grid.view

    def edit(turn):
        view.go_to(turn, model.position_of(number))
        model.setData(view.currentIndex(), str(1 + (turn + 3) % 10))

    def filter_by(words):
        def act(turn):
            model.search_text = words[turn % len(words)]
            model.rearrange()

        return act

    def paste(turn):
        QApplication.clipboard().setText("".join(f"pasted {turn} {line}\tmore\n" for line in range(1000)))
        view.go_to(len(model.rows), model.position_of(text))
        grid.editing.paste()

    def sort_by(name):
        return lambda turn: grid.browsing.sort(name, bool(turn % 2))

    yield "edit", timed(window, edit), 50
    yield "scroll a page", timed(window, lambda _: QTest.keyClick(view, Qt.Key.Key_PageDown)), 50
    yield "sort by a number", timed(window, sort_by(number)), 300
    yield "sort by text", timed(window, sort_by(text)), 300
    grid.browsing.clear()
    yield "filter by a word", timed(window, filter_by(WORDS)), 300
    yield "filter by digits", timed(window, filter_by(["12", "2019-03", "7"])), 300
    grid.browsing.clear()
    yield "paste 1,000 rows", timed(window, paste), 300


def line(case, ours, peer, target, met):
    print(f"| {case} | {ours} | {peer} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def start_lines():
    (bare_s, bare_mb), (start_s, _), (demo_s, _), (drawn_s, drawn_mb) = start_up(
        BARE, OURS, OURS + DEMO, OURS + DEMO + CHARTS
    )
    for case, seconds in (("Start", start_s), ("Start, with the demo open", demo_s)):
        line(case, f"{seconds:.2f} s", f"{bare_s:.2f} s", "twice the peer", seconds <= 2 * bare_s)
    print(f"| Until the demo is planned, and its charts are drawn | {drawn_s:.2f} s | | | |", flush=True)
    line("Memory then", f"{drawn_mb:.0f} MB", f"{bare_mb:.0f} MB", "250 MB", drawn_mb < 250)
    toured_mb = start_up(OURS + DEMO + EVERY_PANEL, repeats=1)[0][1]
    line("Memory, after opening every panel", f"{toured_mb:.0f} MB", "", "250 MB", toured_mb < 250)


def grid_lines(parts):
    _app = QApplication([])
    window = make_window()
    window.resize(1366, 768)
    window.show()
    window.session.load(large_project())
    sheets = {
        "fmea": ("FMEA of 10,000 rows", panels.FMEA, "severity", "mode"),
        "logbook": ("Logbook of 100,000 rows", panels.LOGBOOK, "cost", "text"),
    }
    for name, *sheet in map(sheets.get, parts):
        for case, (clock, processor), target in grid_times(window, *sheet):
            line(f"{name}: {case}", f"{clock:.0f} ms (processor {processor:.0f})", "", f"{target} ms", clock < target)
    window.session.jobs.shut_down()


def main(parts):
    print("| Case | Millwright | Bare Qt window with a plot | Target | |\n|---|---|---|---|---|")
    if "start" in parts:
        start_lines()
    if sheets := [part for part in parts if part != "start"]:
        grid_lines(sheets)


if __name__ == "__main__":
    main(sys.argv[1:] or ("start", "fmea", "logbook"))
