"""Where a spreadsheet's keys take the cursor."""

from PySide6.QtCore import Qt

from gui.grid.model import TableModel

Spot = tuple[int, int]  # a line, and a column's position
_Key = Qt.Key
_STEPS: dict[int, Spot] = {_Key.Key_Up: (-1, 0), _Key.Key_Down: (1, 0), _Key.Key_Left: (0, -1), _Key.Key_Right: (0, 1)}


def step_down(model: TableModel, line: int, position: int, step: int) -> int:
    """Over the whole of a merged cell."""
    span = model.merged_lines(line, model.columns[position].name)
    return min(max(span.stop if step > 0 else span.start - 1, 0), model.rowCount() - 1)


def target(model: TableModel, shown: list[int], spot: Spot, key: int, with_control: bool) -> Spot | None:
    """`shown` are the positions of the columns in view. None for a key that moves nothing."""
    (line, position), last = spot, max(0, len(model.rows) - 1)
    if key == _Key.Key_Home:
        return 0 if with_control else line, shown[0]
    if key == _Key.Key_End:
        return last if with_control else line, shown[-1]
    if key not in _STEPS:
        return None
    down, across = _STEPS[key]
    if down and not with_control:
        return step_down(model, line, position, down), position
    if down:
        path = [(each, position) for each in (range(line, last + 1) if down > 0 else range(line, -1, -1))]
    else:
        path = [spot, *((line, each) for each in shown[::across] if (each - position) * across > 0)]
    return _edge(model, path or [spot]) if with_control else path[:2][-1]


def _edge(model: TableModel, path: list[Spot]) -> Spot:
    """The end of this run of filled cells, or else the start of the next."""

    def is_filled(spot: Spot) -> bool:
        return model.at(spot[0], model.columns[spot[1]].name)[0] is not None

    if len(path) > 1 and is_filled(path[0]) and is_filled(path[1]):
        return next((path[at - 1] for at in range(2, len(path)) if not is_filled(path[at])), path[-1])
    return next(filter(is_filled, path[1:]), path[-1])


def tab_target(model: TableModel, shown: list[int], spot: Spot, step: int) -> Spot | None:
    """Tab passes over computed cells and filled ones that were typed in a line above."""
    typable = [position for position in shown if model.can_edit(model.columns[position])][::step]
    onward = [(spot[0], position) for position in typable if (position - spot[1]) * step > 0]
    for line, position in (*onward, *((spot[0] + step, position) for position in typable)):
        name = model.columns[position].name
        if 0 <= line < model.rowCount() and not model.continues(line, name):
            return line, position
    return None
