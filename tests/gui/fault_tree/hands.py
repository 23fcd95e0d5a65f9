"""A user's mouse and keyboard on the System model panel."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from domain.system.editing.positions import Key
from domain.system.model import current_tree
from tests.domain.system.trees import event, gate

LEFT, CTRL, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PLAIN = Qt.KeyboardModifier.NoModifier
TWO_TRAINS = (
    gate("Top", "and", "G1, G2"),
    gate("G1", "or", "A, B"),
    gate("G2", "or", "A, C"),
    event("A", 0.1, description="Power"),
    event("B", 0.1),
    event("C", 0.1, description="<b>Valve</b>"),
)


class Hands:
    def __init__(self, panel, settle):
        self.panel, self.settle, self.editor = panel, settle, panel.editor
        self.diagram, self.view = panel.editor.diagram, panel.editor.diagram.view

    @property
    def logic(self):
        nodes = current_tree(self.panel.session.project).nodes.values()
        return {node.id: (node.kind, *node.inputs) for node in nodes if node.is_gate}

    def at(self, *key):
        return self.view.point_of(Key(*key))

    def handle(self, *key, out=True):
        return self.view.mapFromScene(self.diagram.scene.symbols[Key(*key)].handles()[out])

    def note(self, *key):
        self.settle()
        return self.diagram.scene.symbols[Key(*key)].face.note

    def click(self, *key, held=PLAIN):
        self.view.setFocus()
        QTest.mouseClick(self.view.viewport(), LEFT, held, self.at(*key))

    def hold(self, start, end):
        QTest.mousePress(self.view.viewport(), LEFT, PLAIN, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.view.viewport(), point)

    def drag(self, start, end):
        self.hold(start, end)
        self.view.grab()
        QTest.mouseRelease(self.view.viewport(), LEFT, PLAIN, end)

    def keys(self, *keys, held=PLAIN):
        for key in keys:
            QTest.keyClick(QApplication.focusWidget(), getattr(Qt.Key, f"Key_{key}"), held)

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.keys("Return")

    def enter(self, field, text):
        self.editor.inspector.fields[field].setFocus()
        self.editor.inspector.fields[field].selectAll()
        self.type(text)

    def press(self, widget):
        QTest.mouseClick(widget, LEFT)
        self.settle()

    def press_start(self, words):
        self.press(next(b for b in self.panel.start_page.findChildren(QPushButton) if b.text().startswith(words)))

    def tab(self, tab):
        QTest.mouseClick(self.panel.tabs, LEFT, PLAIN, self.panel.tabs.tabRect(tab).center())

    def tool(self, name):
        self.press(self.editor.tools.widgetForAction(self.editor.tools.named[name]))
