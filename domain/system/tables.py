"""The sheets and settings of the system model."""

from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.table import TableSpec

BASIC, HOUSE = "basic", "house"
KIND_LABELS = {
    BASIC: "Basic event",
    HOUSE: "House event",
    "or": "OR gate",
    "and": "AND gate",
    "atleast": "k-of-n gate",
    "not": "NOT gate",
    "xor": "XOR gate",
}
PER_HOUR = "per h"

TREES = TableSpec(
    "trees",
    "Fault trees",
    (
        Column("tree", "Tree", required=True, width=26),
        Column("top", "Top event", help="The id of the failure that the tree explains."),
        Column(
            "in_plan",
            "Steers the plan",
            Kind.BOOLEAN,
            help="Yes if the plan's reliability is to come from this tree. If none says yes, it comes from the first "
            "that is linked to assets and does not say no.",
        ),
    ),
    key="tree",
    help="Draw a fault tree in the System model panel.",
)

_TREE = Column("tree", "Tree", refers_to="trees", width=18)
EVENT_DATA = ("probability", "rate", "repair_h", "test_h", "first_test_h", "asset", "mode_id")

NODES = TableSpec(
    "tree_nodes",
    "Tree events",
    (
        _TREE,
        Column("id", "Id", required=True, width=14, help="Its name within the tree, without a comma or semicolon."),
        Column("description", "Description", width=36),
        Column("kind", "Kind", choices=tuple(KIND_LABELS), choice_labels=tuple(KIND_LABELS.values())),
        Column("k", "k", Kind.INTEGER, minimum=1, width=4, help="How many inputs of a k-of-n gate must fail."),
        Column("inputs", "Inputs", width=32, help="The ids of a gate's inputs, with commas between them."),
        Column("asset", "Asset", refers_to="assets", help="The event follows this asset's life model."),
        Column("mode_id", "Failure mode", refers_to="fmea", help="The event follows this FMEA row's life model."),
        Column(
            "probability",
            "Probability",
            Kind.NUMBER,
            minimum=0,
            maximum=1,
            help="A fixed chance. Beside a failure rate, the chance of being failed from the start.",
        ),
        Column("rate", "Failure rate", Kind.NUMBER, PER_HOUR, minimum=0, help="One over the mean time to failure."),
        Column("repair_h", "Repair time", Kind.NUMBER, "h", minimum=0, help="Empty if it is not repaired."),
        Column("test_h", "Test interval", Kind.NUMBER, LONG_TIME, above=0, help="If only a test reveals the failure."),
        Column("first_test_h", "First test at", Kind.NUMBER, LONG_TIME, minimum=0),
        Column("state", "Switched on", Kind.BOOLEAN, help="Whether a house event holds."),
    ),
    help="Draw a fault tree in the System model panel, or type its gates and events here.",
)

TREE_VIEW, NET_VIEW = "tree", "net"

POSITIONS = TableSpec(
    "tree_positions",
    "Tree positions",
    (
        _TREE,
        Column("view", "Drawing", choices=(TREE_VIEW, NET_VIEW)),
        Column("id", "Id"),
        Column("under", "Under", help="The gate that this copy of a shared event is drawn under."),
        Column("x", "x", Kind.NUMBER, minimum=-1e7, maximum=1e7),
        Column("y", "y", Kind.NUMBER, minimum=-1e7, maximum=1e7),
    ),
    help="Symbols that you move by hand are listed here. All others are laid out automatically.",
)

TREE = Setting("tree", "Tree", refers_to="trees", help="The tree to analyse; the first if empty.")
MISSION = Setting(
    "mission_h",
    "Mission time",
    Kind.NUMBER,
    LONG_TIME,
    above=0,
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
