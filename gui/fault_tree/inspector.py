"""The form for the selected gate or event."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from domain.core.errors import InputError
from domain.core.typed import from_typed
from domain.system.common_causes import beta_of
from domain.system.diagram.annotations import Annotation
from domain.system.editing.event_links import LINKS, link_targets, parts_on, wants_link
from domain.system.model import Node
from domain.system.tables import EVENT_DATA, HOUSE, KIND_LABELS, NODES, STANDBY, CommonCause
from domain.text.translation import phrase, tr
from gui.core.formats import example_of, field_text
from gui.core.widgets import label, named, tip
from gui.fault_tree.diagram import Diagram
from gui.fault_tree.editing import Editing

_FIELDS = (
    "description",
    "id",
    "kind",
    "k",
    "dormancy",
    "state",
    "asset",
    "component",
    "mode_id",
    "probability",
    "rate",
    "error_factor",
    "repair_h",
    "test_h",
    "task",
    "first_test_h",
    "test_repair_h",
    "common_cause",
    "beta",
)
_COLUMNS = {column.name: column for column in (*NODES.columns, CommonCause.beta)}
_HINT = phrase(
    "Select a symbol to enter its data.\n\n"
    "With a gate selected, press E to add an event under it, O an OR gate or A an AND gate.\n\n"
    "Press Enter to name it. An event that you give an asset's name is linked to that asset's life model.\n\n"
    "For a standby pair, select both events and press G, which puts them under an AND gate.\n\n"
    "Drag a symbol onto a gate to move it there. To share an event, drag from the handle on its top edge to another "
    "gate. Right-click for more."
)
_NET_HINT = phrase(
    "Select a place to enter its data.\n\n"
    "With a place selected, T adds a transition into it: another way for it to fail. With a transition selected, P "
    "adds an input place that it needs as well.\n\n"
    "To draw an arc, drag from the handle on the right of a place or a transition."
)


class Inspector(QWidget):
    """`fields` is by column name."""

    def __init__(self, diagram: Diagram, editing: Editing) -> None:
        super().__init__()
        self._diagram, self._editing, self._session = diagram, editing, diagram.session
        self._node: Node | None = None
        self._offered: dict[str, object] = {}
        self._form = QFormLayout(self)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.fields: dict[str, QWidget] = {name: self._make_field(name) for name in _FIELDS}
        self._labels = {name: label(wrap=False) for name in _FIELDS}
        for name, field in self.fields.items():
            column = _COLUMNS[name]
            named(field, tr(column.label)).setToolTip(tip(tr(column.help)))
            self._form.addRow(self._labels[name], field)
        self.remarks, self.next_steps = label(), label(muted=True)
        self._form.addRow(self.remarks)
        self._form.addRow(self.next_steps)
        diagram.updated.connect(self._show)
        self._show()

    def _make_field(self, name: str) -> QWidget:
        if name == "state":
            box = QCheckBox()
            box.clicked.connect(lambda: self._set(name, box.isChecked()))
            return box
        if name in ("kind", "component", *LINKS):
            combo = QComboBox(minimumContentsLength=10, maxVisibleItems=20)
            combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            for kind, words in KIND_LABELS.items() if name == "kind" else ():
                combo.addItem(tr(words), kind)
            combo.activated.connect(lambda: self._set(name, combo.currentData()))
            return combo
        line = QLineEdit()
        line.editingFinished.connect(partial(self._take_text, name, line))
        return line

    def _take_text(self, name: str, line: QLineEdit) -> None:
        if line.isModified():
            line.setModified(False)
            try:
                self._set(name, from_typed(_COLUMNS[name], line.text(), self._session.formats))
            except InputError as error:
                self._session.report_error(error)
                self._show()

    def _set(self, name: str, value: object) -> None:
        if (node := self._node) is None:
            return
        if name == "id":
            self._editing.set_id(node.id, str(value or ""))
        elif name == "kind":
            self._editing.change_kind(str(value))
        elif name == "description":
            self._editing.describe(node.id, str(value or ""))
        elif name == "common_cause":
            self._editing.set_group(node.id, None if value is None else str(value))
        elif name == "beta":
            self._editing.set_beta(str(node.common_cause), value)
        elif name in LINKS:
            self._editing.link(node.id, name, None if value is None else str(value))
        else:
            self._editing.set_cells(tr("Change {label}", label=tr(_COLUMNS[name].label)), node.id, **{name: value})
        self._show()  # also puts a refused value back

    def _show(self) -> None:
        diagram = self._diagram
        node = diagram.node_of(diagram.chosen) if diagram.chosen else None
        is_other = (node and node.id) != (self._node and self._node.id)
        self._node, note = node, diagram.notes.get(node.id if node else "", Annotation())
        self.setEnabled(diagram.game is None)
        for name, field in self.fields.items():
            self._form.setRowVisible(field, node is not None and _applies(name, node, note))
            if node and _applies(name, node, note):
                header = self._session.formats.header(_COLUMNS[name])
                self._labels[name].setText(f"{header} (%)" if _COLUMNS[name].percent else header)
                with QSignalBlocker(field):
                    value = beta_of(self._session.project, node.common_cause) if name == "beta" else getattr(node, name)
                    self._show_value(name, field, value, note, is_other)
        self.next_steps.setText(_next_steps(node) if node and not diagram.as_net else "")
        if node is None:
            self.remarks.setText(tr(_NET_HINT if diagram.as_net else _HINT))
            return
        lines = [*(f"⚠ {fault.message}." for fault in note.faults), *note.sentences(self._session.formats)]
        if node.is_typed and (node.asset or node.mode_id):
            lines.append(tr("The typed value wins over the link. Clear it to follow the life model."))
        self.remarks.setText("\n".join(lines))

    def _show_value(self, name: str, field: QWidget, value: object, note: Annotation, is_other: bool) -> None:
        if isinstance(field, QCheckBox):
            field.setChecked(bool(value))
        elif isinstance(field, QComboBox):
            if name in LINKS:
                self._offer_links(name, field)
            elif name == "component" and self._node:
                field.clear()
                field.addItem(tr("The whole asset"), None)
                for part in parts_on(self._session.project, self._node.asset):
                    field.addItem(part, part)
            if value is not None and field.findData(value) < 0:
                field.addItem(tr("{name} (not found)", name=value), value)
                self._offered.pop(name, None)
            field.setCurrentIndex(field.findData(value) if value or name == "kind" else 0)
        elif isinstance(field, QLineEdit):
            if is_other or not field.isModified():
                field.setText(field_text(_COLUMNS[name], value, self._session.formats))
                field.setCursorPosition(0)
            linked = getattr(note, name) if name in ("rate", "repair_h", "test_h") else None
            words = self._session.formats.cell(_COLUMNS[name], linked)
            field.setPlaceholderText(
                tr("{linked}, from its link", linked=words) if words else example_of(_COLUMNS[name])
            )

    def _offer_links(self, name: str, combo: QComboBox) -> None:
        targets = link_targets(self._session.project)
        if self._offered.get(name) is not targets:
            self._offered[name] = targets
            combo.clear()
            combo.addItem(tr("Not linked"), None)
            for target in targets.values():
                if target.column == name:
                    combo.addItem(target.words, target.key)


def _next_steps(node: Node) -> str:
    if node.is_gate:
        return tr("In the diagram, E adds an event under this gate, O an OR gate and A an AND gate. Enter renames it.")
    steps = [tr("In the diagram, press Enter and type an asset's name to link it.")] if wants_link(node) else []
    return " ".join(
        [*steps, tr("E adds another event beside it. For a standby pair, Ctrl-click the other and press G.")]
    )


def _applies(name: str, node: Node, note: Annotation) -> bool:
    if name in ("k", "state", "dormancy"):
        return node.kind == {"k": "atleast", "state": HOUSE, "dormancy": STANDBY}[name]
    needs = {"component": node.asset, "beta": node.common_cause}
    needs_a_test = dict.fromkeys(("first_test_h", "test_repair_h"), node.test_h or note.test_h)
    return name not in (*EVENT_DATA, "beta") or (node.is_event and bool({**needs, **needs_a_test}.get(name, True)))
