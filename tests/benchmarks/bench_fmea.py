"""The FMEA worksheet on 10,000 rows, with ranking live: `python -m tests.benchmarks.bench_fmea`.

The peer is Qt's own table widget over the same text, which merges, ranks and undoes nothing.
"""

import os
import random
import statistics
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from domain.core.project import Project
from domain.fmea.reuse.types import add_to_type
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.assets import ASSETS, Asset
from gui.core.session import Session
from gui.fmea.panel import FmeaPanel

TARGET_MS, TURNS = 50, 15
WORDS = [
    "seal",
    "bearing",
    "shaft",
    "leaks",
    "cracks",
    "wears",
    "under",
    "load",
    "heat",
    "dirt",
    "oil",
    "stops",
    "slow",
    "noisy",
    "check",
    "monthly",
    "replace",
]
Key, ADD = Qt.Key, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


def causes(count, draw):
    def text(words):
        return " ".join(draw.choices(WORDS, k=words))

    cause = Cause()
    for number in range(count):
        if number % 25 == 0:
            cause = cause.but(item=text(2), function=text(4))
        if number % 5 in (0, 3):
            cause = cause.but(mode=text(3), effect=text(6), severity=draw.randint(1, 10))
        scores = {"occurrence": draw.randint(1, 10), "detection": draw.randint(1, 10)}
        yield cause.but(cause=text(5), controls=text(4), action=text(6), **scores)


def plants():
    draw = random.Random(1)
    empty = Project().with_tables(ASSETS.holding(Asset(asset=f"P{n}", asset_type="Pump") for n in range(100)))
    rows = (cause.but(id=f"FM{n}", asset=f"P{n // 100}") for n, cause in enumerate(causes(10_000, draw)))
    yield "10,000 rows", empty.with_tables(FMEA.holding(rows))
    yield "10,000 rows that 100 assets inherit", add_to_type(empty, "Pump", list(causes(100, draw)))


def painted_ms(view, act):
    start = time.perf_counter()
    act()
    view.viewport().repaint()
    return 1000 * (time.perf_counter() - start)


def press(key, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(QApplication.focusWidget(), key, modifier)


def show(widget):
    widget.resize(1200, 700)
    widget.show()
    widget.activateWindow()
    QTest.qWaitForWindowActive(widget)


def our_times(session, panel, project):
    def pause(seconds):
        until = time.perf_counter() + seconds
        while time.perf_counter() < until:
            QApplication.processEvents()
            time.sleep(0.001)

    session.load(project)
    grid = panel.worksheet.grid
    while not session.jobs.idle:
        pause(0.01)
    steps = {
        "A score, typed and entered": ("occurrence", lambda turn: (press(str(1 + turn % 9)), press(Key.Key_Return))),
        "A letter of a shared cell, with completion": ("mode", lambda turn: press("s")),
        "That cell entered": (None, lambda turn: press(Key.Key_Return)),
        "An added cause": ("cause", lambda turn: press(Key.Key_C, ADD)),
        "Its undo": (None, lambda turn: session.undo()),
    }
    times = {name: [] for name in steps}
    for turn in range(TURNS):
        for name, (column, act) in steps.items():
            if column:
                grid.view.go_to(5000 + 5 * turn, grid.model.position_of(column))
                grid.view.setFocus()
            pause(0.1)  # a quick typist's, so the ranking of the last edit may still be running
            times[name].append(painted_ms(grid.view, lambda act=act, turn=turn: act(turn)))
    assert grid.model.position_of("rank") and len(session.project[FMEA]) == 10_000 and session.project != project
    return times


def peer_ms(project):
    names = ("item", "function", "mode", "effect", "cause", "controls", "action")
    table = QTableWidget(len(project[FMEA]), len(names))
    for column, name in enumerate(names):
        for row, text in enumerate(project[FMEA][name]):
            table.setItem(row, column, QTableWidgetItem(text))
    show(table)
    table.setCurrentCell(5000, 0)
    return statistics.median(painted_ms(table, lambda: table.insertRow(5000)) for _ in range(TURNS))


def main():
    app, session = QApplication([]), Session()
    panel, projects = FmeaPanel(session), dict(plants())
    peer = f"QTableWidget adds a row in {peer_ms(next(iter(projects.values()))):.0f} ms"
    show(panel)
    print("| Case | Millwright | Peer | Target | Result |\n|---|---|---|---|---|")
    for case, project in projects.items():
        for name, times in our_times(session, panel, project).items():
            median = statistics.median(times)
            figures = f"{median:.0f} ms (slowest {max(times):.0f})", peer if "added" in name else "", f"{TARGET_MS} ms"
            print(
                f"| {name}, {case} | {' | '.join(figures)} | {'met' if median < TARGET_MS else 'missed'} |", flush=True
            )
    session.jobs.shut_down()
    app.quit()


if __name__ == "__main__":
    main()
