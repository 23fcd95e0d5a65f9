"""Printing shows what the extraction of templates may have missed."""

import gettext
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from algorithms.progress import Progress
from domain.catalog import REPORTS
from domain.core.settings import LANGUAGE
from domain.examples import load_example
from domain.reports.blocks import ReportOptions
from domain.schedule.plan.jobs import planned_jobs
from domain.text.languages import language_called
from domain.text.translation import speaking
from gui.printing.pdf import write_pdf
from tests.domain.schedule.plants import optimised, three_pumps, with_settings, workshop

TRANSLATED = ["plan", "work-pack", "year-planner", "month"]


class Marking(gettext.NullTranslations):
    """German, with a sign before each template that it lacks."""

    def __init__(self):
        super().__init__()
        self.german = language_called("de").catalogue

    def gettext(self, text):
        return self.german.gettext(text) if text in self.german._catalog or len(text) < 2 else f"§{text}"

    def ngettext(self, one, many, count):
        return self.german.ngettext(one, many, count) if (one, 0) in self.german._catalog else f"§{many}"


GERMAN = replace(language_called("de"), catalogue=Marking())


@pytest.fixture(scope="module")
def demo():
    return optimised(with_settings(load_example("demo"), periods=13, simulations=20))


def printed(name, project, path):
    with speaking(GERMAN):
        report = REPORTS[name].build(project, ReportOptions(), Progress())
    write_pdf(report, project, path)
    return [line for page in PdfReader(path).pages for line in page.extract_text().splitlines()]


def test_these_are_the_translated_reports():
    assert {name for name, spec in REPORTS.items() if spec.translated} == set(TRANSLATED)


@pytest.mark.parametrize("name", TRANSLATED)
def test_nothing_is_left_in_english(qapp, demo, tmp_path, name):
    lines = printed(name, demo, tmp_path / "out.pdf")
    assert not [line for line in lines if "§" in line]
    # A phrase that was marked but never passed through `tr` gets no sign.
    known = GERMAN.catalogue.german._catalog
    phrases = [text for text in known if isinstance(text, str) and " " in text and known[text] != text]
    assert not [text for text in phrases if any(text in line for line in lines)]
    assert any("Seite 1 von" in line for line in lines)


@pytest.mark.parametrize(
    "project",
    [
        three_pumps(max_repairs=1, max_replacements=0),
        workshop(*[{"interval_h": 730, "duration_h": 9}] * 3, hours=5, periods=8),
    ],
    ids=["limits that bind", "too much work"],
)
def test_nor_in_a_plan_at_its_limits(qapp, tmp_path, project):
    lines = printed("plan", optimised(project), tmp_path / "out.pdf")
    assert not [line for line in lines if re.search(r"§|\b(more|week|every|the|instead)\b", line)]
    assert "Grenzen" in lines


def test_the_language_changes_no_job(demo):
    with speaking(GERMAN):
        german = planned_jobs(demo.with_setting(LANGUAGE, "de"))
    assert [(job.number, job.due, job.task_id) for job in german] == [
        (job.number, job.due, job.task_id) for job in planned_jobs(demo)
    ]
    assert german[0] is not planned_jobs(demo)[0]
