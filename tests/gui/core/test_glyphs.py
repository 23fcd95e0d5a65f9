import subprocess
import sys
from pathlib import Path

from PySide6.QtGui import QColor, QIcon

from gui.core.theme import DARK, LIGHT, apply_theme, icon


def centre(picture, mode=QIcon.Mode.Normal):
    image = picture.pixmap(32, 32, mode).toImage()
    return image.pixelColor(image.width() // 2, image.height() // 2)


def test_an_icon_is_its_glyph_in_the_themes_colour(qapp):
    disc, ring = icon("circle", "good", "error"), icon("circle-outline")
    apply_theme("dark")
    assert centre(disc) == QColor(DARK.good)
    apply_theme("light")
    assert (centre(disc), centre(disc, QIcon.Mode.Selected)) == (QColor(LIGHT.good), QColor(LIGHT.error))
    assert 0 < centre(disc, QIcon.Mode.Disabled).alpha() < 255
    assert centre(ring).alpha() == 0


def test_the_window_opens_without_the_slow_libraries_or_the_solvers():
    script = """
import sys
from PySide6.QtWidgets import QApplication
from gui.window.app import make_window
app = QApplication([])
window = make_window()
window.grab()
print(*sys.modules, flush=True)
import os; os._exit(0)
"""
    root = Path(__file__).parents[3]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, input="", capture_output=True, text=True)
    loaded = set(done.stdout.split())
    assert "gui.core.glyphs" in loaded, done.stderr
    slow = {"qtawesome", "pyqtgraph", "scipy", "pandas", "numba", "highspy", "algorithms.schedule.bound.pool"}
    assert not loaded & slow
