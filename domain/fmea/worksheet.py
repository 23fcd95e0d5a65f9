"""The FMEA worksheet's columns, and the scale that its scores are on."""

from algorithms.action_priority import action_priority
from domain.core.columns import Column, Kind, Setting
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.subject import Derived, Overlay

SCORES = ("severity", "occurrence", "detection")
REVISED_SCORES = tuple(f"revised_{name}" for name in SCORES)

SCALE_TOP = Setting(
    "fmea_scale",
    "Highest FMEA score",
    Kind.INTEGER,
    minimum=3,
    maximum=10,
    default=10,
    help="Action priority is defined for a 1-10 scale only.",
)


def _score(name: str, label: str, help: str) -> Column:
    return Column(name, label, Kind.INTEGER, minimum=1, maximum=10, width=4, help=help)


def _rpn(severity: int | None, occurrence: int | None, detection: int | None) -> int | None:
    return severity * occurrence * detection if severity and occurrence and detection else None


FMEA = TableSpec(
    "fmea",
    "FMEA",
    (
        Column("id", "Id", required=True, width=7),
        Column("asset", "Asset", refers_to="assets", width=10),
        Column("subsystem", "Subsystem", width=13),
        Column("item", "Item", width=15),
        Column("function", "Function", width=18),
        Column("mode", "Failure mode", width=20),
        Column("effect", "Effect", width=22),
        Column("cause", "Cause", width=22),
        Column("controls", "Current controls", width=20),
        _score("severity", "S", "Severity of the effect"),
        _score("occurrence", "O", "Occurrence of the cause"),
        _score("detection", "D", "Detection: high if the controls would miss it"),
        Column("rpn", "RPN", Kind.INTEGER, width=6, help="S × O × D", compute=_rpn, inputs=SCORES),
        Column("action", "Recommended action", width=26),
        Column("owner", "Owner"),
        Column("due", "Due", Kind.DATE),
        Column("status", "Status"),
        _score("revised_severity", "New S", "Severity once the action is done"),
        _score("revised_occurrence", "New O", "Occurrence once the action is done"),
        _score("revised_detection", "New D", "Detection once the action is done"),
        Column("revised_rpn", "New RPN", Kind.INTEGER, width=6, compute=_rpn, inputs=REVISED_SCORES),
    ),
    key="id",
    id_prefix="FM",
    help="Import an FMEA sheet with File ▸ Import, paste rows from a spreadsheet, or type in the first row.",
)

ACTION_PRIORITY = Column("action_priority", "AP", width=4, help="AIAG-VDA action priority: High, Medium or Low")


def action_priorities(project: Project) -> list[str | None]:
    fmea = project[FMEA]
    if project.setting_or_default(SCALE_TOP) != 10:
        return [None] * len(fmea)
    scores = zip(*(fmea[name] for name in SCORES), strict=True)
    return [action_priority(s, o, d) if s and o and d else None for s, o, d in scores]


PRIORITY_OVERLAY = Overlay(
    FMEA,
    ((FMEA, SCORES), SCALE_TOP),
    lambda project: [Derived(ACTION_PRIORITY, action_priorities(project), after="rpn")],
)
