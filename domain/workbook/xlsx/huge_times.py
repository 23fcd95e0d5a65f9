"""Numbers too large for their cell's time format, such as an order number typed under a column of [h]:mm.

calamine gives up on the whole sheet at such a cell, so the file is read again with that cell as a plain number.
"""

import io
import re
import zipfile
from collections.abc import Callable
from typing import TypeVar

from domain.workbook.xlsx.package import Package
from domain.workbook.xlsx.scan import row_blocks

T = TypeVar("T")
_MOST_DAYS = 999_999_999  # of a timedelta
_STYLED_NUMBER = re.compile(
    rb"""(<c\b[^>]*?)\ss=["']\d+["']([^>/]*>\s*(?:<f\b[^>]*?(?:/>|>[^<]*</f>)\s*)?<v>(-?\d+\.?\d*(?:[eE][-+]?\d+)?)<)"""
)


def is_huge_time(error: BaseException) -> bool:
    """Past some size it is a panic in calamine, which is no Exception and has no class to import."""
    return isinstance(error, OverflowError) or "TimeDelta" in str(error)


def despite_huge_times(read: Callable[[bytes], T], package: Package) -> T:
    try:
        return read(package.data)
    except BaseException as error:
        if not is_huge_time(error):
            raise
    return read(_without_their_formats(package))


def _without_their_formats(package: Package) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part in package.sizes:
            with archive.open(part, "w") as stream:
                if part in package.sheets.values():
                    stream.writelines(_STYLED_NUMBER.sub(_plain_if_huge, block) for block in row_blocks(package, part))
                else:
                    stream.writelines(package.chunks(part))
    return data.getvalue()


def _plain_if_huge(cell: re.Match[bytes]) -> bytes:
    return cell[1] + cell[2] if abs(float(cell[3])) >= _MOST_DAYS else cell[0]
