"""Fault trees beside SCRAM, the limits, and a large diagram: `python -m tests.benchmarks.bench_trees [PART]...`.

The parts are `aralia`, `limits` and `diagram`. A solving time leaves out starting the program, reading the file and
writing the report, for both. Millwright's time with cut sets includes listing 200 of them, and the importance measures.
"""

import csv
import math
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from algorithms.progress import Cancelled, Progress
from domain.core.project import Project
from domain.system.analyses.exact import run_tree
from domain.system.analyses.exact_tables import TIME_LIMIT, WITH_CUT_SETS
from domain.system.psa.importer import import_tree
from tests.domain.system.trees import chain, event, gate, project_with, tangle

TREES = Path(__file__).resolve().parents[3] / "shared" / "inputs" / "trees"
SECONDS = 10
ARALIA, PROBABILITIES, COUNTS = 43, 41, 35  # the whole set, and how many of it are to be solved


def ours(project, cut_sets, expected):
    """The seconds taken, or None for no answer in time."""
    progress = Progress()
    (timer := threading.Timer(SECONDS, progress.cancel)).start()
    started, answer = time.perf_counter(), None
    with suppress(Cancelled):
        summary = run_tree(project.with_setting(WITH_CUT_SETS, cut_sets), progress).summary
        answer = summary["cut_sets" if cut_sets else "probability"]
    seconds = time.perf_counter() - started
    timer.cancel()
    if answer is None or seconds > SECONDS:
        return None
    assert not expected or math.isclose(answer, float(expected), rel_tol=0 if cut_sets else 1e-6), (answer, expected)
    return seconds


def scram(path, cut_sets):
    """It always finds cut sets, so for the probability alone they are limited to one event."""
    options = ["--bdd", "--probability=true", f"--limit-order={1000 if cut_sets else 1}", "--verbosity=2"]
    with subprocess.Popen(["scram", *options, "-o", os.devnull, path], stderr=subprocess.PIPE, text=True) as peer:
        (timer := threading.Timer(SECONDS, peer.kill)).start()
        times = []
        for line in peer.stderr:
            if "analysis for gate" in line:
                times.append(time.perf_counter())
            if len(times) == 2:
                break
        timer.cancel()
        peer.kill()
    return times[1] - times[0] if len(times) == 2 else None


def aralia():
    if not TREES.is_dir() or not shutil.which("scram"):
        print("The Aralia trees, or scram, are absent.")
        return
    run_tree(tangle(10, 10), Progress())  # loads the libraries
    print("| Tree | Probability: Millwright | SCRAM | Cut sets: Millwright | SCRAM |\n|---|---|---|---|---|")
    times = []
    for row in csv.DictReader((TREES / "expected.csv").read_text().splitlines()):
        if "/" not in row["tree"]:
            project = import_tree(Project(), path := TREES / f"{row['tree']}.xml")[0]
            own, peer = ours(project, False, row["probability"]), scram(path, False)
            times.append((own, peer, own and ours(project, True, row["cut_sets"]), peer and scram(path, True)))
            cells = (f"over {SECONDS} s" if seconds is None else f"{seconds:.3f} s" for seconds in times[-1])
            print(f"| {row['tree']} | {' | '.join(cells)} |", flush=True)
    heading(f"Of {len(times)} trees", "SCRAM")
    for words, column, wanted in (("Probabilities", 0, PROBABILITIES), ("Cut-set counts", 2, COUNTS)):
        pairs = [row[column : column + 2] for row in times]
        own, peer = (sum(seconds is not None for seconds in side) for side in zip(*pairs, strict=True))
        misses = ARALIA - wanted
        line(f"{words} in {SECONDS} s", own, peer, f"at most {misses} unsolved", len(times) - own <= misses)
        both = [pair for pair in pairs if None not in pair]
        own, peer = np.sum(both, axis=0)
        line(f"Time for the {len(both)} that both solve", f"{own:.2f} s", f"{peer:.2f} s", "SCRAM's", own <= peer)


def limits():
    heading("Limits")
    deep, started = chain(5000), time.perf_counter()
    solved = run_tree(deep, Progress()).summary["cut_sets"] == 2501
    line("A chain 5,000 gates deep", f"{time.perf_counter() - started:.1f} s", "", "solved", solved)
    hard, waits = tangle(200, 600), []
    for after in (0.3, 1, 4):
        progress, started = Progress(), time.perf_counter()
        threading.Timer(after, progress.cancel).start()
        with suppress(Cancelled):
            run_tree(hard, progress)
        waits.append(time.perf_counter() - started - after)
    line("Cancel, the slowest of three", f"{max(waits):.2f} s", "", "1 s", max(waits) < 1)
    bounded = run_tree(hard.with_setting(TIME_LIMIT, 25.0), Progress()).summary["upper_bound"] is not None
    peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)) / 1024
    line("Too hard a tree: both processes' peak", f"{peak:,.0f} MB", "", "bounds, in 2 GB", bounded and peak < 2048)


def wide_tree(gates=500):
    """Four inputs to a gate, and every fiftieth event shared."""
    names = [f"G{n}" if n < gates else f"E{n}" for n in range(4 * gates + 1)]
    rows = []
    for n, name in enumerate(names[:gates]):
        inputs = ", ".join(names[4 * n + 1 : 4 * n + 5] + [names[-1]] * (n % 50 == 0))
        rows.append(gate(name, "or" if n % 3 else "and", inputs, description=f"Section {n} cannot run"))
    return project_with(*rows, *(event(name, 0.01, description=f"Part {name} fails") for name in names[gates:]))


def diagram():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["MILLWRIGHT_HOME"] = tempfile.mkdtemp()
    from PySide6.QtCore import QPoint
    from PySide6.QtWidgets import QApplication

    from gui.window import panels
    from gui.window.app import make_window

    def timed(act):
        started = time.perf_counter()
        act()
        QApplication.processEvents()
        return time.perf_counter() - started

    def settle():
        while not window.session.jobs.idle:
            time.sleep(0.005)
            QApplication.processEvents()

    _app, window = QApplication([]), make_window()
    window.resize(1366, 768)
    window.show()
    window.session.load(wide_tree())
    settle()
    heading("A tree of 2,001 nodes")
    seconds = timed(lambda: window.show_panel(panels.SYSTEM).editor.diagram.unfold_all()) + timed(settle)
    line("Open and expand all, with every probability", f"{seconds:.2f} s", "", "2 s", seconds < 2)
    editor = window.show_panel(panels.SYSTEM).editor
    view = editor.diagram.view
    for as_net in (False, True):
        editor.show_as_net(as_net)
        for zoom in (1, 0.35, 0.1):
            editor.diagram.go_to("E1000")
            timed(lambda zoom=zoom: view.zoom_by(zoom / view.zoom))
            frame = 1000 * statistics.median(timed(lambda: view.pan(QPoint(-25, 4))) for _ in range(30))
            case = f"Pan the {'net' if as_net else 'tree'} at {zoom:.0%}, a frame"
            line(case, f"{frame:.0f} ms", "", "33 ms", frame < 33)
    window.session.jobs.shut_down()


def heading(title, peer=""):
    print(f"\n| {title} | Millwright | {peer} | Target | |\n|---|---|---|---|---|")


def line(case, own, peer, target, met):
    print(f"| {case} | {own} | {peer} | {target} | {'met' if met else 'MISSED'} |", flush=True)


if __name__ == "__main__":
    PARTS = {"limits": limits, "aralia": aralia, "diagram": diagram}  # limits first, before others raise the peak
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
