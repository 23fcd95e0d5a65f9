"""The marks of a service chart, and the frequencies that head its columns."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from domain.core.values import plain_text
from domain.importing.parsing.codes import is_missing
from domain.importing.parsing.intervals import is_interval, likeliest_interval
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary
from domain.text.folding import fold

LONGEST_MARK = 4
_UNMARKED = ("0", "no", "n", "false", "nein", "non", "nao", "☐", "□")
_BRACKETED = re.compile(r".*\((.+)\)", re.S)


def is_marked(cell: RawCell) -> bool:
    return cell is not None and (cell == "*" or not is_missing(cell)) and fold(plain_text(cell)) not in _UNMARKED


def are_marks(cells: Sequence[RawCell]) -> bool:
    texts = [plain_text(cell) for cell in cells if is_marked(cell)]
    marks = [
        text for text in texts if len(text) <= LONGEST_MARK and (text == "1" or not (is_number(text) or ":" in text))
    ]
    return bool(texts) and len(marks) >= 0.8 * len(texts)


def frequency_in(head: str) -> str | None:
    """The part of a column's header that is an interval, as in "Weekly" or "Frequency (Week)"."""
    bracketed = _BRACKETED.fullmatch(head)
    spellings = (head, *([bracketed[1], head.partition("(")[0]] if bracketed else ()))
    return next((text for text in spellings if is_interval(text) and fold(text) not in vocabulary().months), None)


def needs_marks(heads: Sequence[str]) -> bool:
    """Numbers, and "Year" beside "Month", are frequencies only if marks stand under them."""
    return any(is_number(head) or fold(head) in vocabulary().units for head in heads)


def frequency_run(heads: Sequence[str]) -> range:
    """The longest run of these headers that are different intervals, or rising numbers such as 50, 250 and 500."""
    runs, start = [], 0
    for usable, group in groupby(heads, lambda head: bool(frequency_in(head)) or is_number(head)):
        run = list(group)
        numbers = [read_number(head, "," if "." in head else ".") for head in run if is_number(head)]
        spans = {likeliest_interval(frequency_in(head) or "") for head in run if not is_number(head)}
        fewest = 3 if numbers or min(map(len, run)) < 3 else 2
        rising = all(0 < low < high for low, high in pairwise(numbers))
        if usable and rising and len(spans) + len(numbers) >= fewest:
            runs.append(range(start, start + len(run)))
        start += len(run)
    return max(runs, key=len, default=range(0))
