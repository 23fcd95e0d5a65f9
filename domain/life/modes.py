"""The life models of single components and of failure modes, from the pooled lives."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from algorithms.life.renewals import Effect, Spans
from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.observed import logged_modes
from domain.fmea.worksheet import FMEA, Cause
from domain.life.fitting.choice import NO_FAILURES, TOO_FEW, UNPROVEN
from domain.life.fitting.history import History, Unit, Watch, watches
from domain.life.fitting.pooled import LEAST_LIVES, PooledLife, fit_records
from domain.life.fitting.records import Failure, Recorder
from domain.life.fitting.visits import Clock, clocks, rows_by_part
from domain.life.log import Failures, read_log
from domain.life.model import LifeModel
from domain.life.parts import part_lives
from domain.plant.naming.logbook import named_rows
from domain.plant.register import PartKey, asset_types
from domain.text.translation import Finding, Wording

DONE_IS_GUESSED = Wording(
    "done_is_guessed",
    "A failure that does not say what was done is taken as a swap, unless it cost far less than one,"
    " or most of its failures are repaired.",
)()
MANY_POSITIONS = Wording(
    "many_positions",
    "Its name covers several positions and most rows give none, so the gaps between its failures are no lives,"
    " and it is planned with a constant failure rate.",
)()


def assumed_for(life: PooledLife, law: Weibull, origin: Origin) -> tuple[Finding, ...]:
    record, said = life.record, []
    if origin.basis is not Basis.ENTERED and law.shape == 1:
        if not record.failures:
            said.append(NO_FAILURES)
        elif not record.has_lives:
            said.append(MANY_POSITIONS)
        else:
            said.append(TOO_FEW if life.evidence.test.failures < LEAST_LIVES else UNPROVEN)
    return (*said, DONE_IS_GUESSED) if record.guesses else tuple(said)


def units_of(
    life: PooledLife, watched: Mapping[str, Watch], on: Mapping[str, Clock], assets: Collection[str]
) -> list[Unit]:
    failures = defaultdict[str, list[Failure]](list)
    for failure in life.record.failures:
        failures[failure.asset].append(failure)
    units = []
    for asset in assets:
        tracks, own = life.record.tracks[asset], failures[asset]
        columns = np.array([(each.time, each.duration_h, each.cost) for each in own], float).reshape(-1, 3).T
        stretches = Spans.of([span for track in tracks for span in track.spans]).whole
        age = max(track.age_at_plan_start(life.repair_factor) for track in tracks) / on[asset].pace
        jobs = {job.time for track in tracks for job in track.jobs if job.effect == Effect.RENEWS and not job.fails}
        simple = not life.record.positions and on[asset].usage is None
        units.append(Unit(asset, watched[asset], Failures(*columns), stretches, age, np.array(sorted(jobs)), simple))
    return units


def model_of(name: str, life: PooledLife, units: Sequence[Unit], law: Weibull, origin: Origin) -> LifeModel:
    swaps = sum(failure.swapped for failure in life.explained)
    stretches = Stretches.joined([unit.stretches for unit in units])
    history = History(stretches, 2 * swaps >= len(life.explained), units)
    age, others = max((unit.age_h for unit in units), default=0.0), max(0, len(life.record.rows) - len(units))
    asset = units[0].asset if len(units) == 1 else None
    said, fit = assumed_for(life, law, origin), life.fit and of_any(life.fit, life.record.per_asset)
    return LifeModel(name, law, origin.basis, age, history, fit, others, asset, assumptions=said)


@remembered
def component_models(project: Project) -> Mapping[tuple[str, str], LifeModel]:
    """By asset and component: the part's law, over all its positions, and its age on each asset that names it."""
    watched, models = watches(project), {}
    for key, part in part_lives(project).items():
        for unit in units_of(part.pooled, watched, part.clocks, part.record.rows):
            here = part.on[unit.asset]
            law = of_any(here.law, part.per_asset)
            models[unit.asset, key.component] = model_of(key.component, part.pooled, [unit], law, here.origin)
    return models


@remembered
def mode_models(project: Project) -> Mapping[str, LifeModel]:
    """By FMEA id, for the modes that have a logged failure. A mode seen on several assets has the rate of one."""
    own = _rows_by_mode(project)
    if not own:
        return {}
    recorder, watched, all_clocks = Recorder(project), watches(project), clocks(project)
    records = {}
    for mode in project[FMEA][Cause.id]:
        if mode in own:
            counted = {row for rows in own[mode].values() for row in rows}
            rows = {asset: _with_rows_of_part(project, asset, some) for asset, some in own[mode].items()}
            records[mode] = recorder.record(rows, rows, counted)
    records = {mode: record for mode, record in records.items() if record.failures}
    models = {}
    for mode, life in zip(records, fit_records(project, list(records.values())), strict=True):
        units = units_of(life, watched, all_clocks, life.record.rows)
        # The law is that of one position in typical use. A mode is the first failure among them, on its own assets.
        pace = float(np.mean([all_clocks[asset].pace for asset in life.record.rows]))
        models[mode] = model_of(mode, life, units, of_any(life.law, life.record.per_asset, pace), life.origin)
    return models


def of_any(law: Weibull, count: float, pace: float = 1.0) -> Weibull:
    """The law with `count` times the hazard, and used `pace` times as fast."""
    factor = count ** (1 / law.shape) * pace
    return law if factor == 1 else replace(law, scale=law.scale / factor, pivot=law.pivot / factor)


def _rows_by_mode(project: Project) -> dict[str, dict[str, list[int]]]:
    modes = logged_modes(project)
    found: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    if any(modes):
        for asset, rows in read_log(project).rows_of.items():
            for row in rows.tolist():
                if mode := modes[row]:
                    found[mode][asset].append(row)
    return found


def _with_rows_of_part(project: Project, asset: str, rows: list[int]) -> list[int]:
    """Whatever renews the part that these rows are about also makes the mode new."""
    named, times = named_rows(project), read_log(project).times
    component, count = Counter(named[row].component for row in rows).most_common(1)[0]
    if component is None or 2 * count <= len(rows):
        return rows
    of_part = rows_by_part(project)[PartKey(asset_types(project)[asset], component)][asset]
    return sorted({*rows, *of_part}, key=lambda row: (times[row], row))
