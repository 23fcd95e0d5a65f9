"""Ranking speed and memory, and the fuzzy engine beside scikit-fuzzy: `python -m tests.benchmarks.bench_ranking`.

For one part, name it (`methods`, `edits` or `fuzzy`), and then any methods: `bench_ranking edits consensus`.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from functools import reduce
from itertools import product
from operator import and_

import numpy as np

from algorithms.fuzzy.mamdani import default_rules, infer
from algorithms.progress import Progress
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, SCORES
from domain.ranking.analysis import RANK
from domain.ranking.methods import METHODS
from domain.ranking.ranked import METHOD
from domain.ranking.settings import RATINGS_FROM
from domain.ranking.tables import CRITERIA, EXPERTS, RATINGS

LEVELS = [(0, 0, 2.5), (0, 2.5, 5), (2.5, 5, 7.5), (5, 7.5, 10), (7.5, 10, 10)]
NO_PAUSE_MS = 100


def plant(modes, experts, criteria=SCORES):
    """Unequal experts who scatter round each mode's scores, so that hardly two modes are alike."""
    random, ids, names = np.random.default_rng(1), [f"FM{n}" for n in range(modes)], [f"E{n}" for n in range(experts)]
    texts, scores = np.array([str(n) for n in range(11)], dtype=object), random.integers(1, 11, (len(criteria), modes))
    given = (scores.repeat(experts, axis=1) + random.integers(-2, 3, (len(criteria), modes * experts))).clip(1, 10)
    ratings = dict(zip(criteria, texts[given].tolist(), strict=True))
    return Project().with_tables(
        Table(FMEA, {"id": ids, "mode": ["Seal leaks"] * modes, **dict(zip(SCORES, scores.tolist(), strict=False))}),
        Table(EXPERTS, {"expert": names, "weight": random.uniform(1, 2, experts).tolist()}),
        Table(RATINGS, {"id": [key for key in ids for _ in names], "expert": names * modes, **ratings}),
    )


def rank_once(method, source):
    """In a process of its own, so that nothing is cached and the peak memory is this method's."""
    project = plant(10_000, 10, list(CRITERIA)[3:] if source == "sub-criteria" else SCORES)
    project = project.with_setting(METHOD, method).with_setting(RATINGS_FROM, source)
    start = time.process_time()
    assert RANK.run(project, Progress()).summary["ranked"] == 10_000
    seconds = time.process_time() - start
    with open("/proc/self/status") as status:
        print(seconds, next(int(line.split()[1]) / 1024 for line in status if line.startswith("VmHWM")))


def method_rows(methods):
    detailed = [(name, "sub-criteria") for name in methods if name == "fuzzy-rpn"]
    for method, source in (*((name, "panel") for name in methods), *detailed):
        command = [sys.executable, "-m", "tests.benchmarks.bench_ranking", "--one", method, source]
        seconds, megabytes = map(float, subprocess.run(command, check=True, capture_output=True).stdout.split())
        case = f"`{method}`, 10,000 modes by 10 experts" + ", from sub-criteria" * (source != "panel")
        yield case, f"{seconds:.2f} s, {megabytes:.0f} MB", "", "1 s, 300 MB", seconds < 1 and megabytes < 300


def fuzzy_row(count=1000):
    from skfuzzy import control, trimf

    universe, rules = np.linspace(0, 10, 101), default_rules(5, 3)
    inputs, output = [control.Antecedent(universe, name) for name in "abc"], control.Consequent(universe, "y")
    for variable, (number, term) in product((*inputs, output), enumerate(LEVELS)):
        variable[str(number)] = trimf(universe, term)
    base = [
        control.Rule(reduce(and_, (v[str(n)] for v, n in zip(inputs, when, strict=True))), output[str(rules[when])])
        for when in np.ndindex(rules.shape)
    ]
    peer = control.ControlSystemSimulation(control.ControlSystem(base))
    cases = np.random.default_rng(1).uniform(0, 10, (count, 3))
    start = time.process_time()
    with warnings.catch_warnings(action="ignore"):
        peer.input["a"], peer.input["b"], peer.input["c"] = cases.T  # as arrays, which is its quickest way
        peer.compute()
    theirs, start = time.process_time() - start, time.process_time()
    results = infer(cases, LEVELS)
    ours, gap = time.process_time() - start, np.abs(results - peer.output["y"]).max()
    case = f"Mamdani, 125 rules, {count:,} cases (largest difference {gap:.4f})"
    shown = f"{1000 * ours:.1f} ms, {theirs / ours:.0f} times as fast"
    return case, shown, f"scikit-fuzzy {1000 * theirs:.0f} ms", "100 times", theirs / ours >= 100 and gap < 0.01


def wait_for(done):
    from PySide6.QtCore import QCoreApplication, QEventLoop

    while not done():
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QCoreApplication.processEvents()


def until_shown(session, model, spec, row):
    """Milliseconds, on the clock and of the processor, from an edit until the model's new ranks are painted."""

    def ranks():
        return model.derived.get("rank") or model.table

    wait_for(lambda: session.jobs.idle)
    changes = {(row, name): "1" for name in SCORES}
    before, start, used = ranks(), time.perf_counter(), time.process_time()
    session.edit("Edit", lambda project: set_cells(project, spec, changes))
    wait_for(lambda: ranks() is not before)
    return 1000 * (time.perf_counter() - start), 1000 * (time.process_time() - used)


def edit_rows(methods):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["MILLWRIGHT_HOME"] = tempfile.mkdtemp()
    from PySide6.QtWidgets import QApplication

    from gui.window import panels
    from gui.window.app import make_window

    _app, project, window = QApplication([]), plant(1000, 10), make_window()
    window.resize(1366, 768)
    window.show()
    for method, screen in product(methods, (panels.FMEA, panels.RANKING)):
        window.session.load(project.with_setting(METHOD, method))
        panel = window.show_panel(screen)
        wait_for(lambda: window.session.jobs.idle)
        view = panel.worksheet.grid.view if screen is panels.FMEA else panel.table
        view.go_to(0, view.table_model.position_of("rank"))
        for edited, spec in (("a score", FMEA), ("a rating", RATINGS)):
            times = [until_shown(window.session, view.table_model, spec, row) for row in range(9)]
            clock, processor = map(statistics.median, zip(*times, strict=True))
            case = f"`{method}`, from {edited} to new ranks in the {screen.title} panel, 1,000 modes by 10 experts"
            shown = f"{clock:.0f} ms (quickest {min(times)[0]:.0f}, processor {processor:.0f})"
            yield case, shown, "", f"{NO_PAUSE_MS} ms", clock < NO_PAUSE_MS
    window.session.jobs.shut_down()


def main(part=None, *methods):
    parts = {"methods": method_rows, "edits": edit_rows, "fuzzy": lambda _: map(fuzzy_row, (1000, 10_000))}
    print("| Case | Millwright | Peer | Target | Result |\n|---|---|---|---|---|")
    for rows in [parts[part]] if part else parts.values():
        for *cells, met in rows(methods or METHODS):
            print(f"| {' | '.join(cells)} | {'met' if met else 'missed'} |", flush=True)


if __name__ == "__main__":
    rank_once(*sys.argv[2:]) if "--one" in sys.argv else main(*sys.argv[1:])
