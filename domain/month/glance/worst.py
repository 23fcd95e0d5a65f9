"""The assets and parts that lost most in some days, and those whose rate of failure has jumped."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.life.wear import discoveries
from domain.core.project import Project
from domain.life.log import hours_of
from domain.life.parts import part_lives
from domain.life.views.parts_table import part_losses
from domain.month.glance.figures import Tally
from domain.programme.intervals import YEAR_H
from domain.reports.blocks import ReportOptions

_MOST = 6
_FALSE_ALARMS, _LEAST_DAYS, _LEAST_RISE = 0.1, 3, 2.0
_SHORTEST_PAST_H = YEAR_H / 4


@dataclass(frozen=True)
class Culprit:
    name: str
    amount: float
    rows: Sequence[int]  # its failures in the logbook
    usual: float = 0.0  # for a jump: the failures that its earlier rate would have given
    short_name: str = ""  # for a part: without its asset type


def worst_measure(tally: Tally, first: date, last: date) -> str:
    """Downtime if most of the failures give it, else cost likewise, else their number."""
    history, failed = tally.history, tally.failures(first, last)
    measures = {"downtime_h": history.durations[failed], "cost": history.costs[failed]}
    return next((name for name, values in measures.items() if 2 * (values > 0).sum() > len(values)), "failures")


def _failure_rows(tally: Tally, at: int, first: date, last: date) -> list[int]:
    rows = tally.rows(first, last) & (tally.history.owner == at) & (tally.log.kinds == "failure")
    return np.flatnonzero(rows).tolist()


def worst_assets(tally: Tally, first: date, last: date, measure: str) -> list[Culprit]:
    history, failed = tally.history, tally.failures(first, last)
    values = {"downtime_h": history.durations, "cost": history.costs}.get(measure, np.ones(len(failed)))
    sums = np.bincount(history.failed[failed], np.nan_to_num(values[failed]), len(tally.names))
    top = np.argsort(-sums, kind="stable")[:_MOST].tolist()
    return [
        Culprit(tally.names[at], float(sums[at]), _failure_rows(tally, at, first, last)) for at in top if sums[at] > 0
    ]


def worst_parts(project: Project, tally: Tally, first: date, last: date, measure: str) -> list[Culprit]:
    losses = part_losses(project, ReportOptions(first, last, tuple(tally.chosen))) if tally.chosen else []
    found = [
        Culprit(
            loss.label,
            amount,
            [row for failure in loss.failures for row in failure.rows],
            short_name=loss.life.key.component,
        )
        for loss in losses
        if (amount := vars(loss.figures)[measure] or 0) > 0
    ]
    return sorted(found, key=lambda each: -each.amount)[:_MOST]


def jumps(project: Project, tally: Tally, first: date, last: date) -> list[Culprit]:
    """Against the year before. Days with a failure count, so that one bad day is no jump, and chance is allowed for."""
    from scipy.special import bdtrc

    begin, end = hours_of(first), hours_of(last) + 24
    since = max(begin - YEAR_H, (tally.log.span or (begin, begin))[0])
    if begin - since < _SHORTEST_PAST_H:
        return []
    chosen, events = set(tally.chosen), {}
    for name in tally.chosen:
        rows = tally.log.rows_of.get(name, np.empty(0, int))
        if len(rows) and tally.log.times[rows[0]] < begin:  # a new asset has no rate to jump from
            rows = rows[tally.log.kinds[rows] == "failure"]
            events[name] = [
                (name, time, [row]) for time, row in zip(tally.log.times[rows].tolist(), rows.tolist(), strict=True)
            ]
    for key, life in part_lives(project).items():
        own = [(each.asset, each.time, each.rows) for each in life.record.failures if each.asset in chosen]
        events[f"{key.component} ({key.asset_type})"] = own
    share, tested = (end - begin) / (end - since), []
    for name, own in events.items():
        now = [each for each in own if begin <= each[1] < end]
        before = [each for each in own if since <= each[1] < begin]
        days, earlier = (len({(asset, time // 24) for asset, time, _ in each}) for each in (now, before))
        if days + earlier >= _LEAST_DAYS:
            usual = len({each[:2] for each in before}) * share / (1 - share)
            found = Culprit(name, len({each[:2] for each in now}), [row for *_, rows in now for row in rows], usual)
            is_steep = days >= _LEAST_DAYS and found.amount >= _LEAST_RISE * usual
            tested.append((float(bdtrc(days - 1, days + earlier, share)) if is_steep else 1.0, found))
    claimed = discoveries([chance for chance, _ in tested], _FALSE_ALARMS) if tested else ()
    proven = [pair for pair, is_claimed in zip(tested, claimed, strict=True) if is_claimed]
    return [found for _, found in sorted(proven, key=lambda pair: pair[0])]
