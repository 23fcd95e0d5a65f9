"""What Windows does in its own way: staged where it can be, so that it is tried on every system."""

import errno
import os
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import main
from domain.core.errors import InputError
from domain.workbook import disk
from domain.workbook.file_names import file_name_for
from domain.workbook.limits import read_bytes

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows lets a program hold a file")
SHARE_NOTHING, SHARE_READING = 0, 1


@contextmanager
def held(path, sharing):
    import _winapi

    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.mark.parametrize(
    ("title", "name"),
    [("How sure is it?", "How sure is it"), ('P-1/2: "seal".', "P-1 2 seal"), ("aux", "_aux"), ("?", "export")],
)
def test_a_proposed_name_is_legal(title, name):
    assert file_name_for(title) == name


def test_a_devices_name_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(disk.sys, "platform", "win32")
    with pytest.raises(InputError, match="keeps that name for a device"):
        disk.write_whole(tmp_path / "NUL.pdf", b"")


def test_a_closed_pipe_is_no_fault(tmp_path, monkeypatch):
    with open(os.devnull, "w") as sink:

        class Closed:
            fileno, flush = sink.fileno, sink.flush

            def write(self, _text):
                raise OSError(errno.EINVAL, "Invalid argument")

        monkeypatch.setattr(sys, "stdout", Closed())
        assert main.main(["example", "dairy", "--out", str(tmp_path / "plant.xlsx")]) == 0


def test_a_windowed_program_needs_no_console(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main.main(["example", "dairy", "--out", str(tmp_path / "Gießerei Süd.xlsx")]) == 0
    assert main.main(["show", "nothing", str(tmp_path / "Gießerei Süd.xlsx")]) == 2


def test_a_name_that_would_hide_the_file_in_a_stream_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(disk.sys, "platform", "win32")
    with pytest.raises(InputError, match="does not allow “:”"):
        disk.write_whole(tmp_path / "plan:2027.pdf", b"")
    assert not list(tmp_path.iterdir())


def test_a_path_that_is_too_long_is_not_called_missing(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise FileNotFoundError(errno.ENOENT, "No such file or directory")

    deep = tmp_path / ("x" * (245 - len(str(tmp_path))))  # the file's own path is short enough, but not its draft's
    deep.mkdir()
    monkeypatch.setattr(disk.sys, "platform", "win32")
    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(InputError, match="too long for Windows"):
        disk.write_whole(deep / "plan.pdf", b"")
    with pytest.raises(InputError, match="too long for Windows"):
        read_bytes(deep / "Logbuch der Gießerei.csv")
    with pytest.raises(InputError, match="does not exist"):
        read_bytes(tmp_path / "log.csv")


def test_a_save_waits_while_the_last_savers_marker_is_being_deleted(tmp_path, monkeypatch):
    touch, refusals = Path.touch, [PermissionError(), PermissionError()]

    def touch_at_last(path, **options):
        if refusals:
            raise refusals.pop()
        touch(path, **options)

    monkeypatch.setattr(Path, "touch", touch_at_last)
    with disk.sole_saver(tmp_path / "plant.xlsx"):
        assert [path.name for path in tmp_path.iterdir()] == [".plant.xlsx.turn"]


@on_windows
def test_a_forbidden_sign_is_named(tmp_path):
    with pytest.raises(InputError, match="does not allow “\\?”"):
        disk.write_whole(tmp_path / "How sure is it?.xlsx", b"")
    assert not list(tmp_path.iterdir())


@on_windows
@pytest.mark.parametrize("sharing", [SHARE_READING, SHARE_NOTHING], ids=["as Excel does", "as a backup program does"])
def test_a_project_that_is_really_held_is_left_whole(tmp_path, capsys, sharing):
    project = tmp_path / "plant.xlsx"
    assert main.main(["example", "dairy", "--out", str(project)]) == 0
    before = project.read_bytes()
    with held(project, sharing):
        assert main.main(["show", "assets", str(project)]) == (0 if sharing else 2)
        assert main.main(["run", "rank", str(project), "--set", "method=rpn", "--save"]) == 2
    assert "another program" in capsys.readouterr().err
    assert (project.read_bytes(), list(tmp_path.iterdir())) == (before, [project])
    assert main.main(["run", "rank", str(project), "--set", "method=rpn", "--save"]) == 0


@on_windows
def test_an_export_over_a_file_that_is_really_held_says_so(tmp_path, capsys):
    project, export = tmp_path / "plant.xlsx", tmp_path / "assets.csv"
    main.main(["example", "dairy", "--out", str(project)])
    export.write_bytes(b"last week's")
    with held(export, SHARE_READING):
        assert main.main(["export", "assets", str(project), "--out", str(export)]) == 2
    assert "Close it there" in capsys.readouterr().err
    assert export.read_bytes() == b"last week's"
