"""Rules that assign logbook rows to a component or to a failure mode of the FMEA."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Cells, Table, TableSpec
from domain.core.values import plain_text
from domain.plant.logbook import LOGBOOK, Event
from domain.text.folding import fold, phrase_of, words_of


class Rule(Row):
    words: Cell[str] = cell(
        "Words or value",
        width=30,
        help="Commas separate alternatives. Words side by side must all be there. "
        "hydr* takes any ending, and -seal leaves out rows with that word.",
    )
    component: Cell[str] = cell("Component", width=16)
    mode_id: Cell[str] = cell("Failure mode", refers_to="fmea", help="The id of an FMEA row.")
    column: Cell[str] = cell("Look in", width=10, help="A column of the logbook. Description if empty.")
    match: Cell[str] = cell(
        "Match",
        choices=("words", "value", "each"),
        choice_labels=("Has the words", "Is the value", "Each value is a component"),
        width=10,
        help="Has the words, if empty.",
    )
    asset: Cell[str] = cell("Only for asset", refers_to="assets")


RULES = TableSpec.of(
    Rule,
    "rules",
    "Assignment rules",
    help="Add a rule: some words, and the component or failure mode that they point to. The first rule that fits wins.",
)

_TERM = re.compile(r"(?:(?<!\S)(-))?([^\W_]+)(\*?)")


@dataclass(frozen=True)
class Assigned:
    values: Sequence[str | None]  # for each logbook row: what was typed there, else what a rule gives
    taken: Sequence[set[int]]  # for each rule, its rows that no typed value or earlier rule had taken


class ColumnIndex:
    """The rows of a column by value and by word."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.rows_by_text: dict[str, list[int]] = defaultdict(list)
        for row, value in enumerate(cells):
            if value is not None:
                self.rows_by_text[plain_text(value)].append(row)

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


def rule_rows(project: Project, rule: Rule) -> set[int]:
    """The logbook rows that fit a rule, whether or not an earlier rule takes them."""
    logbook = project[LOGBOOK]
    name = rule_column(logbook, rule.column)
    if name is None:
        return set()
    index, pattern, assets = column_index(logbook, name), rule.words or "", logbook[Event.asset]
    if rule.match == "each":
        rows = {row for found in index.rows_by_text.values() for row in found}
    else:
        rows = index.with_value(pattern) if rule.match == "value" else index.with_words(pattern)
    return {row for row in rows if rule.asset in (None, assets[row])}


@remembered
def ruled_components(project: Project) -> Assigned:
    logbook = project[LOGBOOK]
    components, taken = list(logbook[Event.component]), []
    for rule in project[RULES].records:
        source = rule_column(logbook, rule.column) if rule.match == "each" else None
        rows = {row for row in rule_rows(project, rule) if components[row] is None and (source or rule.component)}
        for row in rows:
            components[row] = plain_text(logbook.cells(source)[row]).strip() if source else rule.component
        taken.append(rows)
    return Assigned(components, taken)


def ruled_modes(project: Project, owners: Mapping[str | None, str | None]) -> Assigned:
    """`owners` has each mode's asset, as a mode of one asset cannot happen to another."""
    modes, taken = list(project[LOGBOOK][Event.mode_id]), []
    for rule in project[RULES].records:
        rows = rule_rows(project, rule.but(asset=rule.asset or owners.get(rule.mode_id))) if rule.mode_id else set()
        taken.append({row for row in rows if modes[row] is None})
        for row in taken[-1]:
            modes[row] = rule.mode_id
    return Assigned(modes, taken)
