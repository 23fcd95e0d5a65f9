"""A trade's week as the crew works through it: by day and area, with like small jobs as one round."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from algorithms.schedule.problem import INSPECT
from domain.core.settings import PLANT
from domain.core.values import format_number
from domain.plant.assets import Asset
from domain.reports.blocks import Figure
from domain.schedule.handover.weeks import DAY, Handout
from domain.schedule.model.rounds import SMALL_H, joins_a_round
from domain.schedule.plan.jobs import Job
from domain.text.dates import full_day, long_day
from domain.text.folding import fold, words_of
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

K = TypeVar("K", bound=Hashable)

_ROUND_TITLES = {
    "check": phrase("Inspection round"),
    "test": phrase("Test round"),
    "service": phrase("Service round"),
}
_STEP_MARK = re.compile(r"^(?:[-•*]|\d{1,2}[.)])\s+")
_DIGITS = re.compile(r"(\d+)")


@dataclass(frozen=True)
class Line:
    """One job, in the words of the sheet."""

    number: int
    day: date
    area: str
    asset: str
    description: str  # of the asset
    work: str
    steps: Sequence[str]
    spares: str
    isolation: str  # empty where the job needs none
    flags: Sequence[str]
    hours: float
    hours_guessed: bool

    @property
    def duration(self) -> str:
        return hours_words([self])


@dataclass(frozen=True)
class Entry:
    """What one signature covers: a job, or a round of them."""

    lines: Sequence[Line]
    round_title: str = ""


@dataclass(frozen=True)
class Day:
    title: str
    load: str
    areas: Mapping[str, Sequence[Entry]]  # one with no name where the plant has no areas


@dataclass(frozen=True)
class TradeSheet(Figure):
    trade: str
    plant: str
    first_day: date
    last_day: date
    days: Sequence[Day]
    least_room = 1.0

    @property
    def lines(self) -> list[Line]:
        entries = (entry for day in self.days for entries in day.areas.values() for entry in entries)
        return [line for entry in entries for line in entry.lines]

    @property
    def title(self) -> str:
        return tr("Work pack: {trade}", trade=self.trade) if self.trade else tr("Work pack")

    @property
    def dates(self) -> str:
        return tr("{first} to {last}", first=long_day(self.first_day), last=long_day(self.last_day))

    @property
    def load(self) -> str:
        return _load_words(self.lines)


@dataclass(frozen=True)
class _Site:
    assets: Mapping[str, Asset]
    isolated: Mapping[tuple[str | None, date], Sequence[Job]]  # the jobs of all trades, by asset and day

    def line(self, job: Job) -> Line:
        """It names the other jobs under the same isolation, so that nobody starts the machine on them."""
        line = job_line(job, self.assets.get(job.asset or "") or Asset())
        fellows = self.isolated.get((job.asset, job.due), ()) if job.asset and line.isolation else ()
        others = [
            f"{other.number} ({other.trade})" if other.trade and other.trade != job.trade else str(other.number)
            for other in fellows
            if other is not job and not other.done
        ]
        if not others:
            return line
        shared = trn("Same stop as job {jobs}.", "Same stop as jobs {jobs}.", len(others), jobs=name_some(others))
        return replace(line, isolation=f"{line.isolation}\n{shared}")


def trade_sheets(handout: Handout, first: date, last: date) -> list[TradeSheet]:
    """One for each week and trade with work, or a single empty one."""
    planning, plant = handout.schedule.planning, handout.project.setting_or_default(PLANT) or ""
    assets = {asset.name: asset.listed for asset in planning.assets}
    jobs = [job for job in handout.waiting() if first <= job.due <= last]
    site = _Site(assets, _grouped(filter(_needs_isolating, handout.jobs), lambda job: (job.asset, job.due)))
    has_trades, sheets = any(planning.crew.trades), []
    for week, in_week in _grouped(jobs, lambda job: handout.week_of(job.due)).items():
        by_trade = _grouped(in_week, lambda job: job.trade)
        for trade in sorted(by_trade, key=in_order):
            days = [_day(day, own, site) for day, own in _grouped(by_trade[trade], lambda job: job.due).items()]
            name = trade or (tr("No trade") if has_trades else "")
            sheets.append(TradeSheet(name, plant, max(week, first), min(week + 6 * DAY, last), days))
    return sheets or [TradeSheet("", plant, first, last, [])]


def in_order(name: str | None) -> tuple[bool, list[str]]:
    """A key that sorts P2 before P10, and no name last."""
    return not name, [part.zfill(12) if part.isdigit() else part for part in _DIGITS.split(fold(name or ""))]


def _grouped(jobs: Iterable[Job], key: Callable[[Job], K]) -> dict[K, list[Job]]:
    groups = defaultdict(list)
    for job in jobs:
        groups[key(job)].append(job)
    return groups


def _day(day: date, jobs: Sequence[Job], site: _Site) -> Day:
    """Small jobs that have no like in their own area form a round across the areas."""
    jobs = sorted(jobs, key=lambda job: (in_order(job.area), in_order(job.asset)))
    alike = _grouped(filter(_round_kind, jobs), lambda job: (job.area, _round_kind(job)))
    alone = _grouped((job for job, *others in alike.values() if not others), _round_kind)
    across = {job.number for own in alone.values() if own[1:] for job in own}
    by_area = _grouped((job for job in jobs if job.number not in across), lambda job: job.area)
    unnamed = tr("No area") if across or len(by_area) > 1 else ""
    areas = {area or unnamed: list(_entries(own, site)) for area, own in by_area.items()}
    if across:
        rounds = _entries([job for job in jobs if job.number in across], site)
        areas = {tr("Several areas"): list(rounds), **areas}
    lines = [line for entries in areas.values() for entry in entries for line in entry.lines]
    return Day(full_day(day), _load_words(lines), areas)


def _needs_isolating(job: Job) -> bool:
    """No part is changed on a live machine, even where the change costs no production."""
    return job.needs_stop or job.kind == "renew"


def _round_kind(job: Job) -> str | None:
    if job.action == INSPECT:
        return "check" if job.hours <= SMALL_H else None
    return job.kind if job.action is None and job.task and joins_a_round(job.task) else None


def _entries(jobs: Sequence[Job], site: _Site) -> Iterator[Entry]:
    """The rounds come first."""
    for own in sorted(_grouped(jobs, lambda job: _round_kind(job) or job.number).values(), key=lambda own: not own[1:]):
        yield Entry([site.line(job) for job in own], tr(_ROUND_TITLES[_round_kind(own[0]) or ""]) if own[1:] else "")


def job_line(job: Job, asset: Asset) -> Line:
    flags = [tr("Statutory")] if job.statutory else []
    if job.shutdown:
        flags.append(tr("Shutdown: {name}", name=job.shutdown))
    elif job.needs_stop:
        flags.append(tr("Needs a stop"))
    isolation = (asset.isolation or tr("Stop, isolate and lock out before you start.")) if _needs_isolating(job) else ""
    return Line(
        job.number,
        job.due,
        job.area or "",
        job.asset or "",
        ", ".join(filter(None, (asset.description, asset.location))),
        _work(job),
        _steps(job.steps or ""),
        job.spares or "",
        isolation,
        flags,
        job.hours,
        job.hours_guessed,
    )


def _work(job: Job) -> str:
    """With the part and its position, unless the text speaks of them."""
    starts = {word[:3] for word in words_of(job.text)}
    names = (job.component, job.task.position) if job.task else ()
    unsaid = [name for name in names if name and starts.isdisjoint(word[:3] for word in words_of(name))]
    return f"{job.text} ({', '.join(unsaid)})" if unsaid else job.text


def _steps(text: str) -> list[str]:
    """One to a line, or between semicolons where there is only one line."""
    lines = text.strip().splitlines()
    parts = (part.strip() for part in (lines if lines[1:] else text.split(";")))
    return [_STEP_MARK.sub("", part) for part in parts if part]


def hours_words(lines: Sequence[Line], in_minutes_below: float = 1.0) -> str:
    if not (total := sum(line.hours for line in lines)):
        return ""
    time = f"{format_number(round(total, 2 if total < 10 else 1), 6)} h"
    if total < in_minutes_below:
        time = f"{max(1, round(60 * total))} min"
    return tr("about {time}", time=time) if any(line.hours_guessed for line in lines) else time


def _load_words(lines: Sequence[Line]) -> str:
    return ", ".join(filter(None, (trn("{count:,} job", "{count:,} jobs", len(lines)), hours_words(lines))))
