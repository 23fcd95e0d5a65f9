import importlib
import re
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


@pytest.fixture
def script(monkeypatch, pytestconfig):
    monkeypatch.syspath_prepend(pytestconfig.rootpath / "scripts")
    return importlib.import_module


def test_the_demos_logbook_is_what_its_script_draws(script):
    maker = script("make_demo_logbook")
    stored = [{name: text for name, text in row.items() if text} for row in maker.read(maker.DEMO / "logbook.csv")]
    assert stored == [{name: text for name, text in row.items() if text} for row in maker.draw_logbook()]


def test_every_requirement_is_pinned_plainly_and_within_its_range(pytestconfig):
    root = pytestconfig.rootpath
    lines = [line for line in (root / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for requirement in map(Requirement, group):
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_notices_name_every_library_that_ships(script, tmp_path):
    licences = script("licences")
    licences.gather(tmp_path)
    notices = canonicalize_name((tmp_path / "README.md").read_text(encoding="utf-8"))
    assert [package.name for package in licences.shipped() if canonicalize_name(package.name) not in notices] == []
    assert (tmp_path / "highspy" / "LICENSE.txt").is_file()


def test_without_the_right_to_install_the_exact_line_is_printed(script, monkeypatch, capsys):
    environment = script("environment")
    monkeypatch.setattr(environment.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(environment.os, "geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr(environment, "_loads", lambda library: "cursor" not in library)
    assert "libxcb-cursor0" not in environment.missing_for_qt(window=False)
    assert not environment.install_system_packages(environment.missing_for_qt(window=True))
    assert "sudo apt-get install -y --no-install-recommends libxcb-cursor0" in capsys.readouterr().err


def test_the_smoke_test_reaches_a_child_process(script, capsys):
    script("smoke_test").try_child_process()
    assert "A child process solved" in capsys.readouterr().out


def test_the_smoke_test_tells_a_whole_guide_from_a_missing_one(script, monkeypatch, tmp_path):
    script("smoke_test").try_guide()
    monkeypatch.setattr("gui.window.guide.guide_folder", lambda: tmp_path)
    with pytest.raises(SystemExit, match=r"lacks .*month"):
        script("smoke_test").try_guide()
