"""Draw the window's icon as a Windows icon file: `python scripts/make_icon.py FILE.ico`."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))


def draw(path: Path) -> None:
    from gui.core.theme import icon

    path.parent.mkdir(parents=True, exist_ok=True)
    if not icon("cog", "accent").pixmap(256, 256).save(str(path), "ICO"):
        sys.exit(f"{path} could not be written.")


if __name__ == "__main__":
    application = QApplication(["Millwright"])
    draw(Path(sys.argv[1]))
