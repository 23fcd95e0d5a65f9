import re
from datetime import date, timedelta

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from algorithms.progress import Progress
from domain.catalog import REPORTS
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import LANGUAGE, PLANT
from domain.plant.assets import ASSETS
from domain.plant.calendar import COUNTRY, SHUTDOWNS
from domain.programme.tasks import TASKS
from domain.reports.blocks import ReportOptions
from domain.schedule.handover.returned import read_returned_pack
from domain.schedule.handover.weeks import PACK_TRADE, PACK_WEEK
from domain.schedule.handover.year_planner import PLANNER_PAPER
from domain.schedule.plan.done import Outcome, mark_done
from domain.schedule.plan.jobs import planned_jobs
from domain.workflow import build_report
from gui.printing.pdf import write_pdf
from gui.printing.preview import preview_report
from gui.schedule.tabs.work import WorkTab
from tests.domain.schedule.plants import MONDAY, optimised, with_rows, with_settings

SOUND = {"shape": 1, "scale_h": 1e9, "failure_cost": 0, "failure_h": 0}
NOW = {"interval_h": 8760, "first_due": MONDAY, "tolerance_h": 0, "cost": 10, "trade": "Mechanical"}
GREASE = {"text": "Grease the bearings", "kind": "service", "duration_h": 0.25, "needs_stop": False}


def site(assets, tasks, **settings):
    project = with_rows(Project().with_setting(PLANT, "Works"), ASSETS, *({**SOUND, **asset} for asset in assets))
    project = with_rows(project, TASKS, *({"id": f"T{n}", **NOW, **task} for n, task in enumerate(tasks)))
    return with_settings(project, plan_start=MONDAY, simulations=0, **settings)


@pytest.fixture(scope="module")
def works():
    assets = [{"asset": f"P{n}", "area": "North"} for n in (10, 2, 3)]
    assets.append({"asset": "Mill", "area": "South", "isolation": "Lock out MCC 4"})
    stop = {"asset": "Mill", "needs_stop": True, "duration_h": 2.5}
    tasks = [
        *({"asset": asset["asset"], **GREASE} for asset in assets[:3]),
        {**stop, "text": "Change the liners", "kind": "renew", "steps": "1. Open up\n2. Torque", "spares": "8 liners"},
        {**stop, "text": "Prove it", "component": "Trip", "kind": "test", "trade": "Electrical", "statutory": True},
        {"asset": "P2", **GREASE, "text": "Drain the sump", "first_due": MONDAY + timedelta(weeks=2)},
    ]
    return optimised(site(assets, tasks))


@pytest.fixture
def printed(qapp, tmp_path):
    def read(project, name="work-pack", *options):
        write_pdf(
            build_report(project, REPORTS[name], ReportOptions(*options), Progress()), project, tmp_path / "o.pdf"
        )
        return PdfReader(tmp_path / "o.pdf")

    return read


def texts(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def test_each_trade_gets_its_own_sheet_with_all_that_a_job_needs(works, printed):
    electrical, mechanical = texts(printed(works))
    number = {job.text: job.number for job in planned_jobs(works)}
    assert all(word in electrical for word in ("Work pack: Electrical", "Prove it (Trip)", "Statutory", "SOUTH"))
    assert "liners" not in electrical and f"Same stop as job {number['Change the liners']} (Mechanical)" in electrical
    for words in ("Lock out MCC 4", "Open up", "Torque", "8 liners", "2.5 h", "Readings", "Findings", "signature"):
        assert words in mechanical
    assert f"{number['Change the liners']} Mill" in mechanical and "4 jobs, 3.25 h" in mechanical
    assert "sump" not in mechanical


def test_like_small_jobs_share_a_day_and_one_round_in_walking_order(works, printed):
    sheet = texts(printed(works))[1]
    assert sheet.count("Grease the bearings") == sheet.count("Service round") == 1 and "45 min" in sheet
    assert re.findall(r"P\d+", sheet) == ["P2", "P3", "P10"]


def test_lone_small_jobs_form_a_round_across_the_areas(printed):
    assets = [{"asset": "P1", "area": "North"}, {"asset": "P2", "area": "South"}]
    daily = [{"asset": asset["asset"], **GREASE, "interval_h": 24} for asset in assets]
    [sheet] = texts(printed(site(assets, daily, periods=2), "work-pack", MONDAY, MONDAY))
    assert "SEVERAL AREAS" in sheet and "P1 North" in sheet and "P2 South" in sheet and sheet.count("Grease") == 1


@pytest.mark.parametrize("name", ["work-pack", "year-planner"])
def test_a_sheet_says_nothing_of_the_software(works, printed, tmp_path, name):
    stale = with_rows(works, TASKS, {"id": "new", "asset": "P2", "text": "Look", "interval_h": 730})
    assert build_report(stale, REPORTS[name], ReportOptions(), Progress()).warnings
    assert not re.search("millwright|optimis|out of date|setting", " ".join(texts(printed(stale, name))), re.I)
    assert b"illwright" not in (tmp_path / "o.pdf").read_bytes().replace(b"\0", b"")


def test_other_weeks_and_trades_can_be_chosen(works, printed):
    third = MONDAY + timedelta(weeks=2)
    first_week = [job for job in planned_jobs(works) if job.period == 0]
    for pdf in (
        printed(works.with_setting(PACK_WEEK, 3)),
        printed(works, "work-pack", third),
        printed(mark_done(works, first_week, Outcome(), MONDAY)),
    ):
        [sheet] = texts(pdf)
        assert "Drain the sump" in sheet and "20 January 2025 to 26 January 2025" in sheet
    assert len(printed(works, "work-pack", MONDAY, third + timedelta(days=6)).pages) == 3
    assert "No work is due" in texts(printed(works.with_setting(PACK_WEEK, 2)))[0]
    assert len(printed(works.with_setting(PACK_TRADE, "electrical")).pages) == 1
    with pytest.raises(InputError, match="no trade “Plumber”"):
        printed(works.with_setting(PACK_TRADE, "Plumber"))
    with pytest.raises(InputError, match="The plan runs from 2025-01-06"):
        printed(works, "work-pack", date(2030, 1, 1))


def test_a_card_longer_than_a_page_loses_nothing(printed):
    steps = "\n".join(f"Step{n}end" for n in range(90))
    project = site([{"asset": "P1"}], [{"asset": "P1", **GREASE, "steps": steps, "spares": "bolt " * 2000}], periods=2)
    pages = texts(printed(project))
    assert re.findall(r"Step\d+end", " ".join(pages)) == steps.split() and " ".join(pages).count("bolt") == 2000
    assert len(pages) > 2 and all("(continued)" in page and "1 P1" in page for page in pages[1:])


def test_the_language_and_the_country_set_dates_numbers_and_paper(works, printed):
    german = printed(works.with_setting(LANGUAGE, "de"))
    assert all(
        words in texts(german)[1]
        for words in ("Arbeitsaufträge", "6. Januar 2025", "2,5 h", "KI-Modell", "Seite 2 von 2")
    )
    assert f"{date.today():%d.%m.%Y}" in texts(german)[1] and german.pages[0].mediabox[2:] == [595, 842]
    mexican = printed(works.with_setting(LANGUAGE, "es").with_setting(COUNTRY, "MX"))
    assert "2.5 h" in texts(mexican)[1] and "6 de enero de 2025" in texts(mexican)[1]
    assert mexican.pages[0].mediabox[2:] == [612, 792]


@pytest.mark.parametrize(
    ("assets", "largest", "size", "shows"),
    [
        (21, None, [842, 595], "Grease the bearings"),
        (31, "Tabloid", [1224, 792], "Grease the bearings"),
        (52, None, [842, 1191], "Grease the bearings"),
        (105, None, [842, 1191], "P104"),
        (105, "A4", [842, 595], "P0 to P2"),
    ],
)
def test_the_year_planner_folds_to_one_page(printed, assets, largest, size, shows):
    names = [{"asset": f"P{n}"} for n in range(assets)]
    project = site(names, [{**name, **GREASE} for name in names]).with_setting(PLANNER_PAPER, largest)
    pdf = printed(project, "year-planner")
    [page] = texts(pdf)
    assert pdf.pages[0].mediabox[2:] == size and shows in page and "Year planner 2025" in page
    assert f"Hours: Mechanical {round(assets / 4)}" in page


def test_the_year_planner_marks_each_job_and_shutdown_in_its_week(works):
    outage = {"name": "Summer", "first_day": date(2025, 7, 7), "last_day": date(2025, 7, 15), "area": "South"}
    [planner] = build_report(
        with_rows(works, SHUTDOWNS, outage), REPORTS["year-planner"], ReportOptions(), Progress()
    ).blocks
    rows = {row.label: row for row in planner.rows}
    assert len(planner.weeks) == 52 and list(rows["Drain the sump"].marks) == [2]
    assert rows["Change the liners"].marks[0].needs_stop and rows["Change the liners"].shutdowns == {26, 27}
    assert not rows["Drain the sump"].shutdowns and planner.hours["Hours: Mechanical"][:3] == [3.25, 0, 0.25]


def test_the_window_prints_and_exports_the_pack(works, session, show, settle, qtbot, tmp_path, monkeypatch):
    session.load(works)
    tab, dialogs = show(WorkTab(session)), []
    session.print_requested.connect(lambda name: dialogs.append(preview_report(session, name, tab)))
    settle()
    for button, words in ((tab.pack_button, "Work pack: Electrical"), (tab.planner_button, "Year planner 2025")):
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        qtbot.waitUntil(dialogs[-1].save_button.isEnabled, timeout=60_000)
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "sheet.pdf"), ""))
        qtbot.mouseClick(dialogs[-1].save_button, Qt.MouseButton.LeftButton)
        qtbot.waitUntil(dialogs[-1].save_button.isEnabled, timeout=60_000)
        assert words in texts(PdfReader(tmp_path / "sheet.pdf"))[0]
        dialogs[-1].reject()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "pack.xlsx"), ""))
    tab.export_button.menu().actions()[0].trigger()
    settle()
    assert len(read_returned_pack(tmp_path / "pack.xlsx")) == 5
