"""The prices and durations that stand in where nothing is entered or logged."""

from domain.core.columns import MONEY, Kind, Setting
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.project import Project
from domain.core.values import format_number
from domain.text.translation import Wording

_MOST = {MONEY: 1e15, f"{MONEY}/h": 1e12, "h": 1e5, "": 1}
_PINS_ONLY = "It prices a job that you pin yourself. The optimiser never orders work at this price."
_DEFAULT = Wording("default_price", "the default of {value}")
_DEFAULT_HOURS = Wording("default_hours", "the default of {value} h")
_DEFAULT_FOR_PINS = Wording("default_price_for_pins", "the default of {value}; no work is ordered at this price")


def _default(name: str, label: str, unit: str, value: float, help: str = "") -> Setting:
    return Setting(
        f"default_{name}", label, Kind.NUMBER, unit, 0, _MOST[unit], help=help, scope="schedule", default=float(value)
    )


FAILURE_RATE = _default(
    "failure_cost_h", "Failure cost per hour down", f"{MONEY}/h", 250, "For assets whose failures have no known cost."
)
DEFAULTS = {
    "inspect_cost": _default("inspect_cost", "Inspection price", MONEY, 0),
    "repair_cost": _default("repair_cost", "Repair price", MONEY, 5_000, _PINS_ONLY),
    "replace_cost": _default("replace_cost", "Replacement price", MONEY, 20_000, _PINS_ONLY),
    "downtime_cost_h": _default("downtime_cost_h", "Planned stop cost", f"{MONEY}/h", 0),
    "failure_h": _default("failure_h", "Failure downtime", "h", 4),
    "inspect_h": _default("inspect_h", "Inspection time", "h", 0.5),
    "repair_h": _default("repair_h", "Repair time", "h", 8),
    "replace_h": _default("replace_h", "Replacement time", "h", 16),
    "repair_factor": _default("repair_factor", "Age left by a repair", "", 0.5),
}
PRICE_SETTINGS = (FAILURE_RATE, *DEFAULTS.values())


def default_price(project: Project, name: str) -> Estimate:
    setting = DEFAULTS[name]
    wording = _DEFAULT_HOURS if setting.unit == "h" else _DEFAULT
    if name in ("repair_cost", "replace_cost"):
        wording = _DEFAULT_FOR_PINS
    value = project.setting_or_default(setting)
    return Estimate(value, Origin(Basis.ASSUMED, wording(value=format_number(value))))
