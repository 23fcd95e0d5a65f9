"""The one answer to "how often": the usual interval that costs least, if it is a sure and worthwhile change."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from domain.core.project import Project
from domain.programme.advice.outcome import NEVER, Case
from domain.programme.intervals import NESTED_INTERVALS, USUAL_INTERVALS, WEEK_H
from domain.programme.settings import CONFIDENCE, LEAST_GAIN, NESTING

_JOBS_AT_STAKE = 4


class Doubt(Enum):
    SMALL = auto()
    UNSURE = auto()


@dataclass(frozen=True)
class Rules:
    confidence: float
    least_gain: float
    nesting: float

    @classmethod
    def of(cls, project: Project) -> "Rules":
        return cls(*(project.setting(setting) for setting in (CONFIDENCE, LEAST_GAIN, NESTING)))


@dataclass(frozen=True)
class Choice:
    interval_h: float
    doubt: Doubt | None = None  # why today's interval stays
    cheapest_h: float | None = None  # where a nested interval was taken in its place


def usual_options(case: Case, shortest: float = 0.0, longest: float = NEVER) -> list[float]:
    longest = min(longest, case.task.max_interval_h or NEVER)
    shortest = max(shortest, WEEK_H if case.task.kind == "renew" else 0.0)
    return [hours for hours in USUAL_INTERVALS if shortest <= hours <= longest] or [min(longest, shortest or longest)]


def cheapest_interval(case: Case, options: Sequence[float] = ()) -> float:
    options = tuple(options or usual_options(case))
    return options[int(case.costs(options).mean(0).argmin())]


def choose(case: Case, today_h: float, options: Sequence[float], rules: Rules, may_nest: bool) -> Choice:
    costs = case.costs((*options, today_h))
    gains = costs[:, -1:] - costs[:, :-1]
    mean, today = gains.mean(0), float(costs[:, -1].mean())
    # Beside dear failures that it does nothing about, even a useless task is a small share of the cost.
    at_stake = min(today, _JOBS_AT_STAKE * case.jobs(today_h).cost or today)
    worthwhile = mean > max(rules.least_gain * at_stake, 1e-9)
    sure = worthwhile & ((gains > 0).mean(0) >= rules.confidence)
    if not sure.any():
        return Choice(today_h, Doubt.UNSURE if worthwhile.any() else Doubt.SMALL)
    best = int(np.where(sure, mean, -np.inf).argmax())
    if may_nest and options[best] not in (*NESTED_INTERVALS, NEVER):
        close = sure & np.isin(options, NESTED_INTERVALS) & (mean[best] - mean <= rules.nesting * (today - mean[best]))
        if close.any():
            return Choice(options[int(np.where(close, mean, -np.inf).argmax())], cheapest_h=options[best])
    return Choice(options[best])
