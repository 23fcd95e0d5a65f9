"""The first panel: the month at a glance, the state of each step, and what to do next."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QVBoxLayout

from domain.catalog import ANALYSES
from domain.core.analysis import State
from domain.core.errors import Place
from domain.core.settings import PLANT
from domain.month.closing.page import CLOSINGS, Said
from domain.month.glance.report import MONTH_REPORT
from domain.overview import NEXT_WORDS, Next, headline, next_step
from domain.plant.logbook import LOGBOOK
from domain.plant.tree import assets_under
from domain.reports.blocks import ReportOptions
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import button, label, tip
from gui.month.closing import ChangesPage
from gui.month.glance import GlanceView
from gui.plant.panels import import_button
from gui.window.panels import STEPS, Step

_SCHEDULE = ANALYSES["schedule"]
_BESIDE_THE_TITLE = 32
_MARKS = {
    State.NOT_RUN: ("circle-outline", "muted"),
    State.CURRENT: ("check-circle", "good"),
    State.OUT_OF_DATE: ("alert", "warning"),
}


class StepCard(QPushButton):
    """A step is ticked for its own result or its first table, and never for what merely lies beside those."""

    def __init__(self, session: Session, step: Step) -> None:
        super().__init__()
        self._session, self._step, self.state = session, step, State.NOT_RUN
        self.title = label(tr(step.title), bold=True, wrap=False)
        self._mark, self.state_text = QLabel(), label(muted=True)
        self.state_text.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QGridLayout(self)
        layout.setContentsMargins(6, 4, 2, 4)
        layout.addWidget(self._mark, 0, 0)
        layout.addWidget(self.title, 0, 1)
        layout.addWidget(self.state_text, 1, 0, 1, 2)
        layout.setColumnStretch(1, 1)
        layout.setRowStretch(1, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: session.reveal.emit(Place(step.title, step.panels[0].location)))

    def show_state(self, in_short: bool) -> None:
        project, step = self._session.project, self._step
        states = {self._session.runs.state(ANALYSES[name]) for name, _ in step.headlines}
        counts = [f"{tr(noun)}: {len(project[spec]):,}" for spec, noun in step.counts if noun and len(project[spec])]
        if State.OUT_OF_DATE in states:
            self.state, lines = State.OUT_OF_DATE, [tr("Out of date: its inputs have changed")]
        elif State.CURRENT in states:
            figures = (headline(project, ANALYSES[analysis], name) for analysis, name in step.headlines)
            self.state, lines = State.CURRENT, [*counts, next(filter(None, figures), tr("Up to date"))]
        elif step.counts and not states and len(project[step.counts[0][0]]):
            self.state, lines = State.CURRENT, counts or [tr(step.to_do)]
        else:
            self.state, lines = State.NOT_RUN, [*counts, tr(step.to_do)]
        text = "\n".join(lines)
        self._mark.setPixmap(icon(*_MARKS[self.state]).pixmap(16, 16))
        self.state_text.setText(text)
        self.state_text.setVisible(not in_short)
        self.setToolTip(tip(text) if in_short else "")
        self.setFixedHeight((1 if in_short else 5) * self.fontMetrics().lineSpacing() + (12 if in_short else 26))
        self.setAccessibleName(f"{tr(step.title)}: {text}")


class OverviewPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._name, self.glance = label(bold=True, scale=1.4, wrap=False), GlanceView(session)
        self._name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cards = {step.title: StepCard(session, step) for step in STEPS[1:]}
        self.next, self.welcome = label(), label(scale=1.3)
        self.welcome.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.update_button = button(tr("Update out-of-date results"), session.runs.bring_up_to_date, "refresh")
        self.plan_button = button(tr("Make a plan"), self._make_plan, "play")
        self.changes_button = button(tr("What changed"), lambda: ChangesPage(session, self).show(), "history")
        self.print_button = button(tr("Print the month…"), self._print, "printer")
        self.study_button = button(tr("Print the study…"), lambda: session.print_requested.emit("study"), "printer")
        self._lay_out()
        session.runs.changed.connect(self.invalidate)

    def _lay_out(self) -> None:
        heading, cards, foot, layout = QHBoxLayout(), QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        heading.addWidget(self._name, 1)
        for widget in (*self.glance.choosers, self.changes_button, self.print_button):
            heading.addWidget(widget)
        for card in self.cards.values():
            cards.addWidget(card, card.title.sizeHint().width() + _BESIDE_THE_TITLE)
        foot.addWidget(self.next, 1)
        for each in (self.update_button, self.plan_button, import_button(self, None), self.study_button):
            foot.addWidget(each)
        layout.addLayout(heading)
        layout.addWidget(self.glance, 1)
        layout.addWidget(self.welcome, 1)
        layout.addLayout(cards)
        layout.addLayout(foot)

    def refresh(self) -> None:
        project, runs = self.session.project, self.session.runs
        has_log, step = len(project[LOGBOOK]) > 0, next_step(project, runs.state)
        self._name.setText(project.setting_or_default(PLANT) or tr("Your plant"))
        for widget in (self.glance, *self.glance.choosers, self.print_button):
            widget.setVisible(has_log)
        self.welcome.setVisible(not has_log)
        self.welcome.setText(tr(NEXT_WORDS[Next.IMPORT]))
        self.next.setText("" if step is Next.IMPORT else tr(NEXT_WORDS[step]))
        for card in self.cards.values():
            card.show_state(in_short=has_log)
        self.changes_button.setVisible(any(project[CLOSINGS][Said.closed_to]))
        self.update_button.setVisible(any(runs.state(each) is State.OUT_OF_DATE for each in ANALYSES.values()))
        self.plan_button.setVisible(step is Next.PLAN)

    def _make_plan(self) -> None:
        self.session.reveal.emit(Place(_SCHEDULE.title, _SCHEDULE.name))
        self.session.runs.start(_SCHEDULE)

    def _print(self) -> None:
        from gui.printing.preview import preview_report

        preview, shown = preview_report(self.session, MONTH_REPORT.name, self), self.glance.glance
        if shown:
            assets = assets_under(self.session.project, shown.scope.area) if shown.scope.area else ()
            preview.choices.choose(ReportOptions(shown.scope.first, shown.scope.last, tuple(assets)))
