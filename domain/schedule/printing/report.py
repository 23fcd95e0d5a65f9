"""The printed plan, and the schedule's chapter of the study."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from algorithms.progress import Progress
from domain.core.analysis import Result, store_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import CURRENCY, Formats
from domain.core.table import Table
from domain.core.values import format_number
from domain.life.views.parts_table import parts_blocks
from domain.plant.assets import asset_names
from domain.reports.blocks import (
    Block,
    Bullets,
    Chapter,
    Facts,
    Heading,
    Listing,
    Paragraph,
    Report,
    ReportOptions,
    ReportSpec,
)
from domain.schedule.analysis import OUT_OF_DATE, SCHEDULE, standing_result, stored_plan_result
from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import Selection
from domain.schedule.model.planning import NOTHING_TO_PLAN
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import require_schedule
from domain.schedule.printing.figures import filled_listing, in_hours, outlook_listing, price_listings
from domain.schedule.printing.work_lists import work_lists
from domain.schedule.results.alternatives import Review, full_review, sureness_table
from domain.schedule.results.charts import balance_chart, cost_by_asset_chart, load_chart
from domain.schedule.results.named_plans import comparison_table
from domain.schedule.results.outlook import BY_PERIOD, OUTLOOK, AssetOutlook, PeriodFigures
from domain.schedule.results.summary import key_figures
from domain.schedule.results.workload import LOAD, PUT_OFF, Balance, balance_table
from domain.schedule.settings import LIMITS
from domain.schedule.shutdowns import ShutdownJob, shutdown_contents
from domain.schedule.tables import LIMIT_COSTS, LIMIT_FACTS, PLAN
from domain.schedule.wording.limits import limits_in_force
from domain.schedule.wording.next_inputs import NEXT_INPUTS
from domain.text.translation import phrase, tr

TITLE = phrase("Maintenance plan")
_LEADING_FINDINGS = 5
_MOST_ASSETS_WITHOUT_CONTENTS = 150
_MOST_TASK_ROWS = 400  # with more, the Gantt has a row for each asset; the work lists have every job
_MOST_PARTS, _MOST_PUT_OFF = 5, 200
_MODEL = phrase(
    "Each task keeps its agreed interval within a tolerance, and a task without one is placed where it pays. A whole"
    " asset may be inspected, repaired, which takes off part of its age, or replaced. Expected failures follow from"
    " ages and life models. The cost is that of the failures, the jobs and their stops, and the carry-over is what the"
    " plan leaves to pay later."
)


@dataclass(frozen=True, eq=False)
class _Case:
    project: Project
    schedule: Schedule
    review: Review
    told: Result
    options: ReportOptions
    caveats: list[str]

    @classmethod
    def of(cls, project: Project, options: ReportOptions, progress: Progress) -> "_Case":
        caveats = []
        if not len(project[PLAN]):
            project = store_result(project, SCHEDULE, SCHEDULE.run(project, progress.part(0, 0.6)))
            progress.check()
            caveats.append(tr("No plan is stored in the project, so this one was optimised for this printout."))
        elif standing_result(project) is None:
            caveats.append(tr(OUT_OF_DATE))
        schedule = require_schedule(project)
        review = full_review(project, schedule, progress.part(0.6, 0.9))
        return cls(project, schedule, review, stored_plan_result(project, schedule, review), options, caveats)

    @cached_property
    def periods(self) -> range:
        return self.schedule.calendar.touching(self.options.first_day, self.options.last_day)

    @cached_property
    def jobs(self) -> Sequence[Job]:
        assets = set(self.options.assets)
        return [
            job
            for job in planned_jobs(self.project)
            if job.period in self.periods and (not assets or job.asset in assets)
        ]

    @cached_property
    def outlook(self) -> Table[AssetOutlook]:
        wanted = self.options.assets
        rows = (row for row in self.told.table(OUTLOOK.name).records if not wanted or row.asset in wanted)
        return in_hours(OUTLOOK.holding(rows), self.schedule.planning.hour_price)

    @cached_property
    def labelled(self) -> Project:
        """For the headers of amounts, which are hours where the logbook has no money."""
        return self.project.with_setting(CURRENCY, "h") if self.schedule.planning.hour_price else self.project

    @cached_property
    def gantt(self) -> Gantt:
        planning, assets = self.schedule.planning, set(self.options.assets)
        grouping = "area" if len({asset.listed.area for asset in planning.assets}) > 1 else "asset"
        tasks = sum(not assets or task.asset in assets for task in planning.model.tasks)
        return Gantt.of(
            self.schedule,
            self.jobs,
            Selection(group_by=grouping, assets=assets, with_tasks=tasks <= _MOST_TASK_ROWS),
            self.periods,
        )

    def listing(self, table: Table, caption: str = "") -> Listing:
        return filled_listing(self.labelled, in_hours(table, self.schedule.planning.hour_price), caption)


def build_plan_report(project: Project, options: ReportOptions, progress: Progress) -> Report:
    if not asset_names(project):
        return Report(tr(TITLE), [Paragraph(tr(NOTHING_TO_PLAN))], landscape=True, warnings=[tr(NOTHING_TO_PLAN)])
    case = _Case.of(project, options, progress)
    schedule, findings = case.schedule, case.told.findings
    if not case.periods:
        raise InputError(
            tr("The plan runs from {days}, and none of it is within the dates to print.", days=_days(schedule))
        )
    parts = parts_blocks(case.project, options, _MOST_PARTS)
    blocks = [
        Heading(tr("Summary")),
        *(Paragraph(text, strong=True) for text in case.caveats),
        *_scope(case),
        _headline(case),
        Bullets(findings[:_LEADING_FINDINGS]),
        *_shortage(case),
        *_shutdowns(case),
        *([Heading(tr("The worst parts"), 2), *parts] if parts else []),
        Heading(tr("Schedule"), new_page=len(case.gantt.rows) > 8),
        case.gantt,
        *work_lists(schedule, case.jobs),
        Heading(tr("Behind the plan"), new_page=bool(case.jobs)),
        *([Bullets(findings[_LEADING_FINDINGS:])] if findings[_LEADING_FINDINGS:] else []),
        *_evidence(case),
        Heading(tr("Assumptions"), 2),
        Bullets([tr(_MODEL), *case.told.warnings]),
    ]
    long = len(case.outlook) > _MOST_ASSETS_WITHOUT_CONTENTS
    return Report(tr(TITLE), blocks, landscape=True, warnings=[*case.caveats, *case.told.warnings], contents=long)


def _days(schedule: Schedule) -> str:
    day = schedule.formats.day
    return tr("{first} to {last}", first=day(schedule.calendar.start), last=day(schedule.calendar.last_days[-1]))


def _scope(case: _Case) -> Iterator[Block]:
    if len(case.periods) < case.schedule.calendar.periods or case.options.assets:
        yield Paragraph(
            tr(
                "The schedule and the work lists are for the chosen dates and assets."
                " Totals, findings and limits are those of the whole plan."
            )
        )


def _headline(case: _Case) -> Facts:
    figures = key_figures(case.schedule, case.told.summary)
    marked = [
        (tr("{figure} (with assumed values)", figure=label) if is_guess else label, text)
        for label, text, is_guess in figures
    ]
    count = (
        [] if len(marked) % 2 else [(tr("Assets"), format_number(len(case.schedule.planning.assets)))]
    )  # it fills the last row
    return Facts([(tr("Covers"), _days(case.schedule)), *count, *marked])


def _shortage(case: _Case) -> Iterator[Block]:
    short = LOAD.holding(row for row in case.told.table(LOAD.name).records if row.short_h)
    put_off = case.told.table(PUT_OFF.name)
    if len(short) or len(put_off):
        yield Heading(tr("Work that does not fit"), 2)
    if len(short):
        yield case.listing(short, tr("Hours short"))
    if len(put_off):
        rows = put_off.records[:_MOST_PUT_OFF]
        caption = tr("Put off, least risk first ({shown:,} of {count:,})", shown=len(rows), count=len(put_off))
        yield case.listing(PUT_OFF.holding(row.but(task=None) for row in rows), caption)


def _shutdowns(case: _Case) -> Iterator[Block]:
    jobs, hours = shutdown_contents(case.schedule, case.jobs)
    if len(jobs):
        yield Heading(tr("Shutdowns"), 2)
        yield case.listing(hours, tr("Hours by trade"))
        yield case.listing(jobs.with_columns({ShutdownJob.task: [None] * len(jobs)}), tr("Jobs"))


def _evidence(case: _Case) -> Iterator[Block]:
    project, schedule, told = case.project, case.schedule, case.told
    if len(missing := told.table(NEXT_INPUTS.name)):
        yield from (Heading(tr("What to enter next"), 2), case.listing(missing))
    comparison = comparison_table(project, schedule, case.review)
    if any(abs(row.difference or 0) > 1e-9 * schedule.cost for row in comparison.records):
        yield from (Heading(tr("Against the alternatives"), 2), case.listing(comparison))
    if len(sureness := sureness_table(case.review, schedule.planning.hour_price)):
        yield Heading(
            tr("How sure is it? {runs:,} futures with random failures and uncertain fits", runs=case.review.runs), 2
        )
        yield case.listing(sureness)
    if chart := load_chart(schedule):
        yield chart
    if len(case.outlook):
        yield Heading(tr("Where the cost lies"), 2)
        yield from [cost_by_asset_chart(Formats.of(case.labelled), case.outlook)] if len(case.outlook) > 2 else ()
        yield outlook_listing(case.labelled, case.outlook)
    yield from _limits(case)
    yield from price_listings(schedule, set(case.options.assets))


def _limits(case: _Case) -> Iterator[Block]:
    schedule, told = case.schedule, case.told
    if limits := limits_in_force(schedule):
        yield from (Heading(tr("Limits"), 2), Bullets(limits))
    if len(costs := told.table(LIMIT_COSTS.name)):
        yield case.listing(costs.with_columns(dict.fromkeys(LIMIT_FACTS, (None,) * len(costs))), tr(LIMIT_COSTS.title))
    problem = schedule.planning.problem
    if schedule.renewals or any(map(problem.has_limit, LIMITS)):
        shown = {
            PeriodFigures.reliability.name: problem.has_limit("min_reliability"),
            PeriodFigures.availability.name: problem.has_limit("min_availability") or bool(problem.structure),
            PeriodFigures.risk.name: problem.has_limit("max_risk"),
        }
        hidden = dict.fromkeys(name for name, wanted in shown.items() if not wanted)
        rows = told.table(BY_PERIOD.name).records[case.periods.start : case.periods.stop]
        yield case.listing(BY_PERIOD.holding(row.but(**hidden) for row in rows), tr(BY_PERIOD.title))
    for limit in (limit for limit, bought in schedule.figures.bought.items() if bought.any()):
        balance = balance_table(schedule, [limit])
        yield balance_chart(schedule, limit)
        if needed := [period for period in case.periods if balance[Balance.need][period]]:
            yield case.listing(balance.taken(needed), tr(balance.spec.title))


def schedule_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    if not asset_names(project):
        return None
    try:
        case = _Case.of(project, options, progress)
    except InputError as error:
        return Chapter(tr(TITLE), [tr("There is no plan. {reason}", reason=error)], [])
    gantt: list[Block] = [Heading(tr("Schedule"), 2), case.gantt] if case.periods else []
    methods = [tr(_MODEL), *([tr("The search: {method}.", method=case.told.method)] if case.told.method else [])]
    evidence = [*_scope(case), _headline(case), *gantt, *_shortage(case), *_shutdowns(case), *_evidence(case)]
    return Chapter(tr(TITLE), [*case.caveats, *case.told.findings], evidence, methods, case.told.warnings)


PLAN_REPORT = ReportSpec("plan", TITLE, build_plan_report, translated=True)
