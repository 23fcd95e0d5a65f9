"""The interval trade-off of a project's assets."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from algorithms.policy.tradeoff import Components, System, TradeOff, Unrenewed, useful_range
from domain.core.columns import LONG_TIME, MONEY, Kind, Setting
from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.core.values import format_number
from domain.life.model import LifeModel
from domain.life.models import asset_models, grouped_assumptions, require_running
from domain.life.prices import PRICE_NAMES, asset_prices
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK, Event
from domain.policy.inputs import asset_place, refuse, renewal_cost
from domain.programme.current import governing_tasks
from domain.programme.intervals import YEAR_H
from domain.system.structure import asset_structure, structure_notes
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

SCOPE = "intervals"
MISSION = Setting(
    "mission_h",
    "Mission time",
    Kind.NUMBER,
    LONG_TIME,
    above=0,
    scope=SCOPE,
    default=168.0,
    help="Reliability is the chance of running this long without a system failure.",
)
_BUDGET_HELP = "For renewals and failures together. Of the two budgets, the tighter holds."
YEARLY_BUDGET = Setting("yearly_budget", "Budget a year", Kind.NUMBER, MONEY, 0, scope=SCOPE, help=_BUDGET_HELP)
BUDGET = Setting("budget", "Budget an hour", Kind.NUMBER, f"{MONEY}/h", 0, scope=SCOPE, help=_BUDGET_HELP)
SHORTEST = Setting(
    "min_interval_h",
    "Shortest interval",
    Kind.NUMBER,
    LONG_TIME,
    minimum=1,
    scope=SCOPE,
    help="If empty, a tenth of each asset's cheapest interval.",
)
LONGEST = Setting(
    "max_interval_h",
    "Longest interval",
    Kind.NUMBER,
    LONG_TIME,
    minimum=1,
    scope=SCOPE,
    help="If empty, the interval past which cost, downtime and reliability all get worse.",
)
PROBLEM_SETTINGS = (MISSION, YEARLY_BUDGET, BUDGET, SHORTEST, LONGEST)
_NEEDED_PRICES = ("failure_cost", "replace_cost")


@dataclass(frozen=True)
class Plant:
    problem: TradeOff
    assets: list[str]  # those that get an interval, in the problem's order
    left_rates: np.ndarray  # their failures per hour over the coming year, if they are not renewed
    notes: list[str]


def missing_inputs(project: Project) -> list[Problem]:
    """What keeps assets from getting an interval."""
    models, prices = asset_models(project), asset_prices(project)
    if not models:
        return [Problem(tr("import a logbook, or enter assets with a Weibull shape and scale"), _ASSET_SHEET)]
    missing = []
    for name, model in models.items():
        if model.basis == "assumed" and not model.retired:
            missing.append(
                Problem(tr("enter its life model, or log its failures"), asset_place(project, name, "shape"))
            )
        elif model.wears_out and not model.retired:
            guessed = (price for price in _NEEDED_PRICES if prices[name][price].is_guess)
            message = tr("enter it, since a guessed price never orders work")
            missing += [Problem(message, asset_place(project, name, price)) for price in guessed]
    return missing


_ASSET_SHEET = Place(f"Sheet {ASSETS.title}", ASSETS.name)


def read_plant(project: Project) -> Plant:
    project[ASSETS].require_readable(("shape", "scale_h", *PRICE_NAMES))
    require_running(project)
    models = {name: model for name, model in asset_models(project).items() if not model.retired}
    prices = asset_prices(project)
    names = [name for name, model in models.items() if model.wears_out and prices[name].may_order("replace")]
    if not names:
        refuse(missing_inputs(project), tr("No asset can be given an interval yet."))
        raise InputError(tr("no asset wears out (a shape above 1), so renewing on a schedule cannot pay"), _ASSET_SHEET)
    chosen = set(names)
    rest = [name for name in models if name not in chosen]

    def price(name: str, assets: list[str]) -> np.ndarray:
        return np.array([prices[asset][name].value for asset in assets], float)

    parts = Components(
        shape=np.array([models[name].shape for name in names], float),
        scale=np.array([models[name].scale_h for name in names], float),
        planned_cost=np.array([renewal_cost(prices[name]) for name in names], float),
        failure_cost=price("failure_cost", names),
        planned_h=price("replace_h", names),
        failure_h=price("failure_h", names),
    )
    rates = np.array([_coming_rate(models[name]) for name in rest], float)
    others = Unrenewed(rates, price("failure_cost", rest), price("failure_h", rest))
    problem = TradeOff(parts, *_range(project, parts), project.setting(MISSION), others=others)
    if structure := asset_structure(project, problem.mission_h):
        system = structure.for_assets((*names, *rest))
        # An event that stands for no asset can fail a mission, but it has no downtime here.
        assets_alone = replace(system, fixed=np.zeros_like(system.fixed))
        problem = replace(
            problem, system=System(lambda q: system.reliability(q.T), lambda q: assets_alone.unreliability(q.T))
        )
    problem = replace(problem, budget=_budget(project, problem))
    left = np.array([_coming_rate(models[name]) for name in names])
    return Plant(problem, names, left, _notes(project, names, rest))


def _coming_rate(model: LifeModel) -> float:
    start, end = model.age_h / model.scale_h, (model.age_h + YEAR_H) / model.scale_h
    return (end**model.shape - start**model.shape) / YEAR_H


def _range(project: Project, parts: Components) -> tuple[np.ndarray, np.ndarray]:
    least, most = project.setting(SHORTEST), project.setting(LONGEST)
    if least and most and least > most:
        shown = [Formats.of(project).with_unit(SHORTEST, hours) for hours in (least, most)]
        raise InputError(
            tr("{least} is above the longest, {most}, so the range is empty", least=shown[0], most=shown[1]),
            setting_place(SHORTEST),
        )
    shortest, longest = useful_range(parts)
    longest = np.clip(longest, least or 1, most or np.inf)
    return (np.full_like(longest, least) if least else np.minimum(shortest, np.maximum(longest / 10, 1))), longest


def _budget(project: Project, problem: TradeOff) -> float:
    cheapest = float(problem.objectives(problem.intervals(problem.cheapest[None]))[0, 0])
    budget, currency = np.inf, Formats.of(project).currency
    for setting, hours, template in (
        (BUDGET, 1.0, phrase("{amount} is below the cheapest choice of intervals, which costs {least} an hour")),
        (
            YEARLY_BUDGET,
            YEAR_H,
            phrase("{amount} is below the cheapest choice of intervals, which costs {least} a year"),
        ),
    ):
        if (amount := project.setting(setting)) is None:
            continue
        if amount / hours < cheapest:
            least = f"{format_number(cheapest * hours, 6)} {currency}".rstrip()
            raise InputError(tr(template, amount=format_number(amount, 6), least=least), setting_place(setting))
        budget = min(budget, amount / hours)
    return budget


def _notes(project: Project, names: list[str], rest: list[str]) -> list[str]:
    models, prices = asset_models(project), asset_prices(project)
    both = (*names, *rest)
    groups = {
        phrase("These get no interval, since they show no wear-out: {assets}."): [
            n for n in rest if not models[n].wears_out
        ],
        phrase(
            "These wear out, but get no interval until their failure cost and replacement price are known: {assets}."
        ): [n for n in rest if models[n].wears_out],
        phrase("The failure cost is assumed for: {assets}."): [n for n in rest if prices[n].failure_cost.is_guess],
        phrase("The failure downtime is assumed for: {assets}."): [n for n in both if prices[n].failure_h.is_guess],
        phrase("The replacement time is assumed for: {assets}."): [n for n in names if prices[n].replace_h.is_guess],
        phrase("A planned stop is assumed to cost the default for: {assets}."): [
            n for n in names if prices[n].downtime_cost_h.is_guess
        ],
    }
    notes = [tr(template, assets=name_some(some)) for template, some in groups.items() if some]
    if rest:
        notes.append(tr("Assets without an interval count in every figure at their failure rate over the coming year."))
    return [*notes, *structure_notes(project), *grouped_assumptions(models[name] for name in names)]


def todays_intervals(project: Project) -> dict[str, tuple[float, str]]:
    """By asset, with its source: the accepted task's, else the mean gap between logged replacements."""
    log = project[LOGBOOK]
    renewed: dict[str, set[datetime]] = {}
    for asset, start, kind, whole in zip(
        *(log[column] for column in (Event.asset, Event.start, Event.kind, Event.whole_asset)), strict=True
    ):
        if whole and kind == "replace" and asset and start:
            renewed.setdefault(asset, set()).add(start)
    logged = {
        asset: ((max(starts) - min(starts)) / (len(starts) - 1) / timedelta(hours=1), tr("Logbook"))
        for asset, starts in renewed.items()
        if len(starts) > 1
    }
    return logged | {
        asset: (task.interval_h or 0.0, tr("Task {id}", id=task.id)) for asset, task in governing_tasks(project).items()
    }
