"""A form for some cells of one row, made from their declarations."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from domain.core.columns import Column, Kind
from domain.core.rows import Row
from domain.core.typed import from_typed
from domain.text.translation import tr
from gui.core.formats import example_of, field_text
from gui.core.session import Session
from gui.core.widgets import label, named, tip


class RowForm(QWidget):
    """`fields` is by column name. The `listed` columns are chosen from lists that `show_row` is given."""

    def __init__(
        self,
        session: Session,
        columns: Sequence[Column],
        on_change: Callable[[Column, object], object],
        listed: Collection[Column] = (),
    ) -> None:
        super().__init__()
        self._session, self._columns, self._on_change = session, columns, on_change
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.fields = {column.name: self._make_field(column, column in listed) for column in columns}
        self._labels = {column.name: label(wrap=False) for column in columns}
        for column in columns:
            named(self.fields[column.name], tr(column.label)).setToolTip(tip(column.help and tr(column.help)))
            self._form.addRow(self._labels[column.name], self.fields[column.name])

    def _make_field(self, column: Column, is_listed: bool) -> QWidget:
        if column.kind is Kind.BOOLEAN:
            box = QCheckBox()
            box.clicked.connect(lambda: self._on_change(column, box.isChecked() or None))
            return box
        if column.choices or is_listed:
            combo = QComboBox(minimumContentsLength=10, maxVisibleItems=20)
            combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            combo.activated.connect(lambda: self._on_change(column, combo.currentData()))
            return combo
        line = QLineEdit(placeholderText=example_of(column))
        line.editingFinished.connect(partial(self._take_text, column, line))
        return line

    def _take_text(self, column: Column, line: QLineEdit) -> None:
        if line.isModified():
            line.setModified(False)
            self._on_change(column, from_typed(column, line.text(), self._session.formats))

    def show_row(
        self, row: Row, hidden: Collection[Column] = (), lists: Mapping[Column, Mapping[str, str]] | None = None
    ) -> None:
        formats = self._session.formats
        for column in self._columns:
            field, value = self.fields[column.name], getattr(row, column.name)
            self._form.setRowVisible(field, column not in hidden)
            self._labels[column.name].setText(f"{tr(column.label)} (%)" if column.percent else formats.header(column))
            with QSignalBlocker(field):
                if isinstance(field, QCheckBox):
                    field.setChecked(bool(value))
                elif isinstance(field, QComboBox):
                    offers = (lists or {}).get(column) or dict(
                        zip(column.choices, map(tr, column.choice_labels), strict=True)
                    )
                    field.clear()
                    for key, words in (
                        {None: ""} | ({value: value} if value not in offers and value else {}) | dict(offers)
                    ).items():
                        field.addItem(words, key)
                    field.setCurrentIndex(max(0, field.findData(value)))
                elif isinstance(field, QLineEdit) and not field.isModified():
                    field.setText(field_text(column, value, formats))
                    field.setCursorPosition(0)
