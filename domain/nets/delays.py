"""A transition's delay: typed, or following the life or the repair time that it is linked to."""

import math
from dataclasses import dataclass

from algorithms.nets.net import Delay, Law
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.values import format_number
from domain.life.modes import of_any
from domain.nets.tables import EXPONENTIAL, FIXED, IMMEDIATE, LIFE, LOGNORMAL, REPAIR, WEIBULL, TransitionRow
from domain.system.links import Life, linked_life
from domain.system.tables import MISSION
from domain.text.translation import Wording, tr

GUESSED_LIFE = Wording("net_life_assumed", "The life is assumed, for {names}.")
GUESSED_REPAIR = Wording("net_repair_assumed", "No repair time is entered or logged, so one is assumed, for {names}.")
WORN_OUT = Wording("net_worn_out", "So far past its life that it is certain to fail: {names}.")
AVERAGED = Wording(
    "net_life_averaged", "A repair leaves it as old as it was, so it fails at its mean rate over the mission: {names}."
)
_WIDEST_LOGNORMAL = 5


class Lacks(Exception):
    """The arguments are the column that is wanting, and a message."""


@dataclass(frozen=True)
class Timing:
    delay: Delay
    life: Life | None = None
    remarks: tuple[Wording, ...] = ()


def timing(project: Project, row: TransitionRow) -> Timing:
    kind = row.delay or EXPONENTIAL
    if kind == IMMEDIATE:
        return Timing(Delay())
    if kind in (LIFE, REPAIR):
        return _linked(project, row)
    if kind == EXPONENTIAL and row.rate is not None:
        return Timing(Delay.at_rate(row.rate))
    mean = _needed(row, TransitionRow.mean_h, tr("{id} needs a mean time", id=row.id))
    if kind in (EXPONENTIAL, FIXED):
        return Timing(Delay(Law.FIXED if kind == FIXED else Law.EXPONENTIAL, mean))
    shape = _needed(row, TransitionRow.shape, tr("{id} needs a shape", id=row.id))
    if kind == WEIBULL:
        return Timing(Delay(Law.WEIBULL, mean / math.gamma(1 + 1 / shape), shape))
    if shape > _WIDEST_LOGNORMAL:
        raise Lacks(
            TransitionRow.shape,
            tr("{id} is lognormal, so its shape may be {most} at most", id=row.id, most=_WIDEST_LOGNORMAL),
        )
    return Timing(Delay(Law.LOGNORMAL, mean * math.exp(-(shape**2) / 2), shape))


def _needed(row: TransitionRow, column: Cell[float], message: str) -> float:
    if (value := row.get(column)) is None:
        raise Lacks(column, message)
    return value


def _linked(project: Project, row: TransitionRow) -> Timing:
    if (life := linked_life(project, row.asset, row.component, row.mode_id)) is None:
        column = (
            TransitionRow.mode_id if row.mode_id else TransitionRow.component if row.component else TransitionRow.asset
        )
        raise Lacks(column, tr("{id} is linked to no known asset, part or failure mode", id=row.id))
    if row.delay == REPAIR:
        delay = Delay(Law.EXPONENTIAL, life.repair_h.value) if life.repair_h.value else Delay()
        return Timing(delay, life, (GUESSED_REPAIR,) if life.repair_h.is_guess else ())
    hours, share = project.setting_or_default(MISSION), 1 if row.share is None else row.share
    holds = {GUESSED_LIFE: life.origin.is_guess, WORN_OUT: life.is_certain_to_fail(hours)}
    if life.law.shape == 1 or not life.renews or not share:
        delay, holds[AVERAGED] = Delay.at_rate(share * life.mean_rate(hours, True)), life.law.shape != 1
    else:
        delay = Delay(Law.WEIBULL, of_any(life.law, share).scale, life.law.shape, life.age_h)
    return Timing(delay, life, tuple(remark for remark, applies in holds.items() if applies))


def mean_of(delay: Delay) -> float:
    if delay.law is Law.WEIBULL:
        return delay.scale * math.exp(min(600, math.lgamma(1 + 1 / delay.shape)))
    return delay.scale * math.exp(delay.shape**2 / 2) if delay.law is Law.LOGNORMAL else delay.scale


def caption(row: TransitionRow, delay: Delay) -> str:
    """What the drawing says under a transition."""
    if delay.law is Law.IMMEDIATE:
        return "" if row.weight in (None, 1) else tr("weight {weight}", weight=format_number(row.weight or 0, 3))
    if delay.scale == math.inf:
        return tr("never")
    hours = format_number(mean_of(delay), 3)
    if row.delay == FIXED:
        return tr("after {hours} h", hours=hours)
    if delay.law is Law.WEIBULL:
        return tr("Weibull, {hours} h", hours=hours)
    return tr("lognormal, {hours} h", hours=hours) if row.delay == LOGNORMAL else tr("mean {hours} h", hours=hours)
