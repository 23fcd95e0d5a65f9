"""The token game: firing a net's transitions one at a time, with a clock."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.nets.net import Delay, Law, Marking, Net


@dataclass(frozen=True)
class _Moment:
    marking: Marking
    now: float
    due: dict[int, tuple[float, ...]]  # each timed transition's clocks, the earliest first
    fired: tuple[int, ...]


class Game:
    def __init__(self, net: Net, seed: int = 0) -> None:
        self.net, self._rng = net, np.random.default_rng(seed)
        self._moments = [_Moment(net.tokens, 0.0, self._clocks(net.tokens, 0.0, {}, ()), ())]

    @property
    def marking(self) -> Marking:
        return self._moments[-1].marking

    @property
    def now(self) -> float:
        return self._moments[-1].now

    @property
    def fired(self) -> tuple[int, ...]:
        return self._moments[-1].fired

    @property
    def is_down(self) -> bool:
        return bool(self.net.is_down(np.array(self.marking)))

    def enabled(self) -> list[int]:
        return self.net.enabled(self.marking)

    def due(self, transition: int) -> float:
        return self._moments[-1].due.get(transition, (self.now,))[0]

    def step(self) -> bool:
        """Fire what chance and the clocks choose. False in a deadlock."""
        if not (ready := self.enabled()):
            return False
        weights = np.array([self.net.transitions[number].weight for number in ready])
        if self.net.transitions[ready[0]].is_immediate:
            return self.fire(int(self._rng.choice(ready, p=weights / weights.sum())))
        return self.fire(min(ready, key=self.due))

    def fire(self, transition: int) -> bool:
        """One that is fired out of turn takes the place of the next that was due."""
        if transition not in (ready := self.enabled()):
            return False
        last = self._moments[-1]
        now, marking = min(map(self.due, ready)), self.net.fired(last.marking, transition)
        running = last.due | {transition: last.due.get(transition, ())[1:]}
        fired = (*last.fired, transition)
        self._moments.append(_Moment(marking, now, self._clocks(marking, now, running, fired), fired))
        return True

    def back(self) -> None:
        del self._moments[max(1, len(self._moments) - 1) :]

    def _clocks(
        self, marking: Marking, now: float, running: dict[int, tuple[float, ...]], fired: tuple[int, ...]
    ) -> dict[int, tuple[float, ...]]:
        clocks = {}
        for number in self.net.with_concession(marking):
            if not (transition := self.net.transitions[number]).is_immediate:
                wanted = int(self.net.busy_servers(number, np.array(marking)))
                kept = running.get(number, ())[:wanted]
                fresh = (now + self._draw(transition.delay, number not in fired) for _ in range(wanted - len(kept)))
                clocks[number] = tuple(sorted((*kept, *fresh)))
        return clocks

    def _draw(self, delay: Delay, is_first: bool) -> float:
        if delay.law is Law.FIXED:
            return delay.scale
        if delay.law is Law.LOGNORMAL:
            return delay.scale * math.exp(delay.shape * self._rng.standard_normal())
        hazard = self._rng.standard_exponential()
        if delay.law is Law.EXPONENTIAL:
            return delay.scale * hazard
        if is_first and delay.age:
            log_ratio = math.log(hazard) - delay.shape * math.log(delay.age / delay.scale)
            return delay.age * math.expm1(np.logaddexp(0, log_ratio) / delay.shape)
        return delay.scale * hazard ** (1 / delay.shape)
