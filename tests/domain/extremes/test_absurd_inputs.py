"""An asset that is far past its life, and numbers such as 1e300 in a workbook or an import."""

from functools import cache

import openpyxl
import pytest

from algorithms.progress import Progress
from domain.catalog import ANALYSES, REPORTS, TABLES
from domain.core.analysis import Result
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.values import format_money
from domain.examples import load_example
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.plant.assets import ASSETS
from domain.reports.blocks import ReportOptions, ReportSpec
from domain.workbook.files import open_project, save_project
from tests.benchmarks.bench_limits import write_workbook
from tests.domain.extremes.small_plant import small_plant
from tests.domain.extremes.trials import WORKS, faults

demo = cache(lambda: load_example("demo"))


def worn_out(shape=500.0):
    assets = demo()[ASSETS]
    row = assets.find("CV-101")
    return demo().with_tables(assets.with_record(row, assets.record(row).but(shape=shape, scale_h=1e4, age_h=5e4)))


@pytest.mark.parametrize("shape", [500.0, 20.0, 8.0])
@pytest.mark.parametrize("name", ["intervals", "schedule", "forecast"])
def test_no_failures_are_counted_for_an_asset_that_is_far_past_its_life(name, shape):
    with pytest.raises(InputError, match=r"Weibull shape of CV-101.*10,000 h, CV-101 is certain to have failed"):
        ANALYSES[name].run(worn_out(shape), Progress())


def test_the_programme_weighs_parts_and_is_not_moved_by_the_whole_assets_life():
    worn, usual = (ANALYSES["programme"].run(project, Progress()) for project in (worn_out(), demo()))
    assert worn.summary["saving_per_year"] == pytest.approx(usual.summary["saving_per_year"])


def test_the_printed_study_says_that_it_is_certain_to_fail():
    study = REPORTS["study"].build(worn_out(), ReportOptions(), Progress())
    said = " ".join(str(item) for block in study.blocks for item in getattr(block, "items", ()))
    assert "For CV-101: it is so far past its life that it is certain to fail." in said
    assert "CV-101 is certain to have failed" in said
    assert faults(lambda *_: study, worn_out(), Progress()) == []


def test_an_overflow_in_a_report_names_its_input():
    def build(project, options, progress):
        return Result(format_money(project[ASSETS].records[0].shape * float("nan")))

    with pytest.raises(InputError, match=r"“Costs” cannot be worked out"):
        ReportSpec("costs", "Costs", build).build(worn_out(), ReportOptions(), Progress())


def test_a_vast_sum_is_not_written_out():
    assert format_money(1.0948e21, "EUR") == "1.09e+21 EUR"


CELLS = [("assets", "age_h"), ("assets", "failure_cost"), ("assets", "scale_h"), ("logbook", "cost")]
CELLS += [("life", "time"), ("measurements", "value")]


@pytest.mark.parametrize("number", [1e300, 1e-300])
def test_in_a_workbook_an_absurd_number_is_flagged_or_does_no_harm(tmp_path, number):
    path = tmp_path / "plant.xlsx"
    save_project(small_plant(), path)
    book = openpyxl.load_workbook(path)
    for table, name in CELLS:
        sheet, label = book[TABLES[table].title], TABLES[table].column(name).label
        header = next(cell for cell in sheet[1] if cell.value.partition(" (")[0] == label)
        sheet.cell(2, header.column, number)
    book.save(path)
    project = open_project(path)
    flagged = [(table, name) for table, name in CELLS if isinstance(project[TABLES[table]].cells(name)[0], Flagged)]
    assert flagged == (CELLS if number > 1 else [("assets", "scale_h")])
    for name in ("life", "forecast", "intervals", "schedule", "tree", "chart-design"):
        assert faults(WORKS[f"run {name}"], project, Progress()) == []


def imported(tmp_path, kind, rows, suffix):
    source = tmp_path / f"source.{suffix}"
    if suffix == "csv":
        source.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(source)
    return import_file(Project(), source, Choices(kind))


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_import_names_each_absurd_number(tmp_path, suffix):
    rows = [["Asset", "Age (h)", "Failure cost", "Weibull scale (h)"], ["A", 1e300, 1e300, 1e-300], ["B", 5, 6, 7]]
    with pytest.raises(InputError, match="plausible") as refusal:
        imported(tmp_path, "assets", rows, suffix)
    assert all(cell in str(refusal.value) for cell in ("B2", "C2", "D2"))


def test_an_import_flags_a_sum_of_plausible_cells_that_is_not(tmp_path):
    rows = [
        ["Date", "Asset", "Labour cost", "Material cost"],
        ["2024-01-15", "A", 9e14, 9e14],
        ["2024-02-15", "B", 1, 2],
    ]
    outcome = imported(tmp_path, "logbook", rows, "xlsx")
    absurd, usual = outcome.project[TABLES["logbook"]].cells("cost")
    assert ("plausible" in absurd.reason, usual) == (True, 3)


def test_a_project_opens_with_thousands_of_columns_but_not_with_more_than_excel_has(tmp_path):
    write_workbook(path := tmp_path / "wide.xlsx", 3, 3000)
    assert [column.name for column in open_project(path)[TABLES["logbook"]].own] == [f"Note {n}" for n in range(2998)]
    write_workbook(path := tmp_path / "wider.xlsx", 3, 16_405)
    with pytest.raises(InputError, match="16,405 columns, past Excel's limit of 16,384"):
        open_project(path)
