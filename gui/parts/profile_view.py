"""One life model: its sentence, its figures, its charts and what it assumes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLineEdit, QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from domain.core.analysis import Result
from domain.core.typed import from_typed, to_typed
from domain.life.views.profile import CHART_NAMES, Profile, entered_shape, fix_shape
from domain.plant.assets import Asset
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import label, named
from gui.grid.result_view import ResultView

_SHAPE = Asset.shape
_MOST_FIGURES = 6


class ProfileView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.profile: Profile | None = None
        self.title, self.meaning = label(bold=True, scale=1.2, wrap=False), label()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.meaning.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.shape_field = named(QLineEdit(placeholderText=tr("fitted")), tr("Fixed shape"))
        self.shape_field.setToolTip(tr("If you know the Weibull shape, enter it, and only the scale is fitted."))
        self.shape_field.setMaximumWidth(70)
        self.shape_field.editingFinished.connect(self._fix_shape)
        self._shape_label = label(tr("Fixed shape"), wrap=False)
        self.figures = [
            (label(muted=True, wrap=False), label(bold=True, scale=1.2, wrap=False), label(muted=True, scale=0.9))
            for _ in range(_MOST_FIGURES)
        ]
        self.charts = {name: ChartView() for name in CHART_NAMES}
        self.distributions = ResultView(session, tr("There are no failures to compare distributions on."))
        self.checks, self.assumptions = label(), SummaryView(session, tr("Nothing is assumed."))
        self.tabs = named(QTabWidget(), tr("Charts and evidence"))
        self._lay_out()

    def _lay_out(self) -> None:
        top, figures = QHBoxLayout(), QGridLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self._shape_label)
        top.addWidget(self.shape_field)
        figures.setVerticalSpacing(0)
        for column, labels in enumerate(self.figures):
            figures.setColumnStretch(column, 1)
            for row, each in enumerate(labels):
                each.setWordWrap(False)
                figures.addWidget(each, row, column)
        tests = QWidget()
        inside = QVBoxLayout(tests)
        inside.addWidget(self.checks)
        inside.addWidget(self.distributions, 1)
        pages: dict[str, QWidget] = {**self.charts, phrase("Tests"): tests, phrase("Assumptions"): self.assumptions}
        for name, page in pages.items():
            self.tabs.addTab(page, tr(name))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.meaning)
        layout.addLayout(figures)
        layout.addWidget(self.tabs, 1)

    def show_profile(self, profile: Profile, title: str, is_asset: bool) -> None:
        self.profile, assumed = profile, [str(each) for each in profile.model.assumptions]
        self.title.setText(title)
        self.meaning.setText(profile.meaning)
        for column, labels in enumerate(self.figures):
            texts = profile.figures[column] if column < len(profile.figures) else ("", "", "")
            for each, text in zip(labels, texts, strict=True):
                each.setText(text)
        for index, (name, view) in enumerate(self.charts.items()):
            view.set_chart(profile.charts.get(name))
            view.show_all()
            self.tabs.setTabVisible(index, name in profile.charts)
        self.checks.setText("\n".join(profile.checks))
        self.distributions.show_table(profile.distributions, hide=("asset",))
        self.assumptions.show_result(Result("", warnings=assumed) if assumed else None)
        self.tabs.setTabText(self.tabs.count() - 1, tr("Assumptions ({count})", count=len(assumed)))
        self._shape_label.setVisible(is_asset)
        self.shape_field.setVisible(is_asset)
        self._show_shape()

    def _show_shape(self) -> None:
        if self.profile:
            entered = entered_shape(self._session.project, self.profile.model.name)
            self.shape_field.setText(to_typed(_SHAPE, entered, self._session.formats))

    def _fix_shape(self) -> None:
        if self.profile and self.shape_field.isModified():
            asset, shape = self.profile.model.name, from_typed(_SHAPE, self.shape_field.text(), self._session.formats)
            self._session.edit(
                tr("Fix the shape of {asset}", asset=asset), lambda project: fix_shape(project, asset, shape)
            )
            self._show_shape()  # also puts a refused value back
