"""What the user says about each failure mode, and the settings of the choice."""

from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.policy.decision import Policy
from algorithms.policy.task_intervals import FAILURE_FINDING_LIMIT
from domain.core.columns import LONG_TIME, MONEY, Column, Kind, Setting
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.policy.kinds import policy_column

CHOOSABLE = tuple(policy for policy in Policy if policy is not Policy.OPEN)
QUESTIONS = {
    "hidden": "Would it go unnoticed in normal use?",
    "safety": "Could it hurt someone?",
    "environment": "Could it harm the environment?",
    "operational": "Does it cost output or quality?",
    "wears_out": "Does it grow likelier with age?",
    "renews_asset": "Does it renew the whole asset?",
}


def _question(name: str, label: str) -> Column:
    return Column(name, label, Kind.BOOLEAN, help=QUESTIONS[name])


def _hours(name: str, label: str, help: str = "", unit: str = LONG_TIME) -> Column:
    return Column(name, label, Kind.NUMBER, unit, above=0, maximum=1e12, help=help)


def _price(name: str, label: str, help: str) -> Column:
    return Column(name, label, Kind.NUMBER, MONEY, minimum=0, help=help)


ANSWERS = TableSpec(
    "policy_answers",
    "Policy answers",
    (
        Column("id", "Failure mode", refers_to="fmea", required=True, width=8),
        _question("hidden", "Hidden"),
        _question("safety", "Safety"),
        _question("environment", "Environment"),
        _question("operational", "Operational"),
        _hours("pf_interval_h", "P-F warning time", "From the first sign to the failure. Empty if it gives no sign."),
        Column(
            "detection_probability",
            "A check finds the sign",
            Kind.NUMBER,
            minimum=0.01,
            maximum=1,
            percent=True,
            help="The chance that one check finds a sign that is there.",
        ),
        _question("wears_out", "Wears out"),
        Column("shape", "Weibull shape", Kind.NUMBER, minimum=0.1, maximum=50, help="Above 1 it wears out."),
        _hours("mtbf_h", "Mean life"),
        _hours("demand_h", "Time between demands", "For a hidden failure: how often the item is needed."),
        _price(
            "failure_cost", "Failure cost", "All that one failure costs. If it is hidden: a demand that is not met."
        ),
        _price("check_cost", "Cost of a check", "One inspection or test."),
        _hours("check_h", "Time for a check", unit="h"),
        _price("renewal_cost", "Cost of a renewal", "The planned job that restores the item, any stop included."),
        _hours("renewal_h", "Time for a renewal", unit="h"),
        _question("renews_asset", "Renews the asset"),
        Column("trade", "Trade", width=12),
        Column("task", "Task wording", width=36, help="What the work list says. If empty, it is made from the FMEA."),
        Column(
            "interval_h",
            "Assigned interval",
            Kind.NUMBER,
            LONG_TIME,
            minimum=1,
            help="If empty, a round calendar interval near the calculated one.",
        ),
        policy_column("overrule", "Overrule with", CHOOSABLE, "It replaces the proposed policy, if there is a reason."),
        Column("reason", "Reason", width=36),
        policy_column("today", "Policy today", CHOOSABLE, "Only to compare with."),
    ),
    key="id",
    help="Select failure modes under Decision tree and answer the questions, or type here.",
)

SCOPE = "policy"
METHOD = Setting(
    "method",
    "Decide by",
    choices=("rcm", "resilience"),
    choice_labels=("Decision tree (RCM)", "Risk and resilience"),
    scope=SCOPE,
    default="rcm",
)


def _share(name: str, label: str, default: float, help: str, **bounds: Any) -> Setting:
    return Setting(name, label, Kind.NUMBER, percent=True, scope=SCOPE, default=default, help=help, **bounds)


RISK_WEIGHT = _share(
    "risk_weight",
    "Weight of the risk rank",
    0.5,
    "The rest of a policy's score is its priority on the criteria (ANP).",
    minimum=0,
    maximum=1,
)
DETECTION = _share(
    "detection_probability", "A check finds the sign", 0.9, "Unless a mode has its own.", minimum=0.01, maximum=1
)
ACCEPTED_MISS = _share(
    "accepted_miss",
    "Accepted chance of a miss",
    0.001,
    "That every check in the warning time misses.",
    above=0,
    below=1,
)
UNAVAILABILITY = _share(
    "accepted_unavailability",
    "Accepted time failed unnoticed",
    0.01,
    "For hidden failures. The formula holds up to 5 %.",
    above=0,
    maximum=FAILURE_FINDING_LIMIT,
)
SAFE_SHARE = _share(
    "safe_life_share",
    "Accepted failures before renewal",
    0.01,
    "Where a failure could do harm, the part is renewed before this share has failed.",
    above=0,
    below=1,
)
TREE_SETTINGS = (RISK_WEIGHT, DETECTION, ACCEPTED_MISS, UNAVAILABILITY, SAFE_SHARE)


def set_for_modes(project: Project, spec: TableSpec, ids: Sequence[str], cells: Mapping[str, Any]) -> Project:
    """Set these cells for each mode, in a table with a row per mode. A mode with no row gets one."""
    table = project[spec]
    changes: dict[tuple[int, str], Any] = {}
    free = len(table)
    for mode_id in dict.fromkeys(ids):
        row = table.find(mode_id)
        if row is None and all(raw is None for raw in cells.values()):
            continue
        if row is None:
            row, free = free, free + 1
            changes[row, spec.key] = mode_id
        changes.update({(row, name): raw for name, raw in cells.items()})
    return set_cells(project, spec, changes)
