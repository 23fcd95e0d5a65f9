"""The real program, in a process of its own, closed in the middle of a solve."""

import subprocess
import sys
from pathlib import Path

SCRIPT = """
from PySide6.QtCore import QTimer
from domain.schedule.analysis import SCHEDULE
from gui.files import dialogs
from gui.window import app
from tests.domain.schedule.plants import large_plant, with_settings

make_window = app.make_window

def solving_window():
    window, updates = make_window(), []
    def close_once_under_way(analysis, update):
        updates.append(update)
        if len(updates) == 3:
            print("running:", window.session.runs.is_running(SCHEDULE))
            window.close()
    window.session.load(with_settings(large_plant(400, 36), solver="ga", generations=100_000, time_limit_s=3000))
    window.session.runs.progressed.connect(close_once_under_way)
    QTimer.singleShot(0, lambda: window.run_analysis(SCHEDULE))
    return window

dialogs.ask = lambda *_, **__: "Don't save"
app.make_window = solving_window
raise SystemExit(app.run_window(None))
"""


def test_the_window_answers_during_a_solve_and_closes_cleanly():
    root = Path(__file__).parents[3]
    done = subprocess.run([sys.executable, "-u", "-c", SCRIPT], cwd=root, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, "running: True\n"), done.stderr
    assert "Traceback" not in done.stderr and "QThread" not in done.stderr
