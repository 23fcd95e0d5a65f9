"""Starting and ending the window."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui.core.session import Session
from gui.core.theme import icon
from gui.window.faults import FaultReporter
from gui.window.main_window import MainWindow


def make_window() -> MainWindow:
    # The window takes Python's lock back many times in one repaint, and waits this long for a busy worker each time.
    # Windows rounds less than a millisecond down to none, and waiting workers would spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    window = MainWindow(Session())
    QApplication.setWindowIcon(icon("cog", "accent"))
    return window


def run_window(path: Path | None) -> int:
    app = QApplication(["Millwright"])
    window = make_window()
    sys.excepthook = FaultReporter(window)
    window.show()
    QTimer.singleShot(0, window, lambda: window.files.offer_recovery() or (path and window.files.open(path)))
    status = app.exec()
    if not window.session.jobs.shut_down():
        os._exit(status)  # a worker is deep in a solver, and would crash if Python were torn down under it
    return status
