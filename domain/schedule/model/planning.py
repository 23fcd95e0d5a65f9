"""The project as a scheduling problem, with the names and dates that the solvers do without."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median
from typing import Any

from algorithms.schedule.problem import REPLACE, Assets, Outsourcing, Problem
from algorithms.system.structure import Structure
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.fmea.worksheet import FMEA
from domain.life.models import LIFE_SOURCES, LifeModel, asset_models
from domain.life.prices import JOB_WORDS, PRICE_NAMES, PRICE_SETTINGS, PRICE_SOURCES, AssetPrices, asset_prices
from domain.plant.assets import ASSETS
from domain.plant.logged_jobs import DONE_SOURCE
from domain.programme.tasks import TASK_SOURCES, TASKS, Task, governing_tasks
from domain.schedule.model.limits import closed_periods, read_limits
from domain.schedule.model.periods import Calendar
from domain.schedule.model.tasks import Routine, plan_routines, routine_load
from domain.schedule.settings import INSPECT_EVERY, OUTSOURCING_SETTINGS, PROBLEM_SETTINGS
from domain.schedule.tables import ACTIONS, DATED_LIMITS, PINS
from domain.system.structure import STRUCTURE_SOURCES, asset_structure
from domain.text.wording import name_some

Cell = tuple[int, int]  # (asset, period)

NOTHING_TO_PLAN = "There is nothing to plan yet. Import a logbook or an asset list, or type in your assets."
_OWN_COLUMNS = ("inspect_every", "crew_size", "risk_weight")
UNPINNED_SOURCES: tuple[Source, ...] = (
    *LIFE_SOURCES,
    *PRICE_SOURCES,
    *TASK_SOURCES,
    *STRUCTURE_SOURCES,
    *PROBLEM_SETTINGS,
    (ASSETS, _OWN_COLUMNS),
    (FMEA, ("asset", "severity", "detection")),
    DATED_LIMITS,
    DONE_SOURCE,
)
PLANNING_SOURCES = (*UNPINNED_SOURCES, PINS)


@dataclass(frozen=True, eq=False)
class PlannedAsset:
    name: str
    life: LifeModel
    prices: AssetPrices
    renewal: Task | None  # the task whose fixed interval governs its renewal
    risk_weight: float | None  # None where neither the asset list nor the FMEA gives one

    @property
    def rate_is_guess(self) -> bool:
        return self.life.basis == "assumed"

    @cached_property
    def choices(self) -> tuple[str, ...]:
        """Which of "repair" and "replace" the optimiser may order: none on a guessed price or a guessed life."""
        # Without wear-out a job can only pay by standing in for an inspection, so that price must be known too.
        if self.renewal or self.rate_is_guess or (not self.life.wears_out and self.prices.inspect_cost.is_guess):
            return ()
        return tuple(filter(self.prices.may_order, ("repair", "replace")))

    def job_is_guessed(self, action: str, what: str = "cost") -> bool:
        """Whether a job's "cost", or its hours "h", rest on a default."""
        if self.renewal and action == "replace":
            known = self.renewal.cost if what == "cost" else self.renewal.duration_h
            return known is None and self.prices[f"replace_{what}"].is_guess
        return self.prices[f"{action}_{what}"].is_guess

    def uses(self, price: str, actions: Collection[int]) -> bool:
        """Whether this price bears on the figures of a plan with these actions, or on the choice of them."""
        word, _, what = price.partition("_")
        if word not in ACTIONS:
            return True
        planned = ACTIONS.index(word) in actions
        if self.renewal and word == "replace":
            return planned and self.job_is_guessed(word, what)
        return planned or (word != "inspect" and self.life.wears_out and word in self.choices)

    def cost_guesses(self, actions: Collection[int]) -> list[str]:
        """In words, the guesses that its cost rests on in a plan with these actions."""
        prices = self.prices
        words = ["failure rate"] * self.rate_is_guess + ["failure cost"] * prices.failure_cost.is_guess
        for action, job in JOB_WORDS.items():
            if ACTIONS.index(action) in actions:
                if self.job_is_guessed(action) and prices[f"{action}_cost"].value:
                    words.append(f"{job} price")
                if self.job_is_guessed(action, "h") and prices[f"{action}_h"].value and prices.downtime_cost_h.value:
                    words.append(f"{job} time")
        return words


@dataclass(frozen=True, eq=False)
class Planning:
    assets: Sequence[PlannedAsset]
    calendar: Calendar
    routines: Sequence[Routine]
    unpinned: Problem  # without the user's pins
    pins: Mapping[Cell, int] = field(default_factory=dict)

    @cached_property
    def problem(self) -> Problem:
        return replace(self.unpinned, pins={**self.unpinned.pins, **self.pins}) if self.pins else self.unpinned

    @cached_property
    def names(self) -> list[str]:
        return [asset.name for asset in self.assets]

    @cached_property
    def position(self) -> Mapping[str | None, int]:
        return {name: position for position, name in enumerate(self.names)}

    def whose(self, names: Sequence[str]) -> str:
        """These assets, in a few words."""
        return "every asset" if len(names) == len(self.assets) > 1 else name_some(list(names))

    def cell_of(self, row: Mapping[str, Any]) -> Cell | None:
        """Where a row of the plan, the pins or a named plan belongs; None if outside the plan."""
        due, number, last_days = row["due"], row["period"], self.calendar.last_days
        # The date wins, but it cannot tell apart periods that end on one day.
        if number and number <= len(last_days) and due in (None, last_days[number - 1]):
            period = number - 1
        else:
            period = due and self.calendar.period_of(due)
        return None if period is None or row["asset"] not in self.position else (self.position[row["asset"]], period)

    def row_of(self, cell: Cell, action: int) -> dict[str, Any]:
        asset, period = cell
        due = self.calendar.last_days[period]
        return {"asset": self.names[asset], "period": period + 1, "action": ACTIONS[action], "due": due}

    def pinned(self, rows: Iterable[Mapping[str, Any]]) -> "Planning":
        """With these rows as its pins. Those outside the plan are passed over."""
        cells = ((self.cell_of(row), row["action"]) for row in rows)
        return replace(self, pins={cell: ACTIONS.index(action) for cell, action in cells if cell and action})


@remembered(*PLANNING_SOURCES)
def planning_of(project: Project) -> Planning:
    project[PINS].require_readable(column.name for column in PINS.columns)
    return _unpinned_planning(project).pinned(project[PINS].rows())


@remembered(*UNPINNED_SOURCES)
def _unpinned_planning(project: Project) -> Planning:
    project[ASSETS].require_readable((*PRICE_NAMES, "shape", "scale_h", "age_h", "retired", *_OWN_COLUMNS))
    project[TASKS].require_readable(("interval_h", "duration_h", "cost", "renews_asset", "first_due"))
    for setting in PRICE_SETTINGS:
        project.setting(setting)  # stops at one that cannot be read
    assets, calendar = _planned_assets(project), Calendar.of(project)
    closed = closed_periods(project, calendar)
    retired = {name for name, model in asset_models(project).items() if model.retired}
    routines = plan_routines(project, calendar, closed, retired)
    problem = Problem(
        _solver_assets(project, assets),
        calendar.periods,
        calendar.period_hours,
        read_limits(project, calendar),
        Outsourcing(*(project.setting(setting) for setting in OUTSOURCING_SETTINGS)),
        routine_load(routines),
        closed,
        structure=_structure(project, assets, calendar),
    )
    return Planning(assets, calendar, routines, replace(problem, pins=_first_renewals(problem, assets, calendar)))


def _planned_assets(project: Project) -> list[PlannedAsset]:
    models, prices, renewals = asset_models(project), asset_prices(project), governing_tasks(project)
    if not models:
        raise InputError(NOTHING_TO_PLAN)
    weights: dict[str, float] = {}
    fmea, listed = project[FMEA], project[ASSETS]
    for name, severity, detection in zip(fmea["asset"], fmea["severity"], fmea["detection"], strict=True):
        if severity and detection:
            weights[name] = max(weights.get(name, 0), severity * detection)
    entered = zip(listed["asset"], listed["risk_weight"], strict=True)
    weights |= {name: weight for name, weight in entered if weight is not None}
    assets = [
        PlannedAsset(name, model, prices[name], renewals.get(name), weights.get(name))
        for name, model in models.items()
        if not model.retired
    ]
    if not assets:
        raise InputError("Every asset is retired before the plan starts.", listed.place(0, "retired"))
    return assets


def usual_risk_weight(assets: Sequence[PlannedAsset]) -> float:
    """What stands in for an asset that has none."""
    return median([asset.risk_weight for asset in assets if asset.risk_weight is not None] or [1.0])


def _solver_assets(project: Project, assets: Sequence[PlannedAsset]) -> Assets:
    table = project[ASSETS]
    rows = [table.find(asset.name) for asset in assets]

    def entered(name: str, default: float) -> list[float]:
        cells = table[name]
        return [default if row is None or cells[row] is None else cells[row] for row in rows]

    values = {name: [asset.prices[name].value for asset in assets] for name in PRICE_NAMES}
    crew_size, usual = entered("crew_size", 1.0), usual_risk_weight(assets)
    for position, asset in enumerate(assets):
        if asset.renewal and asset.renewal.duration_h is not None:
            values["replace_h"][position] = asset.renewal.duration_h
        if asset.renewal and asset.renewal.cost is not None:
            # The task's cost holds its planned stop, which the plan adds by itself.
            stop = values["downtime_cost_h"][position] * values["replace_h"][position]
            values["replace_cost"][position] = max(0.0, asset.renewal.cost - stop)
    return Assets(
        shape=[asset.life.shape for asset in assets],
        scale_h=[asset.life.scale_h for asset in assets],
        age_h=[asset.life.age_h for asset in assets],
        crew_size=crew_size,
        risk_weight=[usual if asset.risk_weight is None else asset.risk_weight for asset in assets],
        may_repair=["repair" in asset.choices for asset in assets],
        may_replace=["replace" in asset.choices for asset in assets],
        inspect_every=entered("inspect_every", project.setting(INSPECT_EVERY)),
        renew_every_h=[asset.renewal.interval_h if asset.renewal else 0.0 for asset in assets],
        **values,
    )


def _first_renewals(problem: Problem, assets: Sequence[PlannedAsset], calendar: Calendar) -> dict[Cell, int]:
    """A governing task's first due date fixes its asset's row up to the first open period from that day on."""
    cells = {}
    for position, asset in enumerate(assets):
        first_due = asset.renewal and asset.renewal.first_due
        if not first_due or first_due < calendar.start:
            continue
        for period in range(calendar.periods):
            due = calendar.last_days[period] >= first_due and period not in problem.closed
            cells[position, period] = REPLACE if due else int(problem.routine[position, period])
            if due:
                break
    return cells


def _structure(project: Project, assets: Sequence[PlannedAsset], calendar: Calendar) -> Structure | None:
    whole = asset_structure(project, calendar.period_hours)
    return whole and whole.for_assets(tuple(asset.name for asset in assets))
