"""The menus, as data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from domain.catalog import ANALYSES, REPORTS
from domain.examples import EXAMPLES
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


@dataclass(frozen=True)
class Menu:
    text: str
    entries: Sequence["Command | Menu | None"]  # None is a separator


def _file_menu(window: "MainWindow") -> Menu:
    files = window.files
    return Menu(
        "&File",
        [
            Command("&New", files.new, "file-outline", "Ctrl+N"),
            Command("&Open…", files.open, "folder-open-outline", "Ctrl+O"),
            Menu("Open &recent", []),
            Menu("Open e&xample", [Command(name.capitalize(), partial(files.open_example, name)) for name in EXAMPLES]),
            None,
            Command("&Save", files.save, "content-save-outline", "Ctrl+S"),
            Command("Save &as…", files.save_as, keys="Ctrl+Shift+S"),
            None,
            Command("&Import…", window.start_import, "import", "Ctrl+I"),
            Command("Import from the &clipboard…", window.paste_import, keys="Ctrl+Shift+V"),
            None,
            Command("&Print…", window.print_step, "printer", "Ctrl+P"),
            Menu("Print repor&t", [Command(f"{r.title}…", partial(window.preview, r.name)) for r in REPORTS.values()]),
            None,
            Command("&Quit", window.close, keys="Ctrl+Q"),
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
    passed_on = {"Cu&t": "Ctrl+X", "&Copy": "Ctrl+C", "&Paste": "Ctrl+V", "Fill &down": "Ctrl+D", "&Find": "Ctrl+F"}
    return Menu(
        "&Edit",
        [
            Command("&Undo", window.session.undo, "undo", "Ctrl+Z"),
            Command("&Redo", window.session.redo, "redo", "Ctrl+Y; Ctrl+Shift+Z"),
            None,
            *(
                Command(f"{text}\t{keys}", partial(_to_focused, keys), takes_typing=False)
                for text, keys in passed_on.items()
            ),
            None,
            Command("Project &settings", partial(window.show_panel, PROJECT), "cog-outline"),
        ],
    )


def _view_menu(window: "MainWindow") -> Menu:
    return Menu(
        "&View",
        [
            *(Command(s.title, partial(window.show_step, s), s.icon, f"Ctrl+{n}") for n, s in enumerate(STEPS, 1)),
            Command("Problems", window.toggle_problems, "alert-circle-outline", "Ctrl+9"),
            Command("&Next control", window.focusNextChild, keys="F6"),  # Tab stays inside a grid
            None,
            Menu("&Add panel to this step", [Command(spec.title, partial(window.add_panel, spec)) for spec in PANELS]),
            Command("&Reset layouts", window.workspace.reset_layouts),
            Menu("&Theme", [Command(theme.capitalize(), partial(window.set_theme, theme)) for theme in THEMES]),
        ],
    )


def _menus(window: "MainWindow") -> list[Menu]:
    analyses = [Command(each.title, partial(window.run_analysis, each)) for each in ANALYSES.values()]
    update = Command("&Update out-of-date results", window.session.runs.bring_up_to_date, "refresh", "F5")
    help_entries = [
        Command("&Guide to this panel", window.open_guide, "help-circle-outline", "F1"),
        Command("&Tutorial", partial(window.open_guide, "tutorial"), "school-outline"),
        Command("&Search commands…", window.search_commands, "magnify", "Ctrl+K"),
        Command("&About Millwright", window.show_about),
    ]
    first = [_file_menu(window), _edit_menu(window), _view_menu(window)]
    return [*first, Menu("&Run", [update, None, *analyses]), Menu("&Help", help_entries)]


class MenuBar:
    """Builds the window's menus. `actions` and `submenus` are by plain name, such as "Save as"."""

    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        self.menus = [self._fill(window.menuBar().addMenu(menu.text), menu) for menu in _menus(window)]
        self.submenus["Open recent"].aboutToShow.connect(self._list_recent)
        window.session.status_changed.connect(self._word_undo)
        self._word_undo()

    def _fill(self, widget: QMenu, menu: Menu) -> QMenu:
        self.submenus[menu.text.replace("&", "")] = widget
        for entry in menu.entries:
            if entry is None:
                widget.addSeparator()
            elif isinstance(entry, Menu):
                self._fill(widget.addMenu(entry.text), entry)
            else:
                action = widget.addAction(entry.text, partial(_perform, entry))
                action.setShortcuts(QKeySequence.listFromString(entry.keys) if entry.keys else [])
                if entry.icon:
                    action.setIcon(icon(entry.icon))
                self.actions.setdefault(entry.text.split("\t")[0].replace("&", "").removesuffix("…"), action)
        return widget

    def _list_recent(self) -> None:
        menu, files = self.submenus["Open recent"], self._window.files
        menu.clear()
        for path in files.recent():
            menu.addAction(str(path).replace("&", "&&"), partial(files.open, path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _word_undo(self) -> None:
        session = self._window.session
        for verb, step in (("Undo", session.document.undo_label), ("Redo", session.document.redo_label)):
            self.actions[verb].setEnabled(step is not None and not session.lock_reason)
            self.actions[verb].setText(f"&{verb}: {step.replace('&', '&&')}" if step else f"&{verb}")


def _perform(command: Command) -> None:
    if command.takes_typing:
        commit_typing()
    command.run()
