"""The first panel: the state of each step, and what matters most."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QVBoxLayout

from domain import overview
from domain.catalog import ANALYSES
from domain.core.analysis import State
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.plant.assets import ASSETS
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import button, label
from gui.grid.result_view import ResultView
from gui.plant.panels import import_button
from gui.window.panels import STEPS, Step

_SCHEDULE = ANALYSES["schedule"]
_MARKS = {
    State.NOT_RUN: ("circle-outline", "muted"),
    State.CURRENT: ("check-circle", "good"),
    State.OUT_OF_DATE: ("alert", "warning"),
}


class StepCard(QPushButton):
    def __init__(self, session: Session, step: Step) -> None:
        super().__init__()
        self._session, self._step = session, step
        subjects = [panel.subject for panel in step.panels if panel.subject]
        self._analyses = list(dict.fromkeys(analysis for subject in subjects for analysis in subject.analyses))
        self._mark, self.state_text = QLabel(), label(muted=True)
        self.state_text.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QGridLayout(self)
        layout.addWidget(self._mark, 0, 0)
        layout.addWidget(label(step.title, bold=True, wrap=False), 0, 1)
        layout.addWidget(self.state_text, 1, 0, 1, 2)
        layout.setColumnStretch(1, 1)
        layout.setRowStretch(1, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 26)
        self.clicked.connect(lambda: session.reveal.emit(Place(step.title, step.panels[0].location)))

    def show_state(self) -> None:
        project, states = self._session.project, [self._session.runs.state(each) for each in self._analyses]
        counts = [f"{noun}: {len(project[spec]):,}" for spec, noun in self._step.counts if len(project[spec])]
        if State.OUT_OF_DATE in states:
            state, text = State.OUT_OF_DATE, "Out of date: its inputs have changed"
        elif State.CURRENT in states:
            state, text = State.CURRENT, "\n".join([State.CURRENT.value, *counts, *self._headlines()[:1]])
        elif counts and not states:
            state, text = State.CURRENT, "\n".join(counts)
        else:
            state, text = State.NOT_RUN, "\n".join([*counts, State.NOT_RUN.value]) if counts else self._step.to_do
        self._mark.setPixmap(icon(*_MARKS[state]).pixmap(18, 18))
        self.state_text.setText(text)
        self.setAccessibleName(f"{self._step.title}: {text}")

    def _headlines(self) -> list[str]:
        project = self._session.project
        found = (overview.headline(project, ANALYSES[analysis], name) for analysis, name in self._step.headlines)
        return [text for text in found if text]


class GlanceList(Panel):
    def __init__(self, session: Session, title: str, make: Callable[[Project], overview.Glance], to_do: str) -> None:
        super().__init__(session)
        self._make, self._to_do = make, to_do
        self._places: list[Place] = []
        self._title, self.view = label(title, bold=True), ResultView(session, to_do, wrap=True)
        self.view.clicked.connect(self._go_to)
        self.view.activated.connect(self._go_to)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._title)
        layout.addWidget(self.view, 1)

    def refresh(self) -> None:
        project, make = self.session.project, self._make
        self.session.jobs.start(self, lambda _: overview.glance_at(project, make), self._show, owner=self)

    def _show(self, glance: overview.Glance | InputError) -> None:
        if isinstance(glance, InputError):
            self.view.empty_text = str(glance)
            self.view.show_table(None)
            return
        table, self._places, self.view.empty_text = glance.table, glance.places, self._to_do
        self._title.setText(glance.title)
        blank = [column.name for column in table.columns if table[column.name].count(None) == len(table)]
        self.view.show_table(table if len(table) else None, hide=blank)

    def _go_to(self, index: QModelIndex) -> None:
        self.session.reveal.emit(self._places[self.view.table_model.rows[index.row()]])


class OverviewPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._name = label(bold=True, scale=1.5)
        self.cards = {step.title: StepCard(session, step) for step in STEPS[1:]}
        self.lists = [
            GlanceList(session, "Top risks", overview.top_risks, "Score an FMEA to see the top risks."),
            GlanceList(session, "Worst assets", overview.worst_assets, "Import a logbook to see the worst assets."),
            GlanceList(session, "Work due next", overview.work_due, "Optimise the schedule to see the next jobs."),
        ]
        self.update_button = button("Update out-of-date results", session.runs.bring_up_to_date, "refresh")
        self.plan_button = button("Make a plan", self._make_plan, "play")
        heading, cards, lists = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        heading.addWidget(self._name, 1)
        heading.addWidget(self.update_button)
        heading.addWidget(self.plan_button)
        heading.addWidget(import_button(self, None))
        heading.addWidget(button("Print the study…", lambda: session.print_requested.emit("study"), "printer"))
        for card in self.cards.values():
            cards.addWidget(card, 1)
        for glance, share in zip(self.lists, (10, 7, 9), strict=True):
            lists.addWidget(glance, share)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addLayout(heading)
        layout.addLayout(cards)
        layout.addLayout(lists, 1)
        session.runs.changed.connect(self.invalidate)

    def refresh(self) -> None:
        self._name.setText(self.session.project.setting_or_default(PLANT) or "Your plant")
        for card in self.cards.values():
            card.show_state()
        runs = self.session.runs
        self.update_button.setVisible(any(runs.state(each) is State.OUT_OF_DATE for each in ANALYSES.values()))
        self.plan_button.setVisible(runs.state(_SCHEDULE) is State.NOT_RUN and len(self.session.project[ASSETS]) > 0)

    def _make_plan(self) -> None:
        self.session.reveal.emit(Place(_SCHEDULE.title, _SCHEDULE.name))
        self.session.runs.start(_SCHEDULE)
