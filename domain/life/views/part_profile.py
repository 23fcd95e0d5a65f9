"""All that a click on one part shows: what its lives mean, their plot, its rows and its assets."""

from dataclasses import dataclass, replace
from datetime import datetime

from algorithms.life.renewals import Effect
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.life.fitting.history import History
from domain.life.fitting.visits import doings
from domain.life.model import LifeModel
from domain.life.parts import PartLife, part_lives
from domain.life.settings import CONFIDENCE
from domain.life.tables import PART_AGES
from domain.life.views.age_charts import probability_chart
from domain.life.views.parts_findings import part_meaning
from domain.life.views.parts_table import ages_of
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.register import PartKey
from domain.reports.charts import Chart

_COUNTS_AS = {
    "swapped": "Failure, swapped",
    "repaired": "Failure, not swapped",
    "rework": "Rework",
    "same": "Same failure",
    "renewal": "Planned renewal",
    "other": "Other job",
}


class PartEvent(Row):
    start: Cell[datetime] = cell("Date")
    asset: Cell[str] = like(Event.asset, width=8)
    text: Cell[str] = like(Event.text, width=30)
    counts_as: Cell[str] = cell("Counts as", choices=tuple(_COUNTS_AS), choice_labels=tuple(_COUNTS_AS.values()))
    position: Cell[str] = like(Event.position)
    duration_h: Cell[float] = like(Event.duration_h)
    cost: Cell[float] = like(Event.cost, decimals=None)


PART_EVENTS = TableSpec.of(PartEvent, "part_events", "Rows of the part")


@dataclass(frozen=True, eq=False)
class PartProfile:
    label: str
    meaning: str
    plot: Chart | None
    events: Table[PartEvent]  # newest first
    logbook_rows: list[int]  # of each event
    assets: Table  # those that differ from their fellows first


def part_plot(project: Project, life: PartLife, formats: Formats) -> Chart | None:
    """Weibull paper for the lives of known age."""
    if life.lives.timed.failures < 2:
        return None
    renews = not (life.lives.failed & life.record.spans.repaired).any()
    history = History(life.lives, renews)
    model = LifeModel(life.key.component, life.law, life.origin.basis, 0.0, history, life.fit)
    chart = probability_chart(model, [], formats, project.setting(CONFIDENCE))
    return chart and replace(chart, title=f"{life.key.component}: {chart.title}")


def part_profile(project: Project, key: PartKey, formats: Formats) -> PartProfile | None:
    """None if an edit has taken the part away."""
    if (life := part_lives(project).get(key)) is None:
        return None
    log, done = project[LOGBOOK], doings(project)
    starts = log[Event.start]
    rows = sorted(life.rows, key=lambda row: starts[row] or datetime.min, reverse=True)
    roles = _roles(life, log)
    events = [
        PartEvent(
            start=event.start,
            asset=event.asset,
            text=event.text,
            counts_as=roles.get(row, "renewal" if done.effects[row] is Effect.RENEWS else "other"),
            position=done.positions[row],
            duration_h=event.duration_h,
            cost=event.cost,
        )
        for row, event in zip(rows, log.taken(rows).records, strict=True)
    ]
    ages = sorted(ages_of(project, life, list(life.on)), key=lambda row: (not row.differs, -(row.failures or 0)))
    plot = part_plot(project, life, formats)
    return PartProfile(
        life.key.component, part_meaning(life), plot, PART_EVENTS.holding(events), rows, PART_AGES.holding(ages)
    )


def _roles(life: PartLife, log: Table[Event]) -> dict[int, str]:
    starts, roles = log[Event.start], {}
    for failure in life.record.failures:
        roles[failure.rows[0]] = "swapped" if failure.swapped else "repaired"
        for before, row in zip(failure.rows, failure.rows[1:], strict=False):
            roles[row] = "same" if starts[row] == starts[before] else "rework"
    return roles
