"""The starter library: look at a type, and give it to assets."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLineEdit, QListWidget

from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.programme.intervals import every_words
from domain.programme.library import LIBRARY_NOTE, EquipmentType, library
from domain.programme.starter import Offer, apply_type, offers
from domain.programme.tasks import TASKS, TaskRow
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.core.widgets import button, label, named
from gui.grid.result_view import ResultView
from gui.policies.layouts import fill, in_row, split, stacked
from gui.policies.live_panel import LivePanel


class Usual(Row):
    part: Cell[str] = like(TaskRow.component, width=14)
    modes: Cell[str] = cell("How it fails", width=26)
    task: Cell[str] = like(TaskRow.text, width=38)
    every: Cell[str] = cell("How often", width=13)
    trade: Cell[str] = cell("Trade", width=10)
    hours: Cell[float] = like(TaskRow.duration_h)


_USUAL = TableSpec.of(Usual, "usual_tasks", "Usual tasks")


class LibraryTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._offers: Sequence[Offer] = ()
        self._types: list[EquipmentType] = []
        self.types, self.tasks = named(QListWidget(), tr("Equipment types")), ResultView(session, wrap=True)
        self.assets = named(
            QLineEdit(placeholderText=tr("Assets, with commas between. New names are added")), tr("Assets")
        )
        self.apply_button = button(tr("Add its failure modes and tasks"), self._apply, "playlist-plus")
        applying = in_row(label(tr("Apply to"), wrap=False), self.assets, self.apply_button, grows=self.assets)
        right = stacked(label(tr(LIBRARY_NOTE), muted=True), self.tasks, applying, grows=1)
        fill(self, self.notice, split({self.types: 260, right: 900}))
        self.types.currentRowChanged.connect(self._show_type)
        self._show_offers(())

    def refresh(self) -> None:
        self.work_out(offers, self._show_offers)

    def _show_offers(self, offered: Sequence[Offer] | None) -> None:
        """The types that the plant has come first."""
        if self._types and offered == self._offers:
            return
        self._offers = offered or ()
        self._types = list(dict.fromkeys((*(offer.usual for offer in self._offers), *library().values())))
        self.types.clear()
        for usual in self._types:
            count = len(self._assets_of(usual))
            matched = trn("{name} (1 asset)", "{name} ({count:,} assets)", count, name=usual.name)
            self.types.addItem(matched if count else usual.name)
        self.types.setCurrentRow(0)

    def _assets_of(self, usual: EquipmentType) -> list[str]:
        return [asset for offer in self._offers if offer.usual is usual for asset in offer.assets]

    def _show_type(self, row: int) -> None:
        if row < 0:
            return
        rows = (
            Usual(
                part=part.name,
                modes="; ".join(mode.mode for mode in part.modes),
                task=task.text,
                every=every_words(task.interval_h),
                trade=task.trade,
                hours=task.hours,
            )
            for part in self._types[row].parts
            for task in part.tasks
        )
        self.tasks.show_table(_USUAL.holding(rows))
        self.assets.setText(", ".join(self._assets_of(self._types[row])))

    def _apply(self) -> None:
        usual, before = self._types[self.types.currentRow()], len(self.session.project[TASKS])
        matched = self._assets_of(usual)  # whose names may hold commas themselves
        assets = matched if self.assets.text() == ", ".join(matched) else self.assets.text().split(",")

        def edit(project: Project) -> Project:
            return apply_type(project, usual, assets)

        if self.session.edit(tr("Apply a type of the library"), edit):
            added = len(self.session.project[TASKS]) - before
            self.session.notify(
                trn("One task was added to the list.", "{count:,} tasks were added to the list.", added)
            )
