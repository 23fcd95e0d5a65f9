"""The logbook as arrays on one clock, and the dates that follow from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import numpy as np

from algorithms.life.silence import end_of_flow, implausible_silences, main_span
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.life.settings import JOBS_RENEW, MERGE_SAME_TIME, WATCHED
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.text.translation import Finding, Wording

_EPOCH = datetime(2000, 1, 1)
_HOUR = timedelta(hours=1)

_MONTH_H = 744
_MANY_FAILURES = 30

_NOT_DONE = Wording(
    "not_done",
    "1 open or cancelled order is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} open or cancelled orders is left out of the life models (the first is row {row} of the sheet).",
)
_AHEAD = Wording(
    "dated_ahead",
    "1 planned job long after the last failure is taken as not yet done (row {row} of the sheet)."
    " If it was, set its status to done.",
    "Each of {count:,} planned jobs long after the last failure is taken as not yet done"
    " (the first is row {row} of the sheet). If they were, set their status to done.",
)
_STRAGGLERS = Wording(
    "stragglers",
    "The log is taken to end on {day}, since only 1 row follows, after a long silence (row {row} of the sheet)."
    " If it is a failure, it counts as of that day.",
    "The log is taken to end on {day}, since only {count:,} rows follow, after a long silence"
    " (the first is row {row} of the sheet). Failures among them count as of that day.",
)
_NO_DATE = Wording(
    "no_date",
    "1 logbook row with no readable date is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} logbook rows with no readable date is left out of the life models"
    " (the first is row {row} of the sheet).",
)
_FUTURE = Wording(
    "future",
    "1 logbook row dated in the future is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} logbook rows dated in the future is left out of the life models"
    " (the first is row {row} of the sheet).",
)
_STRAY = Wording(
    "stray",
    "1 logbook row dated years away from all the rest is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} logbook rows dated years away from all the rest is left out of the life models"
    " (the first is row {row} of the sheet).",
)
_NO_ASSET = Wording(
    "no_asset",
    "1 logbook row with no asset is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} logbook rows with no asset is left out of the life models"
    " (the first is row {row} of the sheet).",
)
_NO_KIND = Wording(
    "no_kind",
    "1 logbook row with no kind is not counted as a failure (row {row} of the sheet).",
    "Each of {count:,} logbook rows with no kind is not counted as a failure (the first is row {row} of the sheet).",
)


def hours_of(moment: date) -> float:
    return ((moment if isinstance(moment, datetime) else datetime.combine(moment, time())) - _EPOCH) / _HOUR


def moment_of(hours: float) -> datetime:
    return _EPOCH + timedelta(seconds=round(hours * 3600))


def moments_of(hours: np.ndarray) -> np.ndarray:
    return np.datetime64(_EPOCH, "s") + np.round(hours * 3600).astype("timedelta64[s]")


@dataclass(frozen=True, eq=False)
class Failures:
    """In time order. A missing duration or cost is NaN."""

    times: np.ndarray
    durations: np.ndarray
    costs: np.ndarray


@dataclass(frozen=True, eq=False)
class Log:
    """Each array has one value per logbook row."""

    times: np.ndarray
    kinds: np.ndarray
    durations: np.ndarray
    costs: np.ndarray
    whole_asset: np.ndarray
    ticked: np.ndarray  # a job of the plan that was marked as done, and that no export has shown yet
    is_history: np.ndarray
    straggles: np.ndarray  # dated after the log's end; a failure's time is then that end
    rows_of: Mapping[str, np.ndarray]  # each asset's usable rows, in time order
    span: tuple[float, float] | None  # over which failures were being logged
    merges: bool
    left_out: Sequence[Finding]  # on the rows that no model uses

    @property
    def has_overhauls(self) -> bool:
        return bool((self.whole_asset & (self.kinds == "repair")).any())

    def failures(self, rows: np.ndarray) -> Failures:
        """The failures among these rows of one asset."""
        rows = rows[self.kinds[rows] == "failure"]
        times, durations, costs = self.times[rows], self.durations[rows], self.costs[rows]
        starts = np.flatnonzero(np.diff(times, prepend=-np.inf))
        if not self.merges or len(starts) == len(rows):
            return Failures(times, durations, costs)

        def summed(values: np.ndarray) -> np.ndarray:
            known = np.logical_or.reduceat(~np.isnan(values), starts)
            return np.where(known, np.add.reduceat(np.nan_to_num(values), starts), np.nan)

        # Jobs that start at one clock time overlap; jobs that only share a date follow one another.
        date_only = times[starts] % 24 == 0
        hours = np.where(date_only, summed(durations), np.fmax.reduceat(durations, starts))
        return Failures(times[starts], hours, summed(costs))


@remembered
def read_log(project: Project) -> Log:
    table = project[LOGBOOK]
    times = np.array([np.nan if start is None else (start - _EPOCH) / _HOUR for start in table[Event.start]], float)
    kinds = np.array([kind or "" for kind in table[Event.kind]], "U8")
    marked = np.array(table[Event.whole_asset], float)
    whole_asset = marked == 1
    if project.setting(JOBS_RENEW):
        unmarked = np.isnan(marked) & np.array([row.component is None for row in named_rows(project)], bool)
        whole_asset |= unmarked & np.isin(kinds, ("repair", "replace"))
    numbers = {name: number for number, name in enumerate(dict.fromkeys(table[Event.asset]))}
    assets = np.array([numbers[name] for name in table[Event.asset]], int)

    confirmed = np.array([status == "done" for status in table[Event.status]], bool)
    ticked = np.array([due is not None for due in table[Event.due]], bool) & (kinds != "failure") & ~confirmed
    past, left_out = _history_rows(project, times, marked == 1)
    late = past & (times > _end_of_history(times[past & ~ticked], kinds[past & ~ticked] == "failure"))
    ahead = late & ~(ticked | confirmed | (marked == 1))
    past, left_out = past & ~ahead, left_out + about_rows(ahead, _AHEAD)
    named = assets != numbers.get(None, -1)
    left_out += about_rows(past & ~named, _NO_ASSET)
    left_out += about_rows(past & named & (kinds == ""), _NO_KIND)
    span, straggles = _span(times[past], ticked[past]), np.zeros(len(times), bool)
    if span and (past & ~ticked).any() and project.setting_or_default(WATCHED) == "auto":
        end = end_of_flow(times[past & ~ticked])
        if len(stragglers := np.flatnonzero(past & ~ticked & (times > end))):
            span, straggles[stragglers] = (span[0], end), True
            times[stragglers[kinds[stragglers] == "failure"]] = end
            left_out.append(_STRAGGLERS(count=len(stragglers), row=int(stragglers[0]) + 2, day=moment_of(end).date()))
    rows = np.flatnonzero(past & named)
    rows = rows[np.lexsort((times[rows], assets[rows]))]
    names = list(numbers)
    groups = np.split(rows, np.flatnonzero(np.diff(assets[rows])) + 1) if len(rows) else []
    return Log(
        times=times,
        kinds=kinds,
        durations=np.array(table[Event.duration_h], float),
        costs=np.array(table[Event.cost], float),
        whole_asset=whole_asset,
        ticked=ticked,
        is_history=past & named,
        straggles=straggles,
        rows_of={names[assets[group[0]]]: group for group in groups},
        span=span,
        merges=project.setting(MERGE_SAME_TIME),
        left_out=left_out,
    )


def _span(times: np.ndarray, ticked: np.ndarray) -> tuple[float, float] | None:
    """A job ticked off the plan does not show that nothing failed since the last import, so it adds no time."""
    return (float(times.min()), float(times[~ticked].max(initial=times.min()))) if len(times) else None


def _end_of_history(times: np.ndarray, fails: np.ndarray) -> float:
    """An export holds the coming months' orders too. They show as planned work long after failures have stopped."""
    failures = np.sort(times[fails])
    if len(failures) < _MANY_FAILURES or times.max() - failures[-1] < _MONTH_H:
        return np.inf
    _, stopped = implausible_silences(failures, (failures[0], times.max()))
    # The log will have run on for a while after its last failure.
    return float(failures[-1] + 3 * np.ptp(failures) / len(np.unique(failures // 24))) if stopped else np.inf


def _history_rows(project: Project, times: np.ndarray, vouched: np.ndarray) -> tuple[np.ndarray, list[Finding]]:
    """Which rows are history. A job that the user marked as renewing its asset always is."""
    done = np.array([status in (None, "done") for status in project[LOGBOOK][Event.status]], bool)
    dated = done & ~np.isnan(times)
    tomorrow = date.today() + timedelta(days=1)
    future = dated & ~vouched & (times >= hours_of(max(tomorrow, project.setting(PLAN_START) or tomorrow)))
    past = dated & ~future
    first, last = main_span(times[past]) if past.any() else (0.0, 0.0)
    stray = past & ~vouched & ((times < first) | (times > last))
    return past & ~stray, [
        *about_rows(~done, _NOT_DONE),
        *about_rows(done & ~dated, _NO_DATE),
        *about_rows(future, _FUTURE),
        *about_rows(stray, _STRAY),
    ]


def about_rows(rows: np.ndarray, wording: Wording) -> list[Finding]:
    found = np.flatnonzero(rows)
    return [wording(count=len(found), row=int(found[0]) + 2)] if len(found) else []


def plan_start(project: Project) -> date:
    """The entered date, else the first of the month after the log ends, or after today where there is no log."""
    entered: date | None = project.setting(PLAN_START)
    if entered:
        return entered
    span = read_log(project).span
    last = moment_of(span[1]).date() if span else date.today()
    return date(last.year + last.month // 12, last.month % 12 + 1, 1)
