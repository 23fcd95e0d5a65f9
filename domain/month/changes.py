"""The analysis `changes`: for each accepted change of the programme, whether the failures since bear it out."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import Column, Kind
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.life.log import hours_of, read_log
from domain.life.parts import part_life
from domain.month.reach import DAY, logged_days
from domain.plant.register import asset_types
from domain.programme.intervals import YEAR_H
from domain.programme.review.decisions import DECISIONS, Decided
from domain.reports.charts import Axis, Chart, Series, Style
from domain.text.translation import tr, trn
from domain.text.wording import name_some

WORKED, FAILED, TOO_EARLY, NOT_JUDGED = "worked", "did not work", "too early", "not judged"
_CLEAR_ODDS = 8.0  # how much likelier the failures must be one way than the other
_UNLIKELY = 0.025
_LEAST_SHARE_LEFT = 0.1  # no task is perfect, so one failure does not refute it
_BARS = 10


class Change(Row):
    outcome: Cell[str] = cell(
        "Did it work?",
        choices=(FAILED, WORKED, TOO_EARLY, NOT_JUDGED),
        choice_labels=("No", "Yes", "Too early to say", "No effect was predicted"),
        width=21,
    )
    verdict: Cell[str] = like(Decided.verdict)
    text: Cell[str] = like(Decided.text, width=28)
    asset_type: Cell[str] = cell("Asset type", width=14)
    component: Cell[str] = like(Decided.component)
    assets: Cell[int] = cell("Assets", width=6)
    effective_from: Cell[date] = like(Decided.effective_from, help="")
    failures: Cell[int] = cell("Failures since", width=8)
    expected_with: Cell[float] = cell("Expected with it", decimals=1, width=8)
    expected_without: Cell[float] = cell("Expected without it", decimals=1, width=9)


CHANGES = TableSpec.of(Change, "changes", "Did the change work")
SUMMARY = (
    Column("changes", "Accepted changes", Kind.INTEGER),
    Column("failures", "Failures since", Kind.INTEGER),
    Column("expected_with", "Expected with the changes", Kind.NUMBER, decimals=1),
    Column("expected_without", "Expected without them", Kind.NUMBER, decimals=1),
)


@dataclass(frozen=True)
class Tried:
    change: Change
    rows: Sequence[int]  # its failures in the logbook


def outcome_of(failures: int, with_it: float, without: float) -> str:
    """A change that was to prevent failures must have done so. One that was to save work must have added few."""
    from scipy.special import pdtrc

    def log_chance(mean: float) -> float:
        return failures * math.log(max(mean, 1e-9)) - mean

    with_it = max(with_it, _LEAST_SHARE_LEFT * without)
    is_excess = failures > 0 and pdtrc(failures - 1, with_it) < _UNLIKELY
    feared = without if without > 1.05 * with_it else 2 * with_it
    odds = log_chance(with_it) - log_chance(feared)
    if odds > math.log(_CLEAR_ODDS):
        return WORKED
    return FAILED if is_excess and odds < -math.log(_CLEAR_ODDS) else TOO_EARLY


def tried_changes(project: Project) -> list[Tried]:
    """Like assets count together. A change is followed until the logbook ends, or its task is changed again."""
    covered, types = logged_days(project), asset_types(project)
    groups: dict[tuple[object, ...], list[tuple[Decided, date]]] = defaultdict(list)
    ends: dict[str | None, date] = {}
    for each in reversed(project[DECISIONS].records):
        if each.decision != "declined" and each.verdict != "keep" and each.effective_from:
            end = ends.get(each.task, covered[1] + DAY if covered else each.effective_from)
            if each.task not in ends or end > each.effective_from:
                key = (types.get(each.asset or ""), each.component or each.text, each.kind, each.verdict)
                groups[*key, each.effective_from].append((each, end))
            ends[each.task] = min(end, each.effective_from)
    tried = [_tried(project, group) for group in groups.values()]
    order = Change.outcome.choices
    return sorted(
        tried, key=lambda each: (order.index(each.change.outcome or ""), -(each.change.expected_without or 0))
    )


def _tried(project: Project, group: Sequence[tuple[Decided, date]]) -> Tried:
    first, rows, with_it, without = group[0][0], set[int](), 0.0, 0.0
    for each, end in group:
        begin, until = hours_of(each.effective_from or end), hours_of(end)
        rows.update(row for time, row in _failures(project, each) if begin <= time < until)
        years = max(0.0, until - begin) / YEAR_H
        with_it, without = with_it + (each.failures_after or 0) * years, without + (each.failures_before or 0) * years
    # The audit's figure for a test is of demands on a failed protection, which no logbook counts as its failures.
    is_judged = first.kind != "test" and all(None not in (e.failures_before, e.failures_after) for e, _ in group)
    change = Change(
        outcome=outcome_of(len(rows), with_it, without) if is_judged else NOT_JUDGED,
        verdict=first.verdict,
        text=first.text,
        asset_type=asset_types(project).get(first.asset or ""),
        component=first.component,
        assets=len({each.asset for each, _ in group}),
        effective_from=first.effective_from,
        failures=len(rows),
        expected_with=with_it if is_judged else None,
        expected_without=without if is_judged else None,
    )
    return Tried(change, sorted(rows))


def _failures(project: Project, decided: Decided) -> list[tuple[float, int]]:
    """Each one's time and first row: of the task's part, else of its whole asset."""
    log = read_log(project)
    if decided.asset is None or decided.asset not in log.rows_of:
        return []
    if decided.component:
        life = part_life(project, decided.asset, decided.component)
        return (
            [(each.time, each.rows[0]) for each in life.record.failures if each.asset == decided.asset] if life else []
        )
    rows = log.rows_of[decided.asset]
    rows = rows[log.kinds[rows] == "failure"]
    return list(dict(zip(log.times[rows].tolist(), rows.tolist(), strict=True)).items())


def _judged(changes: Sequence[Change]) -> list[Change]:
    """To add up: of several changes to one part on one day, that of the most assets, as they share their failures."""
    judged = sorted((each for each in changes if each.outcome != NOT_JUDGED), key=lambda each: each.assets or 0)
    return list({(each.asset_type, each.component or each.text, each.effective_from): each for each in judged}.values())


def changes_words(changes: Sequence[Change]) -> list[str]:
    judged, said = _judged(changes), []
    if not any(each.expected_with or each.expected_without for each in judged):
        return [tr("It is too early to say. Close a month that comes after the changes.")] if judged else []
    said.append(
        trn(
            "Since the accepted changes, their parts have had {count:,} failure. "
            "{with_it:,.0f} were expected with the changes, and {without:,.0f} without.",
            "Since the accepted changes, their parts have had {count:,} failures. "
            "{with_it:,.0f} were expected with the changes, and {without:,.0f} without.",
            sum(each.failures or 0 for each in judged),
            with_it=sum(each.expected_with or 0 for each in judged),
            without=sum(each.expected_without or 0 for each in judged),
        )
    )
    if names := [_label(each) for each in changes if each.outcome == FAILED]:
        said.append(
            tr(
                "More failures than the change allowed for: {names}. See first if its jobs were done.",
                names=name_some(names, 4),
            )
        )
    if names := [_label(each) for each in changes if each.outcome == WORKED]:
        said.append(tr("Borne out by the failures since: {names}.", names=name_some(names, 4)))
    return said


def _label(change: Change) -> str:
    name = change.component or change.text or ""
    return f"{name} ({change.asset_type})" if change.asset_type else name


def changes_chart(changes: Sequence[Change]) -> Chart | None:
    shown = sorted(
        ((at, each) for at, each in enumerate(changes) if each.expected_with or each.expected_without),
        key=lambda pair: -max(pair[1].failures or 0, pair[1].expected_without or 0),
    )[:_BARS]
    if not shown:
        return None
    places, keys = list(range(len(shown))), [at for at, _ in shown]

    def series(style: Style, column: Cell[float] | Cell[int]) -> Series:
        return Series(style, [vars(each)[column.name] for _, each in shown], places, tr(column.label), keys=keys)

    return Chart(
        tr("Failures since the change"),
        Axis(tr("Failures"), minimum=0),
        Axis(categories=[_label(each) for _, each in shown], reverse=True),
        [
            series(Style.BARS, Change.failures),
            series(Style.POINTS, Change.expected_without),
            series(Style.POINTS, Change.expected_with),
        ],
    )


def _run(project: Project, progress: Progress) -> Result:
    tried = tried_changes(project)
    if not tried:
        nothing = tr("No change of the programme has been accepted yet. Each one that is will be followed here.")
        return Result("", {"changes": 0}, [CHANGES.holding([])], findings=[nothing], detail=tried)
    changes = [each.change for each in tried]
    judged = _judged(changes)
    values = (
        len(changes),
        sum(each.failures or 0 for each in judged),
        sum(each.expected_with or 0.0 for each in judged),
        sum(each.expected_without or 0.0 for each in judged),
    )
    return Result(
        tr("Poisson odds of the failures since, with the change against without it"),
        dict(zip((column.name for column in SUMMARY), values, strict=True)),
        [CHANGES.holding(changes)],
        findings=changes_words(changes),
        detail=tried,
    )


CHANGES_ANALYSIS = Analysis("changes", "Did the change work?", _run, summary=SUMMARY, stores=(CHANGES,))
