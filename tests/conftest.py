import gc
import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # off screen, Qt finds no fonts there by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(__file__).resolve().parents[1] / "resources" / "fonts"))
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=set(Phase) - {Phase.shrink, Phase.explain},
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_collection_finish():
    """The modules and the tests last to the end, so no garbage collection need walk them."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder of public inputs and reference tools, which is no part of the project."""
    if not SHARED.is_dir():
        pytest.skip("the folder of public inputs, ../shared, is absent")
    return SHARED


@pytest.fixture(scope="session")
def user_folders(tmp_path_factory):
    """Apart from pytest's own folders, all of which it lists to number the next."""
    return tmp_path_factory.mktemp("users")


@pytest.fixture(autouse=True)
def user_folder(user_folders, monkeypatch):
    """Keep tests away from the user's own preferences and recovery files."""
    folder = Path(tempfile.mkdtemp(dir=user_folders))
    monkeypatch.setenv("MILLWRIGHT_HOME", str(folder))
    return folder


@pytest.fixture
def qtbot(qtbot):
    """pytest-qt holds widgets weakly, so a garbage collection could destroy one in the middle of its last painting."""
    add, kept = qtbot.addWidget, []

    def add_and_keep(widget, **options):
        kept.append(widget)
        add(widget, **options)

    qtbot.addWidget = add_and_keep
    yield qtbot
    kept.clear()
