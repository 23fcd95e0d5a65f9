"""A form made from the declarations of settings."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QLineEdit, QSizePolicy, QWidget

from domain.core.columns import Kind, Setting
from domain.core.edits import set_setting
from domain.core.errors import Place
from domain.core.typed import from_typed
from domain.text.translation import tr
from gui.core.formats import example_of, field_text
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import label, tip


class SettingsForm(Panel):
    """Each change is one undo step. An empty field takes its default, which shows greyed. `fields` is by name."""

    def __init__(self, session: Session, settings: Sequence[Setting], columns: int = 1) -> None:
        super().__init__(session)
        self.watches = self._settings = tuple(settings)
        self.fields: dict[str, Any] = {}
        self._labels: dict[str, QLabel] = {}
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for position, setting in enumerate(settings):
            field = self.fields[setting.name] = self._make_field(setting)
            caption = self._labels[setting.name] = label(wrap=False)
            field.setAccessibleName(tr(setting.label))
            for offset, widget in enumerate((caption, field)):
                widget.setToolTip(tip(tr(setting.help)))
                layout.addWidget(widget, position // columns, 2 * (position % columns) + offset)
            layout.setColumnStretch(2 * (position % columns) + 1, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.refresh()

    def _make_field(self, setting: Setting) -> QWidget:
        if setting.kind is Kind.BOOLEAN:
            box = QCheckBox()
            box.toggled.connect(lambda: self._set(setting, box.isChecked))
            return box
        if setting.choices:
            combo = QComboBox(minimumContentsLength=8)
            combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            if setting.default is None:
                combo.addItem(tr(setting.if_empty), None)
            for choice, words in zip(setting.choices, setting.choice_labels or setting.choices, strict=True):
                combo.addItem(tr(words) if setting.choice_labels else words, choice)
            combo.currentIndexChanged.connect(lambda: self._set(setting, combo.currentData))
            return combo
        line = QLineEdit()
        line.setMinimumWidth(60)
        line.editingFinished.connect(lambda: self._take_text(setting, line))
        return line

    def _take_text(self, setting: Setting, line: QLineEdit) -> None:
        if line.isModified():
            line.setModified(False)
            self._set(setting, lambda: from_typed(setting, line.text(), self.session.formats))

    def _set(self, setting: Setting, read: Callable[[], Any]) -> None:
        self.session.edit(
            tr("Change {label}", label=tr(setting.label)), lambda project: set_setting(project, setting, read())
        )
        self.refresh()  # also puts a refused value back

    def refresh(self) -> None:
        project, formats = self.session.project, self.session.formats
        for setting in self._settings:
            field, value = self.fields[setting.name], project.setting_or_default(setting)
            self._labels[setting.name].setText(
                f"{tr(setting.label)} (%)" if setting.percent else formats.header(setting)
            )
            with QSignalBlocker(field):
                if isinstance(field, QCheckBox):
                    field.setChecked(bool(value))
                elif isinstance(field, QComboBox):
                    field.setCurrentIndex(max(0, field.findData(value)))
                elif not field.isModified():
                    field.setText(field_text(setting, project.settings.get(setting.key), formats))
                    field.setCursorPosition(0)
                    field.setPlaceholderText(
                        formats.cell(setting, setting.default) or tr(setting.if_empty) or example_of(setting)
                    )

    def reveal(self, place: Place) -> bool:
        for setting in self._settings:
            if (place.table, place.column) == ("settings", setting.key):
                self.come_forward()
                self.fields[setting.name].setFocus()
                return True
        return False
