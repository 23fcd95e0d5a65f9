"""The chance that one component is failed."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Component:
    at_start: float = 0  # the chance of being failed from the outset; with no rate, a fixed probability
    rate: float | None = None
    repair_h: float | None = None
    test_h: float | None = None
    first_test_h: float | None = None

    def unreliability(self, hours: float) -> float:
        """The chance of having failed by then."""
        return self.at_start - (1 - self.at_start) * float(np.expm1(-(self.rate or 0) * hours))

    def unavailability(self, hours: float) -> float:
        """The chance of being down just then. A test finds and mends a hidden failure at once."""
        if self.rate is None:
            return self.at_start
        if self.test_h:
            tested = hours - (self.test_h if self.first_test_h is None else self.first_test_h)
            if tested <= 0:
                return self.unreliability(hours)
            return -float(np.expm1(-self.rate * (tested % self.test_h or self.test_h)))
        if self.repair_h is None:
            return self.unreliability(hours)
        if self.repair_h == 0:
            return 0
        speed = self.rate + 1 / self.repair_h
        return float(self.at_start * np.exp(-speed * hours) - self.rate / speed * np.expm1(-speed * hours))
