"""The wizard's rows of controls: where the table is, and what to do with its rows."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QMenu, QPushButton, QSpinBox, QWidget

from domain.importing.attempt import Attempt
from domain.importing.choices import Choices, Overlap
from domain.importing.fields import TARGETS
from domain.importing.notes import Topic
from domain.importing.outcome import ImpossibleValues
from domain.text.translation import phrase, tr
from gui.core.widgets import label

_SEPARATORS = {
    ",": phrase("Comma"),
    ";": phrase("Semicolon"),
    "\t": phrase("Tab"),
    "|": phrase("Bar"),
    " ": phrase("Spaces"),
}
_ENCODINGS = ("utf-8", "cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "cp1254", "utf-16", "shift_jis", "gb18030")
_OVERLAPS = {
    Overlap.NEW: phrase("Add only new rows"),
    Overlap.UPDATE: phrase("Add new rows, and update the others"),
    Overlap.ALL: phrase("Add all rows"),
    Overlap.REPLACE: phrase("Replace the table"),
}


class _Bar(QWidget):
    chosen = Signal(object)  # new Choices

    def __init__(self) -> None:
        super().__init__()
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.choices = Choices("logbook")
        self._holders: dict[QWidget, QWidget] = {}

    def change(self, **changes: Any) -> None:
        if replace(self.choices, **changes) != self.choices:
            self.choices = replace(self.choices, **changes)
            self.chosen.emit(self.choices)

    def add(self, text: str, widget: QWidget) -> None:
        caption = label(text, wrap=False)
        caption.setBuddy(widget)
        widget.setAccessibleName(text)
        pair = QHBoxLayout(holder := QWidget())
        pair.setContentsMargins(0, 0, 8, 0)
        pair.addWidget(caption)
        pair.addWidget(widget)
        self.row.addWidget(holder)
        self._holders[widget] = holder

    def offer(self, widget: QWidget, shown: bool) -> None:
        self._holders[widget].setVisible(shown)


class TableBar(_Bar):
    kind_chosen = Signal(str)
    reread = Signal(str, str)  # the encoding and the separator

    def __init__(self) -> None:
        super().__init__()
        self.kind, self.separator, self.encoding = QComboBox(), QComboBox(), QComboBox()
        for target in TARGETS.values():
            self.kind.addItem(tr(target.title), target.name)
        for sign, name in _SEPARATORS.items():
            self.separator.addItem(tr(name), sign)
        self.encoding.addItems(_ENCODINGS)
        self.sheets = QPushButton()
        self.sheet_menu = QMenu(self.sheets)
        self.sheets.setMenu(self.sheet_menu)
        self.header_row = QSpinBox(maximum=1_000_000)
        self.header_row.setMaximumWidth(80)
        self.header_row.setSpecialValueText(tr("none"))
        self.header_height = QSpinBox(minimum=1, maximum=20)
        for spin in (self.header_row, self.header_height):
            spin.setKeyboardTracking(False)
        self.add(tr("Import as"), self.kind)
        self.add(tr("Sheets"), self.sheets)
        self.add(tr("Header starts in row"), self.header_row)
        self.add(tr("Rows in the header"), self.header_height)
        self.add(tr("Separator"), self.separator)
        self.add(tr("Encoding"), self.encoding)
        self.row.addStretch(1)
        self.kind.activated.connect(lambda: self.kind_chosen.emit(self.kind.currentData()))
        self.sheet_menu.triggered.connect(self._choose_sheets)
        self.header_row.valueChanged.connect(lambda row: self._move(header_row=row, header_height=None))
        self.header_height.valueChanged.connect(
            lambda n: self._move(header_row=self.header_row.value(), header_height=n)
        )
        for box in (self.separator, self.encoding):
            box.activated.connect(lambda: self.reread.emit(self.encoding.currentText(), self.separator.currentData()))

    def _move(self, **changes: Any) -> None:
        self.change(**changes, fields={}, skipped=())  # another header has other columns

    def _choose_sheets(self) -> None:
        self._move(sheets=tuple(item.data() for item in self.sheet_menu.actions() if item.isChecked()))

    def show_attempt(self, attempt: Attempt) -> None:
        self.choices, file = attempt.choices, attempt.file
        blocks = attempt.table.blocks if attempt.table else []
        used = list(dict.fromkeys(block.sheet.name for block in blocks))
        self.kind.setCurrentIndex(self.kind.findData(self.choices.kind))
        self.sheet_menu.clear()
        for sheet in file.sheets:
            item = self.sheet_menu.addAction(sheet.name.replace("&", "&&"))
            item.setData(sheet.name)
            item.setCheckable(True)
            item.setChecked(sheet.name in used)
        self.sheets.setText(
            used[0].replace("&", "&&")
            if len(used) == 1
            else tr("{used} of {all}", used=len(used), all=len(file.sheets))
        )
        if blocks:
            header = blocks[0].header_rows
            with QSignalBlocker(self.header_row), QSignalBlocker(self.header_height):
                self.header_row.setValue(header.start + 1 if header else 0)
                self.header_height.setValue(len(header))
        if file.encoding and self.encoding.findText(file.encoding) < 0:
            self.encoding.addItem(file.encoding)
        self.encoding.setCurrentText(file.encoding)
        self.separator.setCurrentIndex(self.separator.findData(file.separator))
        self.offer(self.sheets, len(file.sheets) > 1)
        self.offer(self.separator, bool(file.separator))
        self.offer(self.encoding, bool(file.encoding))


class RowsBar(_Bar):
    def __init__(self) -> None:
        super().__init__()
        self.overlap, self.asset = QComboBox(), QLineEdit(placeholderText=tr("name"))
        self.asset.setMaximumWidth(160)
        for overlap, text in _OVERLAPS.items():
            self.overlap.addItem(tr(text), overlap)
        self.drop_duplicates = QCheckBox(tr("Leave out exact duplicates"))
        self.drop_cancelled = QCheckBox(tr("Leave out cancelled jobs"))
        self.one_per_order = QCheckBox(tr("One row for each job"))
        self.keep_flagged = QCheckBox(tr("Import anyway, with the bad cells flagged"))
        self.add(tr("The project has rows already"), self.overlap)
        self.add(tr("Asset of rows that name none"), self.asset)
        for name in ("drop_duplicates", "drop_cancelled", "one_per_order", "keep_flagged"):
            box = getattr(self, name)
            box.clicked.connect(lambda checked, name=name: self.change(**{name: checked}))
            self.row.addWidget(box)
        self.row.addStretch(1)
        self.overlap.activated.connect(lambda: self.change(overlap=self.overlap.currentData()))
        self.asset.editingFinished.connect(lambda: self.change(asset=self.asset.text().strip()))

    def show_attempt(self, attempt: Attempt) -> None:
        choices = self.choices = attempt.choices
        draft, topics = attempt.draft, {note.topic for note in attempt.notes}
        self.overlap.setCurrentIndex(self.overlap.findData(choices.overlap_in_use))
        self.asset.setText(choices.asset)
        nameless = draft is not None and (not draft.proposal.of("asset") or None in draft.assets)
        self.offer(self.overlap, bool(len(attempt.project[TARGETS[choices.kind].spec])))
        self.offer(self.asset, choices.kind not in ("assets", "trades", "stock") and (nameless or bool(choices.asset)))
        for box, checked, applies in (
            (self.drop_duplicates, choices.drop_duplicates, Topic.DUPLICATE in topics),
            (self.drop_cancelled, choices.drop_cancelled, Topic.CANCELLED in topics),
            (self.one_per_order, choices.one_per_order, Topic.STATUS_ROW in topics),
            (self.keep_flagged, choices.keep_flagged, isinstance(attempt.error, ImpossibleValues)),
        ):
            box.setChecked(checked)
            box.setVisible(checked or applies)
