"""The tasks that the logbook shows: preventive jobs that recur steadily, and have not lapsed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from statistics import fmean

from algorithms.programme.recurrence import (
    Rhythm,
    even_rhythm,
    gaps_between,
    has_lapsed,
    separate_jobs,
    uneven_rhythm,
)
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.register import asset_types
from domain.programme.intervals import nearest_usual
from domain.programme.today.logged import LoggedWork, logged_work
from domain.programme.today.spellings import Job
from domain.programme.today.titles import speaks_of_a_budget, title_of
from domain.text.folding import phrase_of

_ID_LETTERS = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ" * 8  # one for each byte
_SAME_BEAT = 0.15  # like assets whose intervals differ by less share one
_ENOUGH_GAPS = 5


@dataclass(frozen=True)
class Habit:
    """How like assets do one job. The price and the hours are None where the logbook has none."""

    text: str
    trade: str | None
    price: float | None
    stop_h: float | None
    labour_h: float | None


@dataclass(frozen=True)
class Found:
    id: str
    rhythm: Rhythm
    jobs: int


def stable_id(*facts: str | None) -> str:
    """The same from one month's import to the next, as job numbers and done marks hang on it."""
    digest = blake2b("\x1f".join(fact or "" for fact in facts).encode(errors="replace"), digest_size=7).digest()
    return "T" + digest.translate(_ID_LETTERS).decode()


@remembered
def _like_jobs(project: Project) -> Mapping[tuple[str, Job], Mapping[str, Sequence[int]]]:
    """By asset type and job, each asset's rows."""
    types, like = asset_types(project), defaultdict[tuple[str, Job], dict[str, Sequence[int]]](dict)
    for asset, jobs in logged_work(project).jobs.items():
        for job, rows in jobs.items():
            like[types[asset], job][asset] = rows
    return dict(like)


@remembered
def habits(project: Project) -> Mapping[tuple[str, Job], Habit]:
    """By asset type and job."""
    log = project[LOGBOOK]
    texts, trades = log[Event.text], log[Event.trade]
    amounts = (log[Event.cost], log[Event.duration_h], log[Event.labour_h])
    found = {}
    for key, by_asset in _like_jobs(project).items():
        rows = [row for own in by_asset.values() for row in own]
        # Exports write 0 for "not recorded".
        known = ([value for row in rows if (value := column[row]) and value > 0] for column in amounts)
        text = title_of([text for row in rows if (text := texts[row])], by_asset)
        trade = commonest(trades[row] for row in rows)
        found[key] = Habit(text, trade, *(fmean(values) if values else None for values in known))
    return found


def commonest(texts: Iterable[str | None]) -> str | None:
    counts = Counter(filter(None, texts))
    return max(counts, key=lambda text: (not text.isupper(), counts[text]), default=None)


@remembered
def recurring_jobs(project: Project) -> Mapping[tuple[str, Job], Found]:
    """By asset and job."""
    work, texts, found = logged_work(project), project[LOGBOOK][Event.text], {}
    for (_, job), by_asset in _like_jobs(project).items():
        if _is_a_budget_order(project, [rows[-1] for rows in by_asset.values()]):
            continue
        times = {asset: separate_jobs([work.times[row] for row in rows]) for asset, rows in by_asset.items()}
        for asset, (rhythm, last) in _rhythms(work, job, times).items():
            if not has_lapsed(rhythm, work.end - last):
                named = (
                    (job.component, job.position) if job.component else (phrase_of(texts[by_asset[asset][0]] or ""),)
                )
                rounded = Rhythm(
                    nearest_usual(rhythm.interval, 0.04 if rhythm.is_even and len(times[asset]) > 3 else 0.12),
                    rhythm.is_even,
                )
                found[asset, job] = Found(stable_id(asset, job.kind, *named, job.level), rounded, len(times[asset]))
    return found


def _is_a_budget_order(project: Project, rows: Sequence[int]) -> bool:
    """It is opened each year to collect costs, and says of no work. A "Pressure test FY24" is a job."""
    texts, named = project[LOGBOOK][Event.text], named_rows(project)
    return 2 * sum(named[row].action is None and speaks_of_a_budget(texts[row] or "") for row in rows) > len(rows)


def _rhythms(work: LoggedWork, job: Job, times: Mapping[str, list[float]]) -> dict[str, tuple[Rhythm, float]]:
    """By asset, with the time from which the next job counts. An asset with few jobs follows its fellows' beat."""
    restarts: dict[str, list[float]] = {asset: [] for asset in times}
    gaps = {asset: gaps_between(own) for asset, own in times.items()}
    shared = even_rhythm(_pooled(gaps), in_order=False)
    if shared is None and job.kind == "renew":
        swaps = {a: [work.times[row] for row in work.failures.get((a, job.component or ""), ())] for a in times}
        ages = {asset: gaps_between(own, swaps[asset]) for asset, own in times.items()}
        if shared := even_rhythm(_pooled(ages), in_order=False):
            restarts, gaps = swaps, ages
    shared = shared or uneven_rhythm(_pooled(gaps))
    found, pooled = {}, sum(map(len, gaps.values()))
    for asset, own in gaps.items():
        keeps_the_beat = (
            shared and own and max(max(own) / shared.interval, shared.interval / max(min(own), 1)) < 1 + _SAME_BEAT
        )
        rhythm = shared if keeps_the_beat else even_rhythm(own) or uneven_rhythm(own)
        is_in_step = shared and rhythm and abs(rhythm.interval / shared.interval - 1) <= _SAME_BEAT
        if is_in_step or (shared and len(own) < _ENOUGH_GAPS and _fits(own, shared, pooled)):
            rhythm = shared
        if rhythm:
            found[asset] = rhythm, max([times[asset][-1], *restarts[asset][-1:]])
    return found


def _pooled(gaps: Mapping[str, list[float]]) -> list[float]:
    return [gap for own in gaps.values() for gap in own]


def _fits(gaps: Sequence[float], shared: Rhythm, pooled: int) -> bool:
    if not gaps:
        return shared.is_even and pooled >= _ENOUGH_GAPS
    return any(abs(gap / shared.interval - 1) <= (0.25 if shared.is_even else 0.5) for gap in gaps)
