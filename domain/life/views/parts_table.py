"""What fails most across the fleet: the table that the Parts screen, the reliability report and the plan lead with."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from algorithms.life.fellows import against_fellows
from algorithms.life.wear import discoveries
from domain.core.estimates import Basis
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.settings import Formats
from domain.life.fitting.records import Failure
from domain.life.log import read_log
from domain.life.parts import PartLife, part_lives, total
from domain.life.prices import asset_prices
from domain.life.settings import CONFIDENCE
from domain.life.tables import PARTS, PartAge, PartFigures
from domain.life.worst import Loss, hours_between, hours_of, ranked
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.register import PartKey
from domain.reports.blocks import Block, Paragraph, ReportOptions
from domain.reports.listings import listing
from domain.text.translation import tr

_WORTH_COMPARING = 8  # failures, over at least three assets
_DIFFERENT_ENOUGH = 2.0  # times the fellows' rate
_POSITIONS_SHOWN = 6
IN_SHORT: tuple[Cell, ...] = (
    PartFigures.asset_type,
    PartFigures.component,
    PartFigures.failures,
    PartFigures.downtime_h,
    PartFigures.cost,
    PartFigures.lost_production,
    PartFigures.pattern,
)


@dataclass(frozen=True, eq=False)
class PartLoss:
    """One part's failures within the chosen days and assets. Its life is that of the whole history."""

    life: PartLife
    label: str
    failures: Sequence[Failure]
    figures: PartFigures

    def amount(self, measure: str) -> float:
        """Its cost includes the lost production."""
        row = self.figures
        costs = (row.cost or 0) + (row.lost_production or 0)
        return {"cost": costs, "downtime_h": row.downtime_h, "failures": row.failures}[measure] or 0


def leading_measure(losses: Sequence[PartLoss]) -> str:
    """Money, unless fewer than half as many parts have it logged as have downtime."""
    priced, timed = (sum(loss.amount(measure) > 0 for loss in losses) for measure in ("cost", "downtime_h"))
    return "cost" if 2 * priced > timed else "downtime_h" if timed else "failures"


def ranked_parts(losses: Sequence[PartLoss], measure: str) -> list[Loss]:
    return ranked([loss.label for loss in losses], [loss.amount(measure) for loss in losses])


def part_losses(project: Project, options: ReportOptions) -> list[PartLoss]:
    """The worst first. A part that was only ever looked at is left out."""
    lives, (start, end) = part_lives(project), hours_between(options.first_day, options.last_day)
    stop_costs = {asset: prices.downtime_cost_h.value for asset, prices in asset_prices(project).items()}
    confidence, log, chosen = project.setting(CONFIDENCE), read_log(project), set(options.assets)
    # A failure after the log's end is fitted as of that end, but belongs to its own day.
    late = {
        row: hours_of(day) for row in log.straggles.nonzero()[0].tolist() if (day := project[LOGBOOK][Event.start][row])
    }
    several_types, losses = len({key.asset_type for key in lives}) > 1, []

    def counts(asset: str, time: float) -> bool:
        return start <= time < end and (not chosen or asset in chosen)

    def dated(failure: Failure) -> float:
        return late.get(failure.rows[0], failure.time) if failure.rows else failure.time

    for key, life in lives.items():
        failures = [failure for failure in life.record.failures if counts(failure.asset, dated(failure))]
        renewals = sum(
            bool(counts(asset, log.times[row])) for asset, rows in life.record.renewals.items() for row in rows
        )
        is_entered = life.origin.basis is Basis.ENTERED and (not chosen or not chosen.isdisjoint(life.clocks))
        if failures or renewals or is_entered:
            lost = total([failure.duration_h * stop_costs[failure.asset] for failure in failures])
            figures = _figures(life, failures, confidence).but(lost_production=lost or None, renewals=renewals)
            label = f"{key.component} ({key.asset_type})" if several_types else key.component
            losses.append(PartLoss(life, label, failures, figures))
    measure = leading_measure(losses)
    return sorted(losses, key=lambda loss: (-loss.amount(measure), -len(loss.failures)))


def _figures(life: PartLife, failures: Sequence[Failure], confidence: float) -> PartFigures:
    evidence, age_left = life.pooled.evidence, life.pooled.age_left
    is_own = life.law is life.fit or (life.law.shape == 1 and life.origin.basis is Basis.FITTED)
    shown = life.fit if life.fit and is_own and evidence.p_value is not None else life.law
    low, high = shown.shape_bounds(confidence) if shown.shape_sd else (None, None)
    metered = next((clock for clock in life.clocks.values() if clock.usage), None) if is_own else None
    return PartFigures(
        asset_type=life.key.asset_type,
        component=life.key.component,
        failures=len(failures),
        downtime_h=total([failure.duration_h for failure in failures]),
        cost=total([failure.cost for failure in failures]),
        pattern=str(life.pattern),
        wears=life.wears,
        shape=shown.shape,
        scale_h=shown.scale,
        shape_low=low,
        shape_high=high,
        plan_shape=life.law.shape,
        plan_scale_h=life.law.scale,
        mean_life_h=None if life.origin.is_guess else life.law.mean,
        scale_usage=life.law.scale * metered.typical_per_h if metered else None,
        usage_unit=metered.usage.unit if metered and metered.usage else None,
        lives=evidence.test.failures,
        p_value=evidence.p_value,
        rework=sum(failure.visits - 1 for failure in failures),
        positions=", ".join(life.positions[:_POSITIONS_SHOWN]) or None,
        repair_factor=age_left.factor if age_left else None,
    )


@remembered
def compared_with_fellows(project: Project) -> Mapping[PartKey, Mapping[str, PartAge]]:
    """By part and asset, where a part has failures enough. Here too, chance differences are allowed for."""
    compared: list[tuple[PartKey, str, int, float, float]] = []
    for key, life in part_lives(project).items():
        exposures = life.record.exposures
        if life.failures >= _WORTH_COMPARING and len(exposures) > 2:
            counts = Counter(failure.asset for failure in life.record.failures)
            failures = np.array([counts[asset] for asset in exposures])
            expected, chances = against_fellows(failures, np.array(list(exposures.values())))
            compared += zip(repeat(key), exposures, failures.tolist(), expected.tolist(), chances.tolist())
    claims = discoveries([row[-1] for row in compared], 1 - project.setting(CONFIDENCE))
    by_part: dict[PartKey, dict[str, PartAge]] = {}
    for (key, asset, count, usual, _), claimed in zip(compared, claims, strict=True):
        far = max(count, usual) >= _DIFFERENT_ENOUGH * min(count, usual)
        differs = ("more" if count > usual else "fewer") if claimed and far else None
        by_part.setdefault(key, {})[asset] = PartAge(failures=count, expected=usual, differs=differs)
    return by_part


def ages_of(project: Project, life: PartLife, assets: Sequence[str]) -> list[PartAge]:
    compared = compared_with_fellows(project).get(life.key, {})
    return [
        (compared.get(asset) or PartAge()).but(
            asset=asset,
            component=life.key.component,
            failures=here.failures,
            last_renewal=here.last_renewal.date() if here.last_renewal else None,
            age_h=here.age_h if life.has_lives else None,
        )
        for asset in assets
        for here in [life.on[asset]]
    ]


def filled_columns(rows: Sequence[PartFigures], columns: Sequence[Cell]) -> list[str]:
    """Without those that are empty, or the asset type where there is only one."""
    one_type = len({row.asset_type for row in rows}) < 2
    wanted = (column for column in columns if not (one_type and column is PartFigures.asset_type))
    return [column.name for column in wanted if any(row.get(column) for row in rows) or column is PartFigures.failures]


def parts_blocks(project: Project, options: ReportOptions, most: int = 10) -> list[Block]:
    """The worst parts, then any others that wear, up to as many again. Empty if no failure names a part."""
    losses = [loss for loss in part_losses(project, options) if loss.failures]
    if not losses:
        return []
    shown = losses[:most] + [loss for loss in losses[most:] if loss.life.wears][:most]
    rows = [loss.figures.but(mean_life_h=loss.life.law.mean if loss.life.wears else None) for loss in shown]
    names = filled_columns(rows, (*IN_SHORT, PartFigures.mean_life_h, PartFigures.renewals))
    blocks: list[Block] = [listing(project, PARTS.holding(rows), names)]
    said = []
    if len(shown) < len(losses):
        said.append(tr("These are {count} of the {all:,} parts that failed.", count=len(shown), all=len(losses)))
    if options.first_day or options.last_day:
        said.append(dates_counted(options, Formats.of(project)))
    return [*blocks, Paragraph(" ".join(said))] if said else blocks


def dates_counted(options: ReportOptions, formats: Formats) -> str:
    first, last = (formats.day(day) if day else None for day in (options.first_day, options.last_day))
    if first and last:
        counted = tr("Failures are counted from {first} to {last}.", first=first, last=last)
    elif first:
        counted = tr("Failures are counted from {first}.", first=first)
    else:
        counted = tr("Failures are counted up to {last}.", last=last)
    return " ".join((counted, tr("Lives are fitted to the whole history.")))
