"""A seeded user who edits, undoes, runs, cancels, saves and reopens at random, across all panels."""

import os
import random
from collections import Counter
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QDialog,
    QDockWidget,
    QMenu,
    QTabWidget,
)

from domain.catalog import ANALYSES, SETTINGS, TABLES
from domain.core import edits
from domain.core.analysis import RESULTS
from domain.core.columns import Kind
from domain.examples import load_example
from gui.core.widgets import commit_typing
from gui.window.panels import PANELS
from tests.gui.window.touring import brief_demo, shown_in

STEPS = 600
LEFT = Qt.MouseButton.LeftButton
KEYS = ["Return", "Tab", "Delete", "Insert", "Down", "Right", "F2", "Space", "3", "A", "E", "O", "P", "R", "W"]
AWKWARD = [None, None, "", "=P1+M2", "00123", "<b>x</b>", "Ölpumpe 泵", -1, 0, 11, "NA"]
FITTING = {
    Kind.INTEGER: [1, 2, 3, 5, 9],
    Kind.NUMBER: [0.001, 0.5, 1, 2.5, 40, 9000],
    Kind.BOOLEAN: [True, False],
    Kind.DATE: [date(2019, 2, 28), date(2027, 3, 1)],
    Kind.DATETIME: [date(2019, 2, 28), date(2025, 6, 1)],
}
SEEDS = [("demo", 1), ("plastics", 2), ("generator", 3), ("dairy", 4)]
if extra := os.environ.get("MILLWRIGHT_SEEDS"):  # for a longer search, such as "demo:7 plastics:8"
    SEEDS = [(name, int(seed)) for name, seed in (word.split(":") for word in extra.split())]


def filled_rows(table):
    """A workbook does not keep empty rows at a table's end."""
    rows = zip(*(table.cells(column.name) for column in table.columns), strict=True)
    return {number: row for number, row in enumerate(rows) if row.count(None) < len(row)}


def back_out():
    """Of any dialog or menu, which would otherwise wait for ever."""
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, QDialog | QMenu) and widget.isVisible():
            widget.close()


class User:
    def __init__(self, window, settle, path, seed):
        self.window, self.session, self.settle, self.path = window, window.session, settle, path
        self.rng = random.Random(seed)

    def value_for(self, column, present=()):
        pools = [AWKWARD, column.choices or FITTING.get(column.kind, AWKWARD), present or AWKWARD]
        return self.rng.choice(self.rng.choices(pools, (1, 3, 2))[0])

    def some_table(self):
        specs = [spec for spec in TABLES.values() if spec is not RESULTS]
        return self.session.project[self.rng.choice(specs)]

    def change(self, edit):
        before = self.session.project
        if not self.session.edit("Random edit", edit):
            assert self.session.project is before
        elif self.session.project is not before:
            after = self.session.project
            self.session.undo()
            assert self.session.project is before
            self.session.redo()
            assert self.session.project is after

    def edit_cell(self):
        table = self.some_table()
        column = self.rng.choice([column for column in table.columns if not column.compute])
        cell = {(self.rng.randrange(len(table) + 1), column.name): self.value_for(column, table[column.name])}
        self.change(lambda project: edits.set_cells(project, table.spec, cell))

    def insert_or_delete_row(self):
        table = self.some_table()
        row = self.rng.randrange(len(table) + 1)
        if self.rng.random() < 0.3:
            self.change(lambda project: edits.insert_rows(project, table.spec, row))
        else:
            self.change(lambda project: edits.delete_rows(project, table.spec, [row]))

    def edit_setting(self):
        setting = self.rng.choice(list(SETTINGS.values()))
        value = self.value_for(setting)
        self.change(lambda project: edits.set_setting(project, setting, value))

    def undo(self):
        for _ in range(self.rng.randint(1, 12)):
            self.session.undo()

    def redo(self):
        self.session.redo()

    def look_at_a_panel(self):
        for tabs in self.window.show_panel(self.rng.choice(PANELS)).findChildren(QTabWidget):
            tabs.setCurrentIndex(self.rng.randrange(max(1, tabs.count())))

    def use(self, kind, act):
        found = [each for each in shown_in(self.window.workspace) if isinstance(each, kind) and each.isEnabled()]
        if found := [each for each in found if not isinstance(each.parent(), QDockWidget)]:
            timer = QTimer(interval=20, timeout=back_out)
            timer.start()
            act(self.rng.choice(found))
            timer.stop()
            back_out()

    def press_a_button(self):
        self.use(QAbstractButton, lambda button: QTest.mouseClick(button, LEFT))

    def pick_from_a_list(self):
        self.use(QComboBox, lambda box: QTest.keyClick(box, self.rng.choice([Qt.Key.Key_Up, Qt.Key.Key_Down])))

    def click_and_type_in_a_view(self):
        def act(view):
            port = view.viewport()
            point = QPoint(self.rng.randint(1, max(1, port.width())), self.rng.randint(1, max(1, port.height())))
            self.rng.choice([QTest.mouseClick, QTest.mouseDClick])(port, LEFT, pos=point)
            for key in [*self.rng.choices(KEYS, k=3), "Escape"]:
                QTest.keyClick(self.window.focusWidget() or view, getattr(Qt.Key, f"Key_{key}"))

        self.use(QAbstractScrollArea, act)

    def run(self):
        self.session.runs.start(self.rng.choice(list(ANALYSES.values())))

    def cancel(self):
        for key in self.session.jobs.titled():
            self.session.jobs.cancel(key)

    def save_and_reopen(self):
        commit_typing()
        self.cancel()
        self.settle()
        before = self.session.project
        assert self.window.files.save_as(self.path)
        assert self.session.project is before
        assert self.window.files.open(self.path)
        after = self.session.project
        assert after.settings == before.settings
        for spec in TABLES.values():
            assert filled_rows(after[spec]) == filled_rows(before[spec]), spec.name


WEIGHTS = {
    User.edit_cell: 40,
    User.insert_or_delete_row: 8,
    User.edit_setting: 10,
    User.undo: 12,
    User.redo: 5,
    User.look_at_a_panel: 14,
    User.press_a_button: 14,
    User.pick_from_a_list: 5,
    User.click_and_type_in_a_view: 12,
    User.run: 7,
    User.cancel: 3,
    User.save_and_reopen: 1,
}


@pytest.mark.parametrize(("example", "seed"), SEEDS)
def test_random_use_raises_nothing_and_loses_nothing(window, session, settle, tmp_path, example, seed):
    session.load(brief_demo() if example == "demo" else load_example(example))
    user = User(window, settle, tmp_path / "plant.xlsx", seed)
    steps = user.rng.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS)
    assert Counter(steps).keys() == WEIGHTS.keys()
    for number, step in enumerate(steps):
        step(user)
        if number % 2:
            QApplication.processEvents()
    user.save_and_reopen()
