import os
import sys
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


@pytest.fixture(scope="session")
def shared():
    """The folder of public inputs and reference tools, which is no part of the project."""
    if not SHARED.is_dir():
        pytest.skip("the folder of public inputs, ../shared, is absent")
    return SHARED


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Keep tests away from the user's own preferences and recovery files."""
    folder = tmp_path_factory.mktemp("user")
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
