"""A mode's lesser effects and a cause's later actions, which have no room in the one row for each cause."""

from collections import defaultdict
from datetime import date

from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, Cause


class Further(Row):
    id: Cell[str] = cell("FMEA row", required=True, follows=("fmea", "type_fmea"), width=8)


class Effect(Further):
    effect: Cell[str] = like(Cause.effect)
    end_effect: Cell[str] = like(Cause.end_effect)
    severity: Cell[int] = like(Cause.severity)


class Action(Further):
    action: Cell[str] = like(Cause.action)
    owner: Cell[str] = like(Cause.owner)
    due: Cell[date] = like(Cause.due)
    status: Cell[str] = like(Cause.status)
    repeat_h: Cell[float] = like(Cause.repeat_h)
    done_on: Cell[date] = like(Cause.done_on)
    evidence: Cell[str] = like(Cause.evidence)


FURTHER_EFFECTS = TableSpec.of(
    Effect, "fmea_further_effects", "FMEA further effects", help="A mode's worst effect stands in the FMEA itself."
)
FURTHER_ACTIONS = TableSpec.of(
    Action, "fmea_further_actions", "FMEA further actions", help="A cause's first action stands in the FMEA itself."
)
FURTHER: tuple[TableSpec, ...] = (FURTHER_EFFECTS, FURTHER_ACTIONS)
FURTHER_OF = {column.name: side for side in FURTHER for column in side.columns[1:]}


def further_rows(project: Project, spec: TableSpec[Cause], side: TableSpec) -> dict[int, list[int]]:
    """By worksheet row, its rows of `side`. One that has none of its own has those of the type's row."""
    by_id = defaultdict[str | None, list[int]](list)
    for number, key in enumerate(project[side][Further.id]):
        if key:
            by_id[key].append(number)
    if not by_id:
        return {}
    table = project[spec]
    parents = table[Cause.type_row] if spec is FMEA else table[Cause.id]
    pairs = enumerate(zip(table[Cause.id], parents, strict=True))
    return {row: by_id.get(key) or by_id[parent] for row, (key, parent) in pairs if key in by_id or parent in by_id}


def with_own_further(project: Project, spec: TableSpec[Cause], side: TableSpec, row: int) -> Project:
    """Inherited ones are copied to the row, so that changing them leaves the type's as they are."""
    key, held = project[spec][Cause.id][row], project[side].taken(further_rows(project, spec, side).get(row, []))
    if key in held[Further.id] or not len(held):
        return project
    return project.with_tables(project[side].appended(held.with_columns({Further.id: [key] * len(held)})))
