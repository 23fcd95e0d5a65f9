import gc
import threading
import time

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QLocale

from gui.core.session import Session
from gui.core.theme import apply_theme


@pytest.fixture
def session(qtbot):
    """An empty project; `session.load(...)` another. `session.messages` holds what the user was told."""
    apply_theme("light")
    QLocale.setDefault(QLocale.c())
    session = Session()
    session.messages = []
    session.told.connect(lambda problem: session.messages.append(str(problem)))
    yield session
    assert session.jobs.shut_down(), "a job ignored Cancel"
    assert not [thread for thread in threading.enumerate() if thread.name == "millwright-job"]
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)


@pytest.fixture
def settle(qtbot, session):
    """Call it to wait until all jobs have ended and their results are shown."""

    def wait():
        deadline, was_idle = time.monotonic() + 120, False
        while not (was_idle and session.jobs.idle):
            assert time.monotonic() < deadline, "a job does not end"
            was_idle = session.jobs.idle
            qtbot.wait(1 if was_idle else 3)

    return wait


@pytest.fixture
def show(qtbot, settle):
    """Call it to show a panel, active, at the size that it has in the window."""

    def show(widget, width=1180, height=640):
        qtbot.addWidget(widget)
        widget.resize(width, height)
        with qtbot.waitActive(widget):
            widget.show()
            widget.activateWindow()
        settle()
        return widget

    return show


@pytest.fixture
def window(session, show, monkeypatch):
    """The main window on a laptop's screen. It discards unsaved edits when it closes."""
    from gui.files import dialogs
    from gui.window.main_window import MainWindow

    monkeypatch.setattr(dialogs, "ask", lambda *_, **__: "Don't save")
    return show(MainWindow(session), 1366, 768)
