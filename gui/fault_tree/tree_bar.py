"""Choosing, making, naming and exchanging the project's trees."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QInputDialog, QMenu, QPushButton

from domain.core.document import Edit
from domain.core.errors import InputError
from domain.system.editing.edits import delete_tree, set_head
from domain.system.editing.first_tree import blank_tree, tree_from_assets, tree_from_fmea
from domain.system.model import current_tree, trees
from domain.system.structure import set_steering, steering_trees
from domain.system.tables import TREE, Head
from domain.text.translation import phrase, tr
from gui.core.file_dialogs import ask_export_path
from gui.core.panel import Panel
from gui.core.widgets import action, button, named, tip
from gui.fault_tree.diagram import Diagram
from gui.fault_tree.exchange import export_open_psa, export_picture, import_open_psa

_STEERS = phrase("The plan's reliability comes from this tree. It needs events that are linked to assets.")


class TreeBar(Panel):
    def __init__(self, diagram: Diagram) -> None:
        super().__init__(diagram.session)
        self._diagram = diagram
        self.chooser = named(QComboBox(minimumContentsLength=18), tr("Tree"))
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.activated.connect(self._choose)
        self.steers = QCheckBox(tr("Steers the plan"))
        self.steers.setToolTip(tip(tr(_STEERS)))
        self.steers.clicked.connect(self._steer)
        self.menu = self._make_menu()
        more = QPushButton(tr("Trees"))
        more.setMenu(self.menu)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        printing = button(tr("Print…"), lambda: self.session.print_requested.emit("tree"), "printer")
        for widget in (self.steers, self.chooser, more, printing):
            row.addWidget(widget)

    def beginnings(self) -> list[tuple[str, Callable[[], object], str]]:
        """The ways to a new tree: each one's words, command and icon."""
        return [
            (tr("Draw a new tree"), lambda: self._begin(blank_tree), "plus"),
            (tr("Start from the assets"), lambda: self._begin(tree_from_assets), "factory"),
            (tr("Start from the FMEA"), lambda: self._begin(tree_from_fmea), "table"),
            (tr("Import Open-PSA XML…"), lambda: import_open_psa(self.session, self), "import"),
        ]

    def _make_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addActions([action(self, *beginning) for beginning in self.beginnings()])
        menu.addSeparator()
        menu.addAction(action(self, tr("Export Open-PSA XML…"), self._export_xml, "export"))
        menu.addAction(action(self, tr("Export picture…"), self._export_picture, "image-outline"))
        menu.addSeparator()
        menu.addAction(action(self, tr("Rename this tree…"), self._rename, "rename-outline"))
        menu.addAction(action(self, tr("Delete this tree"), self._delete, "delete-outline"))
        return menu

    @property
    def _name(self) -> str:
        return self.chooser.currentText()

    def refresh(self) -> None:
        project, tree = self.session.project, current_tree(self.session.project)
        with QSignalBlocker(self.chooser):
            self.chooser.clear()
            self.chooser.addItems(list(trees(project)))
            self.chooser.setCurrentText(tree.name if tree else "")
        self.steers.setChecked(tree in steering_trees(project))

    def _edit(self, label: str, edit: Edit) -> bool:
        done = self.session.edit(label, edit)
        self.invalidate()  # puts a refused choice back
        return done

    def _begin(self, edit: Edit) -> None:
        if self._edit(tr("New tree"), edit):
            self._diagram.go_to(self._diagram.tree.top or "")
            self._diagram.view.setFocus()

    def _choose(self) -> None:
        if self._name != self._diagram.tree.name or not self._diagram.isVisible():
            self._edit(tr("Choose a tree"), lambda project: project.with_setting(TREE, self._name))

    def _steer(self) -> None:
        self._edit(
            tr("Choose the plan's tree"), lambda project: set_steering(project, self._name, self.steers.isChecked())
        )

    def _rename(self) -> None:
        name, accepted = QInputDialog.getText(self, tr("Rename the tree"), tr("Name"), text=self._name)
        if accepted:
            self._edit(tr("Rename a tree"), lambda project: set_head(project, self._name, Head.tree, name))

    def _delete(self) -> None:
        name = self._name
        if self._edit(tr("Delete a tree"), lambda project: delete_tree(project, name)):
            self.session.notify(tr("The tree “{name}” was deleted. Undo brings it back.", name=name))

    def _export_xml(self) -> None:
        if path := ask_export_path(self, self.session, tr("Fault tree"), ".xml"):
            export_open_psa(self.session, path)

    def _export_picture(self) -> None:
        diagram = self._diagram
        diagram.come_forward()
        if path := ask_export_path(
            self, self.session, tr("Petri net") if diagram.as_net else tr("Fault tree"), ".svg", ".png"
        ):
            try:
                export_picture(diagram.scene.drawing, diagram.tree, diagram.notes, path)
                self.session.notify(tr("Saved {name}.", name=path.name))
            except InputError as error:
                self.session.report_error(error)
