"""Draw the manual's pictures from the demo: `.venv/bin/python -m scripts.make_pictures`, in the checkout."""

import os
import tempfile
import time
from pathlib import Path

from PIL import Image
from PySide6.QtWidgets import QApplication

from algorithms.progress import Progress
from domain.catalog import ANALYSES
from domain.core.analysis import store_result
from domain.examples import load_example
from gui.window import panels
from gui.window.app import make_window

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "pictures"
PICTURES = {
    "overview": (panels.OVERVIEW, "light"),
    "reliability": (panels.PARTS, "light"),
    "schedule": (panels.SCHEDULE, "light"),
    "ranking": (panels.RANKING, "dark"),
    "system-model": (panels.SYSTEM, "light"),
}


def draw() -> None:
    project = load_example("demo")
    for analysis in ANALYSES.values():
        if not any(setting.required for setting in analysis.settings):
            project = store_result(project, analysis, analysis.run(project, Progress()))
    app, window = QApplication([]), make_window()
    window.session.load(project)
    window.resize(1366, 768)
    window.show()
    FOLDER.mkdir(exist_ok=True)
    for name, (panel, theme) in PICTURES.items():
        window.set_theme(theme)
        window.show_panel(panel)
        busy_at = time.monotonic()
        while time.monotonic() - busy_at < 1:
            app.processEvents()
            busy_at = busy_at if window.session.jobs.idle else time.monotonic()
        path = FOLDER / f"{name}.png"
        window.grab().save(str(path))
        # A palette makes the file a third of the size.
        Image.open(path).convert("RGB").quantize(256, dither=Image.Dither.NONE).save(path, optimize=True)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(MILLWRIGHT_HOME=home, QT_QPA_PLATFORM="offscreen")
        draw()
