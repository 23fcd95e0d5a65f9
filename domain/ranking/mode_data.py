"""The optional figures that the user enters for each failure mode."""

import numpy as np

from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.tables import MODE_DATA, ModeData


@remembered
def _by_fmea_row(project: Project) -> dict[str, np.ndarray]:
    table = project[MODE_DATA]
    rows = np.array([table.cells(ModeData.id).row_of.get(key, -1) for key in project[FMEA][Cause.id]], dtype=int)
    return {c.name: np.array([*table[c.name], None], dtype=float)[rows] for c in MODE_DATA.columns if c.is_numeric}


def entered(project: Project, column: Cell[float]) -> np.ndarray:
    """One column of the Ranking inputs sheet, by FMEA row; NaN where nothing is entered."""
    project[MODE_DATA].require_readable([column])
    return _by_fmea_row(project)[column.name]
