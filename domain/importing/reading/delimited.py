"""CSV, TSV, printed lists with bars, and text from the clipboard."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, repeat

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.exporting.csv_text import unescape
from domain.text.translation import tr
from domain.workbook.limits import MAX_CELLS, MAX_ROWS

SEPARATORS = ("\t", ";", "|", ",")  # on a tie, the one that is rarer inside text wins
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[;,\t]*(\r\n|\r|\n)', re.I)
_GUARDED = re.compile(r"""'[ ']*[=+\-@\t\r]|=\"""")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_GAP = re.compile(r" {2,}")
_SAMPLE_ROWS = 200


def read_delimited(text: str, name: str, separator: str, progress: Progress) -> tuple[list[list[str]], str]:
    """The rows, numbered as a spreadsheet would show them, and the separator."""
    text = text.rstrip("\x1a\0")
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = separator or declared[1], text[declared.end() :]
    lines = io.StringIO(text, newline="").readlines()
    separator = separator or _likeliest_separator(lines)
    if len(lines) > MAX_ROWS + 1 and _count_rows(text, lines, separator) > MAX_ROWS + 1:
        raise InputError(tr("{name} has more than the limit of {max_rows:,} rows", name=name, max_rows=MAX_ROWS))
    if lines and len(lines) * max(line.count(separator) for line in lines[:_SAMPLE_ROWS]) > 2 * MAX_CELLS:
        raise InputError(tr("{name} has more than the limit of {max_cells:,} cells", name=name, max_cells=MAX_CELLS))
    rows: list[list[str]] = []
    share = dict[str, str]().setdefault  # equal cells share one string, which saves most of a long file's memory
    for row in _spaced(lines) if separator == " " else _records(lines, separator):
        rows.append(list(map(share, row, row)))
        if len(rows) % 20_000 == 0:
            progress.check()
            progress.report(len(rows) / len(lines), tr("Reading the rows"))
    if len(rows) * max(map(len, rows), default=0) > MAX_CELLS:
        raise InputError(tr("{name} has more than the limit of {max_cells:,} cells", name=name, max_cells=MAX_CELLS))
    if _GUARDED.search(text):
        rows = [[_unguarded(cell) for cell in row] for row in rows]
    return rows, separator


def _count_rows(text: str, lines: Sequence[str], separator: str) -> int:
    """Quickly, before any is kept. Empty rows do not count, and a quoted cell may run over several lines."""
    if '"' in text:
        with suppress(csv.Error):
            return sum(map(any, csv.reader(lines, delimiter=separator)))
    return sum(map(bool, map(str.strip, lines, repeat(f"{separator} \r\n"))))


def _unguarded(cell: str) -> str:
    """Without the marks by which a CSV keeps a spreadsheet from turning text into a formula or a number."""
    if cell.startswith("'"):
        return unescape(cell)
    return found[1] if cell.startswith('="') and (found := _TEXT_FORMULA.fullmatch(cell)) else cell


def _records(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    """A stray quote spoils one line only, where a plain reader would let it swallow the rows below."""
    start = 0
    while start < len(lines):
        rest = (lines[number] for number in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        done = 0
        try:
            for row in reader:
                if reader.line_num - done > 1 and _swallowed_rows(row, lines[start + done], separator):
                    break
                done = reader.line_num
                yield row
            else:
                return
        except csv.Error:
            pass
        yield _lone_line(lines[start + done].rstrip("\r\n"), separator)
        start += done + 1


def _swallowed_rows(row: list[str], first_line: str, separator: str) -> bool:
    """Whether a cell of several lines is really whole rows between an opening quote and some later inch mark."""
    width = len(row) - 1
    inner = (line for cell in row for line in cell.splitlines()[1:-1])
    counts = [line.count(separator) for line in inner]
    return width >= 2 and first_line.count(separator) == width and bool(counts) and set(counts) == {width}


def _lone_line(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 or len(line) >= csv.field_size_limit():
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _spaced(lines: Sequence[str]) -> Iterator[list[str]]:
    aligned = all(_GAP.search(line.strip()) for line in lines[:_SAMPLE_ROWS] if line.strip())
    return (_GAP.split(line.strip()) if aligned else line.split() for line in lines)


def _likeliest_separator(lines: Sequence[str]) -> str:
    scores = {separator: _table_likeness(lines, separator) for separator in SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if scores[best] >= 1:
        return best
    widths = {len(row) for row in _spaced(lines[:_SAMPLE_ROWS]) if any(row)}
    if len(widths) == 1 and widths != {1}:
        return " "
    # A lone column of numbers with decimal commas has no separator at all.
    return "\t" if best == "," else best


def _table_likeness(lines: Sequence[str], separator: str) -> float:
    rows = [row for row in islice(_records(lines[: 20 * _SAMPLE_ROWS], separator), _SAMPLE_ROWS) if any(row)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    width, count = max(widths.items(), key=lambda item: (item[1], item[0]))
    # Decimal commas split the data evenly too, but not the header.
    headed = any(len(row) >= width and not any(cell[:1].isdigit() for cell in row[:2]) for row in rows)
    split_all = widths.total() == len(rows)
    return 0.5 * widths.total() / len(rows) + 0.4 * count / len(rows) + 0.6 * (headed or split_all) + min(width, 9) / 50
