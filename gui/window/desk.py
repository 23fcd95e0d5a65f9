"""One step's arrangement of docks."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget

from gui.core.panel import Panel
from gui.window.dock import Dock
from gui.window.panels import PANELS, PROBLEMS, PanelSpec, Step

_PROBLEMS_HEIGHT = 190


class Desk(QMainWindow):
    """Arranged once, before it is shown: Qt leaves stray tab bars behind when docks in view are rearranged."""

    def __init__(self, step: Step, panel_of: Callable[[PanelSpec], Panel], saved: object) -> None:
        super().__init__()
        self.setDockNestingEnabled(True)
        self.setAnimated(False)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        self.docks = {spec: Dock(spec, panel_of) for spec in PANELS}
        self._floating: list[Dock] = []
        for spec, dock in self.docks.items():
            area = Qt.DockWidgetArea.BottomDockWidgetArea if spec is PROBLEMS else Qt.DockWidgetArea.TopDockWidgetArea
            self.addDockWidget(area, dock)
            if spec not in step.panels:
                dock.hide()
        self.with_titles = False
        self._own = own = [self.docks[spec] for spec in step.panels]
        if not (isinstance(saved, QByteArray) and self.restoreState(saved, len(PANELS))):
            for first, second in pairwise(own):
                self.tabifyDockWidget(first, second)
            own[0].raise_()
        for dock in self.docks.values():
            dock.visibilityChanged.connect(self.follow_view)
            dock.topLevelChanged.connect(self.follow_view)

    def layout_state(self) -> QByteArray:
        return self.saveState(len(PANELS))

    def add(self, spec: PanelSpec) -> None:
        dock = self.docks[spec]
        was_hidden = dock.isHidden()
        dock.show()
        dock.raise_()
        self.lay_out_now()
        if spec is PROBLEMS and was_hidden:
            above = [other for other in self.docks.values() if other.in_view and other is not dock][:1]
            heights = [_PROBLEMS_HEIGHT, self.height() - _PROBLEMS_HEIGHT]
            self.resizeDocks([dock, *above], heights[: 1 + len(above)], Qt.Orientation.Vertical)
            self.lay_out_now()

    def lay_out_now(self) -> None:
        if layout := self.layout():
            layout.activate()
        self.follow_view()

    def follow_view(self) -> None:
        if self.isVisible():
            self._choose_titles()
            for dock in self.docks.values():
                dock.follow_view()

    def _choose_titles(self) -> None:
        """A title would only repeat the step or the panel's tab, unless panels stand side by side."""
        docked = [dock for dock in self._own if not (dock.isHidden() or dock.isFloating())]
        is_one_pile = len(docked) == 1 or all(set(docked) <= {dock, *self.tabifiedDockWidgets(dock)} for dock in docked)
        for dock in self._own:
            dock.show_title(self.with_titles or dock.isFloating() or not is_one_pile)

    def hideEvent(self, event: QHideEvent) -> None:
        # A floating dock is a window of its own, and would stay behind.
        if not event.spontaneous():
            self._floating = [dock for dock in self.docks.values() if dock.isFloating() and dock.isVisible()]
            for dock in self._floating:
                dock.hide()

    def showEvent(self, event: QShowEvent) -> None:
        for dock in self._floating:
            dock.show()
        self._floating = []
        self.follow_view()
