"""The FMEA worksheet: one plain row for each cause."""

from datetime import date

from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec

SCORES = ("severity", "occurrence", "detection")
REVISED_SCORES = tuple(f"revised_{name}" for name in SCORES)
LARGEST_SCALE = 100
LONGEST_H = 1000 * 8760.0

SCALE_TOP = Setting(
    "fmea_scale",
    "Highest FMEA score",
    Kind.INTEGER,
    minimum=3,
    maximum=LARGEST_SCALE,
    default=10,
    help="For every FMEA that gives none of its own. Action priority is defined for a 1-10 scale only.",
)


def score_cell(label: str, help: str) -> Cell[int]:
    return cell(label, minimum=1, maximum=LARGEST_SCALE, width=4, help=help)


def _rpn(severity: int | None, occurrence: int | None, detection: int | None) -> int | None:
    return severity * occurrence * detection if severity and occurrence and detection else None


class Cause(Row):
    """A cause, with its mode's worst effect and its first action."""

    id: Cell[str] = cell("Id", required=True, width=7)
    asset: Cell[str] = cell("Asset", refers_to="assets", width=10)
    subsystem: Cell[str] = cell("Subsystem", width=13)
    item: Cell[str] = cell("Item", width=15)
    function: Cell[str] = cell("Function", width=18)
    mode: Cell[str] = cell("Failure mode", width=20)
    effect: Cell[str] = cell("Effect", width=22)
    cause: Cell[str] = cell("Cause", width=22)
    controls: Cell[str] = cell("Current controls", width=20, help="What detects the cause or the failure")
    severity: Cell[int] = score_cell("S", "Severity of the effect")
    occurrence: Cell[int] = score_cell("O", "Occurrence of the cause")
    detection: Cell[int] = score_cell("D", "Detection: high if the controls would miss it")
    rpn: Cell[int] = cell("RPN", width=6, help="S × O × D", compute=_rpn, inputs=SCORES)
    action: Cell[str] = cell("Recommended action", width=26)
    owner: Cell[str] = cell("Owner")
    due: Cell[date] = cell("Due")
    status: Cell[str] = cell("Status")
    revised_severity: Cell[int] = score_cell("New S", "Severity once the action is done")
    revised_occurrence: Cell[int] = score_cell("New O", "Occurrence once the action is done")
    revised_detection: Cell[int] = score_cell("New D", "Detection once the action is done")
    revised_rpn: Cell[int] = cell("New RPN", width=6, compute=_rpn, inputs=REVISED_SCORES)
    end_effect: Cell[str] = cell("End effect", width=20, help="What the failure does to the plant, people or product")
    prevention: Cell[str] = cell("Prevention controls", width=20, help="What keeps the cause from arising")
    repeat_h: Cell[float] = cell(
        "Repeat every", LONG_TIME, minimum=1, maximum=LONGEST_H, width=9, help="It is then proposed as a task"
    )
    done_on: Cell[date] = cell("Done on")
    evidence: Cell[str] = cell("Evidence", width=20, help="What shows that the action was done, and that it works")
    study: Cell[str] = cell("FMEA name", follows=("fmea_studies",), help="Empty for the project's main FMEA")
    type_row: Cell[str] = cell("Inherits from", follows=("type_fmea",), width=8, help="A row of its type's FMEA")


FMEA = TableSpec.of(
    Cause,
    "fmea",
    "FMEA",
    key="id",
    id_prefix="FM",
    help="Import an FMEA sheet with File ▸ Import, paste rows from a spreadsheet, or type in the first row.",
)
SCORE_COLUMNS = (Cause.severity, Cause.occurrence, Cause.detection)
REVISED_COLUMNS = (Cause.revised_severity, Cause.revised_occurrence, Cause.revised_detection)
ACTION_PRIORITY = Column("action_priority", "AP", width=4, help="AIAG-VDA action priority: High, Medium or Low")


# The sheet keeps its first columns where they have always been. People read them in this order.
READING_ORDER: tuple[Column, ...] = (
    *(Cause.id, Cause.asset, Cause.subsystem, Cause.item, Cause.function, Cause.mode),
    *(Cause.effect, Cause.end_effect, Cause.severity, Cause.cause, Cause.prevention, Cause.occurrence),
    *(Cause.controls, Cause.detection, Cause.rpn, Cause.action, Cause.owner, Cause.due, Cause.repeat_h),
    *(Cause.status, Cause.done_on, Cause.evidence, *REVISED_COLUMNS, Cause.revised_rpn, Cause.study, Cause.type_row),
)


class TypeCause(Cause):
    asset: Cell[str] = cell("Asset type", required=True, width=10)


TYPE_FMEA: TableSpec[Cause] = TableSpec(
    "type_fmea",
    "Type FMEA",
    tuple(column for column in TypeCause.COLUMNS if column is not Cause.type_row),
    key="id",
    id_prefix="TY",
    help="Write the FMEA of one asset, then choose Reuse ▸ Apply to like assets.",
    row_type=TypeCause,
)


class Recorded(Cause):
    """A cause as it once stood. Its row or its asset may have gone since."""

    id: Cell[str] = like(Cause.id, follows=("fmea",))
    asset: Cell[str] = like(Cause.asset, refers_to="", follows=("assets",))


def as_recorded(fmea: Table[Cause], spec: TableSpec) -> Table:
    """The worksheet's rows, own columns included, in a table of Recorded rows."""
    table = Table(spec, {column.name: fmea.cells(column) for column in FMEA.columns if not column.compute})
    for column in fmea.own:
        table = table.with_own_column(column.name, fmea.cells(column))
    return table
