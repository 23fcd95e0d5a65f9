import subprocess
import sys
import threading

import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QPushButton, QWidget

from domain.core.edits import set_cells, set_setting
from domain.core.project import Project
from domain.core.settings import NOTES, PLANT
from domain.plant.assets import ASSETS
from domain.workbook.files import ProjectFile, open_project, save_project
from domain.workbook.journal import journal_folders
from gui.core.session import Session
from gui.files import dialogs
from gui.files.controller import FileController

SAVED = set_cells(Project(), ASSETS, {(0, "asset"): "P-1"})


def note(project):
    return set_cells(project, NOTES, {(0, "note"): "mine"})


@pytest.fixture
def path(tmp_path):
    save_project(SAVED, tmp_path / "plant.xlsx")
    return tmp_path / "plant.xlsx"


@pytest.fixture
def files(session, show):
    return FileController(session, show(QWidget()))


class User:
    """Clicks the buttons listed in `clicks` as their dialogs come up, and notes what was asked."""

    def __init__(self, qtbot):
        self.qtbot, self.clicks, self.asked, self.offered = qtbot, [], [], []

    def look(self):
        dialog = QApplication.activeModalWidget()
        buttons = {button.text(): button for button in dialog.findChildren(QPushButton)} if dialog else {}
        if isinstance(dialog, QMessageBox):
            self.asked.append(dialog.text())
            self.offered = list(buttons)
            wanted = self.clicks.pop(0) if self.clicks else None
            self.qtbot.mouseClick(buttons.get(wanted, dialog.escapeButton()), Qt.MouseButton.LeftButton)
        elif dialog and self.clicks == ["Cancel the wait"]:
            self.clicks.clear()
            self.qtbot.mouseClick(buttons["Cancel"], Qt.MouseButton.LeftButton)


@pytest.fixture
def user(qtbot):
    user, timer = User(qtbot), QTimer(interval=5)
    timer.timeout.connect(user.look)
    timer.start()
    yield user
    timer.stop()
    assert user.clicks == []


def change_in_excel(path):
    book = openpyxl.load_workbook(path)
    book["Assets"]["B2"] = "Theirs"
    book.save(path)
    return set_cells(SAVED, ASSETS, {(0, "description"): "Theirs"})


def test_example_save_new_and_open(files, session, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs.QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mill v1.2"), ""))
    monkeypatch.setattr(dialogs.QFileDialog, "getOpenFileName", lambda *_: (str(files.recent()[0]), ""))
    assert files.open_example("demo")
    demo = session.project
    assert files.save()
    assert files.recent() == [session.path] == [tmp_path / "mill v1.2.xlsx"]
    assert files.new()
    assert (session.project, session.path) == (Project(), None)
    assert files.open()
    assert (session.project, session.document.modified) == (demo, False)


@pytest.mark.parametrize(
    ("click", "closes", "saved"), [("Save", True, True), ("Don't save", True, False), ("Cancel", False, False)]
)
def test_closing_with_unsaved_edits(files, session, settle, user, path, click, closes, saved):
    files.open(path)
    session.edit("Note", note)
    user.clicks = [click]
    assert files.confirm_close() == closes
    settle()
    assert open_project(path) == (note(SAVED) if saved else SAVED)
    assert bool(journal_folders()) != closes


def test_a_file_that_cannot_be_opened_leaves_the_project(files, session, user, path, qtbot):
    files.open(path)
    (bad := path.with_name("bad.xlsx")).write_bytes(path.read_bytes()[:500])
    assert not files.open(bad)
    assert "bad.xlsx is damaged" in session.messages[-1]
    openpyxl.Workbook().save(bad)
    user.clicks = ["Import it"]
    with qtbot.waitSignal(files.import_requested) as signal:
        assert not files.open(bad)
    assert (signal.args, session.project, session.path) == ([bad], SAVED, path)


def test_a_slow_save_runs_off_the_windows_thread_and_can_be_cancelled(files, session, user, path, monkeypatch):
    def slow(_file, _project, progress, *_):
        assert threading.current_thread() is not threading.main_thread()
        while True:
            progress.report(0.5, "Writing")
            progress.check()
            threading.Event().wait(0.01)

    files.open(path)
    session.edit("Note", note)
    monkeypatch.setattr(ProjectFile, "save", slow)
    user.clicks = ["Cancel the wait"]
    assert not files.save()
    assert session.document.modified
    assert "cancelled" in session.messages[-1]


def test_a_locked_file(files, session, user, path):
    files.open(path)
    session.edit("Note", note)
    path.with_name("~$plant.xlsx").touch()
    user.clicks = ["Try again", "Cancel"]
    assert not files.save()
    assert (len(user.asked), open_project(path)) == (2, SAVED)
    user.clicks = ["Save anyway"]
    assert files.save()
    assert open_project(path) == note(SAVED)


def test_a_file_that_cannot_be_written_is_saved_elsewhere(files, session, user, path, monkeypatch):
    files.open(path)
    session.edit("Note", note)
    path.chmod(0o444)
    monkeypatch.setattr(dialogs, "choose_name", lambda *_: path.with_name("copy.xlsx"))
    user.clicks = ["Save under another name…"]
    assert files.save()
    assert "read-only" in user.asked[0]
    assert (session.path.name, open_project(session.path)) == ("copy.xlsx", note(SAVED))


@pytest.mark.parametrize("click", ["Combine both", "Replace the file", "Load the file", "Cancel"])
def test_saving_over_a_changed_file(files, session, user, path, click):
    files.open(path)
    files.watcher.watch(None)
    session.edit("Note", note)
    theirs = change_in_excel(path)
    user.clicks = [click]
    files.save()
    on_disk = {"Combine both": note(theirs), "Replace the file": note(SAVED)}.get(click, theirs)
    assert open_project(path) == on_disk
    assert session.project == (note(SAVED) if click == "Cancel" else on_disk)
    assert session.document.modified == (click == "Cancel")
    if click == "Load the file":
        session.undo()
        assert session.project == note(SAVED)


def test_a_change_on_disk_is_loaded_if_nothing_is_unsaved(files, session, path, qtbot):
    files.open(path)
    theirs = change_in_excel(path)
    qtbot.waitUntil(lambda: session.project == theirs, timeout=30_000)
    assert not session.document.modified
    assert "changed by another program" in session.messages[-1]


def test_a_change_on_disk_is_asked_about_once_if_edits_are_unsaved(files, session, settle, user, path):
    files.open(path)
    session.edit("Area", lambda project: set_cells(project, ASSETS, {(0, "area"): "Yard"}))
    change_in_excel(path)
    user.clicks = ["Decide when I save"]
    for _ in range(3):
        files.watcher.poll()
        settle()
    assert (len(user.asked), session.project[ASSETS]["area"]) == (1, ("Yard",))
    assert "Combine both" not in user.offered


EDIT_UNTIL_KILLED = """
import sys
from PySide6.QtWidgets import QApplication, QWidget
from domain.core.edits import set_setting
from domain.core.settings import PLANT
from gui.core.session import Session
from gui.files.controller import FileController
app, session = QApplication([]), Session()
files = FileController(session, window := QWidget())
files.open(sys.argv[1])
for number in range(20):
    session.edit("Name", lambda project: set_setting(project, PLANT, f"Mill {number}"))
while not session.jobs.idle:
    app.processEvents()
print("now", flush=True)
input()
"""


def test_edits_survive_a_kill(files, session, settle, user, path, pytestconfig):
    command = [sys.executable, "-c", EDIT_UNTIL_KILLED, path]
    with subprocess.Popen(command, cwd=pytestconfig.rootpath, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"now"
        assert (files.offer_recovery(), user.asked) == (False, [])  # that window is still open
        child.kill()
    user.clicks = ["Ask me next time", "Recover"]
    assert not files.offer_recovery()
    assert files.offer_recovery()
    edited = set_setting(SAVED, PLANT, "Mill 19")
    assert (session.project, session.path, session.document.modified) == (edited, path, True)
    assert open_project(path) == SAVED
    settle()
    assert len(journal_folders()) == 1
    assert files.save()
    assert (open_project(path), journal_folders()) == (edited, [])


def test_undoing_back_to_the_saved_state_leaves_nothing_to_recover(files, session, settle, path):
    files.open(path)
    session.edit("Note", note)
    settle()
    assert journal_folders()
    session.undo()
    settle()
    assert not journal_folders()


def test_a_project_that_was_never_saved_is_recovered_or_deleted(files, session, settle, user, qtbot):
    def crash():
        other = Session()
        controller = FileController(other, window := QWidget())
        other.edit("Note", note)
        qtbot.waitUntil(lambda: other.jobs.idle)
        controller._journal._lock.unlock()
        window.deleteLater()

    crash()
    user.clicks = ["Delete them"]
    assert (files.offer_recovery(), journal_folders()) == (False, [])
    crash()
    user.clicks = ["Recover"]
    assert files.offer_recovery()
    assert (session.project, session.path) == (note(Project()), None)


def test_the_user_is_told_once_if_the_journal_cannot_be_written(files, session, settle, user_folder):
    (user_folder / "recovery").touch()
    for name in "ab":
        assert session.edit("Name", lambda project, name=name: set_setting(project, PLANT, name))
        settle()
    assert len(session.messages) == 1
    assert "would not survive a crash" in session.messages[0]


def test_a_name_typed_without_its_ending_does_not_replace_a_file_unasked(files, path, monkeypatch):
    answers, before = [str(path.with_suffix("")), ""], path.read_bytes()
    monkeypatch.setattr(dialogs.QFileDialog, "getSaveFileName", lambda *_: (answers.pop(0), ""))
    assert files.open_example("demo") and not files.save_as()
    assert (answers, path.read_bytes()) == ([], before)


def test_a_second_window_on_an_open_project_says_so(files, path, show):
    other, told = Session(), []
    second = FileController(other, show(QWidget()))
    other.told.connect(told.append)
    assert files.open(path) and second.open(path)
    assert ["another Millwright window" in problem.message for problem in told] == [True]
    assert files.confirm_close() and second.open(path) and second.confirm_close()
    assert len(told) == 1
