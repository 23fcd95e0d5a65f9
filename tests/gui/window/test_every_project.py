"""Every analysis, panel and report, on an empty project and on each example."""

from contextlib import suppress

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QScrollArea,
)

from algorithms.progress import Progress
from domain.catalog import ANALYSES, REPORTS
from domain.core.analysis import State, result_state
from domain.core.errors import InputError
from domain.core.project import Project
from domain.examples import EXAMPLES, load_example
from domain.problems import find_problems
from domain.reports.blocks import ReportOptions
from domain.workbook.files import open_project, save_project
from gui.printing.pdf import write_pdf
from gui.window.panels import OVERVIEW, PANELS
from tests.gui.window.touring import brief_demo, each_tab, shown_in, with_results

# The demo has data for all but these; the others need only what their paper is about.
DEMO_MAY_LACK = {"anp", "chart-design", "net", "opportunity"}
NEED_A_PAST = {"what-changed", "fmea-changes"}  # a closed month, and an issued revision


def nameless(panel):
    """The controls in view that a screen reader could not name."""
    kinds = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit)
    controls = [each for each in shown_in(panel) if isinstance(each, kinds)]
    return [
        f"{type(each).__name__} in {type(each.parent()).__name__}"
        for each in controls
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not isinstance(each, QHeaderView)
        and not (each.accessibleName() or each.parent().accessibleName())
        and not (isinstance(each, QAbstractButton) and each.text())
    ]


def tour(window, settle, specs):
    for spec in specs:
        panel, area = window.show_panel(spec), window.workspace.docks[spec].findChild(QScrollArea)
        for _ in each_tab(panel, settle):
            assert nameless(panel) == [], spec.title
            assert not area.horizontalScrollBar().isVisible(), f"{spec.title} is wider than a laptop's screen"
            assert not area.verticalScrollBar().isVisible(), f"{spec.title} is taller than a laptop's screen"


def shows_results(spec, states):
    return spec is OVERVIEW or (
        spec.subject and any(states[each.name] is State.CURRENT for each in spec.subject.analyses)
    )


@pytest.mark.parametrize("name", ["empty", *EXAMPLES])
def test_everything_works_or_says_what_it_needs(name, window, session, settle, tmp_path):
    project = Project() if name == "empty" else brief_demo() if name == "demo" else load_example(name)
    assert [str(problem) for problem in find_problems(project, Progress()) if problem.is_error] == []
    session.load(project)
    tour(window, settle, PANELS[:-1])
    assert session.project is project, "looking changed the project"

    save_project(with_results(project), tmp_path / "plant.xlsx")
    project = open_project(tmp_path / "plant.xlsx")
    states = {each.name: result_state(project, each) for each in ANALYSES.values()}
    assert State.OUT_OF_DATE not in states.values(), states
    if name == "demo":
        assert {analysis for analysis, state in states.items() if state is State.NOT_RUN} <= DEMO_MAY_LACK
    session.load(project)
    tour(window, settle, [spec for spec in PANELS if shows_results(spec, states)])

    printed = set()
    for spec in REPORTS.values():
        with suppress(InputError):
            report = spec.build(project, ReportOptions(), Progress())
            write_pdf(report, project, tmp_path / "report.pdf")
            assert report.title in PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
            printed.add(spec.name)
    assert printed >= {"empty": set(), "demo": set(REPORTS) - NEED_A_PAST}.get(name, {"study"})
