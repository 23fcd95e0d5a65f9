"""Rules that assign logbook rows to a component or to a failure mode of the FMEA."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from domain.core.columns import Column
from domain.core.project import Project, Source
from domain.core.table import Cells, Table, TableSpec
from domain.core.values import plain_text
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.text.folding import fold, phrase_of, words_of

RULES = TableSpec(
    "rules",
    "Assignment rules",
    (
        Column(
            "words",
            "Words or value",
            width=30,
            help="Commas separate alternatives. Words side by side must all be there. "
            "hydr* takes any ending, and -seal leaves out rows with that word.",
        ),
        Column("component", "Component", width=16),
        Column("mode_id", "Failure mode", refers_to="fmea", help="The id of an FMEA row."),
        Column("column", "Look in", width=10, help="A column of the logbook. Description if empty."),
        Column(
            "match",
            "Match",
            choices=("words", "value", "each"),
            choice_labels=("Has the words", "Is the value", "Each value is a component"),
            width=10,
            help="Has the words, if empty.",
        ),
        Column("asset", "Only for asset", refers_to="assets"),
    ),
    help="Add a rule: some words, and the component or failure mode that they point to. The first rule that fits wins.",
)

ASSIGNMENT_SOURCES: tuple[Source, ...] = (LOGBOOK, RULES, (FMEA, ("id", "asset")))

_TERM = re.compile(r"(?:(?<!\S)(-))?([^\W_]+)(\*?)")


@dataclass(frozen=True)
class Assignments:
    """A component and an FMEA id for each logbook row, or None: what was typed there, else what a rule gives."""

    components: Sequence[str | None]
    modes: Sequence[str | None]
    matched: Sequence[int]  # for each rule, the rows that fit it
    assigned: Sequence[int]  # and those of them that no typed value or earlier rule had taken


class ColumnIndex:
    """The rows of a column by value and by word."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.rows_by_text: dict[str, list[int]] = defaultdict(list)
        for row, cell in enumerate(cells):
            if cell is not None:
                self.rows_by_text[plain_text(cell)].append(row)

    @cached_property
    def rows_by_word(self) -> Mapping[str, list[int]]:
        found: dict[str, list[int]] = {}
        for text, rows in self.rows_by_text.items():
            for word in set(words_of(text)):
                found.setdefault(word, []).extend(rows)
        return found

    def with_value(self, wanted: str) -> set[int]:
        values = {phrase_of(value) for value in (wanted, *wanted.split(","))}
        return {row for text, rows in self.rows_by_text.items() if phrase_of(text) in values for row in rows}

    def with_words(self, pattern: str) -> set[int]:
        found: set[int] = set()
        barred: set[int] = set()
        for alternative in re.split("[,;]", fold(pattern)):
            terms = [(minus, self._with_word(word, bool(star))) for minus, word, star in _TERM.findall(alternative)]
            barred.update(*(rows for minus, rows in terms if minus))
            if needed := [rows for minus, rows in terms if not minus]:
                found |= set.intersection(*needed)
        return found - barred

    def _with_word(self, word: str, any_ending: bool) -> set[int]:
        if not any_ending:
            return set(self.rows_by_word.get(word, ()))
        return {row for other, rows in self.rows_by_word.items() if other.startswith(word) for row in rows}


_indexes: dict[str, ColumnIndex] = {}
_last: tuple[Table, Project, Assignments] | None = None


def column_index(logbook: Table, name: str) -> ColumnIndex:
    """Kept until the column is edited, so that counts can follow typing in a long logbook."""
    known = _indexes.get(name)
    if known is None or known.cells is not logbook.cells(name):
        known = _indexes[name] = ColumnIndex(logbook.cells(name))
    return known


def rule_column(logbook: Table, title: str | None) -> str | None:
    """The name of the logbook column that a rule looks in, or None if there is none of that title."""
    wanted = fold((title or "text").strip())
    return next((column.name for column in logbook.columns if wanted in (fold(column.name), fold(column.label))), None)


def rule_rows(project: Project, rule: Mapping[str, Any]) -> set[int]:
    """The logbook rows that fit a rule, whether or not an earlier rule takes them."""
    logbook = project[LOGBOOK]
    name = rule_column(logbook, rule.get("column"))
    if name is None:
        return set()
    index, pattern = column_index(logbook, name), rule.get("words") or ""
    if rule.get("match") == "each":
        rows = {row for found in index.rows_by_text.values() for row in found}
    else:
        rows = index.with_value(pattern) if rule.get("match") == "value" else index.with_words(pattern)
    return _of_asset(logbook, rows, rule.get("asset"))


def _of_asset(logbook: Table, rows: Iterable[int], asset: str | None) -> set[int]:
    assets = logbook["asset"]
    return {row for row in rows if asset is None or assets[row] == asset}


def assignments(project: Project) -> Assignments:
    global _last
    known = _last
    # Rules may look in the user's own columns, which no Source can name.
    if known is None or known[0] is not project[LOGBOOK] or project.differs(known[1], ASSIGNMENT_SOURCES):
        known = _last = (project[LOGBOOK], project, _assign(project))
    return known[2]


def _assign(project: Project) -> Assignments:
    logbook, fmea = project[LOGBOOK], project[FMEA]
    components, modes = list(logbook["component"]), list(logbook["mode_id"])
    matched, assigned = [], []
    for rule in project[RULES].rows():
        rows, taken = rule_rows(project, rule), set()
        name = rule_column(logbook, rule["column"])
        if rule["match"] == "each" and name:
            taken = {row for row in rows if components[row] is None}
            for row in taken:
                components[row] = plain_text(logbook.cells(name)[row]).strip()
        elif rule["component"]:
            taken = _fill(components, rows, rule["component"])
        if rule["mode_id"]:
            # A mode of one asset cannot happen to another.
            mode_row = fmea.find(rule["mode_id"])
            owner = None if mode_row is None else fmea["asset"][mode_row]
            taken |= _fill(modes, _of_asset(logbook, rows, rule["asset"] or owner), rule["mode_id"])
        matched.append(len(rows))
        assigned.append(len(taken))
    return Assignments(components, modes, matched, assigned)


def _fill(cells: list[Any], rows: set[int], value: str) -> set[int]:
    empty = {row for row in rows if cells[row] is None}
    for row in empty:
        cells[row] = value
    return empty
