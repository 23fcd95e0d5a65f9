"""Drawing and editing one cell."""

from collections.abc import Callable, Sequence
from functools import cache

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QRect, Qt
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from domain.core.columns import Column, Flagged, Kind
from domain.core.values import MAX_CELL_CHARACTERS
from domain.programme.intervals import USUAL_INTERVALS, every_words
from domain.programme.tasks import TaskRow
from domain.text.translation import tr
from gui.core.theme import colours
from gui.core.widgets import named
from gui.grid.editor import TextEditor
from gui.grid.model import Index, TableModel

PADDING = 5
MOST_DRAWN_CHARACTERS = 400
_MOST_LINES_IN_VIEW = 60
_MOST_MEASURED = 20_000

WRAPPED = Qt.AlignmentFlag.AlignLeft.value | Qt.TextFlag.TextWordWrap.value
_RIGHT = Qt.AlignmentFlag.AlignRight.value
_CUT_MIDDLE, _CUT_END = Qt.TextElideMode.ElideMiddle, Qt.TextElideMode.ElideRight


@cache
def colour(name: str) -> QColor:
    return QColor(name)


class CellDelegate(QStyledItemDelegate):
    """The view has it draw directly: Qt's own delegate asks the model seven questions a cell, which is slow."""

    alignment = Qt.AlignmentFlag.AlignVCenter.value

    def __init__(self, model: TableModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self.look = colours()
        self.wraps = False
        self.suggestions: Callable[[Column], Sequence[str]] = lambda column: ()
        self._editor: QWidget | None = None
        self._sizes: dict[tuple[str, int, int], tuple[int, int]] = {}

    def wrapped_size(self, metrics: QFontMetrics, text: str, width: int) -> tuple[int, int]:
        """Remembered, as an edit leaves nearly all of the text in view as it was."""
        key = text, width, metrics.height()
        if key not in self._sizes:
            if len(self._sizes) > _MOST_MEASURED:
                self._sizes.clear()
            box = metrics.boundingRect(0, 0, width - 1, 0, WRAPPED, text)
            self._sizes[key] = box.width(), box.height()
        return self._sizes[key]

    def draw(self, painter: QPainter, rect: QRect, line: int, column: Column, is_selected: bool) -> None:
        model, look = self._model, self.look
        value, layer = model.at(line, column.name)
        flagged, can_edit = type(value) is Flagged, model.can_edit(column)
        if is_selected:
            painter.fillRect(rect, colour(look.selected))
        elif flagged or (model.editable and not can_edit):
            painter.fillRect(rect, colour(look.error_fill if flagged else look.shaded))
        self._decorate(painter, rect, line, column, is_selected)
        if value is None:
            return
        stands_in = layer is not None and can_edit
        painter.setPen(colour(look.error if flagged else look.muted if stands_in else look.text))
        if stands_in:
            painter.save()
            font = painter.font()
            font.setItalic(True)
            painter.setFont(font)
        text = model.text(line, column)[:MOST_DRAWN_CHARACTERS]
        self._draw_text(painter, rect.adjusted(PADDING, 3, -PADDING, -3), text, column)
        if stands_in:
            painter.restore()

    def _decorate(self, painter: QPainter, rect: QRect, line: int, column: Column, is_selected: bool) -> None:
        """For a subclass to paint under the text."""

    def _draw_text(self, painter: QPainter, rect: QRect, text: str, column: Column) -> None:
        metrics = painter.fontMetrics()
        if self.wraps and not column.is_numeric:
            width, height = self.wrapped_size(metrics, text, rect.width())
            if width <= rect.width():
                painter.drawText(rect, WRAPPED | (self.alignment if height <= rect.height() else 0), text)
                return
        # Long names of assets often differ only at the end.
        cut = _CUT_MIDDLE if column.name == "asset" else _CUT_END
        text = metrics.elidedText(text.replace("\n", " "), cut, rect.width())
        painter.drawText(rect, self.alignment | (_RIGHT if column.is_numeric else 0), text)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.columns[index.column()]
        if offered := _choices(column):
            editor: QWidget = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
            assert isinstance(editor, QComboBox)
            editor.addItems(list(offered))
            editor.view().setMinimumWidth(editor.view().sizeHintForColumn(0) + 24)
        elif column.kind in (Kind.TEXT, Kind.ANY):
            editor = TextEditor(parent, self.suggestions(column), is_picker=bool(column.refers_to))
        else:
            editor = QLineEdit(parent, frame=False, maxLength=MAX_CELL_CHARACTERS)
        self._editor = editor
        editor.setFont(option.font)
        return named(editor, tr(column.label))

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self._editor:
            self._editor = None
        super().destroyEditor(editor, index)

    def edit_from_end(self) -> None:
        """Typing replaces a cell's text, while F2 and a double click add to it."""
        if self._editor:
            _field(self._editor).end(False)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        view, rect = self.parent(), QRect(option.rect)
        if isinstance(editor, TextEditor) and isinstance(view, QTableView):
            top = self._model.merged_lines(
                index.row(), self._model.columns[index.column()].name, _MOST_LINES_IN_VIEW
            ).start
            rect.setTop(max(0, view.rowViewportPosition(top)))
            room = view.viewport().width() - rect.left()
            rect.setWidth(max(rect.width(), min(room, 24 * editor.fontMetrics().averageCharWidth())))
            editor.least_height = rect.height()
        editor.setGeometry(rect)
        if isinstance(editor, TextEditor):
            editor.grow()

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        field = _field(editor)
        if field.property("loaded") is None:  # a result that arrives must not wipe what is being typed
            column = self._model.columns[index.column()]
            text = (self._model.text if column.choice_labels else self._model.full_text)(index.row(), column)
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findText(text))
            field.setText(text)
            field.setProperty("loaded", field.text())
            field.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        field = _field(editor)
        if field.isModified() or field.text() != field.property("loaded"):
            field.setProperty("loaded", field.text())
            field.setModified(False)
            model.setData(index, field.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        # Enter, Tab and the vertical arrows leave the cell at once, as in a spreadsheet.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and isinstance(editor, QWidget):
            if isinstance(editor, TextEditor) and editor.handles(event):
                return True
            arrows = () if isinstance(editor, QComboBox) else (Qt.Key.Key_Up, Qt.Key.Key_Down)
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab, *arrows):
                self.commitData.emit(editor)
                if editor.isVisible():  # a new row resets the view, which closes the editor
                    self.closeEditor.emit(editor)
                self.parent().event(event)  # type: ignore[union-attr]
                return True
        return super().eventFilter(editor, event)


def _choices(column: Column) -> Sequence[str]:
    if column.name == TaskRow.interval_h.name:
        return [every_words(hours) for hours in USUAL_INTERVALS]
    return ("yes", "no") if column.kind is Kind.BOOLEAN else column.choice_labels or column.choices


def _field(editor: QWidget) -> QLineEdit | TextEditor:
    field = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(field, QLineEdit | TextEditor)
    return field
