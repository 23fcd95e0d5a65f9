"""What the computer's regional settings say about numbers, dates, money and paper."""

import re

from PySide6.QtCore import QLocale

from domain.core.edits import set_setting
from domain.core.project import Project
from domain.core.settings import CURRENCY, DATE_FORMAT, PAPER

_Country = QLocale.Country
_ON_LETTER = {_Country.UnitedStates, _Country.Canada, _Country.Mexico, _Country.Chile, _Country.Colombia}


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def new_project() -> Project:
    """An empty project in the region's formats. They are its settings, so it prints alike on every computer."""
    locale, project = QLocale(), Project()
    if locale.language() is QLocale.Language.C:
        return project
    regional = {
        CURRENCY: locale.currencySymbol(QLocale.CurrencySymbolFormat.CurrencyIsoCode),
        DATE_FORMAT: _date_format(locale.dateFormat(QLocale.FormatType.ShortFormat)),
        PAPER: "Letter" if locale.territory() in _ON_LETTER else "A4",
    }
    for setting, value in regional.items():
        project = set_setting(project, setting, value)
    return project


def _date_format(pattern: str) -> str:
    first = re.search("[dMy]", pattern)
    if first and first[0] == "d":
        return "dd.mm.yyyy" if "." in pattern else "dd/mm/yyyy"
    return "mm/dd/yyyy" if first and first[0] == "M" else "yyyy-mm-dd"
