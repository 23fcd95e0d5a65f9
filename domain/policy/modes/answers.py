"""What the user says about each failure mode, and the settings of the choice."""

from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.policy.task_intervals import FAILURE_FINDING_LIMIT
from domain.core.columns import Kind, Setting
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.programme.answers import DETECTION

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
