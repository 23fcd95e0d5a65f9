"""Limits in the plant's words: those set, those broken, those that cannot be met, and those that cost money."""

from collections.abc import Iterator, Sequence

import numpy as np

from algorithms.schedule.evaluation import Breach
from algorithms.schedule.solution import NoPlan, Shortfall, Stop
from algorithms.schedule.what_if.limit_prices import LimitValue
from domain.core.errors import NoFeasiblePlan, Place
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import format_number
from domain.schedule.model.limits import dated_rows
from domain.schedule.model.planning import Planning
from domain.schedule.plan.schedule import Schedule
from domain.schedule.settings import LIMITS
from domain.schedule.tables import DATED_LIMITS, LIMIT_COSTS
from domain.text.wording import name_some

_RULES = {
    "closed": "Work is planned in a period that is closed",
    "pins": "A pinned job is missing",
    "inspect_every": "An inspection that is due is missing",
    "renew_every_h": "The fixed renewal interval is not kept",
    "not_allowed": "A job is planned, but not pinned, whose price or life model is only assumed",
}
_ONE_MORE = {
    "max_repairs": "repair",
    "max_replacements": "replacement",
    "max_inspections": "inspection",
    "max_crew_hours": "crew hour",
}


def _value(formats: Formats, limit: str, value: float) -> str:
    setting = LIMITS[limit]
    if setting.percent:
        return f"{format_number(100 * value, 5)} %"
    return formats.with_unit(setting, int(value) if value == int(value) and not setting.unit else float(value))


def _where(planning: Planning, periods: Sequence[int], assets: Sequence[int]) -> str:
    whose = f" for {name_some([planning.names[asset] for asset in assets])}" if assets else ""
    return whose + (f" in {planning.calendar.names(periods)}" if periods else "")


def limits_in_force(schedule: Schedule) -> list[str]:
    problem, calendar, said = schedule.planning.problem, schedule.calendar, []
    for name, setting in LIMITS.items():
        if not problem.has_limit(name):
            continue
        values = problem.limit(name)
        parts = [
            _value(schedule.formats, name, value)
            + ("" if name == "budget" else f" in {calendar.names(np.flatnonzero(values == value).tolist())}")
            for value in dict.fromkeys(values[np.isfinite(values)].tolist())
        ]
        price = problem.outsourcing.by_limit.get(name)
        more = "" if price is None else f"; more are bought in, at {schedule.formats.money(price)} extra each"
        said.append(f"{setting.label}: {'; '.join(parts)}{more}.")
    if problem.closed:
        said.append(f"Closed to work: {calendar.names(problem.closed)}.")
    return said


def breach_words(schedule: Schedule, breach: Breach) -> str:
    where = _where(schedule.planning, breach.periods, breach.assets)
    if breach.asked is None or breach.reached is None:
        return f"{_RULES[breach.limit]}{where}."
    asked, reached = (_value(schedule.formats, breach.limit, value) for value in (breach.asked, breach.reached))
    return f"“{LIMITS[breach.limit].label}” is broken{where}: {reached} against the limit of {asked}."


def no_plan_error(project: Project, planning: Planning, failure: NoPlan) -> NoFeasiblePlan:
    if failure.proven:
        said = ["No plan can meet the limits."]
    else:
        stopped = " before the time ran out" if failure.stop is Stop.TIME_LIMIT else ""
        said = [f"No plan within the limits was found{stopped}. That does not prove that none exists."]
    if len(failure.shortfalls) > 1:
        said.append("All of these must be eased:" if failure.together else "Easing any one of these is enough:")
    said += [_shortfall_words(planning, shortfall) for shortfall in failure.shortfalls]
    said += _hints(planning, {shortfall.limit for shortfall in failure.shortfalls})
    place = _limit_place(project, planning, failure.shortfalls[0]) if failure.shortfalls else None
    return NoFeasiblePlan(" ".join(said), place)


def _hints(planning: Planning, limits: set[str]) -> Iterator[str]:
    """What else could be changed, besides these limits."""
    if planning.pins:
        yield f"The pinned jobs ({len(planning.pins):,}) were kept; unpinning some may help."
    if "max_inspections" in limits:
        yield "Inspections follow “Inspect every”; with an outsourcing price, those above the limit are bought in."
    fixed = [asset.name for asset in planning.assets if asset.renewal]
    if fixed and limits & {"max_replacements", "max_crew_hours", "budget"}:
        yield f"A fixed interval renews {name_some(fixed)}, whatever the limits."
    if planning.routines and limits & {"max_crew_hours", "budget"}:
        yield "Recurring tasks count too."
    unpriced = [
        asset.name for asset in planning.assets if asset.life.wears_out and not (asset.renewal or asset.choices)
    ]
    if unpriced and limits - {*_ONE_MORE, "budget"}:
        yield f"No work could be ordered on {name_some(unpriced)}: enter their prices in the asset list."


def _shortfall_words(planning: Planning, shortfall: Shortfall) -> str:
    setting = LIMITS[shortfall.limit]

    def exact(value: float) -> str:
        return f"{value:.10g} ({100 * value:.8g} %)" if setting.percent and value > 1e-6 else f"{value:.10g}"

    where = _where(planning, shortfall.periods, shortfall.assets).replace(" in every ", " in any ")
    return (
        f"“{setting.label}” ({setting.name}) of {exact(shortfall.asked)} is not met{where};"
        f" the nearest value that can be met is {exact(shortfall.nearest)}."
    )


def _limit_place(project: Project, planning: Planning, shortfall: Shortfall) -> Place:
    for position, row, periods in reversed(list(dated_rows(project, planning.calendar))):
        if row.get(shortfall.limit) == shortfall.asked and not set(periods).isdisjoint(shortfall.periods):
            return project[DATED_LIMITS].place(position, shortfall.limit)
    return setting_place(LIMITS[shortfall.limit])


def _easing(schedule: Schedule, value: LimitValue) -> str:
    if value.limit in _ONE_MORE:
        return f"one more {_ONE_MORE[value.limit]} a {schedule.calendar.unit}"
    period = value.periods[0] if value.periods else 0
    now, eased = (
        float(np.ravel(limit)[period]) for limit in (schedule.planning.problem.limit(value.limit), value.eased)
    )
    return f"{_value(schedule.formats, value.limit, eased)} instead of {_value(schedule.formats, value.limit, now)}"


def limit_costs_table(schedule: Schedule, values: Sequence[LimitValue]) -> Table:
    rows = [
        {
            "limit": value.limit,
            "periods": schedule.calendar.names(value.periods) or "the whole plan",
            "easing": _easing(schedule, value),
            "estimated_saving": float(value.estimated_saving),
            "confirmed_saving": None if value.confirmed_saving is None else float(value.confirmed_saving),
        }
        for value in values
    ]
    return Table.from_rows(LIMIT_COSTS, rows)


def limit_cost_findings(schedule: Schedule, costs: Table) -> list[str]:
    """The dearest limit, and any of the crew's."""
    said = []
    for position, row in enumerate(costs.rows()):
        if (
            row["limit"] not in LIMITS
            or row["estimated_saving"] is None
            or (position and row["limit"] not in _ONE_MORE)
        ):
            continue
        saving = f"save about {schedule.money(row['estimated_saving'])}"
        if row["confirmed_saving"] is not None:
            saving = f"save {schedule.money(row['confirmed_saving'])}, as solving again confirmed"
            saving = saving if row["confirmed_saving"] > 0 else "save nothing by itself, as solving again showed"
        lead = "" if position else f"The limit that costs the most is “{LIMITS[row['limit']].label}”. "
        said.append(f"{lead}Allowing {row['easing']} would {saving}.")
    return said
