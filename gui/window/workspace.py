"""The dockable panels, with a remembered layout for each step."""

from itertools import pairwise

from PySide6.QtCore import QByteArray, QSettings, Qt, Signal
from PySide6.QtWidgets import QApplication, QMainWindow, QTabWidget

from domain.core.errors import Place
from gui.core.panel import Panel
from gui.core.session import Session
from gui.window.dock import Dock
from gui.window.panels import PANELS, PROBLEMS, STEPS, PanelSpec, Step, panels_for

_AREA = Qt.DockWidgetArea.TopDockWidgetArea
_PROBLEMS_HEIGHT = 190


class Workspace(QMainWindow):
    step_changed = Signal(int)

    def __init__(self, session: Session, preferences: QSettings) -> None:
        super().__init__()
        self._preferences = preferences
        self._arranging = False
        self.step: Step | None = None
        self.setDockNestingEnabled(True)
        self.setAnimated(False)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        self.docks = {spec: Dock(spec, session) for spec in PANELS}
        for dock in self.docks.values():
            self.addDockWidget(_AREA, dock)
            dock.hide()
            dock.visibilityChanged.connect(self._follow_view)

    def show_step(self, step: Step) -> None:
        if step is not self.step:
            self.remember_layout()
            self.step = step
            self._arrange(step)
            self.step_changed.emit(STEPS.index(step))

    def show_panel(self, spec: PanelSpec) -> Panel:
        """Go to the panel's own step, unless it is part of this one's layout."""
        dock = self.docks[spec]
        home = next((step for step in STEPS if spec in step.panels), None)
        if home and (dock.isHidden() or self.step is None):
            self.show_step(home)
        self.add_panel(spec)
        return dock.panel

    def add_panel(self, spec: PanelSpec) -> None:
        """Show the panel as part of this step's layout."""
        dock = self.docks[spec]
        was_hidden = dock.isHidden()
        dock.show()
        dock.raise_()
        if spec is PROBLEMS and was_hidden:
            self._lay_out_now()
            above = [other for other in self.docks.values() if other.in_view and other is not dock][:1]
            heights = [_PROBLEMS_HEIGHT, self.height() - _PROBLEMS_HEIGHT]
            self.resizeDocks([dock, *above], heights[: 1 + len(above)], Qt.Orientation.Vertical)
        self._lay_out_now()

    def reveal(self, place: Place) -> bool:
        candidates = panels_for(place)
        if not candidates:
            return False
        holder = next((spec for spec in candidates if self.docks[spec].panel.reveal(place)), candidates[0])
        self.show_panel(holder).reveal(place)  # again, now that it can take the focus
        return True

    def current_panel(self) -> PanelSpec:
        """The one with the focus, else the first in view."""
        focus, shown = QApplication.focusWidget(), [dock for dock in self.docks.values() if dock.in_view]
        focused = [dock for dock in shown if focus and dock.isAncestorOf(focus)]
        return next((dock.spec for dock in (*focused, *shown)), PANELS[0])

    def remember_layout(self) -> None:
        if self.step:
            self._preferences.setValue(f"layouts/{self.step.title}", self.saveState(len(PANELS)))

    def reset_layouts(self) -> None:
        self._preferences.remove("layouts")
        if self.step:
            self._arrange(self.step)

    def _arrange(self, step: Step) -> None:
        # Problems stays open from step to step, since clicking one of them changes the step.
        problems_open = not self.docks[PROBLEMS].isHidden()
        self._arranging = True
        saved = self._preferences.value(f"layouts/{step.title}")
        restored = isinstance(saved, QByteArray) and self.restoreState(saved, len(PANELS))
        if not restored or all(self.docks[spec].isHidden() for spec in step.panels):
            self._arrange_afresh(step)
        if problems_open:
            self.add_panel(PROBLEMS)
        else:
            self.docks[PROBLEMS].hide()
        self._arranging = False
        self._lay_out_now()

    def _arrange_afresh(self, step: Step) -> None:
        for spec, dock in self.docks.items():
            dock.setFloating(False)
            self.removeDockWidget(dock)
            self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea if spec is PROBLEMS else _AREA, dock)
        docks = [self.docks[spec] for spec in step.panels]
        for first, second in pairwise(docks):
            self.tabifyDockWidget(first, second)
        for dock in docks:
            dock.show()
        self._lay_out_now()
        docks[0].raise_()

    def _lay_out_now(self) -> None:
        if layout := self.layout():
            layout.activate()
        self._follow_view()

    def _follow_view(self) -> None:
        if not self._arranging:
            for dock in self.docks.values():
                dock.follow_view()
