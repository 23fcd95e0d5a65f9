"""Icons drawn from the Material Design font that comes with qtawesome.

Importing qtawesome itself would take a sixth of the window's start, and on Windows it installs its twelve fonts.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap, QPixmapCache

_DISABLED = QColor(128, 128, 128, 140)
_GLYPH_SHARE = 0.875  # of the icon's height


@cache
def _font() -> tuple[str, dict[str, str]]:
    """Its family, and the hexadecimal code of each name."""
    package = find_spec("qtawesome")
    assert package and package.origin
    folder = Path(package.origin).with_name("fonts")
    font, codes = (next(folder.glob(f"materialdesignicons6-*.{ending}")).read_bytes() for ending in ("ttf", "json"))
    if families := QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFontFromData(font)):
        return families[0], json.loads(codes)
    import qtawesome  # a company's Windows may refuse a font that is not installed

    return qtawesome.font("mdi6", 16).family(), json.loads(codes)


class _Glyph(QIconEngine):
    def __init__(self, family: str, character: str, colours: dict[QIcon.Mode, QColor]) -> None:
        super().__init__()
        self._family, self._character, self._colours = family, character, colours

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font = QFont(self._family)
        font.setPixelSize(max(1, round(_GLYPH_SHARE * rect.height())))
        painter.save()
        painter.setFont(font)
        painter.setPen(self._colours.get(mode, self._colours[QIcon.Mode.Normal]))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._character)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        colour = self._colours.get(mode, self._colours[QIcon.Mode.Normal])
        key, pixmap = f"glyph {self._character} {size.toTuple()} {colour.rgba()}", QPixmap()
        if not QPixmapCache.find(key, pixmap):
            pixmap = QPixmap(size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                self.paint(painter, pixmap.rect(), mode, state)
            QPixmapCache.insert(key, pixmap)
        return pixmap


def glyph_icon(name: str, colour: QColor, when_selected: QColor) -> QIcon:
    """The colours are read at each painting, so changing them in place recolours the icon."""
    family, codes = _font()
    colours = {QIcon.Mode.Normal: colour, QIcon.Mode.Selected: when_selected, QIcon.Mode.Disabled: _DISABLED}
    return QIcon(_Glyph(family, chr(int(codes[name], 16)), colours))
