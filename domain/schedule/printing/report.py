"""The printed plan, and the schedule's chapter of the study."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from algorithms.progress import Progress
from domain.core.analysis import Result, store_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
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
from domain.reports.listings import facts
from domain.schedule.analysis import OUT_OF_DATE, SCHEDULE, stored_account
from domain.schedule.model.planning import NOTHING_TO_PLAN
from domain.schedule.plan.edits import require_schedule
from domain.schedule.plan.schedule import Schedule
from domain.schedule.printing.figures import filled_listing, outlook_listing, price_listing
from domain.schedule.printing.work_lists import work_lists
from domain.schedule.results.alternatives import Review, full_review, sureness_table
from domain.schedule.results.charts import balance_chart, cost_by_asset_chart
from domain.schedule.results.gantt import Gantt, Selection
from domain.schedule.results.named_plans import comparison_table, plan_names
from domain.schedule.results.outlook import COST, DOWNTIME, FAILURES, WORK_WORDS
from domain.schedule.results.repeat_failures import repeats_table
from domain.schedule.results.rounding import rounded_values
from domain.schedule.results.summary import SUMMARY
from domain.schedule.tables import PLAN
from domain.schedule.wording.limits import limits_in_force

TITLE = "Maintenance plan"
_NOT_STORED = "No plan is stored in the project, so this one was optimised for this printout."
_MOST_ASSETS_UP_FRONT = 25  # with more, their table would keep the reader from the schedule
_MOST_ASSETS_WITHOUT_CONTENTS = 150
_ROWS_FOR_OWN_PAGE = range(9, 25)  # a shorter Gantt fits anywhere, and a longer one is cut anyway
_FOR_WORK = ("cost", "saving", "gap", "spend", "failures", "repairs", "replacements")
_FOR_INSPECTIONS = ("cost", "failures", "downtime_h", "inspections", "spend")
_MODEL = (
    "Each asset gets one action at the end of each period. An inspection leaves its age, a repair (an overhaul) takes"
    " off part of it, and a replacement sets it to zero. Expected failures follow from the asset's age and life model;"
    " the cost is that of the failures, the jobs and their stops."
)


@dataclass(frozen=True, eq=False)
class _Case:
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
            caveats.append(_NOT_STORED)
        schedule = require_schedule(project)
        review = full_review(schedule, progress.part(0.6, 0.9))
        told = stored_account(schedule, review)
        caveats += [OUT_OF_DATE] * (OUT_OF_DATE in told.warnings)
        return cls(schedule, review, told, options, caveats)

    @property
    def periods(self) -> range:
        return self.schedule.calendar.touching(self.options.first_day, self.options.last_day)

    @property
    def assumptions(self) -> list[str]:
        return [text for text in self.told.warnings if text != OUT_OF_DATE]

    @cached_property
    def outlook(self) -> Table:
        return self.chosen(self.told.table("outlook"))

    @cached_property
    def gantt(self) -> Gantt:
        by_area = "area" if len(set(self.schedule.listed("area"))) > 1 else None
        return Gantt.of(self.schedule, Selection(group_by=by_area, assets=set(self.options.assets)), self.periods)

    def chosen(self, table: Table) -> Table:
        """The rows of the assets, or of the periods, to print."""
        if table.spec.key != "asset":
            return table.taken([row for row, number in enumerate(table["period"]) if number - 1 in self.periods])
        wanted = set(self.options.assets)
        return table.taken([row for row, name in enumerate(table["asset"]) if not wanted or name in wanted])

    def listing(self, table: Table, caption: str = "") -> Listing:
        return filled_listing(self.schedule.project, table, caption)


def build_plan_report(project: Project, options: ReportOptions, progress: Progress) -> Report:
    if not asset_names(project):
        return Report(TITLE, [Paragraph(NOTHING_TO_PLAN)], landscape=True, warnings=[NOTHING_TO_PLAN])
    case = _Case.of(project, options, progress)
    schedule, formats = case.schedule, case.schedule.formats
    if not case.periods:
        days = f"{formats.day(schedule.calendar.start)} to {formats.day(schedule.calendar.last_days[-1])}"
        raise InputError(f"The plan runs from {days}, and none of it is within the dates to print.")
    short = len(case.outlook) <= _MOST_ASSETS_UP_FRONT
    blocks = [
        Heading("Summary"),
        *(Paragraph(text, strong=True) for text in case.caveats),
        *_scope(case),
        _headline(case),
        Bullets(case.told.findings),
        *_next_inputs(case),
        *_alternatives(case),
        *_where_the_cost_is(case, with_table=short),
        *_in_force(case),
        Heading("Assumptions", 2),
        Bullets([_MODEL, *case.assumptions]),
        Heading("Schedule", new_page=len(case.gantt.rows) in _ROWS_FOR_OWN_PAGE),
        case.gantt,
        *work_lists(schedule, case.periods, set(options.assets), progress),
        Heading("Figures behind the plan", new_page=schedule.renewals > 0),
        *([] if short else _outlook(case)),
        *_by_period(case),
        price_listing(schedule, set(options.assets)),
    ]
    long = len(case.outlook) > _MOST_ASSETS_WITHOUT_CONTENTS
    return Report(TITLE, blocks, landscape=True, warnings=[*case.caveats, *case.assumptions], contents=long)


def _scope(case: _Case) -> Iterator[Block]:
    calendar = case.schedule.calendar
    parts = [calendar.names(case.periods)] * (len(case.periods) < calendar.periods)
    parts += ["the chosen assets"] * bool(case.options.assets)
    if parts:
        yield Paragraph(
            f"The schedule and the work lists are for {' and '.join(parts)}."
            " Totals, findings and limits are those of the whole plan."
        )


def _headline(case: _Case) -> Facts:
    schedule, summary = case.schedule, case.told.summary
    names = _FOR_WORK if schedule.renewals else [name for name in _FOR_INSPECTIONS if summary[name]]
    shown = [column for name in names for column in SUMMARY if column.name == name and summary[name] is not None]
    days = f"{schedule.formats.day(schedule.calendar.start)} to {schedule.formats.day(schedule.calendar.last_days[-1])}"
    tiles = facts(schedule.project, shown, rounded_values(shown, summary)).items
    assets = schedule.planning.assets
    guessed = {
        COST.label: any(schedule.guesses),
        FAILURES.label: any(asset.rate_is_guess for asset in assets),
        DOWNTIME.label: any(asset.rate_is_guess or asset.prices.failure_h.is_guess for asset in assets),
    }
    marked = [(label + " (with assumed values)" * guessed.get(label, False), value) for label, value in tiles]
    count = [("Assets", f"{len(assets):,}")] * (len(marked) % 2 == 0)  # which fills the last row
    return Facts([("Covers", days), *count, *marked])


def _next_inputs(case: _Case) -> Iterator[Block]:
    if len(missing := case.told.table("next_inputs")):
        yield Heading("What to enter next", 2)
        yield case.listing(missing)


def _alternatives(case: _Case) -> Iterator[Block]:
    schedule = case.schedule
    if schedule.renewals or plan_names(schedule.project):
        yield Heading("Against the alternatives", 2)
        yield case.listing(comparison_table(schedule, case.review))
    if len(sureness := sureness_table(case.review)):
        yield Heading(f"How sure is it? {case.review.runs:,} futures with random failures and uncertain fits", 2)
        yield case.listing(sureness)


def _outlook(case: _Case) -> Iterator[Block]:
    if len(case.outlook):
        yield outlook_listing(case.schedule.project, case.outlook)


def _where_the_cost_is(case: _Case, with_table: bool) -> Iterator[Block]:
    if not len(case.outlook):
        return
    yield Heading("Where the cost lies", 2)
    if len(case.outlook) > 2:
        yield cost_by_asset_chart(case.schedule, case.outlook)
    yield from _outlook(case) if with_table else ()
    if len(repeats := repeats_table(case.schedule.project, set(case.outlook["asset"]))):
        yield case.listing(repeats, repeats.spec.title)


def _in_force(case: _Case) -> Iterator[Block]:
    if limits := limits_in_force(case.schedule):
        yield Heading("Limits", 2)
        yield Bullets(limits)


def _by_period(case: _Case) -> Iterator[Block]:
    schedule, told = case.schedule, case.told
    if len(costs := told.table("limit_costs")):
        yield case.listing(costs, costs.spec.title)
    if schedule.renewals or limits_in_force(schedule):
        yield case.listing(case.chosen(told.table("periods")), "Figures by period")
    balance = case.chosen(told.table("outsourcing"))
    for limit, bought in schedule.figures.bought.items():
        if bought.any():
            work = zip(balance["work"], balance["need"], strict=True)
            rows = [row for row, (kind, need) in enumerate(work) if kind == WORK_WORDS[limit] and need]
            yield balance_chart(schedule, limit)
            yield from [case.listing(balance.taken(rows), balance.spec.title)] if rows else ()


def schedule_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    if not asset_names(project):
        return None
    try:
        case = _Case.of(project, options, progress)
    except InputError as error:
        return Chapter(TITLE, [f"There is no plan. {error}"], [])
    gantt: list[Block] = [Heading("Schedule", 2), case.gantt] if case.periods else []
    methods = [_MODEL, *([f"The search: {case.told.method}."] if case.told.method else [])]
    evidence = [
        *_scope(case),
        _headline(case),
        *gantt,
        *_next_inputs(case),
        *_alternatives(case),
        *_where_the_cost_is(case, with_table=True),
        *_in_force(case),
        *_by_period(case),
        price_listing(case.schedule, set(options.assets)),
    ]
    return Chapter(TITLE, [*case.caveats, *case.told.findings], evidence, methods, case.assumptions)


PLAN_REPORT = ReportSpec("plan", TITLE, build_plan_report)
