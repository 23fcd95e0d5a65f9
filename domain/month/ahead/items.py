"""Which item of the store a part, or a spare that a task names, comes from."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from domain.core.project import Project
from domain.life.parts import part_lives
from domain.plant.naming.reader import read_text
from domain.plant.register import asset_types, part_of
from domain.plant.stock import STOCK, StockItem
from domain.programme.model import Task
from domain.text.folding import phrase_of, words_of

_SEPARATOR = re.compile(r"[;\n]|,(?!\d)")
_COUNT_FIRST = re.compile(r"(\d{1,4})\s*(?:[x×]|pcs?|off|ea)\s+(.+)", re.IGNORECASE)
_COUNT_LAST = re.compile(r"(.+?)\s+\(?[x×]\s*(\d{1,4})\)?", re.IGNORECASE)
_SHORTEST_WORD = 3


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
    """A stock row that a task names is an item of its own. Other rows that are the same part make one item."""

    def __init__(self, project: Project, tasks: Iterable[Task]) -> None:
        self._project, self._types = project, asset_types(project)
        self._asset_of = {phrase_of(name): asset for asset, name in self._types.items()}
        tasks, self._part = list(tasks), cache(self._part_called)
        parts = (*(key.component for key in part_lives(project)), *(task.component for task in tasks))
        self._known = {phrase_of(part): part for part in parts if part}
        self.rows: dict[Item, list[StockItem]] = defaultdict(list)
        self._named: dict[str, Item] = {}
        self._read_stock({name for task in tasks for name, _ in listed_spares(task.spares)})
        self._any_type = {phrase_of(item.component): item for item in self.rows if item.asset_type is None}
        self._fitted: dict[tuple[str | None, str], tuple[Item, int]] = {}
        self.needs: Mapping[str, Mapping[Item, int]] = {task.id: self._needs(task) for task in tasks}

    def _read_stock(self, spares: Iterable[str]) -> None:
        """A task names a row by its whole description, or by its number at the end of a spare's name."""
        called, ending = defaultdict(list), defaultdict(list)
        for spare in spares:
            words = words_of(spare)
            called[phrase_of(spare)].append(spare)
            for at in range(len(words)):
                ending[" ".join(words[at:])].append(spare)
        for row in self._project[STOCK].records:
            if name := row.component or row.part_number:
                asset = self._asset_of.get(phrase_of(row.asset_type or ""))
                part = self._part(asset, name) or name
                by_name = called[phrase_of(name)] if phrase_of(part) != phrase_of(name) else []
                by_number = ending[phrase_of(row.part_number or "")]
                if by_name or by_number:
                    part = name if by_name or (row.part_number or "") in name else f"{name} {row.part_number}"
                item = Item(self._types[asset] if asset else row.asset_type, part)
                self._named |= dict.fromkeys(by_name + by_number, item)
                self.rows[item].append(row)

    def _part_called(self, asset: str | None, name: str) -> str | None:
        """A store's description has sizes and makes around the part's name."""
        read = read_text(name).component
        for text in filter(None, (name, read)):
            for spelling in (part_of(self._project, asset, text).component, text):
                if known := self._known.get(phrase_of(spelling)):
                    return known
        # Such as "Electric motor" for the logbook's "Motor", or "Belt" where it has one kind only.
        own = f" {phrase_of(read or name)}"
        alike = [part for words, part in self._known.items() if own.endswith(f" {words}") or words.endswith(own)]
        return alike[0] if len(alike) == 1 else None

    def of_part(self, asset: str | None, component: str) -> tuple[Item, int]:
        """What one swap of this part takes: the spares of the task that renews it, if that lists them."""
        own = Item(self._types.get(asset or ""), component)
        stocked = own if own in self.rows else self._any_type.get(phrase_of(component), own)
        return self._fitted.get((asset, component), (stocked, 1))

    def _needs(self, task: Task) -> dict[Item, int]:
        """Of one job: the spares that it lists, and the part that it renews unless one of those is that part."""
        needs, renewed = defaultdict[Item, int](int), task.component if task.kind == "renew" else None
        spares, positions = list(listed_spares(task.spares)), task.guarded.positions if task.guarded else 1
        main = self._main_spare(task.asset, renewed, [name for name, _ in spares]) if renewed else None
        for name, count in spares:
            part = renewed if name == main else self._part(task.asset, name)
            plain = self.of_part(task.asset, part)[0] if part else self._any_type.get(phrase_of(name), Item(None, name))
            item = self._named.get(name, plain)
            needs[item] += count
            if renewed and name == main:
                self._fitted[task.asset, renewed] = item, max(1, count // positions)
        if renewed and main is None:
            item, count = self.of_part(task.asset, renewed)
            needs[item] += count * positions
        return needs

    def _main_spare(self, asset: str | None, renewed: str, names: list[str]) -> str | None:
        """By the part that it names, else by a word of that part, else the only one if it names no other part."""
        words = [word for word in words_of(renewed) if len(word) >= _SHORTEST_WORD]
        same = (name for name in names if self._part(asset, name) == renewed)
        alike = (name for name in names if any(word in phrase_of(name) for word in words))
        is_alone = len(names) == 1 and (read_text(names[0]).component is None or "kit" in words_of(names[0]))
        return next(same, None) or next(alike, None) or (names[0] if is_alone else None)
