"""The sheets and settings of the system model."""

from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec

BASIC, UNDEVELOPED, HOUSE = "basic", "undeveloped", "house"
INHIBIT, PRIORITY_AND, STANDBY = "inhibit", "priority-and", "standby"
KIND_LABELS = {
    BASIC: "Basic event",
    HOUSE: "House event",
    "or": "OR gate",
    "and": "AND gate",
    "atleast": "k-of-n gate",
    "not": "NOT gate",
    "xor": "XOR gate",
    UNDEVELOPED: "Undeveloped event",
    INHIBIT: "Inhibit gate",
    PRIORITY_AND: "Priority-AND gate",
    STANDBY: "Standby gate",
}
PER_HOUR = "per h"
MOST_RATE, LONGEST_H = 1e6, 1e9


class Head(Row):
    tree: Cell[str] = cell("Tree", required=True, width=26)
    top: Cell[str] = cell("Top event", help="The id of the failure that the tree explains.")
    in_plan: Cell[bool] = cell(
        "Steers the plan",
        help="Yes if the plan's reliability is to come from this tree. If none says yes, it comes from the first "
        "that is linked to assets and does not say no.",
    )


TREES = TableSpec.of(Head, "trees", "Fault trees", key="tree", help="Draw a fault tree in the System model panel.")

_TREE = Column("tree", "Tree", refers_to="trees", width=18)
EVENT_DATA = (
    "probability",
    "rate",
    "repair_h",
    "test_h",
    "first_test_h",
    "asset",
    "mode_id",
    "component",
    "task",
    "test_repair_h",
    "common_cause",
    "error_factor",
    "share",
)


class NodeRow(Row):
    tree: Cell[str] = like(_TREE)
    id: Cell[str] = cell("Id", required=True, width=14, help="Its name within the tree, without a comma or semicolon.")
    description: Cell[str] = cell("Description", width=36)
    kind: Cell[str] = cell("Kind", choices=tuple(KIND_LABELS), choice_labels=tuple(KIND_LABELS.values()))
    k: Cell[int] = cell("k", minimum=1, maximum=100_000, width=4, help="How many inputs of a k-of-n gate must fail.")
    inputs: Cell[str] = cell("Inputs", width=32, help="The ids of a gate's inputs, with commas between them.")
    asset: Cell[str] = cell("Asset", refers_to="assets", help="The event follows this asset's life model.")
    mode_id: Cell[str] = cell("Failure mode", refers_to="fmea", help="The event follows this FMEA row's life model.")
    probability: Cell[float] = cell(
        "Probability",
        minimum=0,
        maximum=1,
        help="A fixed chance. Beside a failure rate, the chance of being failed from the start.",
    )
    rate: Cell[float] = cell(
        "Failure rate", PER_HOUR, minimum=0, maximum=MOST_RATE, help="One over the mean time to failure."
    )
    repair_h: Cell[float] = cell("Repair time", "h", minimum=0, maximum=LONGEST_H, help="Empty if it is not repaired.")
    test_h: Cell[float] = cell(
        "Test interval", LONG_TIME, minimum=1e-3, maximum=LONGEST_H, help="If only a test reveals the failure."
    )
    first_test_h: Cell[float] = cell("First test at", LONG_TIME, minimum=0, maximum=LONGEST_H)
    state: Cell[bool] = cell("Switched on", help="Whether a house event holds.")
    component: Cell[str] = cell("Part", help="The event follows the life of this part of its asset.")
    task: Cell[str] = cell(
        "Tested by",
        follows=("tasks",),
        help="The task that reveals the failure. If empty, any test of its mode, part or asset.",
    )
    test_repair_h: Cell[float] = cell(
        "Repair after a test", "h", minimum=0, maximum=LONGEST_H, help="If empty, a test mends at once."
    )
    common_cause: Cell[str] = cell("Common cause", refers_to="common_causes", help="The group that can fail together.")
    error_factor: Cell[float] = cell(
        "Error factor",
        minimum=1,
        maximum=1_000,
        help="How uncertain the rate or probability is: its 95th percentile over its median.",
    )
    share: Cell[float] = cell(
        "Share", minimum=0, maximum=1, help="Multiplies its probability, as an imported common cause does."
    )
    dormancy: Cell[float] = cell(
        "Rate while idle",
        minimum=0,
        maximum=1,
        percent=True,
        help="Of a standby gate's spares, as a share of their running rate. Empty or 0 is cold standby.",
    )


NODES = TableSpec.of(
    NodeRow,
    "tree_nodes",
    "Tree events",
    help="Draw a fault tree in the System model panel, or type its gates and events here.",
)


class CommonCause(Row):
    group: Cell[str] = cell("Group", required=True, width=24)
    beta: Cell[float] = cell(
        "Beta factor",
        required=True,
        minimum=0,
        maximum=1,
        percent=True,
        help="The share of a member's failures that take all members.",
    )


COMMON_CAUSES = TableSpec.of(
    CommonCause,
    "common_causes",
    "Common causes",
    key="group",
    help="Select events in a fault tree and press Shift+B to let them fail from one cause.",
)

TREE_VIEW, NET_VIEW = "tree", "net"


class Position(Row):
    tree: Cell[str] = like(_TREE)
    view: Cell[str] = cell("Drawing", choices=(TREE_VIEW, NET_VIEW))
    id: Cell[str] = cell("Id")
    under: Cell[str] = cell("Under", help="The gate that this copy of a shared event is drawn under.")
    x: Cell[float] = cell("x", minimum=-1e7, maximum=1e7)
    y: Cell[float] = cell("y", minimum=-1e7, maximum=1e7)


POSITIONS = TableSpec.of(
    Position,
    "tree_positions",
    "Tree positions",
    help="Symbols that you move by hand are listed here. All others are laid out automatically.",
)

TREE = Setting("tree", "Tree", refers_to="trees", help="The tree to analyse; the first if empty.")
MISSION = Setting(
    "mission_h",
    "Mission time",
    Kind.NUMBER,
    LONG_TIME,
    minimum=1e-6,
    maximum=LONGEST_H,
    default=8760.0,
    help="The stretch that a tree is judged over.",
)
REPAIRS = Setting(
    "repairs",
    "Count repairs",
    Kind.BOOLEAN,
    scope="tree",
    default=True,
    help="Yes gives the chance of being down at the mission's end. No gives the chance of failing within it, if "
    "nothing were repaired or tested.",
)
