"""The editor's toolbar, context menu and keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar

from domain.system.tables import KIND_LABELS
from domain.text.translation import phrase, tr
from gui.core.tools import MenuButton, zoom_actions
from gui.core.widgets import action, named
from gui.fault_tree.diagram import Diagram
from gui.fault_tree.editing import Editing

_KINDS = {  # the toolbar's word, the icon and the key
    "basic": (phrase("Event"), "circle-outline", "E"),
    "or": ("OR", "gate-or", "O"),
    "and": ("AND", "gate-and", "A"),
    "atleast": ("k/n", "vote-outline", "K"),
    "not": ("NOT", "gate-not", "N"),
    "xor": ("XOR", "gate-xor", "X"),
    "house": (phrase("House"), "home-outline", "H"),
    "undeveloped": (phrase("Undeveloped"), "rhombus-outline", "U"),
    "inhibit": (phrase("Inhibit"), "hexagon-outline", "I"),
    "priority-and": (phrase("Priority"), "sort-numeric-ascending", "R"),
    "standby": (phrase("Standby"), "power-standby", "S"),
}
_ON_THE_TOOLBAR = ("basic", "or", "and", "atleast")
_ZOOM_STEP = 1.25


class Actions(QToolBar):
    """`named` holds each action by its name."""

    def __init__(self, diagram: Diagram, editing: Editing) -> None:
        super().__init__()
        self._diagram, self._editing = diagram, editing
        self.named: dict[str, QAction] = {}
        self._needs: dict[str, set[str]] = {}
        self._make_adding()
        self._make_changing()
        self._make_looking()
        self._fill_toolbar()
        self.menu = self._make_menu()
        diagram.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        diagram.view.customContextMenuRequested.connect(self._open_menu)
        diagram.updated.connect(self._enable)
        self._enable()

    def _make(
        self, name: str, text: str, run: Callable[[], object], icon: str = "", keys: str = "", needs: str = ""
    ) -> None:
        """`needs` has words for what must hold, as listed in `_enable`."""
        self.named[name], self._needs[name] = action(self._diagram.view, text, run, icon, keys), set(needs.split())

    def _make_adding(self) -> None:
        editing = self._editing
        for kind, (word, icon, key) in _KINDS.items():
            self._make(kind, tr(KIND_LABELS[kind]), partial(editing.add, kind), icon, key, "edit tree")
            self.named[kind].setIconText(tr(word))
            self.named[kind].setToolTip(
                tr(
                    "Add an input to the selected gate: {kind_labels} ({key})",
                    kind_labels=tr(KIND_LABELS[kind]),
                    key=key,
                )
            )
            self._make(
                f"to {kind}",
                tr(KIND_LABELS[kind]),
                partial(editing.change_kind, kind),
                icon,
                f"Shift+{key}",
                "edit some",
            )
        for kind, key in (("and", "G"), ("or", "Shift+G"), ("atleast", ""), ("standby", "B")):
            self._make(
                f"under {kind}",
                tr(KIND_LABELS[kind]),
                partial(editing.insert_gate, kind),
                _KINDS[kind][1],
                key,
                "edit tree some",
            )
        self._make("place", tr("Place"), editing.add_place, "circle-outline", "P", "edit net")
        self._make("transition", tr("Transition"), editing.add_transition, "minus-thick", "T", "edit net")
        self._make("connect", tr("Connect"), self._toggle_connecting, "vector-line", "L", "edit")
        self.named["connect"].setCheckable(True)
        self.named["connect"].setToolTip(tr("While this is on, drag from one symbol to another to connect them (L)"))

    def _make_changing(self) -> None:
        editing = self._editing
        self._make("rename", tr("Rename"), lambda: editing.rename(False), "rename-outline", "F2", "edit one")
        self._make("id", tr("Change id"), lambda: editing.rename(True), "", "Shift+F2", "edit one")
        self._make("cause", tr("Give them a common cause"), editing.share_a_cause, "", "Shift+B", "edit some")
        self._make("top", tr("Make this the top event"), editing.make_top, "", "", "edit one")
        self._make(
            "disconnect", tr("Disconnect from its gate"), editing.disconnect_selected, "link-off", "D", "edit tree some"
        )
        self._make(
            "earlier", tr("Move left among the inputs"), lambda: editing.shift(-1), "", "Ctrl+Left", "edit tree one"
        )
        self._make(
            "later", tr("Move right among the inputs"), lambda: editing.shift(1), "", "Ctrl+Right", "edit tree one"
        )
        self._make("cut", tr("Cut"), editing.cut, "content-cut", "Ctrl+X", "edit some")
        self._make("copy", tr("Copy"), editing.copy, "content-copy", "Ctrl+C", "some")
        self._make("paste", tr("Paste a copy"), lambda: editing.paste(False), "content-paste", "Ctrl+V", "edit")
        self._make("share", tr("Paste as the same event"), lambda: editing.paste(True), "", "Ctrl+Shift+V", "edit one")
        self._make("delete", tr("Delete"), editing.delete, "delete-outline", "Del; Backspace", "edit any")
        self._make("tidy", tr("Tidy the layout"), editing.tidy, "auto-fix", "", "edit")

    def _make_looking(self) -> None:
        diagram, view = self._diagram, self._diagram.view
        self._make("all", tr("Select all"), lambda: diagram.scene.select(diagram.scene.symbols), "", "Ctrl+A")
        self._make("twin", tr("Go to its twin"), diagram.go_to_twin, "", "J", "tree shared")
        self._make("fold", tr("Collapse or expand"), diagram.toggle_folding, "unfold-less-horizontal", "C", "some")
        self._make("unfold", tr("Expand all"), diagram.unfold_all, "unfold-more-horizontal", "Shift+C", "folded")
        zooms = zoom_actions(view, view.zoom_by, _ZOOM_STEP, view.fit, ("+; =", "-", "Home"))
        self.named |= dict(zip(("in", "out", "fit"), zooms, strict=True))

    def _fill_toolbar(self) -> None:
        named(self, tr("Diagram tools")).setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addActions([self.named[name] for name in (*_ON_THE_TOOLBAR, "place", "transition")])
        others = [self.named[kind] for kind in _KINDS if kind not in _ON_THE_TOOLBAR]
        self.named["others"] = self.addWidget(MenuButton(tr("Other symbols"), others))
        self._needs["others"] = {"edit", "tree"}
        self.named["fold"].setIconText(tr("Collapse"))
        self.named["tidy"].setIconText(tr("Tidy"))
        for group in ("connect delete", "fold tidy in out fit"):
            self.addSeparator()
            self.addActions([self.named[name] for name in group.split()])

    def _make_menu(self) -> QMenu:
        menu = QMenu(self)
        submenus = {
            tr("Add"): (*_KINDS, "place", "transition"),
            tr("Change to"): [f"to {kind}" for kind in _KINDS],
            tr("Put under a new"): ("under and", "under or", "under atleast", "under standby"),
        }
        for title, names in submenus.items():
            menu.addMenu(title).addActions([self.named[name] for name in names])
        for group in (
            "rename id top cause",
            "cut copy paste share delete",
            "disconnect earlier later",
            "twin fold unfold tidy fit",
        ):
            menu.addSeparator()
            menu.addActions([self.named[name] for name in group.split()])
        return menu

    def _open_menu(self, point: QPoint) -> None:
        for each in self.menu.actions():
            if isinstance(submenu := each.menu(), QMenu):
                each.setEnabled(any(inner.isEnabled() for inner in submenu.actions()))
        self.menu.popup(self._diagram.view.viewport().mapToGlobal(point))

    def _toggle_connecting(self) -> None:
        self._diagram.view.connecting = self.named["connect"].isChecked()

    def _enable(self) -> None:
        diagram = self._diagram
        chosen = len(keys := diagram.scene.selected_keys())
        facts = {
            "edit": diagram.game is None and bool(diagram.tree.name),
            "tree": not diagram.as_net,
            "net": diagram.as_net,
            "one": chosen == 1,
            "some": chosen > 0,
            "folded": bool(diagram.folded),
            "shared": chosen == 1 and len(diagram.tree.parents.get(keys[0].id, ())) > 1,
            "any": bool(diagram.scene.selectedItems()),
        }
        for name, needs in self._needs.items():
            self.named[name].setVisible(all(facts[need] for need in needs & {"tree", "net"}))
            self.named[name].setEnabled(all(facts[need] for need in needs))
