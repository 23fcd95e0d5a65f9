"""The audit's tables, for programs and for export."""

from collections.abc import Iterator, Sequence

from domain.core.columns import LONG_TIME, MONEY
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.programme.advice.lines import Line
from domain.programme.audit import Audit
from domain.programme.intervals import DAY_H, every_words
from domain.programme.review.decisions import Decided, latest_decisions
from domain.programme.tasks import TaskRow
from domain.programme.views.causes import PART_VERDICTS, PartVerdict
from domain.programme.views.standing import STANDING, standings
from domain.programme.views.words import PROPOSER_WORDS, where_words


def _money(label: str) -> Cell[float]:
    return cell(label, MONEY, minimum=-1e300, maximum=1e300, decimals=0)


def _amount(label: str, unit: str = "", decimals: int | None = None) -> Cell[float]:
    return cell(label, unit, minimum=0, maximum=1e300, decimals=decimals)


class AdviceRow(Row):
    task: Cell[str] = cell("Task id", width=10)
    asset: Cell[str] = cell("Asset", follows=("assets",), width=14)
    component: Cell[str] = like(TaskRow.component)
    kind: Cell[str] = like(TaskRow.kind)
    text: Cell[str] = like(TaskRow.text, width=34)
    verdict: Cell[str] = like(Decided.verdict, label="Verdict")
    interval_h: Cell[float] = _amount("Interval today", LONG_TIME)
    proposed_interval_h: Cell[float] = _amount("Proposed interval", LONG_TIME)
    saving_per_year: Cell[float] = _money("Saving a year")
    cost_per_year: Cell[float] = _money("Cost a year today")
    proposed_cost_per_year: Cell[float] = _money("Cost a year as proposed")
    failures_per_year: Cell[float] = _amount("Failures a year today")
    proposed_failures_per_year: Cell[float] = _amount("Failures a year as proposed")
    judged: Cell[bool] = cell("Judged")
    standing: Cell[str] = like(STANDING)
    evidence: Cell[str] = cell("Evidence", width=80)


class LineRow(Row):
    assets: Cell[str] = cell("On", width=18)
    text: Cell[str] = like(AdviceRow.text)
    verdict: Cell[str] = like(AdviceRow.verdict)
    today: Cell[str] = cell("Today")
    proposed: Cell[str] = cell("Proposed")
    saving_per_year: Cell[float] = like(AdviceRow.saving_per_year)
    saving_p10: Cell[float] = _money("Low end of the 80 % band")
    saving_p90: Cell[float] = _money("High end")
    chance: Cell[float] = cell("Chance of a saving", minimum=0, maximum=1, percent=True)
    nesting_cost: Cell[float] = _money("Cost of nesting")
    proposer: Cell[str] = cell("From", choices=tuple(PROPOSER_WORDS), choice_labels=tuple(PROPOSER_WORDS.values()))
    evidence: Cell[str] = like(AdviceRow.evidence)


class ChangeRow(Row):
    asset: Cell[str] = like(AdviceRow.asset)
    task: Cell[str] = like(AdviceRow.task)
    text: Cell[str] = like(AdviceRow.text)
    change: Cell[str] = like(Decided.verdict)
    old_interval: Cell[str] = cell("Old interval", width=15)
    new_interval: Cell[str] = cell("New interval", width=15)
    old_interval_days: Cell[float] = _amount("Old interval", "days")
    new_interval_days: Cell[float] = _amount("New interval", "days")
    trade: Cell[str] = cell("Trade")
    duration_h: Cell[float] = _amount("Hours", "h")
    status: Cell[str] = cell("Status", choices=("proposed", "accepted", "altered"))
    reason: Cell[str] = cell("Reason", width=80)


class TradeRow(Row):
    trade: Cell[str] = cell("Trade", width=18)
    hours_per_year: Cell[float] = _amount("Today, a year", "h")
    proposed_hours_per_year: Cell[float] = _amount("Proposed, a year", "h")


class PartRow(Row):
    asset_type: Cell[str] = cell("Asset type", width=14)
    component: Cell[str] = like(TaskRow.component)
    verdict: Cell[str] = cell(
        "Verdict", choices=tuple(PART_VERDICTS), choice_labels=tuple(PART_VERDICTS.values()), width=15
    )
    failures_per_year: Cell[float] = _amount("Failures a year", decimals=1)
    downtime_h_per_year: Cell[float] = _amount("Downtime a year", "h", 1)
    cost_per_year: Cell[float] = _money("Cost a year")
    evidence: Cell[str] = like(AdviceRow.evidence, width=40)


class QuestionRow(Row):
    asset_type: Cell[str] = like(PartRow.asset_type)
    component: Cell[str] = like(TaskRow.component)
    field: Cell[str] = cell("Field")
    question: Cell[str] = cell("Question", width=44)
    why: Cell[str] = cell("Why", width=60)


_RUN_IT = "Open the Programme step and keep the audit, or use: millwright run programme PROJECT --save"
ADVICE = TableSpec.of(AdviceRow, "advice", "Programme advice", help=_RUN_IT)
CHANGES = TableSpec.of(ChangeRow, "programme_changes", "Programme changes", help=_RUN_IT)
LINES = TableSpec.of(LineRow, "verdicts", "Verdicts, with like assets as one")
TRADE_HOURS = TableSpec.of(TradeRow, "trade_hours", "Hours of tasks by trade")
UNGUARDED = TableSpec.of(PartRow, "unguarded_parts", "Parts that no task guards")
QUESTIONS = TableSpec.of(QuestionRow, "questions", "Numbers to find out")


def advice_table(project: Project, audit: Audit) -> Table[AdviceRow]:
    standing, rows = standings(project), []
    for line in audit.lines:
        evidence = str(line.reason) or None
        for each in line.advice:
            task, is_judged = each.task, line.is_priced
            rows.append(
                AdviceRow(
                    task=task.id,
                    asset=task.asset,
                    component=task.component,
                    kind=task.kind,
                    text=task.text,
                    verdict=line.verdict,
                    interval_h=each.today.interval_h if each.today else None,
                    proposed_interval_h=each.proposed.interval_h if each.proposed else None,
                    saving_per_year=each.saving if is_judged or not line.is_change else None,
                    cost_per_year=None if "price" in task.guessed else each.before.cost,
                    proposed_cost_per_year=None if "price" in task.guessed else each.after.cost,
                    failures_per_year=each.before.failures if task.has_effect else None,
                    proposed_failures_per_year=each.after.failures if task.has_effect else None,
                    judged=is_judged,
                    standing=standing.get(task.id),
                    evidence=evidence,
                )
            )
    return ADVICE.holding(rows)


def _every(hours: float | None) -> str | None:
    return every_words(hours) if hours else None


def line_table(project: Project, lines: Sequence[Line]) -> Table[LineRow]:
    return LINES.holding(
        LineRow(
            assets=where_words(project, line),
            text=line.task.text,
            verdict=line.verdict,
            today=_every(line.today_h),
            proposed=_every(line.proposed_h),
            saving_per_year=line.saving,
            saving_p10=band[0] if (band := line.band) else None,
            saving_p90=band[1] if band else None,
            chance=line.chance,
            nesting_cost=line.nesting_cost or None,
            proposer=line.proposer,
            evidence=str(line.reason) or None,
        )
        for line in lines
    )


def _intervals(old_h: float | None, new_h: float | None) -> ChangeRow:
    return ChangeRow(
        old_interval=_every(old_h),
        new_interval=_every(new_h),
        old_interval_days=old_h and round(old_h / DAY_H, 1),
        new_interval_days=new_h and round(new_h / DAY_H, 1),
    )


def _changes(project: Project, audit: Audit) -> Iterator[ChangeRow]:
    for was in latest_decisions(project).values():
        if was.decision in ("accepted", "altered"):
            yield _intervals(was.interval_h, was.chosen_interval_h).but(
                asset=was.asset,
                task=was.task,
                text=was.text,
                change=was.verdict,
                trade=was.trade,
                duration_h=was.duration_h,
                status=was.decision,
                reason=was.reason or was.evidence,
            )
    for line in audit.changes:
        shared = _intervals(line.today_h, line.proposed_h).but(
            change=line.verdict, status="proposed", reason=str(line.reason) or None
        )
        for task in (each.task for each in line.advice):
            yield shared.but(
                asset=task.asset, task=task.id, text=task.text, trade=task.trade, duration_h=task.duration_h
            )


def change_table(project: Project, audit: Audit) -> Table[ChangeRow]:
    """For loading into a maintenance system: what was decided, and then what is still proposed."""
    return CHANGES.holding(_changes(project, audit))


def trade_table(audit: Audit) -> Table[TradeRow]:
    return TRADE_HOURS.holding(
        TradeRow(trade=trade, hours_per_year=audit.hours_today.get(trade, 0.0), proposed_hours_per_year=hours)
        for trade, hours in sorted(audit.hours_proposed.items(), key=lambda pair: -pair[1])
    )


def part_table(verdicts: Sequence[PartVerdict]) -> Table[PartRow]:
    return UNGUARDED.holding(
        PartRow(
            asset_type=each.part.life.key.asset_type,
            component=each.part.life.key.component,
            verdict=each.verdict,
            failures_per_year=each.part.yearly.failures,
            downtime_h_per_year=each.part.yearly.downtime_h or None,
            cost_per_year=each.part.yearly.cost or None,
            evidence=each.evidence,
        )
        for each in verdicts
    )


def question_table(audit: Audit) -> Table[QuestionRow]:
    return QUESTIONS.holding(
        QuestionRow(
            asset_type=each.asset_type,
            component=each.component,
            field=each.column.name,
            question=str(each.text),
            why=str(each.why),
        )
        for each in audit.questions
    )
