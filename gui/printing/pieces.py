"""What a page is made of. All lengths are in points."""

from collections.abc import Callable
from dataclasses import dataclass

from gui.charts.canvas import Canvas


@dataclass(frozen=True)
class Piece:
    """A strip as wide as the page's text, which is never cut. `paint` draws it from (0, 0).

    Pieces are made on a worker thread, so only `paint` may touch Qt; measure text with `gui.charts.lettering`.
    """

    height: float
    paint: Callable[[Canvas], object]
    bookmark: str = ""  # its name in the preview's contents


@dataclass(frozen=True)
class Room:
    width: float
    first: float  # the height that the first piece may have, below its heading
    height: float  # and that of each later piece: a whole page
