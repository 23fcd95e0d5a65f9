"""Try an installed or bundled Millwright from the inside: the guide, every panel, and a solver's child process.

It imports the Millwright of the Python that runs it, which is not the checkout unless that is installed.
"""

import multiprocessing
import os
import random
import sys
import threading
import time
from unittest.mock import patch

from algorithms.progress import Progress
from algorithms.system.solving import Limits, solve
from algorithms.system.tree import FaultTree, Gate, Logic
from domain.examples import EXAMPLES, load_example


def try_window() -> None:
    from PySide6.QtWidgets import QApplication

    from gui.core.session import Session
    from gui.window.main_window import MainWindow
    from gui.window.panels import PANELS

    app = QApplication(["Millwright"])
    faults: list[BaseException] = []
    sys.excepthook = lambda _kind, error, _trace: faults.append(error)
    session = Session()
    window = MainWindow(session)
    window.show()
    window.files.open_example("demo")
    for panel in PANELS:
        window.workspace.show_panel(panel)
        while not session.jobs.idle:
            app.processEvents()
            time.sleep(0.01)
        window.grab()
    session.jobs.shut_down()
    sys.excepthook = sys.__excepthook__
    if faults:
        raise faults[0]
    print(f"Showed {len(PANELS)} panels on {app.platformName()}.")


def try_guide() -> None:
    from gui.window.guide import guide_folder
    from gui.window.panels import PANELS

    pages = {panel.guide_page.partition("#")[0] for panel in PANELS}
    if missing := pages - {page.stem for page in guide_folder().glob("*.md")}:
        sys.exit(f"The guide in {guide_folder()} lacks {', '.join(sorted(missing))}.")
    print("Found every panel's page of the guide.")


def try_child_process() -> None:
    """The main process is given too little room for this tree, as it has for a truly large one."""
    draw, events = random.Random(1), 30
    pairs = [Gate(Logic.AND, tuple(draw.sample(range(events), 2))) for _ in range(60)]
    tree = FaultTree(events, [*pairs, Gate(Logic.OR, tuple(range(events, events + len(pairs))))])
    children: set[int | None] = set()
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            children.update(child.pid for child in multiprocessing.active_children())

    threading.Thread(target=watch, daemon=True).start()
    with patch("algorithms.system.solving._LOCAL_NODES", (256,)):
        solution = solve(tree, False, Limits(nodes=1 << 20), Progress())
    done.set()
    if not children or solution.circuit is None:
        sys.exit(f"No child process solved the tree: {solution.stopped_by or 'none was started'}.")
    print("A child process solved a fault tree.")


if __name__ == "__main__":
    multiprocessing.freeze_support()
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    if empty := [name for name in EXAMPLES if not load_example(name).tables]:
        sys.exit(f"These examples are missing: {', '.join(empty)}.")
    try_child_process()
    try_guide()
    try_window()
