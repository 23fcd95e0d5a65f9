"""Keeping text from being run as a formula when a spreadsheet opens a CSV file."""

import re

# Text that already starts with apostrophes gets one more, so that escaping can always be undone.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")


def escape(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unescape(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
