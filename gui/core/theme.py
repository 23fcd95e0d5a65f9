"""Light and dark looks, and icons that follow them."""

from dataclasses import asdict, dataclass, replace
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from domain.text.translation import phrase
from gui.core.glyphs import glyph_icon

THEMES = {"system": phrase("System"), "light": phrase("Light"), "dark": phrase("Dark")}


@dataclass(frozen=True)
class Colours:
    window: str
    base: str  # behind grids and plots
    shaded: str  # behind cells that cannot be edited
    text: str
    muted: str
    line: str
    accent: str
    selected: str
    good: str
    warning: str
    warning_fill: str
    error: str
    error_fill: str


LIGHT = Colours(
    window="#f3f4f6",
    base="#ffffff",
    shaded="#f4f6f8",
    text="#1b1f24",
    muted="#5b6470",
    line="#d3d8de",
    accent="#1565b0",
    selected="#d3e5f7",
    good="#1c7a3d",
    warning="#8f5a00",
    warning_fill="#fdf3d8",
    error="#b3261e",
    error_fill="#fce4e2",
)
DARK = Colours(
    window="#272b31",
    base="#1c1f24",
    shaded="#23272d",
    text="#e6e9ed",
    muted="#a0a9b4",
    line="#41474f",
    accent="#6cb2f2",
    selected="#24486b",
    good="#6fcf8e",
    warning="#f0c05a",
    warning_fill="#433818",
    error="#ff8f87",
    error_fill="#4d2523",
)

# Icons read these when they paint, so changing them in place recolours every icon.
_ICON_COLOURS = {role: QColor(colour) for role, colour in asdict(LIGHT).items()}


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def colours() -> Colours:
    """The present colours. A widget that keeps any should fetch them again on QEvent.PaletteChange."""
    return DARK if is_dark() else LIGHT


@cache
def icon(name: str, role: str = "text", selected: str = "") -> QIcon:
    """A Material Design icon, such as "printer", in one of the text colours."""
    return glyph_icon(name, _ICON_COLOURS[role], _ICON_COLOURS[selected or role])


def apply_theme(theme: str) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    look = DARK if theme == "dark" or (theme == "system" and system_is_dark) else LIGHT
    for role, colour in _ICON_COLOURS.items():
        colour.setRgba(QColor(getattr(look, role)).rgba())
    if app.style().name() != "fusion":
        app.setStyle("Fusion")
    app.setPalette(_palette(look))
    # Fusion outlines these in a darker shade of the window's colour, which a dark theme would hide.
    for widget_class, outline in {"QCheckBox": look.muted, "QRadioButton": look.muted, "QLineEdit": "#727b87"}.items():
        app.setPalette(_palette(replace(look, window=outline) if look is DARK else look), widget_class)  # type: ignore[arg-type]
    app.setPalette(_tab_palette(look), "QTabBar")  # type: ignore[arg-type]


def _tab_palette(look: Colours) -> QPalette:
    """In the dark, Fusion's tab in front would look much like the others."""
    return _palette(replace(look, window="#3d434c") if look is DARK else look)


def _palette(look: Colours) -> QPalette:
    palette, role = QPalette(QColor(look.window), QColor(look.window)), QPalette.ColorRole
    for colour, roles in (
        (look.base, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (look.shaded, (role.AlternateBase,)),
        (look.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (look.muted, (role.PlaceholderText,)),
        (look.accent, (role.Highlight, role.Link, role.LinkVisited, role.Accent)),
        (look.line, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#868d96"))
    return palette
