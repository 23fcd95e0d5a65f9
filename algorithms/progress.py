"""How long work reports progress and learns that it should stop."""

import threading
from collections.abc import Callable
from dataclasses import dataclass


class Cancelled(Exception):
    """The user stopped the work, and it has nothing to hand back."""


@dataclass(frozen=True)
class Update:
    fraction: float | None  # None while the end is unknown
    message: str
    partial: object = None  # plain data to show meanwhile, such as the front so far


class Progress:
    """Work with a useful early answer polls `cancelled` and returns it; other work calls `check`."""

    def __init__(self, listener: Callable[[Update], None] | None = None, stop: threading.Event | None = None) -> None:
        self._listener = listener
        self._stop = stop or threading.Event()

    def report(self, fraction: float | None, message: str, partial: object = None) -> None:
        if self._listener:
            self._listener(Update(fraction, message, partial))

    def cancel(self) -> None:
        self._stop.set()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled

    def part(self, start: float, end: float) -> "Progress":
        """Progress for one step, whose 0 to 1 is `start` to `end` of the whole."""

        def scale(update: Update) -> None:
            fraction = None if update.fraction is None else start + update.fraction * (end - start)
            self.report(fraction, update.message, update.partial)

        return Progress(scale, self._stop)

    def worded(self, words: Callable[[Update], str]) -> "Progress":
        """Progress for work that reports what it is doing as data."""
        return Progress(lambda update: self.report(update.fraction, words(update), update.partial), self._stop)
