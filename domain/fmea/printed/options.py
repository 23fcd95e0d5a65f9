"""What to print of the FMEA, and on what."""

from collections.abc import Sequence

from domain.core.columns import Column, Setting
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.text.translation import tr
from domain.text.wording import name_some

_ROWS = {
    "all": "All",
    "high": "High risk or severe",
    "actions": "With an action",
    "changed": "Changed since the last issue",
}
PAPER = Setting("fmea_paper", "FMEA paper", choices=("A3", "A4", "Letter", "Tabloid"), help="If empty, the project's.")
STUDY = Setting("fmea_name", "FMEA to print", help="If empty, each FMEA of the project.")
ROWS = Setting("fmea_rows", "Rows to print", choices=tuple(_ROWS), choice_labels=tuple(_ROWS.values()), default="all")
COLUMNS = Setting(
    "fmea_columns", "Columns to print", help="Headers or names, with commas between. If empty, all that are filled."
)
FROM = Setting("fmea_from", "Compare revision", help="If empty, the last one issued.")
TO = Setting("fmea_to", "With revision", help="If empty, the worksheet as it stands.")
PRINT_SETTINGS = (PAPER, STUDY, ROWS, COLUMNS, FROM, TO)


def chosen_columns(project: Project, columns: Sequence[Column]) -> list[Column]:
    known = {text.casefold(): column for column in columns for text in (column.label, column.name)}
    names = [name.strip() for name in (project.setting(COLUMNS) or "").split(",") if name.strip()]
    if unknown := [name for name in names if name.casefold() not in known]:
        listed = name_some([column.label for column in columns], 40)
        message = tr("there is no column “{name}”. Choose from: {names}", name=unknown[0], names=listed)
        raise InputError(message, setting_place(COLUMNS))
    return list(dict.fromkeys(known[name.casefold()] for name in names))
