"""The one name of each part of an asset type, whoever spelt it and however."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from algorithms.naming.merging import merged_names
from algorithms.naming.names import Key, Name, capitalised
from algorithms.naming.parsing import Mention
from algorithms.naming.terms import Role
from domain.plant.naming.choices import NameChoice
from domain.plant.naming.reader import Reader
from domain.text.folding import fold

_SHORTEST_CODE = 3  # "PUM" stands for a pump; "P" could be anything


class TypeNames:
    """Give it the entered names, then count the rows, and only then ask what each part is called."""

    def __init__(self, asset_type: str, reader: Reader, choices: Iterable[NameChoice]) -> None:
        self._reader = reader
        self._own = reader.name(asset_type).key
        self._code = fold(asset_type) if len(asset_type) >= _SHORTEST_CODE and asset_type.isalpha() else None
        self._rows, self._roles = Counter[Key](), dict[Key, tuple[Role, ...]]()
        self._read_as = defaultdict[Key, Counter[str]](Counter)
        self._entered: dict[Key, str] = {}
        self._choices: dict[Key | str, Name | None] = {}
        self._mentioned: dict[tuple[str, tuple[str, ...]], tuple[Name, str] | None] = {}
        self._asked: dict[str, str] = {}
        for choice in choices:
            self._choose(choice)

    def _choose(self, choice: NameChoice) -> None:
        if not choice.name:
            return
        label, target = choice.component or choice.name, None
        if not choice.not_a_part:
            target = self._name(label)
            self._entered[target.key] = label
            self._note(target, 0)
        self._choices[self._name(choice.name).key] = self._choices[choice.name] = target

    def _name(self, entered: str) -> Name:
        name = self._reader.name(entered)
        return self._without_the_asset(name) or name

    def _without_the_asset(self, name: Name) -> Name | None:
        """On a conveyor, the "conveyor belt" is the belt, and the "conveyor" is no part."""
        for at, word in enumerate(name.key):
            by_code = self._code and name.roles[at] is Role.MACHINE and word.startswith(self._code)
            if (by_code or word == self._own[0]) and set(name.key[at + 1 :]) <= set(self._own):
                return name.first(at) if at and name.roles[:at] != (Role.GROUP,) else None
        return name

    def _chosen(self, name: Name) -> Name | None:
        """The sheet may be edited so that one choice leads to another, even in a ring."""
        passed = set()
        while name.key not in passed:
            passed.add(name.key)
            target = self._choices.get(name.key, self._choices.get(name.label, name))
            if target is None:
                return None
            name = target
        return name

    def _note(self, name: Name, rows: int) -> None:
        self._rows[name.key] += rows
        self._roles[name.key] = name.roles
        self._read_as[name.key][name.label] += rows

    def enter(self, entered: str, rows: int) -> Key | None:
        """A name that was typed, or that a column or a rule gave. Its first spelling is kept."""
        name = self._chosen(self._name(entered))
        if name is None:
            return None
        self._entered.setdefault(name.key, " ".join(entered.split()))
        self._note(name, rows)
        return name.key

    def read(self, mention: Mention, rows: int) -> tuple[Key, str] | None:
        """The part that a text mentions, and the name as it was read there."""
        said = (mention.in_full.label, mention.position)
        if said not in self._mentioned:
            self._mentioned[said] = self._read(mention)
        if found := self._mentioned[said]:
            self._note(found[0], rows)
        return found and (found[0].key, found[1])

    def _read(self, mention: Mention) -> tuple[Name, str] | None:
        short = self._without_the_asset(mention.name)
        if short is None:
            return None
        full = self._without_the_asset(mention.in_full) or short
        longer = [full.first(count) for count in range(len(full.key), len(short.key), -1)] + [short]
        if mention.position:
            longer = [name.at(mention.position) for name in longer] + longer
        read = next((name for name in longer if name.key in self._entered), short)
        name = self._chosen(read)
        return name and (name, self._entered.get(read.key, read.label))

    @cached_property
    def _labels(self) -> dict[Key, str]:
        """A part goes by its entered name, else by the site's commonest word for it."""
        own = {key: max(sorted(read), key=read.__getitem__) for key, read in self._read_as.items()} | self._entered
        return {key: own[under] for key, under in merged_names(self._rows, self._roles, self._entered.keys()).items()}

    def label(self, key: Key) -> str:
        return self._labels[key]

    def is_confirmed(self, spelling: str) -> bool:
        return spelling in self._choices or self._name(spelling).key in self._choices

    def called(self, spelling: str) -> str:
        """For a name from elsewhere, such as an FMEA item or a task."""
        if spelling not in self._asked:
            self._asked[spelling] = spelling if spelling in self._shown else self._called(spelling)
        return self._asked[spelling]

    @cached_property
    def _shown(self) -> set[str]:
        return set(self._labels.values()) - self._choices.keys()

    def _called(self, spelling: str) -> str:
        name = self._name(spelling)
        forms = [name, name.first(len(name.key) - 1)] if name.roles[-1] is Role.POSITION else [name]
        for form in forms:
            form = self._chosen(self._without_the_asset(form) or form) or form
            if form.key in self._rows:
                return self.label(form.key)
            # A short name may stand for the logbook's one longer name, but a longer one is never cut down.
            kinds = {key: rows for key, rows in self._rows.items() if key[: len(form.key)] == form.key}
            under = merged_names(kinds | {form.key: 0}, self._roles, set())[form.key]
            if under != form.key:
                return self.label(under)
        return capitalised(name.label)
