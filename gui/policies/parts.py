"""Widgets that the tabs of the Policies panel share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from domain.catalog import SETTINGS
from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.table import Table
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import Notice, named
from gui.grid.result_view import ResultView

_MOST_LISTED = 300


class LivePanel(Panel):
    """Works out what it shows off the window's thread, after each edit. Bad input goes to its `notice`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.notice = Notice()
        self.notice.place_clicked.connect(session.reveal)

    def work_out(self, work: Callable[[Project], Any], show: Callable[[Any], None]) -> None:
        """`show` gets None if the input is bad."""
        project = self.session.project

        def done(found: Any) -> None:
            self.notice.show_problem(None)
            show(found)

        def failed(error: Exception) -> None:
            if not isinstance(error, InputError):
                raise error
            self.notice.show_problem(error.problem)
            show(None)

        self.session.jobs.start(self, lambda _: work(project), done, owner=self, on_error=failed)


class ModeList(ResultView):
    """Failure modes, any number of which can be chosen. The choice outlasts a new table and a new sort."""

    chosen_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(
            session, "Import an FMEA, or type its failure modes in the FMEA panel. They will be listed here."
        )
        self.chosen: list[str] = []
        self._following = True
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.selectionModel().selectionChanged.connect(self._read_selection)
        self.table_model.modelReset.connect(self._select_chosen)

    def show_modes(self, table: Table | None, hide: Sequence[str] = ()) -> None:
        self._following, was_empty = False, not len(self.table)
        self.show_table(table, hide)
        self._following = True
        if was_empty:
            self.choose(self.chosen)  # also scrolls to a mode that was asked for before the list was ready
        self._select_chosen()

    def choose(self, ids: Sequence[str]) -> None:
        self.chosen = list(ids)
        if self.table.spec.key and ids:
            if self.table.find(ids[0]) not in self.table_model.rows:
                self.browsing.clear()
            self._following = False
            self.select_key(ids[0])
            self._following, self.chosen = True, list(ids)
            self._select_chosen()

    def _select_chosen(self) -> None:
        if not self._following or not self.table.spec.key:
            return
        ids, model, wanted = self.table["id"], self.table_model, set(self.chosen)
        lines = [line for line, row in enumerate(model.rows) if ids[row] in wanted] or [0][: len(model.rows)]
        selected, selection, last = set(lines), QItemSelection(), len(model.columns) - 1
        starts = (line for line in lines if line - 1 not in selected)
        for start, end in zip(starts, (line for line in lines if line + 1 not in selected), strict=True):
            selection.select(model.index(start, 0), model.index(end, last))
        self._following = False
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._following = True
        self._read_selection()

    def _restore_position(self) -> None:
        # The view goes back to its current line after a reset, which is not a choice of the user's.
        following, self._following = self._following, False
        super()._restore_position()
        self._following = following

    def _read_selection(self) -> None:
        if self._following and self.table.spec.key:
            parts = self.selectionModel().selection()
            lines = sorted({line for part in parts for line in range(part.top(), part.bottom() + 1)})  # type: ignore[attr-defined]
            ids, rows = self.table["id"], self.table_model.rows
            self.chosen = [ids[rows[line]] for line in lines if line < len(rows)]
            self.chosen_changed.emit()


def _in_window_words(problem: Problem) -> str:
    """A setting goes by its label alone here; its name is for the command line."""
    setting = SETTINGS.get(problem.place.column or "") if problem.place else None
    return f"{setting.label}: {problem.message}" if setting else str(problem)


class MissingList(QListWidget):
    """Inputs still to be entered; a click or Enter goes to one. As a tab, its title carries their number."""

    def __init__(self, session: Session, tabs: QTabWidget) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.problems: Sequence[Problem] = ()
        self._session, self._tabs = session, tabs
        self.setAccessibleName("Missing inputs")
        self.setToolTip("Click one to go there")
        self.itemClicked.connect(self._go)
        self.itemActivated.connect(self._go)
        tabs.addTab(self, "Missing")

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.problems = problems[:_MOST_LISTED]
        self.clear()
        self.addItems([f"→ {_in_window_words(problem)}" for problem in self.problems] or ["No input is missing."])
        if len(problems) > _MOST_LISTED:
            self.addItem(f"And {len(problems) - _MOST_LISTED:,} more.")
        self._tabs.setTabText(self._tabs.indexOf(self), f"Missing ({len(problems):,})" if problems else "Missing")

    def _go(self, item: QListWidgetItem) -> None:
        if (row := self.row(item)) < len(self.problems) and (place := self.problems[row].place):
            self._session.reveal.emit(place)


def stacked(*parts: QWidget | QHBoxLayout, grows: int = -1, margin: int = 0) -> QWidget:
    """One above another. The part at `grows` takes the spare height; by default nothing does."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for position, part in enumerate(parts):
        if isinstance(part, QWidget):
            layout.addWidget(part, position == grows)
        else:
            layout.addLayout(part)
    if grows < 0:
        layout.addStretch(1)
    return holder


def in_row(*widgets: QWidget, grows: QWidget | None = None) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget, widget is grows)
    if grows is None:
        row.addStretch(1)
    return row


def split(sizes: Mapping[QWidget, int], across: bool = True) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Horizontal if across else Qt.Orientation.Vertical, childrenCollapsible=False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes([10 * size for size in sizes.values()])  # larger than any screen, so they act as shares
    return splitter


def scrolling(widget: QWidget, name: str) -> QScrollArea:
    area = named(QScrollArea(widgetResizable=True), name)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def tabbed(name: str, pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = named(QTabWidget(), name)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def fill(panel: QWidget, *parts: QWidget | QHBoxLayout) -> None:
    """Lay these out down the panel, the last taking the spare height."""
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(stacked(*parts, grows=len(parts) - 1, margin=6))
