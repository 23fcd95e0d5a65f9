"""The languages that reports come in, each with its catalogue and its ways of writing numbers and dates."""

import gettext
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from resources import ROOT

LANGUAGES = {"en": "English", "es": "Español", "pt": "Português", "fr": "Français", "de": "Deutsch"}
CATALOGUES = ROOT / "translations"


@dataclass(frozen=True, eq=False)
class Language:
    locale: str = "en"  # such as de or es_MX
    catalogue: gettext.NullTranslations = field(default_factory=gettext.NullTranslations)
    marks: Mapping[int, str] = field(default_factory=dict)  # what stands for a number's English point and comma
    date_pattern: str = ""  # such as dd.MM.yy; empty to keep the project's default


ENGLISH = Language()


@cache
def language_called(code: str, country: str = "") -> Language:
    """As it is written in that country, if it is spoken there: Mexico has a decimal point, and Spain a comma."""
    if code == "en":
        return ENGLISH
    from babel import Locale, localedata, numbers

    name = f"{code}_{country}"
    locale = Locale.parse(name if country.isalpha() and localedata.exists(name) else code)
    group = numbers.get_group_symbol(locale)
    marks = {".": numbers.get_decimal_symbol(locale), ",": "\N{NO-BREAK SPACE}" if group.isspace() else group}
    return Language(str(locale), _catalogue(code), str.maketrans(marks), locale.date_formats["short"].pattern)


def _catalogue(code: str) -> gettext.GNUTranslations:
    """Compiled in memory, so that an edited file needs no build step."""
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
