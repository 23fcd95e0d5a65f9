"""Filling pages from the top, with headings kept beside what they head."""

from dataclasses import dataclass, field

from algorithms.progress import Progress
from gui.printing.pieces import Piece, Room

_SLACK = 0.01


@dataclass
class Page:
    pieces: list[tuple[float, Piece]] = field(default_factory=list)  # each with its top
    headings: list[tuple[int, str, float]] = field(default_factory=list)  # level, text and top


class Flow:
    def __init__(self, width: float, height: float, progress: Progress) -> None:
        self.width, self.height = width, height
        self.pages = [Page()]
        self._progress = progress
        self._used = self._gap = 0.0
        self._held: list[tuple[float, Piece, tuple[int, str] | None]] = []

    @property
    def _held_height(self) -> float:
        return sum(gap + piece.height for gap, piece, _ in self._held) + self._gap

    @property
    def left(self) -> float:
        """The height that the next piece may have on this page."""
        return self.height - self._used - self._held_height

    def room(self, least: float) -> Room:
        """Turn the page if less than this is left of it."""
        if self.left < least:
            self.new_page()
        return Room(self.width, self.left, self.height)

    def new_page(self) -> None:
        self._progress.check()
        if self.pages[-1].pieces:
            self.pages.append(Page())
            self._used = 0.0

    def space(self, gap: float) -> None:
        """Gaps that meet make one, and none is left at the top of a page."""
        self._gap = max(self._gap, gap)

    def hold(self, piece: Piece, heading: tuple[int, str] | None = None) -> None:
        """Keep this on the page of the piece that follows."""
        if self._held_height + piece.height > self.height / 3:
            self.release()
        self._held.append((self._gap, piece, heading))
        self._gap = 0.0

    def add(self, piece: Piece) -> None:
        if piece.height > self.left + _SLACK:
            self.new_page()
        self._held.append((self._gap, piece, (1, piece.bookmark) if piece.bookmark else None))
        self._gap = 0.0
        self.release()

    def release(self) -> None:
        for gap, piece, heading in self._held:
            if self._used + gap + piece.height > self.height + _SLACK:
                self.new_page()
            top = self._used + gap * bool(self.pages[-1].pieces)
            self.pages[-1].pieces.append((top, piece))
            self.pages[-1].headings += [(*heading, top)] if heading else []
            self._used = top + piece.height
        self._held = []
