"""Which of the plan's jobs are handed out, week by week."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from algorithms.progress import Progress
from domain.core.analysis import store_result
from domain.core.columns import Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.plant.calendar import working_weekdays
from domain.reports.blocks import ReportOptions
from domain.schedule.analysis import OUT_OF_DATE, SCHEDULE, standing_result
from domain.schedule.model.crew import trade_key
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import require_schedule, stored_schedule
from domain.schedule.settings import WEEK_H
from domain.text.translation import tr

WEEK, DAY = timedelta(weeks=1), timedelta(days=1)
PACK_WEEK = Setting(
    "pack_week",
    "Week of the plan",
    Kind.INTEGER,
    minimum=1,
    maximum=10_000,
    help="For work packs. If empty, the first week with work left to do. Dates to print win over it.",
)
PACK_TRADE = Setting("pack_trade", "Only the trade", help="For work packs. If empty, every trade gets its sheet.")


@dataclass(frozen=True)
class Handout:
    """The plan's jobs on the chosen assets, by date."""

    project: Project
    schedule: Schedule
    jobs: Sequence[Job]
    first_weekday: int
    warnings: Sequence[str]  # for the planner: the crew's sheets do not show them

    @classmethod
    def of(cls, project: Project, options: ReportOptions, progress: Progress) -> "Handout":
        warnings = []
        if stored_schedule(project) is None:
            project = store_result(project, SCHEDULE, SCHEDULE.run(project, progress))
            progress.check()
            warnings.append(
                tr("No plan is stored, so one was made for these sheets. Store it before you tick off its jobs.")
            )
        elif standing_result(project) is None:
            warnings.append(tr(OUT_OF_DATE))
        schedule, assets = require_schedule(project), set(options.assets)
        calendar = schedule.calendar
        weekday = calendar.start.weekday() if calendar.period_hours == WEEK_H else working_weekdays(project)[0]
        jobs = [job for job in planned_jobs(project) if not assets or job.asset in assets]
        return cls(project, schedule, jobs, weekday, warnings)

    def week_of(self, day: date) -> date:
        """The first day of its week."""
        return day - (day.weekday() - self.first_weekday) % 7 * DAY

    def waiting(self) -> list[Job]:
        """Those of the chosen trade that are not done."""
        wanted, crew = self.project.setting(PACK_TRADE), self.schedule.planning.crew
        if wanted and trade_key(wanted) not in map(trade_key, crew.trades):
            known = ", ".join(filter(None, crew.trades))
            message = tr("the plan has no trade “{trade}”. It has: {known}", trade=wanted, known=known or tr("none"))
            raise InputError(message, setting_place(PACK_TRADE))
        return [job for job in self.jobs if not job.done and (not wanted or trade_key(job.trade) == trade_key(wanted))]

    def days(self, options: ReportOptions) -> tuple[date, date]:
        """The first and last day of a work pack. A first day alone stands for the rest of its week."""
        calendar, number = self.schedule.calendar, self.project.setting(PACK_WEEK)
        if options.first_day or options.last_day:
            first = options.first_day or calendar.start
        elif number:
            first = self.week_of(calendar.start) + (number - 1) * WEEK
        else:
            first = self.week_of(next((job.due for job in self.waiting()), calendar.start))
        last = options.last_day or self.week_of(first) + 6 * DAY
        self.require_planned(first, last)
        return first, last

    def require_planned(self, first: date, last: date) -> None:
        calendar, day = self.schedule.calendar, self.schedule.formats.day
        if not calendar.touching(first, last):
            raise InputError(
                tr(
                    "The plan runs from {first} to {last}, and none of it is within the dates to print.",
                    first=day(calendar.start),
                    last=day(calendar.last_days[-1]),
                )
            )
