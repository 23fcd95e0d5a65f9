"""The logbook: what happened to each asset, and when."""

from datetime import date, datetime

from domain.core.columns import LONG_TIME, MONEY
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec

KINDS = ("failure", "repair", "replace", "inspect", "other")
_KIND_LABELS = ("Failure", "Preventive job", "Planned replacement", "Inspection", "Other")
STATUSES = ("done", "open", "cancelled")


class Event(Row):
    asset: Cell[str] = cell("Asset", refers_to="assets", required=True, width=18)
    start: Cell[datetime] = cell("Start", required=True)
    duration_h: Cell[float] = cell("Duration", "h", minimum=0)
    kind: Cell[str] = cell("Kind", choices=KINDS, choice_labels=_KIND_LABELS)
    cost: Cell[float] = cell("Cost", MONEY, decimals=2, help="A negative amount is a credit.")
    text: Cell[str] = cell("Description", width=44)
    component: Cell[str] = cell("Component", width=16, help="The part that the job was on, if not the whole asset.")
    mode_id: Cell[str] = cell(
        "Failure mode", refers_to="fmea", help="The id of the FMEA row that this event is a case of."
    )
    whole_asset: Cell[bool] = cell(
        "Renews the asset",
        help="Yes if this repair or replacement was of the whole asset. Only then does it change the asset's age.",
    )
    type_code: Cell[str] = cell("Site's type code", help="The job type as the source file gave it.")
    order: Cell[str] = cell("Work order")
    status: Cell[str] = cell("Status", choices=STATUSES, help="Done, if empty. Only done rows are history.")
    position: Cell[str] = cell("Position", help="Which one of several, such as left or drive end.")
    trade: Cell[str] = cell("Trade", follows=("trades",))
    labour_h: Cell[float] = cell("Labour", "h", minimum=0)
    spare: Cell[str] = cell("Spare part")
    meter: Cell[float] = cell("Meter reading", minimum=0)
    task: Cell[str] = cell("Task", follows=("tasks",), help="The task that this job was one of.")
    due: Cell[date] = cell("Was due", help="The day for which the plan had this job.")
    raised_by: Cell[str] = cell(
        "Raised by task", follows=("tasks",), help="The check whose finding this job follows up."
    )


LOGBOOK = TableSpec.of(
    Event,
    "logbook",
    "Logbook",
    help="Import your logbook with File ▸ Import, drop the file on this window, or type in the first row.",
)


class LifeRecord(Row):
    asset: Cell[str] = cell("Asset", refers_to="assets", required=True, width=22)
    time: Cell[float] = cell("Time", LONG_TIME, minimum=0, required=True)
    failed: Cell[bool] = cell("Failed", help="No for a unit that was still running, or was taken out unfailed.")
    count: Cell[int] = cell("Count", minimum=1, help="How many units share this row; one if empty.")
    entry: Cell[float] = cell("Age when first watched", LONG_TIME, minimum=0)


LIFE_DATA = TableSpec.of(
    LifeRecord, "life", "Life data", help="If you have times to failure and no logbook, import or type them here."
)
