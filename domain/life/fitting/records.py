"""The record of one part or failure mode over like assets: its failures, and its lives position by position."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from statistics import median_high
from typing import NamedTuple

import numpy as np

from algorithms.life.renewals import Effect, Span, Spans, Visit, walk
from algorithms.life.stretches import age_at
from domain.core.project import Project
from domain.life.fitting.history import Watch, watches
from domain.life.fitting.visits import Clock, RowsByAsset, clocks, doings
from domain.life.log import hours_of, plan_start, read_log
from domain.life.settings import REWORK_DAYS

_MOST_CHANCE_REWORK = 0.2  # where failures are frequent, fewer days count, or mere neighbours would be merged
_SOME_PLACED, _MOSTLY_PLACED = 0.1, 0.5  # shares of the swaps that give a position
_ENOUGH_PLACED = 3  # swaps, where most give no position
_FEW_UNSEEN_RENEWALS = 0.3  # to be expected before the log starts, for a part to be as old as its asset


class Failure(NamedTuple):
    asset: str
    time: float
    rows: list[int]  # its rework included
    duration_h: float  # NaN if unknown
    cost: float
    visits: int
    swapped: bool
    in_a_life: bool = True  # not if it gives no position, where there are several


@dataclass(frozen=True, eq=False)
class Track:
    """One position on one asset."""

    spans: Sequence[Span]
    jobs: Sequence[Visit]  # its renewals and repairs before the plan starts
    start: Visit
    age: float | None  # at the start
    planned_at: float  # the start of the plan, on the asset's clock

    def age_at_plan_start(self, repair_factor: float) -> float:
        left = [0.0 if job.effect == Effect.RENEWS else repair_factor for job in self.jobs]
        return age_at(self.planned_at, [job.used for job in self.jobs], left, self.start.used, self.age or 0.0)

    @property
    def last_renewal(self) -> float | None:
        return next((job.time for job in reversed(self.jobs) if job.effect == Effect.RENEWS), None)


@dataclass(frozen=True, eq=False)
class Record:
    tracks: Mapping[str, Sequence[Track]]  # by asset
    exposures: Mapping[str, float]  # by asset, on its clock
    failures: Sequence[Failure]
    rows: RowsByAsset
    renewals: RowsByAsset  # the planned ones
    positions: Sequence[str]  # commonest first; empty unless an asset has several
    placed: float  # of several positions, the share of its swaps that say which
    rework_h: float
    guesses: int  # failures that do not say what was done

    @property
    def has_lives(self) -> bool:
        return self.placed >= _MOSTLY_PLACED

    @cached_property
    def per_asset(self) -> int:
        counts = [len(self.tracks[asset]) for asset in self.rows if asset in self.tracks]
        return median_high(counts) if self.positions and self.has_lives else 1

    @cached_property
    def exposure(self) -> float:
        return sum(self.exposures.values())

    @cached_property
    def spans(self) -> Spans:
        """Those of known age. A part that was already in when the log starts would pass for a short-lived one."""
        tracks = chain.from_iterable(self.tracks.values()) if self.has_lives else ()
        return Spans.of([span for track in tracks for span in track.spans if span.age_is_known])


class Recorder:
    def __init__(self, project: Project) -> None:
        log = self._log = read_log(project)
        self._doings, self._watches, self._clocks = doings(project), watches(project), clocks(project)
        self._times, self._fails = log.times.tolist(), (log.kinds == "failure").tolist()
        self._durations, self._costs = log.durations.tolist(), log.costs.tolist()
        self._plan_start, self._rework_days = hours_of(plan_start(project)), project.setting(REWORK_DAYS)
        renews_all = log.whole_asset & np.isin(log.kinds, ("failure", "replace"))
        self._replaced = {asset: log.times[rows[renews_all[rows]]].tolist() for asset, rows in log.rows_of.items()}
        self._exposures = {asset: _exposure(watch, self._clocks[asset]) for asset, watch in self._watches.items()}
        self._quiet: dict[tuple[str, bool], list[Track]] = {}
        # A log that is dated by the week or the month cannot show a shorter life.
        steps = np.diff(np.unique(log.times[(log.kinds == "failure") & log.is_history]))
        self._least_life = float(steps.min()) / 2 if len(steps) > 20 else 0.0

    def record(self, assets: Collection[str], rows: RowsByAsset, counted: Collection[int] | None = None) -> Record:
        """`counted` are the rows whose failures are its own, where the others only tell its age."""
        effects, places = self._doings.effects, self._doings.positions
        exposures = {asset: self._exposures[asset] for asset in assets if asset in self._exposures}
        failing = {
            row
            for asset in rows
            for row in rows[asset]
            if self._fails[row] and (counted is None or row in counted) and self._is_watched(asset, row)
        }
        swaps = {asset: [row for row in rows[asset] if effects[row] is Effect.RENEWS] for asset in rows}
        telling = [row for some in swaps.values() for row in some if not self._log.ticked[row]]
        positions = _several_positions(rows, telling, places)
        placed = sum(places[row] is not None for row in telling) / len(telling) if positions else 1.0
        exposure = sum(exposures.values())
        slots = len(positions) if positions and placed >= _MOSTLY_PLACED else 1
        window = self._rework_window(slots * exposure / max(1, len({self._times[row] for row in failing})))
        oldest_known = _FEW_UNSEEN_RENEWALS * slots * exposure / max(0.5, sum(map(len, swaps.values())))
        tracks, failures = {}, []
        for asset in exposures:
            age = self._watches[asset].age
            known = age is not None and age <= oldest_known
            if asset in rows:
                tracks[asset], found = self._follow(asset, rows[asset], failing, bool(positions), window, known)
                failures += sorted(found)
            else:
                if (asset, known) not in self._quiet:
                    self._quiet[asset, known] = [self._track(asset, [], 0.0, known)]
                tracks[asset] = self._quiet[asset, known]
        planned = {asset: [row for row in swaps[asset] if not self._fails[row]] for asset in rows}
        guesses = sum(self._doings.is_guessed[failure.rows[0]] for failure in failures)
        return Record(tracks, exposures, failures, rows, planned, positions, placed, window, guesses)

    def _is_watched(self, asset: str, row: int) -> bool:
        watch = self._watches[asset]
        return bool(watch.start <= self._times[row] <= watch.end)

    def _rework_window(self, mean_gap: float) -> float:
        """It ends at midday, so that it means the same in a log that has only dates."""
        if not self._rework_days:
            return 0.0
        return 24 * (min(self._rework_days, math.floor(_MOST_CHANCE_REWORK * mean_gap / 24)) + 0.5)

    def _follow(
        self, asset: str, rows: Sequence[int], failing: Collection[int], by_position: bool, window: float, known: bool
    ) -> tuple[list[Track], list[Failure]]:
        by_place = defaultdict(list)
        for row in rows:
            by_place[self._doings.positions[row] if by_position else None].append(row)
        everywhere, failures = list[Visit](), list[Failure]()
        if by_position:
            # Of several positions, a second one failing within days is no rework, and no age is sure afterwards.
            unplaced = by_place.pop(None, [])
            visits, failures = self._visits(asset, unplaced, failing, 0.0)
            failures = [failure._replace(in_a_life=False) for failure in failures]
            ticked = {self._times[row] for row in unplaced if self._log.ticked[row]}
            everywhere = [
                Visit(visit.time, visit.time, Effect.RENEWS if visit.time in ticked else Effect.BLURS)
                for visit in visits
                if visit.effect == Effect.RENEWS
            ]
        tracks = []
        for some in by_place.values() or [[]]:
            visits, found = self._visits(asset, some, failing, window)
            tracks.append(self._track(asset, visits + everywhere, window, known))
            failures += found
        return tracks, failures

    def _visits(
        self, asset: str, rows: Sequence[int], failing: Collection[int], window: float
    ) -> tuple[list[Visit], list[Failure]]:
        """On the calendar. A failure and its rework are one visit."""
        times, effects = self._times, self._doings.effects
        episodes: list[list[int]] = []
        visits, failures = [], []
        for row in rows:
            if row not in failing:
                visits.append(Visit(times[row], times[row], effects[row]))
            elif episodes and times[row] - times[episodes[-1][0]] <= window and (window or self._log.merges):
                episodes[-1].append(row)
            else:
                episodes.append([row])
        for episode in episodes:
            first = episode[0]
            time, swapped = times[first], Effect.RENEWS in [effects[row] for row in episode]
            visits.append(
                Visit(time, time, Effect.RENEWS if swapped else Effect.REPAIRS, True, self._doings.by_test[first])
            )
            if len(episode) == 1:
                failures.append(Failure(asset, time, episode, self._durations[first], self._costs[first], 1, swapped))
            else:
                each = self._log.failures(np.array(episode))
                totals = known_sum(each.durations), known_sum(each.costs)
                failures.append(Failure(asset, time, episode, *totals, len(each.times), swapped))
        return visits, failures

    def _track(self, asset: str, visits: list[Visit], window: float, known: bool) -> Track:
        watch, clock = self._watches[asset], self._clocks[asset]
        visits += [Visit(time, time, Effect.RENEWS) for time in self._replaced.get(asset, ())]
        # At one time, the test comes first, then the failure that it found, then the job that this led to.
        visits.sort(key=lambda visit: (visit.time, visit.effect != Effect.LOOKS, not visit.fails))
        idle = watch.idle_h if not visits or visits[-1].time <= watch.end else 0.0
        planned_at = self._plan_start - min(idle, max(0.0, self._plan_start - watch.end))
        start, end, planned_at = clock.at([watch.start, watch.end, planned_at])
        if clock.usage:
            used = clock.at([visit.time for visit in visits])
            visits = [visit._replace(used=at) for visit, at in zip(visits, used, strict=True)]
        opening, age = Visit(watch.start, start, Effect.NONE), (watch.age or 0.0) * clock.pace if known else None
        inside = [visit for visit in visits if watch.start <= visit.time <= watch.end]
        blind = max(window, self._least_life)
        spans = walk(inside, opening, Visit(watch.end, end, Effect.NONE), age, blind)
        jobs = [
            visit
            for visit in visits
            if visit.effect in (Effect.RENEWS, Effect.REPAIRS) and watch.start <= visit.time <= self._plan_start
        ]
        return Track(spans, jobs, opening, age, planned_at)


def _exposure(watch: Watch, clock: Clock) -> float:
    start, end = clock.at([watch.start, watch.end])
    return end - start


def _several_positions(rows: RowsByAsset, telling: Sequence[int], places: Sequence[str | None]) -> list[str]:
    """Only swaps tell: where an engine leaks makes no second engine. Nor does a position that is hardly given."""
    placed = {row: place for row in telling if (place := places[row])}
    if len(placed) < max(_SOME_PLACED * len(telling), min(_ENOUGH_PLACED, _MOSTLY_PLACED * len(telling))):
        return []
    if not any(len({placed[row] for row in some if row in placed}) > 1 for some in rows.values()):
        return []
    return [place for place, _ in Counter(placed[row] for row in sorted(placed)).most_common()]


def known_sum(values: Collection[float] | np.ndarray) -> float:
    """NaN only if every value is."""
    known = [float(value) for value in values if not math.isnan(value)]
    return sum(known) if known else math.nan
