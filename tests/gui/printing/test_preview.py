import threading
from datetime import date

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QFileDialog

from domain.core.errors import InputError
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.reports.blocks import Heading, Paragraph, Report, ReportSpec
from gui.printing.preview import PreviewDialog, preview_report

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def builds():
    return []


@pytest.fixture
def dialog(session, show, builds):
    def build(project, options, progress):
        builds.append((options, threading.current_thread()))
        return Report("Trial", [b for n in range(300) for b in (Heading(f"Part {n}", new_page=True), Paragraph("x"))])

    session.load(session.project.with_tables(Table(ASSETS, {"asset": ["Pump 1", "Pump 2", "Fan"]})))
    return show(PreviewDialog(session, ReportSpec("trial", "Trial", build)))


def ready(qtbot, dialog):
    qtbot.waitUntil(dialog.cancel_button.isHidden, timeout=60_000)


def test_dates_and_assets_reach_a_report_built_off_the_windows_thread(qtbot, dialog, builds):
    choices = dialog.choices
    qtbot.mouseClick(choices.none_button, LEFT)
    ready(qtbot, dialog)
    assert "at least one asset" in str(dialog.notice.problem) and not dialog.save_button.isEnabled()
    qtbot.keyClicks(choices.find_asset, "pump")
    qtbot.mouseClick(choices.all_button, LEFT)
    qtbot.keyClicks(choices.days[0], "2027-03-01\r")
    assert not dialog.save_button.isEnabled()
    ready(qtbot, dialog)
    options, thread = builds[-1]
    assert (options.assets, options.first_day, options.last_day) == (("Pump 1", "Pump 2"), date(2027, 3, 1), None)
    assert thread is not threading.main_thread()
    qtbot.keyClicks(choices.days[1], "soon\r")
    ready(qtbot, dialog)
    assert "To: “soon” is not a date" in str(dialog.notice.problem)


def test_other_paper_lays_out_again_without_building_again(qtbot, dialog, builds):
    qtbot.keyClick(dialog.choices.form.fields["paper"], Qt.Key.Key_Down)
    ready(qtbot, dialog)
    assert (dialog.view.pages.paper, len(builds)) == ("Letter", 1)


def test_moving_through_the_pages(qtbot, dialog):
    qtbot.keyClick(dialog.view, Qt.Key.Key_End)
    assert dialog.page_number.text() == "Page 300 of 300"
    dialog.contents.setCurrentRow(120)
    dialog.view.zoom_by(0.5)
    assert dialog.page_number.value() == 121


def test_saving_can_be_cancelled_and_done_again(qtbot, dialog, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "plan"), ""))
    monkeypatch.setattr("gui.printing.output._SLICE_S", 0)
    qtbot.mouseClick(dialog.save_button, LEFT)
    qtbot.wait(1)
    qtbot.mouseClick(dialog.cancel_button, LEFT)
    assert not list(tmp_path.iterdir())
    qtbot.mouseClick(dialog.save_button, LEFT)
    ready(qtbot, dialog)
    assert len(PdfReader(tmp_path / "plan.pdf").pages) == 300


def test_the_printer_gets_the_chosen_pages(qtbot, dialog, tmp_path, monkeypatch):
    def choose(print_dialog):
        print_dialog.printer().setOutputFileName(str(tmp_path / "job.pdf"))
        print_dialog.printer().setFromTo(4, 5)
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    qtbot.mouseClick(dialog.print_button, LEFT)
    ready(qtbot, dialog)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "job.pdf").pages]
    assert len(pages) == 2 and "Page 4 of 300" in pages[0]


def test_a_report_that_cannot_be_built_says_why(session, show):
    def build(*_):
        raise InputError("Enter a tree first.")

    dialog = show(PreviewDialog(session, ReportSpec("trial", "Trial", build)))
    assert (str(dialog.notice.problem), dialog.print_button.isEnabled()) == ("Enter a tree first.", False)


def test_closing_it_mid_build_leaves_no_job(session, settle):
    preview_report(session, "reliability").reject()
    settle()
    assert session.messages == []
