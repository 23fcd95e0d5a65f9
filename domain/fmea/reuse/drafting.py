"""Starting from the logbook: the failures that no mode covers, and draft modes for them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from domain.core.columns import MONEY
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import HOURS_IN
from domain.core.table import Table, TableSpec
from domain.fmea.observed import logged_modes
from domain.fmea.occurrence import frequencies
from domain.fmea.reuse.types import add_to_type, assets_of_type, new_ids
from domain.fmea.studies import MAIN
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.reader import read_text
from domain.plant.register import asset_types, part_of
from domain.text.translation import tr

USUAL_COUNT = 30
_ANY_PROBLEM = "failed"  # it says no more than a text that names none
_SHORTEST_WATCH_H = HOURS_IN["months"]


class Gap(Row):
    asset_type: Cell[str] = cell("Asset type", width=14)
    component: Cell[str] = cell("Part", width=18)
    problem: Cell[str] = cell("Problem", width=14)
    failures: Cell[int] = cell("Failures")
    downtime_h: Cell[float] = cell("Downtime", "h")
    cost: Cell[float] = cell("Cost", MONEY, decimals=0)
    per_year: Cell[float] = cell("A year, on each asset", decimals=2)
    example: Cell[str] = cell("For example", width=40)


GAPS = TableSpec.of(Gap, "uncovered", "Failures that no mode covers")
_Kind = tuple[str, str | None, str | None]  # an asset type, a part and a problem


def _covered(project: Project) -> dict[tuple[str | None, str], set[str | None]]:
    """By asset (None for any) and part, the problems that its modes name."""
    fmea, covered = project[FMEA], defaultdict[tuple[str | None, str], set[str | None]](set)
    for asset, item, mode in set(zip(fmea[Cause.asset], fmea[Cause.item], fmea[Cause.mode], strict=True)):
        if item and mode:
            part = part_of(project, asset, item.rpartition(" / ")[2])  # an imported item may be a path
            covered[asset, part.component] |= {read_text(mode).problem, mode.casefold()}
    return covered


@remembered
def uncovered_failures(project: Project) -> Table[Gap]:
    """By part and problem, the worst first. Rows of one asset at the same time are one failure."""
    log, types, covered = project[LOGBOOK], asset_types(project), _covered(project)
    found, days = defaultdict[_Kind, list[Event]](list), defaultdict[str, list[datetime]](list)
    for event, named, mode in zip(log.records, named_rows(project), logged_modes(project), strict=True):
        if not (event.asset and event.start and event.status in (None, "done")):
            continue
        days[event.asset].append(event.start)
        problems = covered.get((event.asset, named.component or "")) or covered.get((None, named.component or ""))
        problem = named.problem if named.component and named.problem != _ANY_PROBLEM else None
        if event.kind == "failure" and not mode and not (problems and problem in (None, *problems)):
            found[types[event.asset], named.component, problem].append(event)
    watched = Counter[str]()
    for asset, moments in days.items():
        watched[types[asset]] += round(max((max(moments) - min(moments)).total_seconds() / 3600, _SHORTEST_WATCH_H))
    gaps = GAPS.holding(_gap(kind, events, watched[kind[0]]) for kind, events in found.items())
    # Its share of the failures, of the downtime and of the cost all count.
    amounts = np.nan_to_num(np.array([gaps[c] for c in (Gap.failures, Gap.downtime_h, Gap.cost)], dtype=float)).clip(0)
    harm = (amounts / amounts.sum(axis=1, keepdims=True).clip(1e-9)).sum(axis=0)
    return gaps.taken(sorted(range(len(gaps)), key=lambda row: (gaps[Gap.component][row] is None, -harm[row])))


def _gap(kind: _Kind, events: Sequence[Event], watched_h: float) -> Gap:
    failures = len({(event.asset, event.start) for event in events})
    texts = Counter(event.text for event in events if event.text).most_common(1)
    return Gap(
        asset_type=kind[0],
        component=kind[1],
        problem=kind[2],
        failures=failures,
        downtime_h=sum(event.duration_h or 0 for event in events) or None,
        cost=round(sum(event.cost or 0 for event in events), 2) or None,
        per_year=failures * HOURS_IN["years"] / watched_h,
        example=texts[0][0] if texts else None,
    )


def worth_drafting(gaps: Table[Gap], most: int) -> list[Gap]:
    """A workshop cannot go through hundreds, and what has happened once has no frequency yet."""
    return [gap for gap in gaps.records if gap.component and (gap.failures or 0) > 1][:most]


def draft_modes(project: Project, gaps: Sequence[Gap], study: str | None = None) -> Project:
    """Each becomes a mode of its type, or of its asset if that has no fellows, with O from its count."""
    scale, by_type = frequencies(project, study), defaultdict[str, list[Cause]](list)
    parts = list(dict.fromkeys(gap.component for gap in gaps))
    for gap in sorted(gaps, key=lambda gap: parts.index(gap.component)):
        if gap.asset_type and gap.component:
            by_type[gap.asset_type].append(
                Cause(
                    item=gap.component[0].upper() + gap.component[1:],
                    mode=gap.problem.capitalize() if gap.problem else tr("Fails"),
                    occurrence=int(scale.score_of((gap.per_year or 0) / HOURS_IN["years"])),
                    status=tr("Draft"),
                    study=None if study == MAIN else study,
                )
            )
    if not by_type:
        raise InputError(tr("There is nothing to draft: a mode needs logged failures that name their part."))
    for asset_type, causes in by_type.items():
        if len(assets := assets_of_type(project, asset_type)) > 1:
            project = add_to_type(project, asset_type, causes)
        else:
            ids = new_ids(project, FMEA, len(causes))
            rows = (cause.but(id=key, asset=assets[0]) for cause, key in zip(causes, ids, strict=True))
            project = project.with_tables(project[FMEA].appended(FMEA.holding(rows)))
    return project
