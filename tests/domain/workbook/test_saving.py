"""Whatever goes wrong during a save, the file is the old one or the whole new one."""

import os
import subprocess
import sys

import pytest

from algorithms.progress import Cancelled, Progress
from domain.core.edits import set_cells, set_setting
from domain.core.settings import PLANT
from domain.plant.logbook import LOGBOOK
from domain.workbook.disk import CannotWrite, FileLocked
from domain.workbook.files import FileChanged, NewerFormat, ProjectFile, open_project, save_project
from domain.workbook.xlsx import cells

needs_links = pytest.mark.skipif(sys.platform == "win32", reason="links need an administrator on Windows")

LARGE_SAVE = """
import sys
from algorithms.progress import Progress
from domain.core.table import Table
from domain.core.settings import NOTES
from domain.workbook.files import ProjectFile
file = ProjectFile.open(sys.argv[1])
project = file.project.with_tables(Table(NOTES, {"note": [str(n**7) for n in range(6000)]}))
"""


def names(path):
    return sorted(file.name for file in path.parent.iterdir())


@pytest.fixture
def edited(project):
    return set_cells(project, LOGBOOK, {(0, "cost"): 12})


def test_the_previous_version_is_kept(project, edited, path):
    save_project(edited, path)
    assert names(path) == ["plant.backup.xlsx", "plant.xlsx"]
    assert (open_project(path), open_project(path.with_name("plant.backup.xlsx"))) == (edited, project)


@pytest.mark.parametrize(
    "stall",
    [
        "progress = Progress(lambda u: u.message == 'Writing Notes' and u.fraction > 0.3 and wait())",
        "progress = Progress(lambda u: u.message == 'Reading Notes' and wait())",
        "import os; progress, rename = None, os.replace\n"
        "os.replace = lambda draft, target: rename(draft, target) if 'backup' in target.name else wait()",
    ],
    ids=["writing", "reading back", "before the rename"],
)
def test_killing_the_process_during_a_save(edited, path, stall, pytestconfig, monkeypatch):
    before = path.read_bytes()
    script = f"{LARGE_SAVE}\ndef wait(): print('now', flush=True); input()\n{stall}\nfile.save(project, progress)"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], cwd=pytestconfig.rootpath, **pipes) as child:
        assert child.stdout.readline().strip() == b"now"
        child.kill()
    assert path.read_bytes() == before
    assert any(name.endswith(".saving") for name in names(path))
    monkeypatch.setattr("domain.workbook.disk._ABANDONED_AFTER_S", 0)
    monkeypatch.setattr("domain.workbook.disk._LONGEST_TURN_S", 0)
    save_project(edited, path)
    assert names(path) == ["plant.backup.xlsx", "plant.xlsx"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on file size to stage a full disk with")
def test_a_write_that_fails_part_way(path, pytestconfig):
    before = path.read_bytes()
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))"
    command = [sys.executable, "-B", "-c", f"{LARGE_SAVE}\n{limit}\nfile.save(project)", path]
    child = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True)
    assert child.stderr.splitlines()[-1].endswith(f"CannotWrite: {path} was not saved: the disk is full")
    assert (path.read_bytes(), names(path)) == (before, ["plant.xlsx"])


def test_a_copy_that_reads_back_wrong_never_replaces_the_file(edited, path, monkeypatch):
    before, honest = path.read_bytes(), cells.text_xml
    monkeypatch.setattr(cells, "text_xml", lambda text: honest(text.replace("00123", "123")))
    with pytest.raises(CannotWrite, match=r"did not check out.*read back as “123”"):
        save_project(edited, path)
    assert (path.read_bytes(), names(path)) == (before, ["plant.xlsx"])


@pytest.mark.parametrize("step", ["Writing Logbook", "Reading Logbook"])
def test_cancel(edited, path, step):
    before = path.read_bytes()
    progress = Progress(lambda update: update.message == step and progress.cancel())
    with pytest.raises(Cancelled):
        save_project(edited, path, progress)
    assert (path.read_bytes(), names(path)) == (before, ["plant.xlsx"])


@pytest.mark.parametrize("marker", ["~$plant.xlsx", ".~lock.plant.xlsx#"])
def test_a_file_that_is_open_in_a_spreadsheet(project, edited, path, marker):
    path.with_name(marker).write_text("planner")
    file = ProjectFile.open(path)
    with pytest.raises(FileLocked, match="open in Excel or LibreOffice"):
        file.save(edited)
    assert open_project(path) == project
    file.save(edited, despite=[FileLocked])
    assert open_project(path) == edited


def test_a_rename_refused_as_windows_refuses_it(project, edited, path, monkeypatch):
    rename = os.replace

    def refuse(source, target):
        if target == path:
            raise PermissionError(13, "Access is denied")
        rename(source, target)

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(FileLocked, match="another program has it open"):
        save_project(edited, path)
    assert open_project(path) == project


def test_a_rename_refused_for_a_moment_is_tried_again(edited, path, monkeypatch):
    rename, refusals = os.replace, [PermissionError(13, "Access is denied")] * 2

    def scanned(source, target):
        if refusals:
            raise refusals.pop()
        rename(source, target)

    monkeypatch.setattr(os, "replace", scanned)
    save_project(edited, path)
    assert open_project(path) == edited


def test_a_file_changed_since_it_was_opened(edited, path, in_spreadsheet):
    file = ProjectFile.open(path)
    with in_spreadsheet() as book:
        book["Logbook"]["E2"] = 99
    theirs = path.read_bytes()
    with pytest.raises(FileChanged):
        file.save(edited)
    assert path.read_bytes() == theirs
    file = file.save(edited, despite=[FileChanged])
    assert file.warnings == ["The file that was replaced is kept as plant.replaced.xlsx."]
    file.save(set_setting(edited, PLANT, "Later"))
    assert path.with_name("plant.replaced.xlsx").read_bytes() == theirs


def test_a_file_changed_during_the_save(project, edited, path):
    save_project(theirs := set_setting(project, PLANT, "Theirs"), other := path.with_name("other.xlsx"))
    with pytest.raises(FileChanged):
        ProjectFile.open(path).save(edited, Progress(lambda _: path.write_bytes(other.read_bytes())))
    assert open_project(path) == theirs


def test_a_file_that_was_only_touched_or_was_deleted_is_saved(edited, path):
    file = ProjectFile.open(path)
    os.utime(path, (1e9, 1e9))
    file = file.save(edited)
    path.unlink()
    file.save(edited)
    assert open_project(path) == edited


@pytest.mark.parametrize("version", [99, "1.1 beta"])
def test_a_newer_workbook_is_never_overwritten(project, path, in_spreadsheet, version):
    older = ProjectFile.open(path)
    other = ProjectFile(path.with_name("other.xlsx")).save(project)
    with in_spreadsheet() as book:
        book["Settings"]["B2"] = version
    before, newer = path.read_bytes(), ProjectFile.open(path)
    assert newer.project == project
    assert "newer version" in newer.warnings[0]
    for file in (newer, older, other):
        with pytest.raises(NewerFormat):
            file.save(project, path=path, despite=[FileChanged, FileLocked, NewerFormat])
    assert path.read_bytes() == before
    assert ProjectFile.open(newer.save(project, path=path.with_name("copy.xlsx")).path).warnings == []


def test_places_that_cannot_be_written(project, path):
    path.chmod(0o444)
    path.with_name("folder.xlsx").mkdir()
    causes = {"plant.xlsx": "read-only", "folder.xlsx": "a folder", "gone/p.xlsx": "does not exist", "p.csv": r"\.xlsx"}
    for name, cause in causes.items():
        with pytest.raises(CannotWrite, match=cause):
            save_project(project, path.parent / name)
    with pytest.raises(CannotWrite):
        save_project(project, path.with_name("x" * 300 + ".xlsx"))


@needs_links
def test_links_and_permissions_stay(edited, path):
    path.chmod(0o640)
    (link := path.with_name("link.xlsx")).symlink_to(path)
    save_project(edited, link)
    assert (link.is_symlink(), open_project(path), path.stat().st_mode & 0o777) == (True, edited, 0o640)
    assert path.with_name("link.backup.xlsx").stat().st_mode & 0o777 == 0o640


@needs_links
def test_a_file_that_is_open_by_its_real_name_is_not_saved_through_a_link(project, path):
    (link := path.with_name("link.xlsx")).symlink_to(path)
    path.with_name("~$plant.xlsx").touch()
    with pytest.raises(FileLocked):
        save_project(project, link)
