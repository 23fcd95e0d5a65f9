"""What the computer's regional settings say about numbers, dates, money and paper."""

from PySide6.QtCore import QLocale

from domain.core.edits import set_setting
from domain.core.project import Project
from domain.core.settings import CURRENCY, DATE_FORMAT, ON_LETTER, PAPER, date_format_like


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def new_project() -> Project:
    """An empty project in the region's formats. They are its settings, so it prints alike on every computer."""
    locale, project = QLocale(), Project()
    if locale.language() is QLocale.Language.C:
        return project
    regional = {
        CURRENCY: locale.currencySymbol(QLocale.CurrencySymbolFormat.CurrencyIsoCode),
        DATE_FORMAT: date_format_like(locale.dateFormat(QLocale.FormatType.ShortFormat)),
        PAPER: "Letter" if QLocale.territoryToCode(locale.territory()) in ON_LETTER else "A4",
    }
    for setting, value in regional.items():
        project = set_setting(project, setting, value)
    return project
