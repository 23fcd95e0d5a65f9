"""What Windows does in its own way, staged so that it is tried on every system."""

import errno
import os
import sys

import pytest

import main
from domain.core.errors import InputError
from domain.workbook import disk
from domain.workbook.file_names import file_name_for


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
