"""The window in a made-up language: every panel, tab, menu and dialog."""

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QApplication, QDialog, QHBoxLayout, QLabel, QPushButton, QTableWidget, QWidget

from domain.examples import load_example
from domain.nets.making.command import make_net
from domain.nets.making.form import Form
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import require_schedule
from domain.text.languages import Language
from domain.text.translation import speaking, tr
from gui.experts.hierarchy_dialog import HierarchyDialog
from gui.files import dialogs
from gui.fmea import outputs, reuse
from gui.month.rows_dialog import RowsDialog
from gui.schedule.dialogs.done import ask_done, ask_restart
from gui.schedule.dialogs.opportunity import OpportunityDialog
from gui.schedule.dialogs.prices import ask_prices
from gui.window import panels
from gui.window.main_window import MainWindow
from gui.window.panels import PANELS
from scripts.translations import all_templates
from tests.gui.window.long_language import Longer, clipped, in_english, menu_texts, texts_of, words_of
from tests.gui.window.touring import brief_demo, each_tab, with_results

LAPTOP = QSize(1366, 728)  # above the task bar


@pytest.fixture
def language():
    with speaking(Language(catalogue=(catalogue := Longer()))):
        yield catalogue


def each_dialog(window, log):
    session, worksheet = window.session, window.workspace.panel(panels.FMEA).worksheet
    yield window.search_commands()
    yield window.preview("work-pack")
    yield ask_prices(session, window)
    yield ask_restart(session, window)
    yield ask_done(session, window, require_schedule(session.project), planned_jobs(session.project)[:1])
    yield OpportunityDialog(session, window).open()
    yield HierarchyDialog(session, window).open()
    yield RowsDialog.of_logbook(session, window, tr("Failures"), [0, 1]).open()
    yield window.workspace.panel(panels.NETS).open_wizard()
    for ask in (reuse.apply_to_like_assets, reuse.copy_from_library, reuse.start_from_logbook):
        yield ask(worksheet)
    yield outputs.print_chosen_columns(worksheet)
    session.load(load_example("dairy"))
    yield window.start_import(log)


def open_dialogs():
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible()]


def test_nothing_is_left_out_or_clipped(language, session, show, settle, monkeypatch, tmp_path):
    monkeypatch.setattr(dialogs, "ask", lambda *_, **__: "Don't save")
    monkeypatch.setattr(QScreen, "availableSize", lambda _: LAPTOP)
    (log := tmp_path / "1.csv").write_text("ASSET,DATE,TYPE,DESCRIPTION\nP1,03/04/2025,ZQ,LEAK\nP1,?,PM,OIL\n")
    demo = with_results(make_net(brief_demo(), Form(needed=1, standby=True, crews=1), ["P-401A", "P-401B"], None)[0])
    window, texts, cut = show(MainWindow(session), 1366, 768), set(), set()

    def look_at(screen, tabs):
        for _ in each_tab(tabs, settle):
            texts.update(texts_of(screen))
            cut.update(f"{text} in {type(tabs).__name__}" for text in clipped(screen))

    look_at(window, window.start_view)
    session.load(demo)
    for spec in PANELS:
        look_at(window, window.show_panel(spec))
    texts.update(menu_texts(window))
    for _ in each_dialog(window, log):
        settle()
        (dialog,) = open_dialogs()
        look_at(dialog, dialog)
        assert dialog.size().boundedTo(LAPTOP) == dialog.size(), dialog.windowTitle()
        if not hasattr(dialog, "import_button"):
            dialog.reject()
    dialog.accept()
    (result_page,) = open_dialogs()
    look_at(result_page, result_page)

    assert window.size() == QSize(1366, 768)
    known = {text for each in all_templates() for text in ((each,) if isinstance(each, str) else each)}
    faults = {
        "Left in English": in_english(texts, words_of(demo)),
        "Not extracted": in_english(language.asked - known, words_of(demo)),
        "Clipped": cut,
    }
    assert [f"{fault}: {text}" for fault, found in faults.items() for text in sorted(found)] == []


def test_the_checks_find_what_is_wrong(language, show):
    screen, narrow, table = QWidget(), QPushButton(tr("Optimise")), QTableWidget(0, 2)
    narrow.setFixedWidth(40)
    table.setHorizontalHeaderLabels(["Trade", tr("Hours of planned work in the week")])
    row = QHBoxLayout(screen)
    for widget in (narrow, table, QLabel(f"Method: {tr('Exact')}"), QLabel("Fan pump"), QLabel(tr("Fine"))):
        row.addWidget(widget)
    show(screen)
    assert in_english(texts_of(screen), {"fan pump"}) == {"Trade", f"Method: {tr('Exact')}"}
    assert clipped(screen) == {tr("Optimise"), tr("Hours of planned work in the week")}
