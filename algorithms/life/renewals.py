"""From the visits to one position on one asset to the lives of the parts that stood in it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from algorithms.life.stretches import Stretches

_SAME_VISIT_H = 24.0  # a test, and the order for the fault that it found


class Effect(IntEnum):
    NONE = 0
    RENEWS = 1
    REPAIRS = 2  # swaps nothing
    LOOKS = 3  # a check or a test
    BLURS = 4  # one of several positions was renewed, and nobody wrote which


class Visit(NamedTuple):
    time: float  # on the calendar
    used: float  # on the clock by which the part ages
    effect: int
    fails: bool = False
    by_test: bool = False  # a test found the fault


class Span(NamedTuple):
    """From one failure or job to the next."""

    entry: float  # ages
    exit: float
    watched_from: float  # later than the entry, in the days after a failure
    sound_at: float  # earlier than the exit, where a test found the fault
    start: float  # on the calendar
    end: float
    failed: bool
    repaired: bool
    age_is_known: bool


def walk(visits: Iterable[Visit], start: Visit, end: Visit, age: float | None, blind_h: float = 0.0) -> list[Span]:
    """The spans between `start`, when the part was `age` old, and `end`. An unknown age counts from 0.

    For `blind_h` on the calendar after a failure, no new one could be told from it.
    """
    spans = []
    is_known, age = age is not None, age or 0.0
    since, blind_to, looks = start, -math.inf, list[Visit]()
    for visit in chain(visits, (end,)):
        if visit.effect == Effect.LOOKS:
            looks.append(visit)
        elif visit.fails or visit.effect or visit is end:
            exit = age + (visit.used - since.used)
            sound_at = age + (_last_sound(looks, visit, since) - since.used) if looks and visit.fails else exit
            hidden = (blind_to - since.time) / (visit.time - since.time) if visit.time > since.time else 0.0
            watched_from = exit if hidden >= 1 else age + (exit - age) * max(hidden, 0.0)
            repaired = visit.effect == Effect.REPAIRS
            spans.append(
                Span(age, exit, watched_from, sound_at, since.time, visit.time, visit.fails, repaired, is_known)
            )
            age = 0.0 if visit.effect == Effect.RENEWS else exit
            is_known = visit.effect == Effect.RENEWS or (is_known and visit.effect != Effect.BLURS)
            since, looks = visit, []
            if visit.fails:
                blind_to = visit.time + blind_h
    return spans


def _last_sound(looks: Sequence[Visit], failure: Visit, since: Visit) -> float:
    """A fault that a test found arose at some time after the test before."""
    earlier = [look for look in looks if failure.time - look.time > _SAME_VISIT_H]
    if len(earlier) == len(looks) and not failure.by_test:
        return failure.used
    return (earlier[-1] if earlier else since).used


@dataclass(frozen=True, eq=False)
class Spans:
    """Many spans, by column."""

    entry: np.ndarray
    exit: np.ndarray
    watched_from: np.ndarray
    sound_at: np.ndarray
    start: np.ndarray
    end: np.ndarray
    failed: np.ndarray
    repaired: np.ndarray

    @classmethod
    def of(cls, spans: Sequence[Span]) -> "Spans":
        width = len(Span._fields)
        columns = np.fromiter(chain.from_iterable(spans), float, width * len(spans)).reshape(-1, width).T
        entry, exit, watched_from, sound_at, start, end, failed, repaired, _ = columns
        return cls(entry, exit, watched_from, sound_at, start, end, failed > 0, repaired > 0)

    @cached_property
    def whole(self) -> Stretches:
        return Stretches(self.entry, self.exit, self.failed, np.ones(len(self.exit)))

    @cached_property
    def watched(self) -> Stretches:
        """Without the days in which a failure would count as rework. Left in, their calm would read as wear."""
        return Stretches(self.watched_from, self.exit, self.failed, self.whole.count).timed

    @cached_property
    def found(self) -> np.ndarray:
        """The failures that are known only to lie between two tests."""
        return self.failed & (np.maximum(self.sound_at, self.watched_from) < self.exit * (1 - 1e-9))
