"""The task list, which opens on what a planner reads first and says its intervals in words."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import Table
from domain.programme.intervals import every_words, span_words
from domain.programme.review.reviewing import with_found_tasks_listed
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.views.standing import EVERY, STANDING
from domain.subject import Derived
from domain.text.translation import phrase, tr
from gui.core.formats import exact_words, field_text
from gui.core.session import Session
from gui.core.widgets import button, tip
from gui.grid.grid import Grid
from gui.grid.model import TableModel
from gui.plant.panels import import_button

_HOW_OFTEN = replace(TaskRow.interval_h, label=phrase("How often"))
_LEADING = [
    column.name
    for column in (
        *(TaskRow.id, TaskRow.asset, TaskRow.text, _HOW_OFTEN, EVERY, TaskRow.trade, TaskRow.duration_h, TaskRow.cost),
        *(TaskRow.last_done, TaskRow.statutory, TaskRow.guards_harm, TaskRow.needs_stop, STANDING),
        *(TaskRow.kind, TaskRow.component, TaskRow.steps, TaskRow.spares),
    )
]


class _TaskModel(TableModel):
    def _columns_of(self, table: Table, derived: Sequence[Derived]) -> list[Column]:
        columns = {column.name: column for column in super()._columns_of(table, derived)}
        if not any(table[TaskRow.interval_usage]):
            columns |= {_HOW_OFTEN.name: _HOW_OFTEN}
            columns.pop(EVERY.name, None)  # without meters, it would only repeat the interval
        return [columns.pop(name) for name in _LEADING if name in columns] + list(columns.values())

    def _words(self, value: Any, column: Column) -> str:
        if not (column.name == _HOW_OFTEN.name and isinstance(value, float) and (span := exact_words(value))):
            return ""
        return every_words(value) if span == span_words(value) else tr("every {span}", span=span)

    def text(self, line: int, column: Column) -> str:
        return self._words(self.at(line, column.name)[0], column) or super().text(line, column)

    def full_text(self, line: int, column: Column) -> str:
        value = self.at(line, column.name)[0]
        return self._words(value, column) or field_text(column, value, self.formats)

    def rows_holding(self, column: Column, text: str) -> list[int]:
        values = self.values(column.name) if column.name == _HOW_OFTEN.name else ()
        worded = [row for row, value in enumerate(values) if text.casefold() in self._words(value, column)]
        return sorted({*worded, *super().rows_holding(column, text)})


class TaskList(Grid):
    model_type = _TaskModel

    def __init__(self, session: Session) -> None:
        super().__init__(session, TASKS)
        self.view.frozen_columns = {TaskRow.asset.name, TaskRow.text.name}
        self.found_button = button(tr("Add from the logbook"), self._list_found, "playlist-plus")
        self.found_button.setToolTip(tip(tr("List the jobs that recur in the logbook, to give them a trade or steps.")))
        self.toolbar.addWidget(self.found_button)
        self.toolbar.addWidget(import_button(self, "programme"))

    def _list_found(self) -> None:
        project = self.session.project

        def take(listed: Project) -> None:
            if self.session.project is project:
                self.session.edit(tr("List the tasks found in the logbook"), lambda _: listed)
            else:
                self._list_found()

        self.session.jobs.start((self, "list"), lambda _: with_found_tasks_listed(project), take, owner=self)
