"""Which item of the store a part, or a spare that a task names, comes from."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from domain.core.project import Project
from domain.life.parts import part_lives
from domain.plant.naming.reader import read_text
from domain.plant.register import asset_types, part_of
from domain.plant.stock import STOCK, StockItem
from domain.text.folding import phrase_of

_SEPARATOR = re.compile(r"[;\n]|,(?!\d)")
_COUNT_FIRST = re.compile(r"(\d{1,4})\s*(?:[x×]|pcs?|off|ea)\s+(.+)", re.IGNORECASE)
_COUNT_LAST = re.compile(r"(.+?)\s+\(?[x×]\s*(\d{1,4})\)?", re.IGNORECASE)


class Item(NamedTuple):
    asset_type: str | None  # None where all types draw on it
    component: str


def listed_spares(text: str | None) -> Iterator[tuple[str, int]]:
    """Each name with its count, from such as "2 x V-belt; seal kit x3"."""
    for piece in filter(None, map(str.strip, _SEPARATOR.split(text or ""))):
        if found := _COUNT_FIRST.fullmatch(piece):
            yield found[2], int(found[1])
        elif found := _COUNT_LAST.fullmatch(piece):
            yield found[1], int(found[2])
        else:
            yield piece, 1


class Store:
    """Rows of the stock list that are the same part make one item."""

    def __init__(self, project: Project) -> None:
        self._project, self._types = project, asset_types(project)
        self._asset_of = {phrase_of(name): asset for asset, name in self._types.items()}
        self._known = {phrase_of(key.component): key.component for key in part_lives(project)}
        self.rows: dict[Item, list[StockItem]] = defaultdict(list)
        self._called: dict[str, Item] = {}
        self._any_type: dict[str, Item] = {}
        for row in project[STOCK].records:
            if name := row.component or row.part_number:
                item = self._item_of_row(row, name)
                self.rows[item].append(row)
                self._called |= {phrase_of(text): item for text in (name, row.part_number) if text}
                if item.asset_type is None:
                    self._any_type[phrase_of(item.component)] = item
        self.needs = cache(self._needs)

    def _item_of_row(self, row: StockItem, name: str) -> Item:
        asset = self._asset_of.get(phrase_of(row.asset_type or ""))
        return Item(self._types[asset] if asset else row.asset_type, self._part(asset, name) or name)

    def _part(self, asset: str | None, name: str) -> str | None:
        """A store's description has sizes and makes around the part's name."""
        for text in filter(None, (name, read_text(name).component)):
            for spelling in (part_of(self._project, asset, text).component, text):
                if known := self._known.get(phrase_of(spelling)):
                    return known
        return None

    def of_part(self, asset: str | None, component: str) -> Item:
        own = Item(self._types.get(asset or ""), component)
        return own if own in self.rows else self._any_type.get(phrase_of(component), own)

    def _needs(self, asset: str | None, renewed: str | None, positions: int, spares: str | None) -> dict[Item, int]:
        """Of one job: the spares that it lists, and the part that it renews unless one of those is that part."""
        needs: dict[Item, int] = defaultdict(int)
        for name, count in listed_spares(spares):
            part, stocked = self._part(asset, name), self._called.get(phrase_of(name))
            typed = self.of_part(asset, part) if part else None
            needs[typed if typed in self.rows and typed else stocked or typed or Item(None, name)] += count
        if renewed and not any(item.component == renewed for item in needs):
            needs[self.of_part(asset, renewed)] += positions
        return needs
