"""The one way that slow work leaves the window's thread."""

import gc
import sys
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer, Signal
from shiboken6 import isValid

from algorithms.progress import Cancelled, Progress, Update
from domain.text.languages import Language
from domain.text.translation import language_in_use, speaking

T = TypeVar("T")
_POLL_MS = 10
_EAGER_POLL_MS, _EAGER_FOR_S = 2, 0.2  # what follows from an edit is waited for
_EXIT_WAIT_S = 5.0
_NEVER = 1_000_000_000


class _Collector:
    """Collects garbage on the window's thread: a collection on a worker would destroy unreachable Qt objects there.

    A full collection stalls the window, for most of a second with a long logbook. Python would make one whenever
    a job's passing objects were many, so here it waits until the memory in use has grown.
    """

    def __init__(self) -> None:
        self._workers: set[threading.Thread] = set()
        self._blocks = sys.getallocatedblocks()  # in use after the last full collection, or the fewest since

    def hold_for(self, worker: threading.Thread) -> None:
        gc.disable()
        gc.set_threshold(*gc.get_threshold()[:2], _NEVER)
        self._workers.add(worker)

    def collect(self) -> None:
        had_workers, self._workers = bool(self._workers), {each for each in self._workers if each.is_alive()}
        if self._workers:
            if gc.get_count()[0] > 50_000:
                gc.collect(1)
        elif had_workers:
            gc.enable()
            self._blocks = min(self._blocks, blocks := sys.getallocatedblocks())
            if blocks > 1.5 * self._blocks:
                gc.collect()
                self._blocks = sys.getallocatedblocks()


_collector = _Collector()  # of all runners


class Job:
    """The worker's side: plain Python, which the runner polls."""

    def __init__(self, work: Callable[[Progress], Any], title: str) -> None:
        self.title = title
        self.update: Update | None = None
        self.result: Any = None
        self.error: Exception | None = None
        self.progress = Progress(self._note)
        self.thread = threading.Thread(
            target=self._run, args=(work, language_in_use()), name="millwright-job", daemon=True
        )

    @property
    def started(self) -> bool:
        return self.thread.ident is not None

    def start(self) -> None:
        _collector.hold_for(self.thread)
        self.thread.start()

    def _note(self, update: Update) -> None:
        # Updates are sampled, so a later message must not hide the last partial result.
        earlier = self.update.partial if self.update else None
        self.update = Update(update.fraction, update.message, earlier if update.partial is None else update.partial)

    def _run(self, work: Callable[[Progress], Any], language: Language) -> None:
        try:
            with speaking(language):
                self.result = work(self.progress)
        except Exception as error:
            self.error = error


@dataclass
class _Watch:
    job: Job
    on_done: Callable[[Any], object]
    on_error: Callable[[Exception], object] | None
    on_progress: Callable[[Update], object] | None
    on_cancel: Callable[[], object] | None
    owner: QObject | None
    seen: Update | None = None


class JobRunner(QObject):
    changed = Signal()  # a job with a title started, moved on or ended
    failed = Signal(object)  # an exception that no `on_error` took

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._watches: dict[Hashable, _Watch] = {}
        self._dropped: dict[Job, Hashable] = {}  # those that still run, with their keys
        self._closed = False
        self._eager_until = 0.0
        self._timer = QTimer(self, interval=_POLL_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._poll)

    def start(
        self,
        key: Hashable,
        work: Callable[[Progress], T],
        on_done: Callable[[T], object],
        *,
        title: str = "",
        owner: QObject | None = None,
        on_error: Callable[[Exception], object] | None = None,
        on_progress: Callable[[Update], object] | None = None,
        on_cancel: Callable[[], object] | None = None,
    ) -> None:
        """Run `work`, which must touch nothing of Qt, and call back on the window's thread.

        An earlier job with this key is stale and is dropped, as is a job whose `owner` is deleted.
        A job with a `title` shows in the status bar, with Cancel.
        """
        if self._closed:
            return
        self.drop(key)
        job = Job(work, title)
        self._watches[key] = _Watch(job, on_done, on_error, on_progress, on_cancel, owner)
        if not title:
            self._eager_until = time.monotonic() + _EAGER_FOR_S
        self._keep_polling()
        # Other jobs wait for the next poll, so that the edit which asked for them is painted first.
        if title:
            job.start()
            self.changed.emit()

    def cancel(self, key: Hashable) -> None:
        """Ask the job to stop. If it returns its best so far, `on_done` gets that; else `on_cancel` is called."""
        if watch := self._watches.get(key):
            watch.job.progress.cancel()

    def drop(self, key: Hashable) -> None:
        """Stop the job, and hear no more of it."""
        if watch := self._watches.pop(key, None):
            watch.job.progress.cancel()
            if watch.job.started:
                self._dropped[watch.job] = key
            if watch.job.title:
                self.changed.emit()

    def is_running(self, key: Hashable) -> bool:
        return key in self._watches

    @property
    def idle(self) -> bool:
        return not self._watches and not self._dropped

    def titled(self) -> dict[Hashable, Job]:
        return {key: watch.job for key, watch in self._watches.items() if watch.job.title}

    def shut_down(self) -> bool:
        """Stop all work and wait for it. False if some is still inside a call that cannot be interrupted."""
        self._closed = True
        for key in list(self._watches):
            self.drop(key)
        deadline = time.monotonic() + _EXIT_WAIT_S
        for job in self._dropped:
            job.thread.join(max(0, deadline - time.monotonic()))
        self._poll()
        return self.idle

    def _poll(self) -> None:
        self._dropped = {job: key for job, key in self._dropped.items() if job.thread.is_alive()}
        for key, watch in list(self._watches.items()):
            if self._watches.get(key) is not watch:
                continue  # an earlier callback replaced it
            if watch.owner is not None and not isValid(watch.owner):
                self.drop(key)
            elif not watch.job.started:
                if key in self._dropped.values():
                    continue  # or a run of edits would pile up threads that all work out the same
                QCoreApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)
                watch.job.start()
            elif not watch.job.thread.is_alive():
                del self._watches[key]
                self._finish(watch)
            elif (update := watch.job.update) is not watch.seen and update:
                watch.seen = update
                if watch.on_progress:
                    watch.on_progress(update)
                if watch.job.title:
                    self.changed.emit()
        _collector.collect()
        if self.idle:
            self._timer.stop()
        else:
            self._keep_polling()

    def _keep_polling(self) -> None:
        interval = _EAGER_POLL_MS if time.monotonic() < self._eager_until else _POLL_MS
        if not self._timer.isActive() or self._timer.interval() != interval:
            self._timer.start(interval)

    def _finish(self, watch: _Watch) -> None:
        job = watch.job
        if job.title:
            self.changed.emit()
        if job.error is None:
            watch.on_done(job.result)
        elif isinstance(job.error, Cancelled):
            if watch.on_cancel:
                watch.on_cancel()
        elif watch.on_error:
            watch.on_error(job.error)
        else:
            self.failed.emit(job.error)
