"""One dockable panel."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QFrame, QScrollArea, QWidget

from gui.core.panel import Panel
from gui.core.session import Session
from gui.window.panels import PanelSpec


class _Holder(QWidget):
    """Asks for the panel's least size only. With a layout, wrapped labels would make it ask for more, and scroll."""

    panel: Panel | None = None

    def minimumSizeHint(self) -> QSize:
        return self.panel.minimumSizeHint() if self.panel else QSize()

    def event(self, event: QEvent) -> bool:
        if self.panel and event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self.panel.setGeometry(self.rect())
            if event.type() == QEvent.Type.LayoutRequest:
                self.updateGeometry()
        return super().event(event)


class Dock(QDockWidget):
    """Builds its panel when first seen, and scrolls it rather than let it push the window off a small screen."""

    def __init__(self, spec: PanelSpec, session: Session) -> None:
        super().__init__(spec.title)
        self.spec, self._session = spec, session
        self.setObjectName(spec.location)
        self._holder, area = _Holder(), QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setWidget(self._holder)
        self.setWidget(area)

    @property
    def panel(self) -> Panel:
        if self._holder.panel is None:
            panel = self._holder.panel = self.spec.build(self._session)
            panel.setParent(self._holder)
            panel.setGeometry(self._holder.rect())
        return self._holder.panel

    @property
    def in_view(self) -> bool:
        # Qt counts a dock behind a tab as visible, and parks it left of the window.
        return self.isVisible() and (self.isFloating() or self.geometry().right() > 0)

    def follow_view(self) -> None:
        if self.in_view:
            self.panel.show()
        elif self._holder.panel:
            self._holder.panel.hide()
