"""The logbook: what happened to each asset, and when."""

from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.table import TableSpec

KINDS = ("failure", "repair", "replace", "inspect", "other")

LOGBOOK = TableSpec(
    "logbook",
    "Logbook",
    (
        Column("asset", "Asset", refers_to="assets", required=True, width=18),
        Column("start", "Start", Kind.DATETIME, required=True),
        Column("duration_h", "Duration", Kind.NUMBER, "h", minimum=0),
        Column("kind", "Kind", choices=KINDS),
        Column("cost", "Cost", Kind.NUMBER, MONEY, decimals=2, help="A negative amount is a credit."),
        Column("text", "Description", width=44),
        Column("component", "Component", width=16, help="The part that the job was on, if not the whole asset."),
        Column(
            "mode_id", "Failure mode", refers_to="fmea", help="The id of the FMEA row that this event is a case of."
        ),
        Column(
            "whole_asset",
            "Renews the asset",
            Kind.BOOLEAN,
            help="Yes if this repair or replacement was of the whole asset. Only then does it change the asset's age.",
        ),
        Column("type_code", "Site's type code", help="The job type as the source file gave it."),
        Column("order", "Work order"),
    ),
    help="Import your logbook with File ▸ Import, drop the file on this window, or type in the first row.",
)

LIFE_DATA = TableSpec(
    "life",
    "Life data",
    (
        Column("asset", "Asset", refers_to="assets", required=True, width=22),
        Column("time", "Time", Kind.NUMBER, LONG_TIME, minimum=0, required=True),
        Column(
            "failed", "Failed", Kind.BOOLEAN, help="No for a unit that was still running, or was taken out unfailed."
        ),
        Column("count", "Count", Kind.INTEGER, minimum=1, help="How many units share this row; one if empty."),
        Column("entry", "Age when first watched", Kind.NUMBER, LONG_TIME, minimum=0),
    ),
    help="If you have times to failure and no logbook, import or type them here.",
)
