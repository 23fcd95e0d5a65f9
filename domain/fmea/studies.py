"""The FMEAs of a project, each with its header, the size of its scales and its thresholds."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from domain.core.edits import rename_references
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, LARGEST_SCALE, SCALE_TOP, SCORE_COLUMNS, Cause
from domain.text.translation import tr

MAIN = "Main"  # the FMEA of the rows that name none


def _top(label: str, help: str) -> Cell[int]:
    return cell(label, minimum=2, maximum=LARGEST_SCALE, help=help)


def _threshold(label: str, factors: int, help: str) -> Cell[int]:
    return cell(label, minimum=1, maximum=LARGEST_SCALE**factors, help=help)


class Study(Row):
    name: Cell[str] = cell("Name", required=True, width=18)
    scope: Cell[str] = cell("Scope", width=30, help="What the FMEA covers. It is printed in the header.")
    number: Cell[str] = cell("Document number", width=14)
    team: Cell[str] = cell("Team", width=30)
    severity_top: Cell[int] = _top("Highest S", "If empty, the project's highest FMEA score.")
    occurrence_top: Cell[int] = _top("Highest O", "If empty, the project's highest FMEA score.")
    detection_top: Cell[int] = _top("Highest D", "If empty, the project's highest FMEA score.")
    severe_from: Cell[int] = _threshold("Severe from S", 1, "If empty, the top fifth of the scale.")
    medium_rpn: Cell[int] = _threshold("Medium from RPN", 3, "If empty, a tenth of the highest possible RPN.")
    high_rpn: Cell[int] = _threshold("High from RPN", 3, "If empty, a fifth of the highest possible RPN.")


STUDIES = TableSpec.of(
    Study, "fmea_studies", "FMEA list", key="name", help="Name an FMEA here to give it a header and rules of its own."
)


def study_of_rows(project: Project) -> Sequence[str]:
    return [name or MAIN for name in project[FMEA][Cause.study]]


def study_names(project: Project) -> list[str]:
    """Every FMEA that is listed or has rows, or else the main one."""
    used = (name or MAIN for name in dict.fromkeys(project[FMEA][Cause.study]))
    return list(dict.fromkeys((*used, *filter(None, project[STUDIES][Study.name])))) or [MAIN]


def study_named(project: Project, name: str | None) -> Study:
    row = project[STUDIES].find(name or MAIN)
    return Study(name=name or MAIN) if row is None else project[STUDIES].record(row)


def with_study(project: Project, study: Study) -> Project:
    table = project[STUDIES]
    row = table.find(study.name)
    return project.with_tables(
        table.appended(STUDIES.holding([study])) if row is None else table.with_record(row, study)
    )


def _check_new_name(project: Project, name: str) -> None:
    if not name or name in study_names(project):
        raise InputError(tr("Give the FMEA a name that no other has."))


def add_study(project: Project, name: str) -> Project:
    _check_new_name(project, name)
    return with_study(project, Study(name=name))


def rename_study(project: Project, old: str, new: str) -> Project:
    """Whatever names the FMEA follows, and for the main one, whatever names none."""
    _check_new_name(project, new)
    project = with_study(project, study_named(project, old))
    project = project.with_tables(project[STUDIES].with_cells({(project[STUDIES].find(old) or 0, Study.name): new}))
    return rename_references(project, STUDIES, {old: new, None: new} if old == MAIN else {old: new})


def scale_tops(project: Project, name: str | None) -> tuple[int, int, int]:
    """The highest severity, occurrence and detection."""
    study, top = study_named(project, name), project.setting_or_default(SCALE_TOP)
    return study.severity_top or top, study.occurrence_top or top, study.detection_top or top


def by_row(project: Project, value_of: Callable[[str], object]) -> np.ndarray:
    """A value of each FMEA, for each of its rows."""
    names, which = project[FMEA].cells(Cause.study).coded
    return np.array([value_of(name or MAIN) for name in names or [None]]).take(which, axis=0)


def tops_of_rows(project: Project) -> np.ndarray:
    return by_row(project, partial(scale_tops, project))


def scores_of_rows(project: Project) -> np.ndarray:
    """S, O and D; NaN where a cell is empty or unreadable."""
    return np.array([project[FMEA][column] for column in SCORE_COLUMNS], dtype=float).T
