"""One dockable place for a panel."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QFrame, QHBoxLayout, QScrollArea, QWidget

from domain.text.translation import tr
from gui.core.panel import Panel
from gui.window.panels import PanelSpec


class _Holder(QWidget):
    """Asks for the panel's least size only. With a layout, wrapped labels would make it ask for more, and scroll."""

    @property
    def panel(self) -> Panel | None:
        return next((child for child in self.children() if isinstance(child, Panel)), None)

    def minimumSizeHint(self) -> QSize:
        return self.panel.minimumSizeHint() if self.panel else QSize()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest) and (panel := self.panel):
            panel.setGeometry(self.rect())
            if event.type() == QEvent.Type.LayoutRequest:
                self.updateGeometry()
        return super().event(event)


class Dock(QDockWidget):
    """Fetches its panel when seen, and scrolls it rather than let it push the window off a small screen."""

    def __init__(self, spec: PanelSpec, panel_of: Callable[[PanelSpec], Panel]) -> None:
        super().__init__(tr(spec.title))
        self.spec, self._panel_of = spec, panel_of
        self.setObjectName(spec.location)
        self._holder, area = _Holder(), QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setWidget(self._holder)
        self.setWidget(area)
        self._no_title = QWidget(self)
        self._no_title.hide()
        QHBoxLayout(self._no_title).setContentsMargins(0, 0, 0, 0)

    @property
    def in_view(self) -> bool:
        # Qt counts a dock behind a tab as visible, and parks it left of the window.
        return self.isVisible() and (self.isFloating() or self.geometry().right() > 0)

    def show_title(self, shown: bool) -> None:
        if shown != (self.titleBarWidget() is None):
            self.setTitleBarWidget(None if shown else self._no_title)  # type: ignore[arg-type]

    def follow_view(self) -> None:
        held = self._holder.panel
        if self.in_view and held is None:
            held = self._panel_of(self.spec)
            held.setParent(self._holder)
            held.setGeometry(self._holder.rect())
            self._holder.updateGeometry()
        if held:
            held.setVisible(self.in_view)
