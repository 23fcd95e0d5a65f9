"""Help with writing rules: how much they cover, what a rule would catch, and the words that are left."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from domain.core.columns import MONEY, Column, Kind
from domain.core.errors import Problem
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.importing.parsing.codes import tells_of_trouble
from domain.importing.vocabulary import words
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.rules import RULES, assignments, column_index, rule_column, rule_rows

WORDS = TableSpec(
    "unassigned_words",
    "Commonest unassigned words",
    (Column("word", "Word", width=16), Column("rows", "Rows", Kind.INTEGER)),
)
GROUPS = TableSpec(
    "assigned",
    "Assigned so far",
    (
        Column("name", "Assigned to", width=16),
        Column("rows", "Rows", Kind.INTEGER),
        Column("duration_h", "Duration", Kind.NUMBER, "h"),
        Column("cost", "Cost", Kind.NUMBER, MONEY),
    ),
)
_MOST_WORDS = 200
_MOST_SHOWN = 500


@dataclass(frozen=True)
class Coverage:
    rows: int
    assigned: int
    words: Table
    groups: Table


@dataclass(frozen=True)
class Trial:
    matched: int
    unassigned: int  # of those
    rows: Table  # the first of them, the unassigned ones ahead


def _targets(project: Project, to_modes: bool) -> Sequence[str | None]:
    found = assignments(project)
    return found.modes if to_modes else found.components


def coverage(project: Project, column: str, to_modes: bool) -> Coverage:
    logbook, targets = project[LOGBOOK], _targets(project, to_modes)
    free = {row for row, target in enumerate(targets) if target is None}
    index = column_index(logbook, rule_column(logbook, column) or "text")
    dull = words("common") | words("linking")
    counts = Counter(
        {
            word: len(free.intersection(rows))
            for word, rows in index.rows_by_word.items()
            if len(word) > 2
            and not word.isdecimal()
            and word not in dull
            and (to_modes or not tells_of_trouble([word]))  # a leak is no component
        }
    )
    common = [{"word": word, "rows": count} for word, count in counts.most_common(_MOST_WORDS) if count]
    return Coverage(len(logbook), len(logbook) - len(free), Table.from_rows(WORDS, common), _groups(logbook, targets))


def _groups(logbook: Table, targets: Sequence[str | None]) -> Table:
    groups: dict[str, dict[str, Any]] = {}
    for name, *amounts in zip(targets, logbook["duration_h"], logbook["cost"], strict=True):
        if name is not None:
            group = groups.setdefault(name, {"name": name, "rows": 0})
            group["rows"] += 1
            for key, amount in zip(("duration_h", "cost"), amounts, strict=True):
                if amount is not None:
                    group[key] = group.get(key, 0.0) + amount
    return Table.from_rows(GROUPS, sorted(groups.values(), key=lambda group: -group["rows"]))


def try_rule(project: Project, rule: Mapping[str, Any], to_modes: bool) -> Trial:
    """With nothing to look for, it shows the rows that are still unassigned."""
    logbook, targets, found = project[LOGBOOK], _targets(project, to_modes), assignments(project)
    if rule.get("words") or rule.get("match") == "each":
        rows = sorted(rule_rows(project, rule), key=lambda row: (targets[row] is not None, row))
    else:
        rows = [row for row, target in enumerate(targets) if target is None]
    shown = rows[:_MOST_SHOWN]
    given = {"component": [found.components[row] for row in shown], "mode_id": [found.modes[row] for row in shown]}
    return Trial(len(rows), sum(targets[row] is None for row in rows), logbook.taken(shown).with_columns(given))


def move_rule(project: Project, row: int, step: int) -> Project:
    order = list(range(len(project[RULES])))
    order.insert(row + step, order.pop(row))
    return project.with_tables(project[RULES].taken(order))


def rule_problems(project: Project) -> Iterator[Problem]:
    rules = project[RULES]
    for row, rule in enumerate(rules.rows()):
        each = rule["match"] == "each"
        if rule_column(project[LOGBOOK], rule["column"]) is None:
            yield Problem(f"the logbook has no column “{rule['column']}”", rules.place(row, "column"))
        elif not (rule["words"] or each):
            yield Problem("the rule has nothing to look for", rules.place(row, "words"), is_error=False)
        elif not (rule["component"] or rule["mode_id"] or each):
            yield Problem("the rule names no component or failure mode", rules.place(row, "component"), is_error=False)
