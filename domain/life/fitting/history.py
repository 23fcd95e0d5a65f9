"""What is known of one item's past: when it was watched, when it failed, and how old it was at the time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.life.silence import busy_until, implausible_silences
from algorithms.life.stretches import Stretches, age_at, effective_ages
from domain.core.estimates import Estimate
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.log import Failures, Log, hours_of, read_log
from domain.life.settings import WATCHED
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.text.translation import Finding, Wording

_MONTH_H = 744
LIFE_COLUMNS = (
    Asset.shape,
    Asset.scale_h,
    Asset.age_h,
    Asset.repair_factor,
    Asset.on_failure,
    Asset.in_service,
    Asset.retired,
)

NEW_AT_START = Wording(
    "new_at_start", "Its age when the log starts is unknown, so it is taken as new then. Enter “In service since”."
)()
JOINED_LATE = Wording(
    "joined_late", "It is watched from its first row, since the silence before that is too long for its own rate."
)()
PERHAPS_RETIRED = Wording(
    "perhaps_retired",
    "It fell silent well before the log ends and is perhaps retired. It is watched to its last row, and still planned."
    " Enter “Retired” to leave it out.",
)()
MERGED = Wording("merged", "Rows at the same time count as one failure, with their costs summed.")()
JOBS_ON_PARTS = Wording(
    "jobs_on_parts",
    "Logged repairs and replacements are taken as jobs on parts, which leave its age alone."
    " Set “Renews the asset” on those that were of the whole asset.",
)()
GUESSED_FACTOR = Wording(
    "guessed_factor", "How much younger a logged repair made it is assumed. Enter “Age left by a repair”."
)()
OUTSIDE_SERVICE = Wording(
    "outside_service", "Failures dated before it entered service, or after it was retired, are left out."
)()
RENEWED_BEFORE = Wording(
    "renewed_before",
    "It is renewed too often to be as old as its in-service date says, so it is taken as new when the log starts.",
)()
SHORT_WATCH = Wording(
    "short_watch", "It was watched for under three months, so its failure rate is a rough guide for a longer plan."
)()
NO_EARLIER_RENEWAL = Wording(
    "no_earlier_renewal", "It is taken not to have been renewed between entering service and the start of the log."
)()


@dataclass(frozen=True)
class Watch:
    """The hours over which an asset's failures would have been logged."""

    start: float
    end: float
    age: float | None  # at the start, if known
    idle_h: float = 0.0  # the silence at the end, in which it is not aged
    assumptions: tuple[Finding, ...] = ()


@dataclass(frozen=True, eq=False)
class Unit:
    """One asset's part in a history."""

    asset: str
    watch: Watch
    failures: Failures
    stretches: Stretches
    age_h: float  # at the start of the plan
    jobs: np.ndarray  # the times of those that changed its age
    is_one_position: bool = True  # aged by the calendar, so that its stretches follow one another in time


@dataclass(frozen=True, eq=False)
class History:
    stretches: Stretches
    renews: bool  # whether a failure ends a life
    units: Sequence[Unit] = ()
    from_life_data: bool = False
    assumptions: Sequence[Finding] = ()

    @property
    def renewed(self) -> bool:
        """Whether a logged job changed its age."""
        return any(len(unit.jobs) for unit in self.units)

    @property
    def is_one_position(self) -> bool:
        """Else its stretches count time once for each position, and lack the failures that give none."""
        return all(unit.is_one_position for unit in self.units)

    @property
    def is_trend_only(self) -> bool:
        """With no known age and no renewal, a fitted shape only says how failures went over the log."""
        return NEW_AT_START in self.assumptions and not self.renews and not self.renewed


@remembered
def listed_assets(project: Project) -> Mapping[str, Asset]:
    """What the asset list says of each asset's life. Its other columns are not read, so they outdate nothing."""
    table = project[ASSETS]
    columns = {column.name: table[column] for column in (Asset.asset, *LIFE_COLUMNS)}
    rows = (Asset(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True))
    listed = {row.asset: row for row in reversed(list(rows))}
    return {name: listed.get(name) or Asset(asset=name) for name in asset_names(project)}


@remembered
def watches(project: Project) -> Mapping[str, Watch]:
    """For every asset, unless there is no logbook."""
    log, rule = read_log(project), project.setting(WATCHED)
    if log.span is None:
        return {}
    logged = log.times[log.is_history & (log.times <= log.span[1])]
    busy = log.span[0], busy_until(logged) if len(logged) else log.span[1]
    return {name: _watch(log, log.span, busy, name, asset, rule) for name, asset in listed_assets(project).items()}


def _watch(log: Log, span: tuple[float, float], busy: tuple[float, float], name: str, asset: Asset, rule: str) -> Watch:
    start, end = span
    times = log.times[log.rows_of.get(name, [])]
    times = times[times <= end]
    late, early = implausible_silences(times, busy) if rule == "auto" else (False, False)
    own = rule == "own" and len(times) > 0
    age, idle_h, assumptions = None, 0.0, list[Finding]()
    if asset.in_service:
        since = hours_of(asset.in_service)
        start = max(start, since)
        age = start - since
    elif late or own:
        start = float(times[0])
        if late:
            assumptions.append(JOINED_LATE)
    if asset.retired:
        end = min(end, hours_of(asset.retired) + 24 - 1 / 3600)
    elif early:
        end, idle_h = float(times[-1]), end - float(times[-1])
        assumptions.append(PERHAPS_RETIRED)
    elif own:
        end = float(times[-1])
    return Watch(start, max(start, end), age, idle_h, tuple(assumptions))


def follow(
    log: Log,
    asset: Asset,
    watch: Watch,
    plan_start_h: float,
    factor: Estimate | None,
    swapped: bool,
) -> tuple[Unit, list[Finding]]:
    """Walk an asset through the log. `factor` is the age that a repair of the whole asset leaves."""
    rows = log.rows_of.get(asset.asset or "", np.empty(0, int))
    jobs = rows[log.whole_asset[rows]]
    jobs = jobs[np.isin(log.kinds[jobs], ("failure", "repair", "replace"))] if len(jobs) else jobs
    # Jobs ticked off the plan after the log's end change the age, but add no time watched.
    ticked = jobs[log.times[jobs] > max(watch.end, log.span[1])] if log.span else jobs[:0]
    inside, jobs = (some[(log.times[some] >= watch.start) & (log.times[some] <= watch.end)] for some in (rows, jobs))
    failures = log.failures(inside)

    def age_left_by(some: np.ndarray) -> np.ndarray:
        return np.where(log.kinds[some] == "repair", factor.value if factor else 1.0, 0.0)

    count = len(failures.times)
    times = np.concatenate((failures.times, log.times[jobs]))
    age_left = np.concatenate((np.full(count, 0.0 if swapped else 1.0), age_left_by(jobs)))
    order = np.argsort(times, kind="stable")  # a failure comes before a job at the same time, which it led to
    times, age_left, failed = times[order], age_left[order], order < count
    if not log.merges:
        times = times + _tie_breaks(times)
    renewing = age_left < 1

    age, renewals = watch.age, int(renewing.sum())
    # What is renewed all through the log was renewed before it too, at dates that nobody knows.
    often = renewals >= 3 and (age or 0) * renewals > watch.end - watch.start
    age = 0.0 if often else age
    if asset.age_h is not None and not renewals:
        implied = asset.age_h - (plan_start_h - watch.start)
        age = implied if implied >= 0 else age
    window = (watch.start, max(watch.end, times[-1]) if len(times) else watch.end)
    stretches = effective_ages(times.tolist(), failed.tolist(), age_left.tolist(), window, age or 0.0)
    planned_at = plan_start_h - min(watch.idle_h, max(0.0, plan_start_h - watch.end))
    all_times = [*times[renewing].tolist(), *(log.times[ticked] - watch.idle_h).tolist()]
    all_left = [*age_left[renewing].tolist(), *age_left_by(ticked).tolist()]
    age_h = age_at(planned_at, all_times, all_left, watch.start, age or 0.0)

    kinds = log.kinds[inside]
    failure_rows = np.count_nonzero(kinds == "failure")
    said = {
        NEW_AT_START: age is None,
        RENEWED_BEFORE: often,
        NO_EARLIER_RENEWAL: (age or 0) > _MONTH_H and age == watch.age,
        SHORT_WATCH: 0 < watch.end - watch.start < 2.9 * _MONTH_H,
        MERGED: failure_rows > count,
        OUTSIDE_SERVICE: np.count_nonzero(log.kinds[rows] == "failure") > failure_rows,
        GUESSED_FACTOR: factor and factor.is_guess and (log.kinds[jobs] == "repair").any(),
        JOBS_ON_PARTS: not len(jobs) and ((kinds == "repair") | (kinds == "replace")).any(),
    }
    unit = Unit(asset.asset or "", watch, failures, stretches, age_h, times[renewing & ~failed])
    return unit, [*watch.assumptions, *(sentence for sentence, holds in said.items() if holds)]


def _tie_breaks(times: np.ndarray) -> np.ndarray:
    """A millisecond between rows at one time, so that each keeps its place in the likelihood. Not at the start."""
    place = np.arange(len(times)) - np.searchsorted(times, times)
    return np.where(times > times[:1], place / 3_600_000, 0.0)
