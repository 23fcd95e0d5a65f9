from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.catalog import ANALYSES, SCHEMA, SETTINGS, TABLES
from domain.core.analysis import State, result_state, store_result, stored_result
from domain.core.columns import Flagged, Kind
from domain.core.edits import set_cells, set_setting
from domain.core.project import Project, reads_of
from domain.core.settings import CURRENCY, DATE_FORMAT, NOTES
from domain.core.table import Table
from domain.examples import EXAMPLES, load_example
from domain.fmea.worksheet import FMEA
from domain.life.tables import FITS
from domain.plant.logbook import LOGBOOK
from domain.workbook.differences import Replay, changes
from domain.workbook.files import ProjectFile, open_project, save_project
from domain.workbook.reader import titles_for

AWKWARD = [
    *("=P1+M2", "00123", "NA", "None", "#N/A", "TRUE", "1e5", "2025-01-02", "'quoted", "<b>&amp;</b>", "]]>"),
    *(" both ends ", " ", "two\nlines", "a\r\nb", "\x00\x07\x1b", "_x000D_", "_x005F_x0041_", "_x0041\x01", "\ufffe"),
    *("泵 مضخة 🔧", '<c r="XFD9" t="e"><f>'),
]
TEXT = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=8)
MOMENTS = st.datetimes(datetime(1900, 1, 1), datetime(2200, 12, 31))
PLAIN = {
    Kind.TEXT: TEXT,
    Kind.BOOLEAN: st.booleans(),
    Kind.DATE: MOMENTS.map(datetime.date),
    Kind.DATETIME: MOMENTS | MOMENTS.map(lambda moment: moment.replace(microsecond=0)),
}
PLAIN[Kind.ANY] = st.one_of(*PLAIN.values(), st.integers(-(10**15), 10**15), st.floats(-1e300, 1e300))
FLAGGED = st.builds(Flagged, TEXT, TEXT)


def values(column):
    if column.choices:
        return st.sampled_from(column.choices)
    if not column.is_numeric:
        return PLAIN[column.kind]
    low, high = column.plausible
    low, high = max(low, -1e15), min(high, column.below or 1e15)
    if column.kind is Kind.INTEGER:
        return st.integers(int(low) + (column.above is not None), int(high) - (column.below is not None))
    return st.floats(low, high, exclude_min=column.above is not None, exclude_max=column.below is not None)


@st.composite
def tables(draw, spec):
    length = draw(st.integers(1, 3))

    def cells(strategy):
        return draw(st.lists(strategy, min_size=length, max_size=length))

    first, *others = (column for column in spec.columns if not column.compute)
    table = Table(spec, {c.name: cells(st.one_of(values(c), st.none(), FLAGGED)) for c in others})
    table = Table(spec, {**{c.name: table.cells(c.name) for c in others}, first.name: cells(values(first))})
    if spec.id_prefix:
        table = table.with_columns({spec.key: cells(TEXT)})
    for label in draw(st.lists(TEXT, max_size=2)):
        table = table.with_own_column(label, cells(PLAIN[Kind.ANY] | st.none()))
    return table


@st.composite
def projects(draw):
    specs = draw(st.lists(st.sampled_from([FMEA, LOGBOOK]) | st.sampled_from(list(TABLES.values())), max_size=3))
    project = Project().with_tables(*(draw(tables(spec)) for spec in specs))
    for setting in draw(st.lists(st.sampled_from(list(SETTINGS.values())), max_size=4)):
        project = project.with_setting(setting, draw(values(setting)))
    return project


def typed(project):
    """Equality alone takes True for 1."""
    return {
        name: [[isinstance(cell, bool) for cell in table.cells(column.name)] for column in table.columns]
        for name, table in project.tables.items()
    }


@pytest.mark.parametrize("spec", TABLES.values(), ids=TABLES)
@settings(max_examples=2)
@given(data=st.data())
def test_every_table_comes_back_equal(spec, data, tmp_path_factory):
    project, path = Project().with_tables(data.draw(tables(spec))), tmp_path_factory.mktemp("t") / "p.xlsx"
    assert save_project(project, path) == []
    assert open_project(path) == project
    assert typed(open_project(path)) == typed(project)


@settings(max_examples=15)
@given(projects(), projects())
def test_any_project_comes_back_equal_even_when_saved_over_another(tmp_path_factory, first, second):
    path = tmp_path_factory.mktemp("t") / "p.xlsx"
    file = ProjectFile(path).save(first)
    assert open_project(path) == first
    assert file.save(second).warnings == []
    assert open_project(path) == second


@settings(max_examples=20)
@given(projects(), projects())
def test_replaying_the_changes_between_two_projects_gives_the_second(first, second):
    replay = Replay(first, TABLES)
    for change in changes(first, second):
        replay.apply(change)
    assert replay.project() == second


def test_every_setting_comes_back(tmp_path):
    @settings(max_examples=3)
    @given(st.fixed_dictionaries({key: values(setting) for key, setting in SETTINGS.items()}))
    def check(chosen):
        save_project(Project(settings=chosen), tmp_path / "p.xlsx")
        assert open_project(tmp_path / "p.xlsx").settings == chosen

    check()


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_comes_back_equal(name, tmp_path):
    save_project(project := load_example(name), tmp_path / "p.xlsx")
    file = ProjectFile.open(tmp_path / "p.xlsx")
    assert (file.project, file.warnings) == (project, [])


def test_text_stays_text_for_another_reader_too(tmp_path):
    texts = [*AWKWARD, "x" * 32_767]
    save_project(project := Project().with_tables(Table(NOTES, {"note": texts})), tmp_path / "p.xlsx")
    assert open_project(tmp_path / "p.xlsx") == project
    cells = openpyxl.load_workbook(tmp_path / "p.xlsx")["Notes"]["B"][1:]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value for cell in cells[:11]] == texts[:11]


def test_a_person_can_read_it(path):
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Settings", "Assets", "Logbook", "FMEA"]
    assert [cell.value for cell in book["Settings"][2][:2]] == ["workbook.format", SCHEMA.version]
    log = book["Logbook"]
    assert [cell.value for cell in log[1][:5]] == ["Asset", "Start", "Duration (h)", "Kind", "Cost (EUR)"]
    assert [cell.value for cell in log[2][:4]] == ["00123", datetime(2025, 1, 2, 8, 30), 1.5, "failure"]
    assert log.freeze_panes == "A2"
    assert log.column_dimensions["F"].width > 40
    lists = {str(rule.sqref): rule.formula1 for rule in log.data_validations.dataValidation}
    assert lists["D2:D1048576"] == '"failure,repair,replace,inspect,other"'
    assert book["FMEA"]["M2"].value == 2 * 3 * 4


def test_calculated_figures_are_shown_rounded_and_wrapped_text_has_room(project, path):
    figures = [1 / 3, -4 / 3, 1 / 2**20, 0.25]
    fits = Table(FITS, {"asset": list("ABCD"), "shape": figures})
    save_project(project.with_tables(fits, Table(NOTES, {"note": ["short", "one\ntwo\nthree"]})), path)
    book = openpyxl.load_workbook(path)
    header, *shapes = book["Life fits"]["D"]
    assert [cell.value for cell in shapes] == figures
    rounded = "[>=100]#,##0;[>=0.01]0.000;General"
    assert [cell.number_format for cell in shapes] == [rounded, "#,##0.000", rounded, "General"]
    assert header.alignment.horizontal == shapes[0].alignment.horizontal == "right"
    assert [book["Notes"].row_dimensions[row].height for row in (2, 3)] == [None, 45]


def test_currency_and_date_format_reach_sheets_that_did_not_change(project, path):
    changed = set_setting(set_setting(project, CURRENCY, "R$"), DATE_FORMAT, "dd.mm.yyyy")
    save_project(changed, path)
    log = openpyxl.load_workbook(path)["Logbook"]
    assert log["E1"].value == "Cost (R$)"
    assert log["B2"].number_format.startswith(r"dd\.mm\.yyyy")
    assert open_project(path) == changed


def test_values_that_no_spreadsheet_holds_do_not_stop_a_save(project, tmp_path):
    odd = [float("nan"), float("inf"), "\ud800", date(1800, 1, 1), "", 10**400]
    table = Table(NOTES, {"topic": list("abcdef")}).with_own_column("Odd", odd)
    save_project(project.with_tables(table), tmp_path / "p.xlsx")
    assert open_project(tmp_path / "p.xlsx")[NOTES]["Odd"] == (None, "inf", "\ufffd", "1800-01-01", None, str(10**400))


def test_own_columns_that_look_like_ours_stay_the_users(project, path):
    log = project[LOGBOOK].with_cells({(0, "cost"): 1.0})
    for label in ("Cost ", "Cost (EUR)", "Cost (old)", " Asset"):
        log = log.with_own_column(label, [label, None])
    save_project(project.with_tables(log), path)
    assert open_project(path) == project.with_tables(log)


def test_empty_rows_keep_their_place_except_at_the_end(project, path):
    save_project(set_cells(project, LOGBOOK, {(3, "asset"): "P-3", (5, "asset"): None}), path)
    assert open_project(path)[LOGBOOK]["asset"] == ("00123", "NA", None, "P-3")


def test_the_catalogs_names_suit_excel():
    titles = [title.casefold() for spec in SCHEMA.sheets for title in titles_for(spec)]
    assert len(set(titles)) == len(titles)
    assert all(len(title) <= 31 and not set(title) & set("[]:*?/\\") and title != "history" for title in titles)
    assert len({spec.name for spec in SCHEMA.sheets}) == len(SCHEMA.sheets)


def test_a_trip_through_libreoffice_puts_no_result_out_of_date(tmp_path, resave_in_libreoffice):
    project = open_project(Path(__file__).with_name("format_1.xlsx"))
    thirds = [
        None if hours is None else hours / 3 for hours in project[LOGBOOK]["duration_h"]
    ]  # more digits than it keeps
    project = project.with_tables(project[LOGBOOK].with_columns({"duration_h": thirds}))
    everything = frozenset(reads_of([TABLES[name] for name in project.tables] + list(SETTINGS.values())))
    stored = [analysis for analysis in ANALYSES.values() if stored_result(project, analysis)]
    for analysis in stored:
        project = store_result(project, analysis, replace(stored_result(project, analysis), reads=everything))
    save_project(project, path := tmp_path / "plant.xlsx")
    resave_in_libreoffice(path)
    file = ProjectFile.open(path)
    assert file.project[LOGBOOK]["duration_h"] != project[LOGBOOK]["duration_h"]
    assert ({result_state(file.project, each) for each in stored}, file.warnings) == ({State.CURRENT}, [])


def test_a_trip_through_libreoffice_changes_nothing(tmp_path, resave_in_libreoffice):
    # LibreOffice itself rewrites a carriage return, and drops characters that XML forbids.
    texts = [text for text in AWKWARD if not set(text) & set("\r\x00\ufffe") and "_x" not in text]
    demo = load_example("demo")
    project = demo.with_tables(
        demo[NOTES].appended(Table(NOTES, {"note": texts})),
        demo[LOGBOOK].with_cells({(0, "cost"): Flagged("1.200", "ambiguous"), (1, "text"): Flagged("#N/A", "error")}),
    )
    save_project(project, path := tmp_path / "plant.xlsx")
    resave_in_libreoffice(path)
    file = ProjectFile.open(path)
    assert file.project == project
    edited = set_cells(file.project, LOGBOOK, {(2, "cost"): 12.5, (len(demo[LOGBOOK]), "start"): "2027-01-01 06:00"})
    assert file.save(edited).warnings == []
    resave_in_libreoffice(path)
    assert open_project(path) == edited
