from datetime import date, datetime

import pytest

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.edits import delete_rows, insert_rows, set_cells, set_setting
from domain.core.project import Project
from domain.core.settings import PLAN_START, PLANT
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.workbook import journal as journal_module
from domain.workbook.differences import combined
from domain.workbook.files import ProjectFile
from domain.workbook.journal import Journal, Leftover


def recovered(journal):
    return Leftover.at(journal.folder).recover(Progress())


def history(project):
    yield (project := set_setting(project, PLAN_START, "2027-01-01"))
    yield (project := insert_rows(project, LOGBOOK, 1, 2))
    own = [1, True, date(2025, 1, 2), datetime(2025, 1, 2)]
    yield (project := project.with_tables(project[LOGBOOK].with_own_column("Mine", own)))
    yield (project := project.with_tables(project[LOGBOOK].with_cells({(1, "cost"): Flagged("x\n\ud800", "why")})))
    yield (project := project.with_tables(project[LOGBOOK].with_own_column_renamed("Mine", "Ours").taken([3, 2, 1, 0])))
    yield (project := delete_rows(project, FMEA, range(3)))
    yield set_cells(project, FMEA, {(0, "mode"): "again"})


def test_every_kind_of_edit_is_recovered_even_if_the_file_is_gone(path):
    journal = Journal(file := ProjectFile.open(path))
    path.unlink()
    for project in history(file.project):
        journal.record(project)
        found, again = recovered(journal)
        assert (found.path, found.project, again) == (path, file.project, project)


def test_a_journal_cut_short_anywhere_gives_a_project_that_once_existed(project):
    journal, projects = Journal(None), list(history(project))
    for step in projects:
        journal.record(step)
    edits = journal.folder / "edits.jsonl"
    data, reached = edits.read_bytes(), []
    for length in range(data.index(b"\n[]\n") + 4, len(data) + 1, 3):
        edits.write_bytes(data[:length])
        reached.append(projects.index(recovered(journal)[1]))
    assert reached == sorted(reached)
    assert set(reached) >= set(range(len(projects) - 1))


@pytest.mark.parametrize(
    "edit",
    [
        lambda project: set_cells(project, LOGBOOK, {(50_000, "text"): "x"}),
        lambda project: insert_rows(project, LOGBOOK, 7),
        lambda project: delete_rows(project, LOGBOOK, [99_000]),
        lambda project: set_cells(project, LOGBOOK, {(3, "text"): "x", (99_990, "text"): "y"}),
    ],
)
def test_a_small_edit_of_a_large_table_writes_little(edit):
    project = Project().with_tables(Table(LOGBOOK, {"text": map(str, range(100_000))}))
    journal = Journal(None)
    journal.record(project)
    size = (journal.folder / "edits.jsonl").stat().st_size
    journal.record(edited := edit(project))
    assert (journal.folder / "edits.jsonl").stat().st_size - size < 1000
    assert recovered(journal)[1] == edited


def test_a_long_journal_is_compacted(project, monkeypatch):
    monkeypatch.setattr(journal_module, "_COMPACT_FROM_BYTES", 100)
    journal = Journal(None)
    for number in range(60):
        journal.record(project := set_setting(project, PLANT, f"{number:0200}"))
    assert (journal.folder / "edits.jsonl").stat().st_size < 9000
    assert recovered(journal)[1] == project


def test_edits_to_different_sheets_combine_and_others_do_not(project):
    mine = set_setting(set_cells(project, LOGBOOK, {(0, "cost"): 1}), PLANT, "Mill")
    assert combined(project, mine, delete_rows(project, FMEA, range(3))) == delete_rows(mine, FMEA, range(3))
    assert combined(project, mine, mine) == mine
    assert combined(project, mine, set_cells(project, LOGBOOK, {(1, "cost"): 2})) is None
    assert combined(project, mine, delete_rows(project, LOGBOOK, range(2))) is None
    assert combined(project, mine, set_setting(project, PLANT, "Other")) is None
