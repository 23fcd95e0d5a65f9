"""Painting one symbol, alike in the window, in a picture and in print. No state is shown by colour alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath

from domain.core.values import format_percent
from domain.system.diagram.annotations import Annotation
from domain.system.diagram.layout import BOX_HEIGHT, BOX_WIDTH, HEIGHT, Drawing, Role, Symbol
from domain.system.diagram.tree_as_net import LABEL_END, PLACE_RADIUS
from domain.system.model import Node, Tree
from domain.system.tables import HOUSE, PRIORITY_AND, STANDBY
from domain.text.translation import tr
from gui.charts.canvas import CENTRE, RIGHT, Canvas, pen
from gui.charts.lettering import LEADING, elide, text_width, wrap
from gui.core.theme import LIGHT, Colours
from gui.fault_tree.canvas.shapes import SIZE, TRANSFER, link_path, outline

SMALL, NORMAL = 10, 11  # font sizes
ID_STRIP = 14
BOX = QRectF(-BOX_WIDTH / 2, 0, BOX_WIDTH, BOX_HEIGHT)
TWIN_MARK = QRectF(BOX_WIDTH / 2 - 24, BOX_HEIGHT - ID_STRIP, 24, ID_STRIP)
ON_PAPER = replace(LIGHT, text="#000000", muted="#333333", shaded="#eeeeee", accent="#444444", warning="#000000")
_SYMBOL_TOP = HEIGHT - SIZE
_LINES = 3


@dataclass(frozen=True)
class Face:
    """All that a symbol's look depends on."""

    symbol: Symbol
    node: Node
    note: Annotation
    lit: bool = False  # part of the chosen cut set; or a transition that is enabled
    token: bool = False


def paint_drawing(canvas: Canvas, drawing: Drawing, tree: Tree, notes: Mapping[str, Annotation], look: Colours) -> None:
    for link in drawing.links:
        canvas.painter.strokePath(link_path(link), pen(look.muted, 1))
    for symbol in drawing.symbols.values():
        with canvas.moved(symbol.x, symbol.y):
            paint_face(canvas, Face(symbol, tree.nodes[symbol.node], notes.get(symbol.node, Annotation())), look)


def paint_face(canvas: Canvas, face: Face, look: Colours, selected: bool = False) -> None:
    if face.symbol.role is Role.PLACE:
        _place(canvas, face, look, selected)
    elif face.symbol.role is Role.TRANSITION:
        _transition(canvas, face, look, selected)
    else:
        _box(canvas, face, look, selected)
        _symbol(canvas, face, look)


def _fill(face: Face, look: Colours, selected: bool) -> str:
    if selected or face.lit:
        return look.selected if selected else look.warning_fill
    return look.error_fill if face.note.faults else look.base


def _edge(face: Face, look: Colours, selected: bool) -> tuple[str, float]:
    if selected or face.lit:
        return (look.accent, 2.2) if selected else (look.warning, 3.2)
    return (look.error, 1.6) if face.note.faults else (look.text, 1.8 if face.note.is_top else 1)


def _shape(canvas: Canvas, path: QPainterPath, ink: str, fill: str, width: float) -> None:
    canvas.painter.setPen(pen(ink, width))
    canvas.painter.setBrush(QColor(fill))
    canvas.painter.drawPath(path)


@lru_cache(maxsize=8192)
def _box_lines(text: str, most: int) -> tuple[int, tuple[str, ...]]:
    """The font size, and the lines."""
    for size in (NORMAL, SMALL):
        if len(lines := wrap(text[:300], BOX_WIDTH - 6, size)) <= most:
            return size, tuple(lines)
    last = lines[most - 1]
    while text_width(f"{last}…", SMALL) > BOX_WIDTH - 6:
        last = last[:-1]
    return SMALL, (*lines[: most - 1], f"{last}…")


def _box(canvas: Canvas, face: Face, look: Colours, selected: bool) -> None:
    node, note, strip = face.node, face.note, BOX_HEIGHT - ID_STRIP
    canvas.box(BOX, None, _fill(face, look, selected))
    canvas.box(BOX.adjusted(0, strip, 0, 0), None, look.shaded)
    ink, width = _edge(face, look, selected)
    canvas.box(BOX, ink, None, width)
    size, lines = _box_lines(node.description or node.id, 1 if note.faults else _LINES)
    faults = _box_lines(f"⚠ {note.faults[0].brief}", 2)[1] if note.faults else ()
    top = (strip - LEADING * (size * len(lines) + SMALL * len(faults))) / 2
    canvas.lines(0, top, lines, size, align=CENTRE, ink=look.text)
    canvas.lines(0, top + LEADING * size * len(lines), faults, SMALL, align=CENTRE, ink=look.error)
    shared = face.symbol.copies > 1
    room = BOX_WIDTH - 6 - shared * TWIN_MARK.width()
    name = elide(_name(node), room, SMALL, True)
    canvas.text(-shared * TWIN_MARK.width() / 2, strip + 0.7, name, SMALL, True, CENTRE, look.text)
    if shared:
        canvas.box(TWIN_MARK, None, look.accent)
        canvas.text(TWIN_MARK.center().x(), strip + 0.7, f"×{face.symbol.copies}", SMALL, True, CENTRE, look.base)


def _name(node: Node) -> str:
    """Its id, and what it is linked to if nothing else on it says so."""
    link = node.mode_id or " ".join(filter(None, [node.asset, node.component])) or None
    return node.id if link in (None, node.id, node.description) else f"{node.id} → {link}"


def _symbol(canvas: Canvas, face: Face, look: Colours) -> None:
    node, note, symbol = face.node, face.note, face.symbol
    canvas.line(0, BOX_HEIGHT, 0, HEIGHT if symbol.has_inputs else _SYMBOL_TOP + 1, look.muted, 1)
    with canvas.moved(0, _SYMBOL_TOP):
        kind = TRANSFER if symbol.role is Role.TRANSFER else node.kind
        fill = look.warning_fill if face.lit else look.shaded if node.is_gate else look.base
        _shape(canvas, outline(kind), look.text, fill, 2.6 if note.single_point else 1.1)
        words = {"or": "OR", "and": "AND", "xor": "X", "atleast": f"{node.k or '?'}/{len(node.inputs)}", None: "?"}
        words |= {PRIORITY_AND: "1→2", STANDBY: tr("warm") if node.dormancy else tr("cold")}
        if node.common_cause:
            words[node.kind] = "β"
        inside = ("on" if node.state else "off") if kind == HOUSE else words.get(kind, "")
        if note.single_point:
            canvas.text(0, 4, "!", 16, True, CENTRE, look.text)
        elif inside:
            canvas.text(0, 13 if kind in (HOUSE, "and") else 9.5, inside, SMALL, align=CENTRE, ink=look.text)
        canvas.text(SIZE / 2 + 3, 8, note.probability_text, SMALL, ink=look.text)
        if symbol.folded or symbol.reference:
            canvas.text(
                -SIZE / 2 - 1,
                8,
                symbol.reference or tr("+{count} more", count=len(node.inputs)),
                SMALL,
                True,
                RIGHT,
                look.accent,
            )
        elif note.criticality is not None:
            _importance(canvas, note.criticality, note.standing, look)


def _importance(canvas: Canvas, share: float, standing: float, look: Colours) -> None:
    left, width = -BOX_WIDTH / 2, BOX_WIDTH / 2 - SIZE / 2 - 4
    text = format_percent(share, 2) if abs(share) >= 0.001 else "<0.1 %"
    canvas.text(left + width / 2, 3, text, SMALL, align=CENTRE, ink=look.muted)
    canvas.box(QRectF(left, 18, width * standing, 5), None, look.accent)
    canvas.box(QRectF(left, 18, width, 5), look.muted, None, 0.6)


def _place(canvas: Canvas, face: Face, look: Colours, selected: bool) -> None:
    node, note, painter = face.node, face.note, canvas.painter
    ink, width = _edge(face, look, selected)
    painter.setPen(pen(ink, max(width, 2.6 * note.single_point)))
    painter.setBrush(QColor(_fill(face, look, selected)))
    painter.drawEllipse(QPointF(), PLACE_RADIUS, PLACE_RADIUS)
    if note.is_top:
        painter.setPen(pen(ink, 1))
        painter.drawEllipse(QPointF(), PLACE_RADIUS - 3.5, PLACE_RADIUS - 3.5)
    if face.token:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.text))
        painter.drawEllipse(QPointF(), 5.5, 5.5)
    elif face.symbol.folded or note.single_point:
        canvas.text(0, -9, "+" if face.symbol.folded else "!", 14, True, CENTRE, look.text)
    x = PLACE_RADIUS + 5
    figure = f"⚠ {note.faults[0].brief}" if note.faults else note.probability_text
    if node.kind == HOUSE:
        figure = tr("house event, on") if node.state else tr("house event, off")
    second = " · ".join(filter(None, [node.description and elide(_name(node), 110, SMALL), figure]))
    canvas.text(x, -15, elide(node.description or node.id, LABEL_END - x, NORMAL), NORMAL, ink=look.text)
    canvas.text(x, 1.5, elide(second, LABEL_END - x, SMALL), SMALL, ink=look.error if note.faults else look.muted)


def _transition(canvas: Canvas, face: Face, look: Colours, selected: bool) -> None:
    if face.lit or selected:
        ink, fill = (look.accent, look.selected) if selected else (look.good, look.base)
        canvas.box(QRectF(-9, -17, 18, 34), ink, fill, 2)
    canvas.box(QRectF(-4, -12, 8, 24), None, look.good if face.lit else look.text)
    node = face.node
    rule = {"atleast": tr("{k} of {count}", k=node.k or "?", count=len(node.inputs)), "xor": tr("odd")}.get(
        str(node.kind), ""
    )
    canvas.text(0, -31, rule, SMALL, True, CENTRE, look.text)
