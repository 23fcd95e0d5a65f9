"""A stochastic Petri net as numbers, and its firing rule."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

MANY = 2**31 - 1  # no bound on a count of tokens or servers
Marking = tuple[int, ...]


class Law(IntEnum):
    IMMEDIATE = 0
    EXPONENTIAL = 1
    WEIBULL = 2
    LOGNORMAL = 3
    FIXED = 4


@dataclass(frozen=True)
class Delay:
    law: Law = Law.IMMEDIATE
    scale: float = 0  # the mean, the Weibull scale, the median or the fixed time; infinite if it never ends
    shape: float = 1  # the Weibull shape, or the standard deviation of the logarithm
    age: float = 0  # how much of a Weibull life is used up at the start

    @staticmethod
    def at_rate(rate: float) -> "Delay":
        return Delay(Law.EXPONENTIAL, 1 / rate if rate > 0 else math.inf)


@dataclass(frozen=True)
class Transition:
    """The arcs are weights by place. A place inhibits once it holds its arc's weight."""

    delay: Delay
    takes: Mapping[int, int] = field(default_factory=dict)
    gives: Mapping[int, int] = field(default_factory=dict)
    inhibitors: Mapping[int, int] = field(default_factory=dict)
    weight: float = 1
    priority: int = 1  # among immediate transitions, the highest goes first
    servers: int = 1
    pace: int | None = None  # a place whose tokens multiply the rate

    @property
    def is_immediate(self) -> bool:
        return self.delay.law is Law.IMMEDIATE

    @property
    def can_fire(self) -> bool:
        return self.weight > 0 if self.is_immediate else self.delay.scale < math.inf

    @cached_property
    def changes(self) -> dict[int, int]:
        changes = {place: self.gives.get(place, 0) - self.takes.get(place, 0) for place in (*self.takes, *self.gives)}
        return {place: change for place, change in changes.items() if change}


class Count(NamedTuple):
    """Holds while the sum of its terms is at least `low` and below `high`.

    A term is a place or, numbered on from the places, an earlier count of the same condition, which is worth 1 or 0.
    """

    terms: tuple[int, ...]
    low: int = 1
    high: int = MANY


@dataclass(frozen=True, eq=False)
class Net:
    tokens: Marking
    transitions: Sequence[Transition]
    capacities: Mapping[int, int] = field(default_factory=dict)
    down: Sequence[Count] = ()  # the system is down while the last of these holds

    @cached_property
    def is_markovian(self) -> bool:
        return all(each.delay.law <= Law.EXPONENTIAL for each in self.transitions if each.can_fire)

    @cached_property
    def guards(self) -> list[list[tuple[int, int, int]]]:
        """For each transition, (place, low, high): it has concession while each place holds from low to below high."""
        return [self._guards(each) if each.can_fire else [(0, MANY, MANY)] for each in self.transitions]

    def _guards(self, transition: Transition) -> list[tuple[int, int, int]]:
        lows, highs = dict(transition.takes), dict(transition.inhibitors)
        if transition.pace is not None:
            lows.setdefault(transition.pace, 1)
        for place, change in transition.changes.items():
            if change > 0 and place in self.capacities:
                highs[place] = min(highs.get(place, MANY), self.capacities[place] - change + 1)
        return [(place, lows.get(place, 0), highs.get(place, MANY)) for place in lows | highs]

    def enabled(self, marking: Marking) -> list[int]:
        """Immediate transitions of the highest priority, or else the timed ones."""
        ready = self.with_concession(marking)
        ranks = [self.transitions[number].priority for number in ready if self.transitions[number].is_immediate]
        if not ranks:
            return ready
        return [n for n in ready if self.transitions[n].is_immediate and self.transitions[n].priority == max(ranks)]

    def with_concession(self, marking: Marking) -> list[int]:
        return [
            number
            for number, guards in enumerate(self.guards)
            if all(low <= marking[place] < high for place, low, high in guards)
        ]

    def fired(self, marking: Marking, transition: int) -> Marking:
        changes = self.transitions[transition].changes
        return tuple(tokens + changes.get(place, 0) for place, tokens in enumerate(marking))

    def busy_servers(self, number: int, markings: np.ndarray) -> np.ndarray:
        """Of a transition that has concession in these markings, which have a row for each place."""
        transition = self.transitions[number]
        if transition.pace is not None:
            return markings[transition.pace]
        rounds = [markings[place] // weight for place, weight in transition.takes.items()]
        return np.minimum(np.min(rounds, axis=0), transition.servers) if rounds else np.ones_like(markings[0])

    def is_down(self, markings: np.ndarray) -> np.ndarray:
        values = list(markings)
        for terms, low, high in self.down:
            total = sum((values[term] for term in terms), np.zeros(markings.shape[1:], np.int64))
            values.append((low <= total) & (total < high))
        return values[-1] if self.down else np.zeros(markings.shape[1:], bool)


@dataclass(frozen=True)
class Figures:
    """In the long run. Times are in the unit of the delays."""

    tokens: np.ndarray  # by place
    tokens_while_down: np.ndarray  # by place, as a mean over all time; so divide by `unavailability`
    firings: np.ndarray  # by transition, per unit of time
    downtime: np.ndarray  # by transition, the share of all time lost in the stops that it set off
    unavailability: float
    stops: float  # per unit of time
    first_stop: float  # the mean time from the start; infinite if a stop may never come
