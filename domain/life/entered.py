"""What is entered about a failure mode's life, on the sheets of the two later steps that ask for it.

Each class declares the cells of its sheet that the rate rests on. They are only read here: the sheets belong to the
policies and to the fault trees, and a test holds these names to theirs.
"""

from collections.abc import Mapping

from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec


class EnteredLife(Row):
    id: Cell[str] = cell("Failure mode")
    hidden: Cell[bool] = cell("Hidden")
    wears_out: Cell[bool] = cell("Wears out")
    shape: Cell[float] = cell("Weibull shape")
    mtbf_h: Cell[float] = cell("Mean life")


class EnteredRate(Row):
    mode_id: Cell[str] = cell("Failure mode")
    rate: Cell[float] = cell("Failure rate")


IN_ANSWERS = TableSpec.of(EnteredLife, "policy_answers", "Policy answers")
IN_TREES = TableSpec.of(EnteredRate, "tree_nodes", "Tree events")


def entered_lives(project: Project) -> Mapping[str, EnteredLife]:
    """By FMEA id. A mean life among the answers wins over a rate on a tree's event, and an earlier row over a later."""
    answers, events = project[IN_ANSWERS], project[IN_TREES]
    columns = {column.name: answers[column] for column in EnteredLife.COLUMNS}
    rows = [EnteredLife(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]
    found = {row.id: row for row in reversed(rows) if row.id}
    for mode, rate in zip(events[EnteredRate.mode_id], events[EnteredRate.rate], strict=True):
        if mode and rate and (known := found.get(mode, EnteredLife())).mtbf_h is None:
            found[mode] = known.but(mtbf_h=1 / rate, shape=known.shape or 1.0)
    return found
