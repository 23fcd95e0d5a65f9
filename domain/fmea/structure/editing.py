"""Edits of the worksheet that keep its structure. `spec` is the FMEA or the types' FMEA, whose assets then follow."""

from collections.abc import Collection, Iterable, Mapping

from domain.core import edits
from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import parse
from domain.fmea.reuse.types import handed_down, new_ids
from domain.fmea.structure.further import (
    FURTHER,
    FURTHER_ACTIONS,
    FURTHER_EFFECTS,
    Effect,
    Further,
    further_rows,
    with_own_further,
)
from domain.fmea.structure.outline import LEVEL_OF, LEVELS, Line, Outline
from domain.fmea.studies import scale_tops
from domain.fmea.worksheet import REVISED_SCORES, SCORES, Cause
from domain.text.translation import tr

_EFFECT = (Cause.effect, Cause.end_effect, Cause.severity)


def parse_on_scale(project: Project, study: str | None, column: Column, raw: object) -> object:
    """As `parse`, and a score must also be on its FMEA's scale."""
    if column.name not in (*SCORES, *REVISED_SCORES):
        return parse(column, raw)
    top = scale_tops(project, study)[(*SCORES, *REVISED_SCORES).index(column.name) % 3]
    return parse(Column(column.name, column.label, column.kind, minimum=1, maximum=top), raw)


def set_lines(
    project: Project,
    spec: TableSpec[Cause],
    changes: Mapping[tuple[Line, str], object],
    shared: bool = True,
    start: Cause | None = None,
) -> Project:
    """With `shared`, a cell is set in every row that shares it. Rows past the end are added as copies of `start`."""
    before, length = project, len(project[spec])
    if (missing := 1 + max((line.row for line, _ in changes), default=-1) - length) > 0:
        added = ((start or Cause()).but(id=key) for key in new_ids(project, spec, missing))
        project = project.with_tables(project[spec].appended(spec.holding(added)))
    table, outline = project[spec], Outline(project[spec])
    cells: dict[tuple[int, str], object] = {}
    for (line, name), raw in changes.items():
        try:
            value = parse_on_scale(project, table[Cause.study][line.row], table.column(name), raw)
        except ValueError as error:
            raise InputError(str(error), table.place(line.row, name)) from None
        if line.side:
            project = _set_further(project, spec, line, name, value)
        elif (line.row, name) not in cells:
            cells |= {(row, name): value for row in (outline.sharing(line.row, name) if shared else [line.row])}
    project = edits.set_cells(project, spec, _known_severities(table, cells) | cells if shared else cells)
    if len(project[FURTHER_EFFECTS]):
        for row in {line.row for line, name in changes if name == Cause.severity.name}:
            project = _worst_effect_first(project, spec, row)
    return handed_down(before, project)


def _set_further(project: Project, spec: TableSpec[Cause], line: Line, name: str, value: object) -> Project:
    assert line.side
    project = with_own_further(project, spec, line.side, line.row)
    at = further_rows(project, spec, line.side)[line.row][line.number]
    return project.with_tables(project[line.side].with_cells({(at, name): value}))


def _known_severities(table: Table[Cause], cells: Mapping[tuple[int, str], object]) -> dict[tuple[int, str], object]:
    """Severity belongs to the effect: an effect that the FMEA has scored in one way brings that score with it."""
    typed = {row: text for (row, name), text in cells.items() if name == Cause.effect.name and text}
    filled: dict[tuple[int, str], object] = {}
    for row, text in typed.items():
        if table[Cause.severity][row] is None and table[Cause.end_effect][row] is None:
            rows = zip(table[Cause.study], *(table[column] for column in _EFFECT), strict=True)
            own = (table[Cause.study][row], text)
            known = {(end, score) for study, effect, end, score in rows if score and (study, effect) == own}
            if len(known) == 1:
                filled[row, Cause.end_effect.name], filled[row, Cause.severity.name] = known.pop()
    return filled


def _worst_effect_first(project: Project, spec: TableSpec[Cause], row: int) -> Project:
    """The plain row holds the effect whose severity counts."""
    table, held = project[spec], further_rows(project, spec, FURTHER_EFFECTS)
    run = Outline(table).sharing(row, Cause.effect.name)
    scores = project[FURTHER_EFFECTS][Effect.severity]
    others = [(scores[at] or 0, owner, n) for owner in run for n, at in enumerate(held.get(owner, ()))]
    worst, owner, number = max(others, default=(0, row, 0))
    if worst <= max(table[Cause.severity][each] or 0 for each in run):
        return project
    project = with_own_further(project, spec, FURTHER_EFFECTS, owner)
    side, at = project[FURTHER_EFFECTS], further_rows(project, spec, FURTHER_EFFECTS)[owner][number]
    return project.with_tables(
        side.with_cells({(at, column): table.cells(column)[row] for column in _EFFECT}),
        table.with_cells({(each, column): side.cells(column)[at] for each in run for column in _EFFECT}),
    )


def place_for(table: Table[Cause], row: int, column: Column) -> int:
    """Where the next part, function, mode or cause after this row's goes."""
    return Outline(table).sharing(row, column.name).stop


def add_after(project: Project, spec: TableSpec[Cause], row: int, column: Column) -> Project:
    """A row that has all above this column in common with `row`."""
    table = project[spec]
    above = (each.name for columns in LEVELS[: LEVEL_OF.get(column.name, len(LEVELS))] for each in columns)
    cells = {name: [table.cells(name)[row]] for name in above} | {Cause.id.name: new_ids(project, spec, 1)}
    added = table.inserted(place_for(table, row, column), Table(spec, cells))
    return handed_down(project, project.with_tables(added))


def add_further(project: Project, spec: TableSpec[Cause], row: int, side: TableSpec) -> Project:
    """An empty further effect or action."""
    if side is FURTHER_EFFECTS:
        run, held = Outline(project[spec]).sharing(row, Cause.effect.name), further_rows(project, spec, side)
        row = max((each for each in run if each in held), default=run[0])
    project = with_own_further(project, spec, side, row)
    return project.with_tables(project[side].appended(Table(side, {Further.id.name: [project[spec][Cause.id][row]]})))


def delete_further(project: Project, spec: TableSpec[Cause], line: Line) -> Project:
    assert line.side
    project = with_own_further(project, spec, line.side, line.row)
    return edits.delete_rows(project, line.side, [further_rows(project, spec, line.side)[line.row][line.number]])


def delete_causes(project: Project, spec: TableSpec[Cause], rows: Collection[int]) -> Project:
    """Their further actions go too. Further effects stay while a cause of their mode does."""
    table, before = project[spec], project
    ids, outline, gone = table[Cause.id], Outline(table), set(rows)
    heirs: dict[str | None, str | None] = {}
    for row in gone & further_rows(project, spec, FURTHER_EFFECTS).keys():
        if staying := [each for each in outline.sharing(row, Cause.effect.name) if each not in gone]:
            project = with_own_further(project, spec, FURTHER_EFFECTS, row)
            heirs[ids[row]] = ids[staying[0]]
    effects = project[FURTHER_EFFECTS]
    effects = effects.with_columns({Further.id: [heirs.get(key, key) for key in effects[Further.id]]})
    project = handed_down(before, project.with_tables(effects, table.without_rows(gone)))
    return _without_further(project, (ids[row] for row in gone))


def _without_further(project: Project, ids: Iterable[str | None]) -> Project:
    gone = set(ids)
    for side in FURTHER:
        project = edits.delete_rows(
            project, side, [n for n, key in enumerate(project[side][Further.id]) if key in gone]
        )
    return project


def with_further_as_text(project: Project, spec: TableSpec[Cause]) -> Table[Cause]:
    """For a form with one cell for the effects and one for the actions: each further one is a line of that cell."""
    table = project[spec]
    outline, cells = Outline(table), dict[tuple[int, Column], str]()

    def add(row: int, column: Column, text: str | None, *details: object) -> None:
        known = ", ".join(str(detail) for detail in details if detail)
        if text:
            earlier = cells.get((row, column), table[column][row])
            cells[row, column] = "\n".join(filter(None, (earlier, f"{text} ({known})" if known else text)))

    for owner, held in further_rows(project, spec, FURTHER_EFFECTS).items():
        for effect in map(project[FURTHER_EFFECTS].record, held):
            score = effect.severity and tr("S {score}", score=effect.severity)
            for row in outline.sharing(owner, Cause.effect.name):
                add(row, Cause.effect, "; ".join(filter(None, (effect.effect, effect.end_effect))), score)
    for row, held in further_rows(project, spec, FURTHER_ACTIONS).items():
        for action in map(project[FURTHER_ACTIONS].record, held):
            add(row, Cause.action, action.action, action.owner, action.due, action.status)
    return table.with_cells(cells)
