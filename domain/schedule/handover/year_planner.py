"""The report `year-planner`: a year of weeks on one page, in as much detail as the paper holds."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from math import ceil

from algorithms.progress import Progress
from domain.core.columns import Setting
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.plant.language import paper_of
from domain.programme.intervals import every_words
from domain.reports.blocks import Figure, Report, ReportOptions, ReportSpec
from domain.schedule.handover.sheets import in_order
from domain.schedule.handover.weeks import DAY, WEEK, Handout
from domain.schedule.plan.jobs import Job
from domain.text.translation import phrase, tr

_TITLE = phrase("Year planner")
PLANNER_PAPER = Setting(
    "planner_paper",
    "Largest paper",
    choices=("A3", "A4", "Tabloid", "Letter"),
    help="For the year planner, which folds its rows to fit. If empty, A3, or Tabloid where the paper is Letter.",
)
MARKS = ("renew", "test", "check", "service")  # a week shows the first of these that it has
_MARK_OF = {"replace": "renew", "repair": "renew", "inspect": "check"}
_SMALL_AND_LARGE = {"A4": "A3", "Letter": "Tabloid"}
# The rows that fit in the smallest lettering: on small paper and on large paper, both on their side, and upright.
_ROWS_SMALL, _ROWS_LARGE, _ROWS_UPRIGHT = 43, 64, 106
_MOST_WEEKS, _MOST_TRADES = 53, 6


@dataclass(frozen=True)
class Mark:
    kind: str  # one of MARKS
    jobs: int
    needs_stop: bool


@dataclass(frozen=True)
class PlannerRow:
    label: str
    note: str = ""
    marks: Mapping[int, Mark] = field(default_factory=dict)  # by week
    shutdowns: frozenset[int] = frozenset()  # weeks
    is_heading: bool = False


@dataclass(frozen=True)
class YearPlanner(Figure):
    title: str
    plant: str
    weeks: Sequence[date]  # the first day of each
    rows: Sequence[PlannerRow]
    hours: Mapping[str, Sequence[float]]  # by trade and week
    counts_jobs: bool  # a row stands for several assets, so a week shows how many jobs it has
    note: str
    least_room = 1.0


class _Year:
    """Lays the jobs out in rows, from the most detail to the least."""

    def __init__(self, handout: Handout, options: ReportOptions) -> None:
        planning, calendar = handout.schedule.planning, handout.schedule.calendar
        first, last = options.first_day or calendar.start, options.last_day or calendar.last_days[-1]
        handout.require_planned(first, last)
        start, last = handout.week_of(max(first, calendar.start)), min(last, calendar.last_days[-1])
        self.weeks = [start + number * WEEK for number in range(min((last - start) // WEEK + 1, _MOST_WEEKS))]
        jobs = [job for job in handout.jobs if start <= job.due < self.weeks[-1] + WEEK]
        self.jobs = sorted(jobs, key=lambda job: (in_order(job.area), in_order(job.asset), job.line))
        self._outages = planning.crew.outages
        self._described = {asset.name: asset.listed.description or "" for asset in planning.assets}

    def _week(self, day: date) -> int:
        return (day - self.weeks[0]) // WEEK

    def _row(self, label: str, note: str, jobs: Sequence[Job], with_rounds: bool = False) -> PlannerRow:
        by_week = defaultdict(list)
        for job in jobs:
            if with_rounds or not job.is_round:
                by_week[self._week(job.due)].append(job)
        marks = {
            week: Mark(
                min((_MARK_OF.get(job.kind, job.kind) for job in own), key=MARKS.index),
                len(own),
                any(job.needs_stop for job in own),
            )
            for week, own in by_week.items()
        }
        assets = {job.asset for job in jobs}
        stopped = (each for each in self._outages if each.assets is None or assets & each.assets)
        weeks = (week for each in stopped for week in range(self._week(each.first_day), self._week(each.last_day) + 1))
        return PlannerRow(label, note, marks, frozenset(weeks).intersection(range(len(self.weeks))))

    def _assets(self) -> list[list[Job]]:
        return [list(jobs) for _, jobs in groupby(self.jobs, lambda job: job.asset)]

    def by_task(self) -> Iterator[PlannerRow]:
        for jobs in self._assets():
            name = jobs[0].asset or ""
            note = ", ".join(filter(None, (self._described.get(name), jobs[0].area)))
            yield PlannerRow(name or tr("Tasks of no asset"), note, is_heading=True)
            tasks = defaultdict(list)
            for job in jobs:
                tasks[job.line, job.text].append(job)
            for (_, text), own in tasks.items():
                interval = own[0].task.interval_h if own[0].task else None
                yield self._row(text, every_words(interval) if interval else "", own, with_rounds=True)

    def by_asset(self) -> Iterator[PlannerRow]:
        has_areas = len({job.area for job in self.jobs}) > 1
        for area, assets in groupby(self._assets(), lambda jobs: jobs[0].area):
            if has_areas:
                yield PlannerRow(area or tr("No area"), is_heading=True)
            for jobs in assets:
                name = jobs[0].asset or ""
                yield self._row(name or tr("Tasks of no asset"), self._described.get(name, ""), jobs)

    def by_group(self, most: int) -> list[PlannerRow]:
        """By area; by runs of assets where there is one area, or there are too many."""
        areas = [(area, list(jobs)) for area, jobs in groupby(self.jobs, lambda job: job.area)]
        if 1 < len(areas) <= most:
            return [self._row(area or tr("No area"), "", jobs) for area, jobs in areas]
        assets = self._assets()
        size = ceil(len(assets) / most)
        runs = ([job for jobs in assets[at : at + size] for job in jobs] for at in range(0, len(assets), size))
        return [
            self._row(tr("{first} to {last}", first=run[0].asset or "…", last=run[-1].asset or "…"), "", run)
            for run in runs
        ]

    def hours(self) -> dict[str, list[float]]:
        trades = sorted({job.trade for job in self.jobs if job.hours}, key=in_order)
        apart = any(trades) and len(trades) <= _MOST_TRADES
        labels = {
            trade: tr("Hours: {trade}", trade=trade or tr("No trade")) if apart else tr("Hours") for trade in trades
        }
        hours = {label: [0.0] * len(self.weeks) for label in labels.values()}
        for job in self.jobs:
            if job.hours:
                hours[labels[job.trade]][self._week(job.due)] += job.hours
        return hours


def build_year_planner(project: Project, options: ReportOptions, progress: Progress) -> Report:
    handout = Handout.of(project, options, progress)
    year, largest = _Year(handout, options), project.setting(PLANNER_PAPER) or _SMALL_AND_LARGE[paper_of(project)]
    hours = year.hours()
    most = (_ROWS_SMALL if largest in _SMALL_AND_LARGE else _ROWS_UPRIGHT) - len(hours)
    rows, notes = list(year.by_task()), []
    if len(rows) > most:
        rows = list(year.by_asset())
        if any(job.is_round for job in year.jobs):
            notes.append(tr("Daily and weekly rounds count in the hours only."))
    if counts_jobs := len(rows) > most:
        rows = year.by_group(most)
    if any(job.hours_guessed for job in year.jobs):
        notes.append(tr("Some of the hours are estimates."))
    last = min(year.weeks[-1] + 6 * DAY, handout.schedule.calendar.last_days[-1])
    years = dict.fromkeys(str(day.year) for day in (year.weeks[0] + 6 * DAY, last - 6 * DAY))
    title = tr("Year planner {years}", years="–".join(sorted(years)))
    plant = project.setting_or_default(PLANT) or ""
    planner = YearPlanner(title, plant, year.weeks, rows, hours, counts_jobs, " ".join(notes))
    count = len(rows) + len(hours)
    small = next(small for small, large in _SMALL_AND_LARGE.items() if largest in (small, large))
    paper = small if count <= _ROWS_SMALL else largest
    return Report(tr(_TITLE), [planner], count <= _ROWS_LARGE, handout.warnings, paper=paper, is_form=True)


YEAR_PLANNER = ReportSpec("year-planner", _TITLE, build_year_planner, (PLANNER_PAPER,), translated=True)
