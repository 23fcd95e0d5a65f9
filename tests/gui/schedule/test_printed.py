import re
from datetime import date

import pytest
from pypdf import PdfReader

from algorithms.progress import Progress
from algorithms.schedule.problem import REPLACE
from domain.core.errors import InputError
from domain.core.project import Project
from domain.reports.blocks import ReportOptions
from domain.schedule.plan.edits import set_action
from domain.schedule.printing.report import build_plan_report
from gui.printing.pdf import write_pdf
from tests.domain.schedule.plants import optimised, plant, three_pumps, wearing_logbook, with_settings


@pytest.fixture
def printed(qapp, tmp_path):
    def printed(project, **options):
        write_pdf(build_plan_report(project, ReportOptions(**options), Progress()), project, tmp_path / "plan.pdf")
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "plan.pdf").pages]

    return printed


def test_an_empty_project_says_what_is_missing(printed):
    assert "Import a logbook" in printed(Project())[0]


def test_a_first_plan_prints_its_guesses_break_evens_and_percentiles(printed):
    text = " ".join(printed(with_settings(wearing_logbook(), simulations=200)))
    for words in (
        "optimised for this printout",
        "An overhaul of Mill pays",
        "Inspection price is assumed for Mill",
        "90th",
        "4*",
    ):
        assert words in text
    assert "5,000*" not in text and "20,000*" not in text  # the default prices, which nothing here uses


def test_an_edited_plan_loses_its_proof_and_shows_what_it_breaks(printed):
    project = optimised(plant({"asset": "<b>Bomba ñ</b>"}, max_replacements=0))
    assert "proven optimal" in " ".join(printed(project))
    first = printed(set_action(project, (0, 3), REPLACE))[0]
    assert "out of date" in first and "is broken in Apr 2025" in first and "proven" not in first
    assert "<b>Bomba ñ</b>" in " ".join(printed(project))


def test_chosen_dates_and_assets(printed):
    project = optimised(three_pumps())
    text = " ".join(printed(project, first_day=date(2025, 3, 15), last_day=date(2025, 4, 2), assets=("P2",)))
    lists = text[text.index("Whole plan, expected") :]
    assert re.findall(r"(\w+) 2025 ", lists[lists.index("Work lists") : lists.index("Behind the plan")]) == [
        "Mar",
        "Apr",
    ]
    assert set(re.findall(r"P\d", lists[: lists.index("Behind the plan")])) == {"P2"}
    with pytest.raises(InputError, match="none of it is within"):
        printed(project, first_day=date(2030, 1, 1))


def test_a_long_gantt_repeats_its_dates_and_loses_no_asset(printed):
    project = optimised(plant(*[{"shape": 1, "inspect_cost": None}] * 48, periods=80, inspect_every=0))
    pages = [page for page in printed(project) if "Whole plan, expected" in page]
    assert len(pages) >= 4 and all("Darker: more failures" in page for page in pages)
    for year in ("2025", "2031"):
        names = [name for page in pages if re.search(rf"\b{year}\b", page) for name in re.findall(r"\bP\d+\b", page)]
        assert sorted(names) == sorted(f"P{number}" for number in range(1, 49))


def test_a_long_name_gets_the_room_that_it_needs_on_the_work_list(qapp, tmp_path):
    name = "Cooling water pump of the second finishing shop 17"
    project = optimised(plant({"asset": name}))
    write_pdf(build_plan_report(project, ReportOptions(), Progress()), project, tmp_path / "plan.pdf")
    lines = [line for page in PdfReader(tmp_path / "plan.pdf").pages for line in page.extract_text().splitlines()]
    jobs = [line for line in lines if re.match(r".*2025-\d\d-\d\d\s+Cooling", line)]
    assert jobs and all(name in " ".join(line.split()) for line in jobs)
