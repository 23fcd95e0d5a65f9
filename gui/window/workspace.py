"""The dockable panels, with a remembered layout for each step."""

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QApplication, QStackedWidget

from domain.core.errors import Place
from gui.core.panel import Panel
from gui.core.session import Session
from gui.window.desk import Desk
from gui.window.dock import Dock
from gui.window.panels import PANELS, PROBLEMS, STEPS, PanelSpec, Step, panels_for


class Workspace(QStackedWidget):
    """Each panel exists once, and moves to the desk that shows it."""

    step_changed = Signal(object)

    def __init__(self, session: Session, preferences: QSettings) -> None:
        super().__init__()
        self._session, self._preferences = session, preferences
        self._desks: dict[Step, Desk] = {}
        self._panels: dict[PanelSpec, Panel] = {}
        self.step: Step | None = None
        self._with_titles = False

    @property
    def docks(self) -> dict[PanelSpec, Dock]:
        """Those of the present step."""
        return self._desks[self.step].docks if self.step else {}

    def is_open(self, spec: PanelSpec) -> bool:
        return spec in self.docks and not self.docks[spec].isHidden()

    def panel(self, spec: PanelSpec) -> Panel:
        if spec not in self._panels:
            self._panels[spec] = spec.build(self._session)
            self._shelve(self._panels[spec])
        return self._panels[spec]

    def _shelve(self, panel: Panel) -> None:
        panel.setParent(self)
        panel.hide()

    def show_step(self, step: Step) -> None:
        if step is not self.step:
            self.remember_layout()
            self._enter(step, self.is_open(PROBLEMS))
            self.step_changed.emit(step)

    def _enter(self, step: Step, with_problems: bool) -> None:
        if step not in self._desks:
            self._desks[step] = Desk(step, self.panel, self._preferences.value(f"layouts/{step.title}"))
            self.addWidget(self._desks[step])
        self.step, desk = step, self._desks[step]
        desk.with_titles = self._with_titles
        if not with_problems:
            desk.docks[PROBLEMS].hide()
        self.setCurrentWidget(desk)
        if not any(map(self.is_open, step.panels)):
            desk.add(step.panels[0])
        # Problems stays open from step to step, since clicking one of them changes the step.
        if with_problems:
            desk.add(PROBLEMS)
        desk.lay_out_now()

    def show_panel(self, spec: PanelSpec) -> Panel:
        """Go to the panel's own step, unless it is part of this one's layout."""
        home = next((step for step in STEPS if spec in step.panels), None)
        if home and not self.is_open(spec):
            self.show_step(home)
        self.add_panel(spec)
        return self.panel(spec)

    def add_panel(self, spec: PanelSpec) -> None:
        """Show the panel as part of this step's layout."""
        if self.step:
            self._desks[self.step].add(spec)

    def reveal(self, place: Place) -> bool:
        candidates = panels_for(place)
        if not candidates:
            return False
        holder = next((spec for spec in candidates if self.panel(spec).reveal(place)), candidates[0])
        self.show_panel(holder).reveal(place)  # again, now that it can take the focus
        return True

    def current_panel(self) -> PanelSpec:
        """The one with the focus, else the first in view."""
        focus, shown = QApplication.focusWidget(), [dock for dock in self.docks.values() if dock.in_view]
        focused = [dock for dock in shown if focus and dock.isAncestorOf(focus)]
        return next((dock.spec for dock in (*focused, *shown)), PANELS[0])

    def toggle_titles(self) -> None:
        """Panels are dragged by their titles."""
        self._with_titles = not self._with_titles
        if self.step:
            self._enter(self.step, self.is_open(PROBLEMS))

    def remember_layout(self) -> None:
        if self.step:
            self._preferences.setValue(f"layouts/{self.step.title}", self._desks[self.step].layout_state())

    def reset_layouts(self) -> None:
        self._preferences.remove("layouts")
        with_problems, old, self._desks = self.is_open(PROBLEMS), list(self._desks.values()), {}
        if self.step:
            self._enter(self.step, with_problems)
        for panel in self._panels.values():
            if not panel.isVisible():
                self._shelve(panel)
        for desk in old:
            self.removeWidget(desk)
            desk.deleteLater()
