"""The printed plan, and the schedule's chapter of the study."""

from collections.abc import Iterator
from dataclasses import dataclass

from algorithms.progress import Progress
from domain.core.analysis import Result, store_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS, asset_names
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
from domain.reports.listings import facts, listing
from domain.schedule.charts import balance_chart, cost_by_asset_chart
from domain.schedule.edits import require_schedule
from domain.schedule.findings import HEADLINE
from domain.schedule.gantt import Gantt, Selection
from domain.schedule.limit_words import limits_in_force
from domain.schedule.named import comparison_table, plan_names
from domain.schedule.outlook import WORK_WORDS
from domain.schedule.planning import NOTHING_TO_PLAN
from domain.schedule.plans import Schedule
from domain.schedule.prices import PRICE_NAMES, Basis
from domain.schedule.printed_work import work_lists
from domain.schedule.review import Review, full_review, sureness_table
from domain.schedule.solving import OUT_OF_DATE, SCHEDULE, stored_account
from domain.schedule.tables import PLAN

TITLE = "Maintenance plan"
_NOT_STORED = "No plan is stored in the project, so this one was optimised for this printout."
_MARKS = {Basis.ENTERED: "", Basis.ESTIMATED: "†", Basis.ASSUMED: "*"}
_MODEL = (
    "Each asset gets one action at the end of each period. An inspection leaves its age, a repair takes off part of"
    " it, and a replacement sets it to zero. Expected failures follow from the asset's age and life model; the cost is"
    " that of the failures, the jobs and their stops."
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

    @property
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
        """Without its empty columns, and with expected amounts to the whole unit."""
        filled = [column for column in table.columns if any(cell not in (None, 0) for cell in table[column.name])]
        return listing(self.schedule.project, self.schedule.rounded(table), [c.name for c in filled], caption)


def build_plan_report(project: Project, options: ReportOptions, progress: Progress) -> Report:
    if not asset_names(project):
        return Report(TITLE, [Paragraph(NOTHING_TO_PLAN)], landscape=True, warnings=[NOTHING_TO_PLAN])
    case = _Case.of(project, options, progress)
    schedule, formats = case.schedule, case.schedule.formats
    if not case.periods:
        days = f"{formats.day(schedule.calendar.start)} to {formats.day(schedule.calendar.last_days[-1])}"
        raise InputError(f"The plan runs from {days}, and none of it is within the dates to print.")
    blocks = [
        Heading("Summary"),
        *(Paragraph(text, strong=True) for text in case.caveats),
        *_scope(case),
        _headline(case),
        Bullets(case.told.findings),
        *_evidence(case),
        Heading("Assumptions", 2),
        Bullets([_MODEL, *case.assumptions]),
        _price_listing(case),
        Heading("Schedule", new_page=True),
        case.gantt,
        Heading("Work lists", new_page=len(case.gantt.rows) > 12 or schedule.renewals > 0),
        *work_lists(schedule, case.periods, set(options.assets), progress),
    ]
    return Report(TITLE, blocks, landscape=True, warnings=[*case.caveats, *case.assumptions])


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
    shown = list(HEADLINE)
    if not schedule.renewals:
        shown = [column for column in shown if column.name in ("cost", "spend", "failures", "repairs", "replacements")]
    days = f"{schedule.formats.day(schedule.calendar.start)} to {schedule.formats.day(schedule.calendar.last_days[-1])}"
    return Facts([("Covers", days), *facts(schedule.project, shown, schedule.rounded_values(shown, summary)).items])


def _evidence(case: _Case) -> Iterator[Block]:
    schedule, told = case.schedule, case.told
    if len(missing := told.table("next_inputs")):
        yield Heading("What to enter next", 2)
        yield case.listing(missing)
    yield Heading("Outlook by asset", 2)
    if len(outlook := case.chosen(told.table("outlook"))):
        yield case.listing(outlook)
    if len(outlook) > 1:
        yield cost_by_asset_chart(schedule, outlook)
    if schedule.renewals or plan_names(schedule.project):
        yield Heading("Against the alternatives", 2)
        yield case.listing(comparison_table(schedule, case.review))
    if len(sureness := sureness_table(case.review)):
        yield Heading("How sure is it?", 2)
        yield case.listing(
            sureness, f"From {case.review.runs:,} futures with random failures and the fits' uncertainty"
        )
    yield from _limits(case)


def _limits(case: _Case) -> Iterator[Block]:
    schedule, told = case.schedule, case.told
    if limits := limits_in_force(schedule):
        yield Heading("Limits", 2)
        yield Bullets(limits)
    if len(costs := told.table("limit_costs")):
        yield case.listing(costs, costs.spec.title)
    if limits or schedule.renewals:
        yield case.listing(case.chosen(told.table("periods")), "Figures by period")
    balance = case.chosen(told.table("outsourcing"))
    for limit, bought in schedule.figures.bought.items():
        if bought.any():
            rows = [row for row, work in enumerate(balance["work"]) if work == WORK_WORDS[limit]]
            yield balance_chart(schedule, limit)
            yield case.listing(balance.taken(rows))


def _price_listing(case: _Case) -> Listing:
    schedule, wanted = case.schedule, set(case.options.assets)
    formats, columns = schedule.formats, [ASSETS.column(name) for name in PRICE_NAMES]
    rows = []
    for asset, row in zip(schedule.planning.assets, schedule.plan.tolist(), strict=True):
        if not wanted or asset.name in wanted:
            actions = set(row)
            texts = [
                formats.cell(column, price.value) + _MARKS[price.basis]
                if (price := asset.prices[column.name]).basis is not Basis.ASSUMED or asset.uses(column.name, actions)
                else ""
                for column in columns
            ]
            rows.append([asset.name, *texts])
    used = [0, *(at for at in range(1, len(columns) + 1) if any(row[at] for row in rows))]
    headers = ["Asset", *map(formats.header, columns)]
    return Listing(
        [headers[at] for at in used],
        [[row[at] for at in used] for row in rows],
        [bool(at) for at in used],
        caption="Prices and durations used (* assumed, † estimated from the logbook or other prices)",
    )


def schedule_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    if not asset_names(project):
        return None
    try:
        case = _Case.of(project, options, progress)
    except InputError as error:
        return Chapter(TITLE, [f"There is no plan. {error}"], [])
    gantt: list[Block] = [Heading("Schedule", 2), case.gantt] if case.periods else []
    methods = [_MODEL, *([f"The search: {case.told.method}."] if case.told.method else [])]
    evidence = [*_scope(case), _headline(case), *gantt, *_evidence(case), _price_listing(case)]
    return Chapter(TITLE, [*case.caveats, *case.told.findings], evidence, methods, case.assumptions)


PLAN_REPORT = ReportSpec("plan", TITLE, build_plan_report)
