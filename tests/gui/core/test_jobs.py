import gc
import sys
import threading
import time
import weakref

from PySide6.QtCore import QObject
from shiboken6 import delete

from domain.core.errors import InputError
from gui.core import jobs


def until_cancelled(progress):
    while not progress.cancelled:
        progress.report(0.5, "half", partial="so far")
        time.sleep(0.002)
    return "best so far"


def test_work_runs_elsewhere_and_calls_back_here(session, settle):
    threads = []
    session.jobs.start(
        "a", lambda _: threading.get_ident(), lambda worker: threads.extend([worker, threading.get_ident()])
    )
    settle()
    assert threads[0] != threads[1] == threading.get_ident()
    assert gc.isenabled()


def test_a_stale_result_is_dropped(session, settle):
    results = []
    session.jobs.start("a", until_cancelled, results.append)
    session.jobs.start("a", lambda _: "new", results.append)
    settle()
    assert results == ["new"]


def test_cancel_keeps_what_the_work_hands_back(qtbot, session, settle):
    results, updates = [], []
    session.jobs.start("a", until_cancelled, results.append, on_progress=updates.append)
    qtbot.waitUntil(lambda: bool(updates))
    session.jobs.cancel("a")
    settle()
    assert (results, updates[0].partial) == (["best so far"], "so far")


def test_work_with_nothing_to_hand_back_reports_its_cancelling(session, settle):
    heard = []

    def work(progress):
        until_cancelled(progress)
        progress.check()

    session.jobs.start("a", work, heard.append, on_cancel=lambda: heard.append("cancelled"))
    session.jobs.cancel("a")
    settle()
    assert heard == ["cancelled"]


def test_bad_input_reaches_the_user_and_a_fault_the_exception_hook(qtbot, session, settle):
    def refuse(_):
        raise InputError("no assets")

    session.jobs.start("a", refuse, print)
    with qtbot.captureExceptions() as caught:
        session.jobs.start("b", lambda _: 1 / 0, print)
        settle()
    assert session.messages == ["no assets"]
    assert [kind for kind, *_ in caught] == [ZeroDivisionError]


def test_a_deleted_owner_stops_its_job(session, settle):
    owner, results = QObject(), []
    session.jobs.start("a", until_cancelled, results.append, owner=owner)
    delete(owner)
    settle()
    assert results == []


def test_shutting_down_mid_run_ends_the_thread(session):
    results = []
    session.jobs.start("a", until_cancelled, results.append)
    assert session.jobs.shut_down()
    assert results == []


def test_garbage_that_jobs_leave_is_collected_once_there_is_much_of_it(session, settle, monkeypatch):
    class Ring:
        def __init__(self):
            self.own = self

    ring = Ring()
    left = weakref.ref(ring)
    gc.collect(1)  # it is old now, so only a full collection finds it
    del ring
    monkeypatch.setattr(jobs._collector, "_blocks", sys.getallocatedblocks())
    session.jobs.start("a", lambda _: None, print)
    settle()
    assert left() is not None
    monkeypatch.setattr(jobs._collector, "_blocks", sys.getallocatedblocks() // 2)
    session.jobs.start("a", lambda _: None, print)
    settle()
    assert left() is None


def test_a_run_of_edits_does_not_pile_up_threads(qtbot, session, settle):
    begun, results, go_on = [], [], threading.Event()

    def work(number):
        begun.append(number)
        go_on.wait(10)
        return number

    session.jobs.start("a", lambda _: work(0), results.append)
    qtbot.waitUntil(lambda: begun == [0])
    for number in (1, 2, 3):
        session.jobs.start("a", lambda _, number=number: work(number), results.append)
        qtbot.wait(15)
    go_on.set()
    settle()
    assert (begun, results) == ([0, 3], [3])
