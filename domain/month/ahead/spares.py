"""The analysis `spares`: each part's demand, its reorder point, and when to order for each job."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.values import format_percent
from domain.life.log import plan_start
from domain.life.parts import part_lives
from domain.month.ahead.items import Item, Store
from domain.month.ahead.spares_tables import JOB_SPARES, LEAD_DAYS, SERVICE_LEVEL, SPARES, SUMMARY, JobSpare, Spare
from domain.month.ahead.year import Year, coming_year
from domain.month.reach import known_until
from domain.plant.register import PartKey, asset_types
from domain.plant.stock import StockItem
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_YEAR_DAYS, _REVIEW_DAYS = 365, 31
_LEAST_DEMAND = 0.05  # a year


def reorder_point(mean: float, service_level: float) -> int:
    """The least stock that covers Poisson demand of this mean with that chance."""
    from scipy.special import pdtr, pdtrik

    if mean <= 0:
        return 0
    point = math.ceil(pdtrik(service_level, mean))
    return point - 1 if point and pdtr(point - 1, mean) >= service_level else point


def _planned_demand(store: Store, year: Year) -> dict[Item, float]:
    demand: dict[Item, float] = defaultdict(float)
    for work in year.work:
        for item, count in store.needs[work.task.id].items() if work.task else ():
            demand[item] += count * float(work.counts.sum())
    return demand


def _unplanned_demand(project: Project, store: Store, year: Year) -> dict[Item, float]:
    """Failures that end in a swap, and the faults that checks find in time. The plan's own count wins for its parts."""
    lives, types, demand = part_lives(project), asset_types(project), defaultdict[Item, float](float)
    swapped = {
        key: np.mean([failure.swapped for failure in life.record.failures]) if life.failures else 1.0
        for key, life in lives.items()
    }
    guarded = _guarded_failures(year)
    for asset, expected in zip(year.forecast.assets, year.forecast.failures.sum(axis=1).tolist(), strict=True):
        by_part = {part: expected * share for part, share in year.forecast.shares[asset].items()} | guarded[asset]
        for part, count in by_part.items():
            if part:
                item, pieces = store.of_part(asset, part)
                demand[item] += pieces * count * float(swapped.get(PartKey(types[asset], part), 1.0))
    return demand


def _guarded_failures(year: Year) -> Mapping[str | None, dict[str | None, float]]:
    """By asset and part."""
    found: Mapping[str | None, dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    if schedule := year.schedule:
        failures = year.by_month(year.plan_edges, schedule.failures[len(schedule.planning.assets) :]).sum(axis=1)
        for task, count in zip(schedule.planning.model.tasks, failures.tolist(), strict=True):
            if (stakes := task.stakes) and task.component:
                faults = stakes.positions * 24 * _YEAR_DAYS / stakes.scale_h
                found[task.asset][task.component] += count if task.kind == "renew" else faults
    return found


class _Wanted(NamedTuple):
    planned: float
    failures: float
    in_a_set: int  # where a job takes several pieces, it is the sets that come at random
    jobs: Sequence[tuple[int, int]] | None  # in how many days each is due, and its pieces; None with no plan


def _spare(project: Project, item: Item, rows: Sequence[StockItem], wanted: _Wanted) -> Spare:
    def known(column: Cell[float]) -> list[float]:
        return [value for row in rows if (value := row.get(column)) is not None]

    def cover(yearly: float) -> int:
        return in_a_set * reorder_point(yearly / in_a_set * lead / _YEAR_DAYS, project.setting(SERVICE_LEVEL))

    planned, failures, in_a_set, jobs = wanted
    lead, demand = max(known(StockItem.lead_days), default=project.setting(LEAD_DAYS)), planned + failures
    # A job with a date is no chance event, and its parts are ordered when that date nears.
    soon = sum(pieces for days, pieces in jobs or () if days <= lead + _REVIEW_DAYS)
    needed = cover(demand) if jobs is None else cover(failures) + soon
    on_hand, on_order, prices = known(StockItem.on_hand), known(StockItem.on_order), known(StockItem.unit_cost)
    held = sum(on_hand) + sum(on_order)
    return Spare(
        component=item.component,
        asset_type=item.asset_type,
        demand=demand,
        planned=planned,
        failures=failures,
        lead_days=lead,
        reorder_point=cover(demand),
        on_hand=sum(on_hand) if on_hand else None,
        on_order=sum(on_order) if on_order else None,
        order_now=math.ceil(needed - held) if on_hand and held < needed else None,
        cost=demand * sum(prices) / len(prices) if prices else None,
        part_number=", ".join(row.part_number for row in rows if row.part_number) or None,
    )


def _job_needs(project: Project, store: Store) -> Iterator[tuple[Job, Item, int]]:
    for job in planned_jobs(project):
        if job.task and not job.done:
            yield from ((job, item, count) for item, count in store.needs.get(job.task.id, {}).items())


def _job_spares(project: Project, store: Store, spares: Mapping[Item, Spare]) -> Iterator[JobSpare]:
    """The stock goes to the earlier jobs, and to the failures that are expected meanwhile."""
    today, used = known_until(project), defaultdict[Item, int](int)
    for job, item, count in _job_needs(project, store):
        spare = spares.get(item) or Spare(lead_days=project.setting(LEAD_DAYS))
        order_by, supply = job.due - timedelta(days=math.ceil(spare.lead_days or 0)), None
        used[item] += count
        if spare.on_hand is not None:
            failures = round((spare.failures or 0) * max(0, (job.due - today).days) / _YEAR_DAYS)
            is_covered = used[item] + failures <= spare.on_hand + (spare.on_order or 0)
            supply = "in stock" if is_covered else "to order" if order_by >= today else "too late"
        row = JobSpare(order_by=order_by, component=item.component, quantity=count, supply=supply, job=job.number)
        yield row.but(due=job.due, asset=job.asset, text=job.text, task=job.task_id)


def _run(project: Project, progress: Progress) -> Result:
    year = coming_year(project, plan_start(project))
    store, sets = Store(project, (work.task for work in year.work if work.task)), defaultdict[Item, int](lambda: 1)
    for item, count in (pair for needs in store.needs.values() for pair in needs.items()):
        sets[item] = max(sets[item], count)
    progress.check()
    planned, failures = _planned_demand(store, year), _unplanned_demand(project, store, year)
    today, dated = known_until(project), defaultdict(list)
    for job, item, count in _job_needs(project, store):
        dated[item].append(((job.due - today).days, count))
    spares = {
        item: _spare(
            project,
            item,
            store.rows.get(item, ()),
            _Wanted(planned[item], failures[item], sets[item], dated[item] if year.schedule else None),
        )
        for item in dict.fromkeys([*planned, *failures])
        if planned[item] + failures[item] >= (1e-9 if item in store.rows else _LEAST_DEMAND)
    }
    rows = sorted(spares.values(), key=lambda row: (not row.order_now, -(row.demand or 0)))
    jobs = sorted(_job_spares(project, store, spares), key=lambda row: (row.supply != "too late", row.order_by))
    lacking, late = (
        {row.job for row in jobs if row.supply in each} for each in (("to order", "too late"), ("too late",))
    )
    stocked = (sum(bool(row.order_now) for row in rows), len(lacking), len(late)) if store.rows else (None,) * 3
    values = (len(rows), sum(bool(row.reorder_point) for row in rows), sum(row.demand or 0.0 for row in rows), *stocked)
    return Result(
        tr("Planned jobs and forecast failures; Poisson demand over the lead time"),
        dict(zip((column.name for column in SUMMARY), values, strict=True)),
        [SPARES.holding(rows), JOB_SPARES.holding(jobs)],
        _assumptions(project, store, spares, year),
        _findings(project, rows, jobs, bool(store.rows)),
    )


def _findings(project: Project, rows: Sequence[Spare], jobs: Sequence[JobSpare], has_stock: bool) -> list[str]:
    if not rows:
        return [tr("No failure and no task names a part, so there is no demand to show.")]
    said = []
    if late := [row for row in jobs if row.supply == "too late"]:
        said.append(
            trn(
                "{count:,} planned job will lack a part, even if it is ordered today: {names}.",
                "{count:,} planned jobs will lack a part, even if it is ordered today: {names}.",
                len({row.job for row in late}),
                names=name_some(list(dict.fromkeys(row.component for row in late)), 4),
            )
        )
    if low := [row.component for row in rows if row.order_now]:
        said.append(tr("Order now, for the coming jobs and failures: {names}.", names=name_some(low, 5)))
    said.append(
        tr(
            "Ordering at its reorder point, a part's stock lasts until delivery {chance} of the time.",
            chance=format_percent(project.setting(SERVICE_LEVEL), 4),
        )
    )
    if count := sum(not row.reorder_point for row in rows):
        said.append(
            trn(
                "{count:,} part is needed so seldom that its reorder point is 0. Hold one if waiting for it is dear.",
                "{count:,} parts are needed so seldom that their reorder point is 0. Hold one where waiting is dear.",
                count,
            )
        )
    if not has_stock:
        said.append(tr("Type or import your stock list, to see what to order now and which jobs will lack a part."))
    return said


def _assumptions(project: Project, store: Store, spares: Mapping[Item, Spare], year: Year) -> list[str]:
    said, demanded = [], {item: row for item, row in spares.items() if row.demand}
    usual = [item for item in demanded if all(row.lead_days is None for row in store.rows.get(item, ()))]
    if usual and not project.is_set(LEAD_DAYS):
        said.append(
            trn(
                "A lead time of {days:g} days is assumed for {count:,} part.",
                "A lead time of {days:g} days is assumed for {count:,} parts.",
                len(usual),
                days=project.setting(LEAD_DAYS),
            )
        )
    if store.rows and (names := [item.component for item, row in demanded.items() if row.on_hand is None]):
        said.append(tr("The stock list has no count of {names}.", names=name_some(list(dict.fromkeys(names)), 5)))
    if names := [item.component for item in demanded if len(store.rows.get(item, ())) > 1]:
        said.append(
            tr(
                "Several rows of the stock list are counted together as {names}. An asset type sets one apart.",
                names=name_some(list(dict.fromkeys(names)), 4),
            )
        )
    if names := [item.component for item in store.rows if item not in demanded]:
        said.append(tr("No failure and no task calls for {names} of the stock list.", names=name_some(names, 4)))
    if year.schedule is None and demanded:
        said.append(tr("There is no plan yet, so today's tasks count at their intervals, and no job has a date."))
    return said


SPARES_ANALYSIS = Analysis(
    "spares", "Spares", _run, settings=(SERVICE_LEVEL, LEAD_DAYS), summary=SUMMARY, stores=(SPARES,)
)
