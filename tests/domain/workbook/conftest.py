import io
import shutil
import subprocess
import zipfile
from contextlib import contextmanager

import openpyxl
import pytest

from domain.core.edits import set_cells, set_setting
from domain.core.project import Project
from domain.core.settings import CURRENCY
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.workbook.files import save_project
from domain.workbook.writer import Writer
from tests.domain.workbook.ooxml import faults


def _filled(project, spec, names, rows):
    cells = {(at, name): value for at, row in enumerate(rows) for name, value in zip(names, row, strict=True)}
    return set_cells(project, spec, cells)


@pytest.fixture
def project():
    project = set_setting(Project(), CURRENCY, "EUR")
    project = _filled(project, ASSETS, ("asset", "failure_cost"), [("00123", 100), ("NA", 200), ("P-3", 300)])
    project = _filled(
        project,
        LOGBOOK,
        ("asset", "start", "duration_h", "kind"),
        [("00123", "2025-01-02 08:30", 1.5, "failure"), ("NA", "2025-02-03", 2, "inspect")],
    )
    scores = [("Leak", 2, 3, 4), ("=P1+M2", 5, 6, 7), ("Jam", 8, 9, 10)]
    return _filled(project, FMEA, ("mode", "severity", "occurrence", "detection"), scores)


@pytest.fixture
def path(project, tmp_path):
    """The project, saved."""
    save_project(project, tmp_path / "plant.xlsx")
    return tmp_path / "plant.xlsx"


@pytest.fixture
def in_spreadsheet(path):
    """`with in_spreadsheet() as book` edits the saved file with another program."""

    @contextmanager
    def edit():
        book = openpyxl.load_workbook(path, rich_text=True)
        yield book
        book.save(path)

    return edit


@pytest.fixture
def edit_parts(path):
    """`with edit_parts() as parts` edits the saved file's XML, by the name of each part."""

    @contextmanager
    def edit():
        with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        yield parts
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, xml in parts.items():
                archive.writestr(name, xml)

    return edit


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Call it to have LibreOffice load a file and save it with this suffix. Returns the new file."""
    program = shutil.which("soffice")
    if not program:
        pytest.skip("LibreOffice (Debian's libreoffice-calc) is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")

    def convert(path, suffix):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", folder, path]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        return folder / f"{path.stem}.{suffix}"

    return convert


@pytest.fixture
def resave_in_libreoffice(libreoffice):
    return lambda path: shutil.move(libreoffice(path, "xlsx"), path)


@pytest.fixture(autouse=True)
def every_save_keeps_the_ooxml_rules(monkeypatch):
    """A save may pass on the faults of the file that it copies, and adds none."""
    read_back = Writer.read_back

    def checked(writer, package, progress):
        contents = read_back(writer, package, progress)
        if found := set(faults(package.data)):
            assert found <= set(faults(writer._builder.base.data))
        return contents

    monkeypatch.setattr(Writer, "read_back", checked)
