"""Sharing the page's width among a table's columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nlargest

import numpy as np

from domain.reports.blocks import Listing
from gui.charts.lettering import SMALLEST, longest_word, one_line, text_width

PAD = 3.5
_SIZE = 8
_LONGEST_UNBROKEN = 11.0  # in font sizes: a longer word is broken before it starves the other columns
_SHORT = 8.0  # a column of texts no longer than this, such as dates and tags, is not wrapped


@dataclass(frozen=True)
class Band:
    """The columns that share a page. A table too wide for one is printed in several, each with its first column."""

    columns: Sequence[int]
    widths: Sequence[float]
    size: int
    slack: Sequence[float]  # the width that each has beyond all its text


def is_numeric(listing: Listing, column: int) -> bool:
    return column < len(listing.numeric) and listing.numeric[column]


def _needs(listing: Listing, column: int) -> tuple[float, float, float, float]:
    """At size 1: a column's least width, that with no cell wrapped, nor its header, and that of its average cell."""
    cells = [row[column] for row in listing.rows if column < len(row)]
    longest, header = nlargest(300, set(cells), key=len), listing.headers[column]
    sample = cells[:: len(cells) // 200 + 1]
    full = max((text_width(one_line(cell), _SIZE) for cell in longest), default=0.0) / _SIZE
    word = max((longest_word(cell[:2000], _SIZE) for cell in {*longest, *sample}), default=0.0) / _SIZE
    keep_whole = full <= (2 * _LONGEST_UNBROKEN if is_numeric(listing, column) else _SHORT)
    header_word = min(longest_word(header, _SIZE, True) / _SIZE, _LONGEST_UNBROKEN)
    least = max(full if keep_whole else min(max(word, 5.0), _LONGEST_UNBROKEN), header_word, 1.0)
    average = sum(map(len, sample)) / 2 / max(len(sample), 1)
    return least, max(full, least), max(full, text_width(one_line(header), _SIZE, True) / _SIZE, least), average


def bands(listing: Listing, width: float) -> list[Band]:
    least, cells, full, average = np.array([_needs(listing, column) for column in range(len(listing.headers))]).T
    margins = 2 * PAD + 0.1
    roomy = (np.maximum(least, np.minimum(average, 16) * 0.8) * _SIZE + margins).sum() <= width
    size = _SIZE if roomy else SMALLEST
    least, cells, full = (widths * size + margins for widths in (least, cells, full))
    groups = [[0]]
    for column in range(1, len(least)):
        if least[groups[-1]].sum() + least[column] > width:
            groups.append([0])
        groups[-1].append(column)
    asked = np.array(listing.widths, float) if len(listing.widths) == len(least) else None

    def widths(columns: list[int]) -> list[float]:
        if asked is not None:
            return _share(width, least[columns], np.full(len(columns), width), asked[columns])
        if (spare := width - full[columns].sum()) >= 0:
            # Text takes most of what is spare, which keeps the figures near each other.
            weights = np.array([1.0 if is_numeric(listing, column) else 3.0 for column in columns])
            weights[0] *= 0.1 if is_numeric(listing, 0) else 1
            return list(full[columns] + spare * weights / weights.sum())
        if cells[columns].sum() <= width:
            return _share(width, cells[columns], full[columns], full[columns])
        # The square root of the text's length is the share that makes the rows about as low as they can be.
        return _share(width, least[columns], cells[columns], np.sqrt(average[columns] + 1))

    shared = [(columns, widths(columns)) for columns in groups]
    return [Band(columns, found, size, np.maximum(found - full[columns], 0).tolist()) for columns, found in shared]


def _share(width: float, least: np.ndarray, most: np.ndarray, weights: np.ndarray) -> list[float]:
    """Widths in proportion to the weights, as far as each one's limits allow."""
    weights = np.maximum(weights, 1e-3 * weights.max(initial=1e-9))
    low, high = 0.0, width / weights.min()
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if np.clip(middle * weights, least, most).sum() <= width else (low, middle)
    return np.clip(low * weights, least, most).tolist()
