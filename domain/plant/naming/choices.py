"""What the user has decided about the names that were read."""

from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec


class NameChoice(Row):
    asset_type: Cell[str] = cell("Asset type", width=16, help="If empty, on every type.")
    name: Cell[str] = cell("Name in the logbook", required=True, width=24)
    component: Cell[str] = cell("Goes under", width=24, help="The part's name. If empty, the name is right as it is.")
    not_a_part: Cell[bool] = cell("Not a part")


NAME_CHOICES = TableSpec.of(
    NameChoice, "part_names", "Part names", help="Names that you confirm, merge or rename are kept here."
)
