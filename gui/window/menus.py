"""The menus, as data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from domain.catalog import ANALYSES, REPORTS
from domain.examples import EXAMPLES
from domain.text.translation import phrase, tr
from gui.core.theme import THEMES, icon
from gui.core.widgets import commit_typing
from gui.window.panels import PANELS, PROJECT, STEPS

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow


@dataclass(frozen=True)
class Command:
    text: str
    run: Callable[[], object]
    icon: str = ""
    keys: str = ""
    takes_typing: bool = True  # a half-typed cell is entered first
    is_switch: bool = False
    ending: str = ""  # the same in every language

    @property
    def shown(self) -> str:
        return tr(self.text) + self.ending


@dataclass(frozen=True)
class Menu:
    text: str
    entries: Sequence["Command | Menu | None"]  # None is a separator


def _file_menu(window: "MainWindow") -> Menu:
    files = window.files
    return Menu(
        phrase("&File"),
        [
            Command(phrase("&New"), files.new, "file-outline", "Ctrl+N"),
            Command(phrase("&Open…"), files.open, "folder-open-outline", "Ctrl+O"),
            Menu(phrase("Open &recent"), []),
            None,
            Command(phrase("&Save"), files.save, "content-save-outline", "Ctrl+S"),
            Command(phrase("Save &as…"), files.save_as, keys="Ctrl+Shift+S"),
            None,
            Command(phrase("&Import…"), window.start_import, "import", "Ctrl+I"),
            Command(phrase("Import from the &clipboard…"), window.paste_import, keys="Ctrl+Shift+V"),
            None,
            Command(phrase("&Print…"), window.print_step, "printer", "Ctrl+P"),
            Menu(
                phrase("Print repor&t"),
                [Command(r.title, partial(window.preview, r.name), ending="…") for r in REPORTS.values()],
            ),
            None,
            Command(phrase("&Quit"), window.close, keys="Ctrl+Q"),
        ],
    )


def _to_focused(keys: str) -> None:
    """Do what these keys do in the widget that has the focus."""
    widget = QApplication.focusWidget()
    method = {"Ctrl+X": "cut", "Ctrl+C": "copy", "Ctrl+V": "paste"}.get(keys, "")
    while widget:
        if matches := [action for action in widget.actions() if QKeySequence(keys) in action.shortcuts()]:
            matches[0].trigger()
            return
        if hasattr(widget, method):
            getattr(widget, method)()
            return
        widget = widget.parentWidget()


def _edit_menu(window: "MainWindow") -> Menu:
    # The focused grid or diagram owns these keys, so the menu only names them.
    passed_on = {
        phrase("Cu&t"): "Ctrl+X",
        phrase("&Copy"): "Ctrl+C",
        phrase("&Paste"): "Ctrl+V",
        phrase("Fill &down"): "Ctrl+D",
        phrase("&Find"): "Ctrl+F",
    }
    return Menu(
        phrase("&Edit"),
        [
            Command(phrase("&Undo"), window.session.undo, "undo", "Ctrl+Z"),
            Command(phrase("&Redo"), window.session.redo, "redo", "Ctrl+Y; Ctrl+Shift+Z"),
            None,
            *(
                Command(text, partial(_to_focused, keys), takes_typing=False, ending=f"\t{keys}")
                for text, keys in passed_on.items()
            ),
            None,
            Command(phrase("Project &settings"), partial(window.show_panel, PROJECT), "cog-outline"),
        ],
    )


def _view_menu(window: "MainWindow") -> Menu:
    return Menu(
        phrase("&View"),
        [
            *(Command(s.title, partial(window.show_step, s), s.icon, f"Ctrl+{n}") for n, s in enumerate(STEPS, 1)),
            Command(phrase("Problems"), window.toggle_problems, "alert-circle-outline", "Ctrl+Shift+L"),
            Command(phrase("&Next control"), window.focusNextChild, keys="F6"),  # Tab stays inside a grid
            None,
            Menu(
                phrase("&Add panel to this step"),
                [Command(spec.title, partial(window.add_panel, spec)) for spec in PANELS],
            ),
            Command(phrase("Panel titles, to &drag them by"), window.workspace.toggle_titles, is_switch=True),
            Command(phrase("&Reset layouts"), window.workspace.reset_layouts),
            Menu(
                phrase("&Theme"), [Command(words, partial(window.set_theme, theme)) for theme, words in THEMES.items()]
            ),
        ],
    )


def _menus(window: "MainWindow") -> list[Menu]:
    analyses = [Command(each.title, partial(window.run_analysis, each)) for each in ANALYSES.values()]
    update = Command(phrase("&Update out-of-date results"), window.session.runs.bring_up_to_date, "refresh", "F5")
    papers = [
        Command(about, partial(window.files.open_example, name)) for name, about in EXAMPLES.items() if name != "demo"
    ]
    help_entries = [
        Command(phrase("&Guide to this panel"), window.open_guide, "help-circle-outline", "F1"),
        Command(phrase("&Manual"), partial(window.open_guide, "guide"), "school-outline"),
        None,
        Command(phrase("Open the &demo"), window.open_demo, "factory"),
        Menu(phrase("&Examples from papers"), papers),
        None,
        Command(phrase("&Search commands…"), window.search_commands, "magnify", "Ctrl+K"),
        Command(phrase("&About Millwright"), window.show_about),
    ]
    first = [_file_menu(window), _edit_menu(window), _view_menu(window)]
    return [*first, Menu(phrase("&Run"), [update, None, *analyses]), Menu(phrase("&Help"), help_entries)]


class MenuBar:
    """Builds the window's menus. `actions` and `submenus` are by plain name, such as "Save as"."""

    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        self.menus = [self._fill(window.menuBar().addMenu(tr(menu.text)), menu) for menu in _menus(window)]
        self.submenus["Open recent"].aboutToShow.connect(self._list_recent)
        window.session.status_changed.connect(self._word_undo)
        self._word_undo()

    def _fill(self, widget: QMenu, menu: Menu) -> QMenu:
        self.submenus[menu.text.replace("&", "")] = widget
        for entry in menu.entries:
            if entry is None:
                widget.addSeparator()
            elif isinstance(entry, Menu):
                self._fill(widget.addMenu(tr(entry.text)), entry)
            else:
                action = widget.addAction(entry.shown, partial(_perform, entry))
                action.setShortcuts(QKeySequence.listFromString(entry.keys) if entry.keys else [])
                action.setCheckable(entry.is_switch)
                if entry.icon:
                    action.setIcon(icon(entry.icon))
                self.actions.setdefault(entry.text.replace("&", "").removesuffix("…"), action)
        return widget

    def _list_recent(self) -> None:
        menu, files = self.submenus["Open recent"], self._window.files
        menu.clear()
        for path in files.recent():
            menu.addAction(str(path).replace("&", "&&"), partial(files.open, path))
        if menu.isEmpty():
            menu.addAction(tr("None yet")).setEnabled(False)

    def _word_undo(self) -> None:
        session = self._window.session
        for verb, step, plain, worded in (
            ("Undo", session.document.undo_label, tr("&Undo"), phrase("&Undo: {edit}")),
            ("Redo", session.document.redo_label, tr("&Redo"), phrase("&Redo: {edit}")),
        ):
            self.actions[verb].setEnabled(step is not None and not session.lock_reason)
            self.actions[verb].setText(tr(worded, edit=step.replace("&", "&&")) if step else plain)


def _perform(command: Command) -> None:
    if command.takes_typing:
        commit_typing()
    command.run()
