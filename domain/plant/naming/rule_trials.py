"""Help with writing rules: how much they cover, what a rule would catch, and the words that are left."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from algorithms.naming.terms import Role
from domain.core.columns import MONEY
from domain.core.errors import Problem
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.groups import total
from domain.plant.naming.rules import RULES, Rule, column_index, rule_column, rule_rows
from domain.plant.naming.texts import log_texts
from domain.text.translation import tr


class FreeWord(Row):
    word: Cell[str] = cell("Word", width=16)
    rows: Cell[int] = cell("Rows")


class Group(Row):
    name: Cell[str] = cell("Assigned to", width=16)
    rows: Cell[int] = cell("Rows")
    duration_h: Cell[float] = cell("Duration", "h")
    cost: Cell[float] = cell("Cost", MONEY)


WORDS = TableSpec.of(FreeWord, "unassigned_words", "Commonest unassigned words")
GROUPS = TableSpec.of(Group, "assigned", "Assigned so far")
_MOST_WORDS = 200
_MOST_SHOWN = 500


@dataclass(frozen=True)
class Coverage:
    rows: int
    assigned: int
    words: Table[FreeWord]
    groups: Table[Group]


@dataclass(frozen=True)
class Trial:
    matched: int
    unassigned: int  # of those
    rows: Table[Event]  # the first of them, the unassigned ones ahead


def coverage(project: Project, column: str, assigned: Sequence[str | None], to_modes: bool) -> Coverage:
    logbook, reader = project[LOGBOOK], log_texts(project).reader
    free = {row for row, target in enumerate(assigned) if target is None}
    index = column_index(logbook, rule_column(logbook, column) or "text")
    counts = Counter(
        {
            word: len(free.intersection(rows))
            for word, rows in index.rows_by_word.items()
            if len(word) > 2 and ((role := reader.role_of(word)) <= Role.UNKNOWN or (to_modes and role is Role.PROBLEM))
        }
    )
    words = WORDS.holding(FreeWord(word=word, rows=count) for word, count in counts.most_common(_MOST_WORDS) if count)
    return Coverage(len(logbook), len(logbook) - len(free), words, _groups(logbook, assigned))


def _groups(logbook: Table[Event], assigned: Sequence[str | None]) -> Table[Group]:
    groups = defaultdict(list)
    for row, name in enumerate(assigned):
        if name is not None:
            groups[name].append(row)
    hours, costs = logbook[Event.duration_h], logbook[Event.cost]
    return GROUPS.holding(
        Group(name=name, rows=len(rows), duration_h=total(hours, rows), cost=total(costs, rows))
        for name, rows in sorted(groups.items(), key=lambda group: -len(group[1]))
    )


def try_rule(project: Project, rule: Rule, assigned: Sequence[str | None], to_modes: bool) -> Trial:
    """With nothing to look for, it shows the rows that are still unassigned."""
    if rule.words or rule.match == "each":
        rows = sorted(rule_rows(project, rule), key=lambda row: (assigned[row] is not None, row))
    else:
        rows = [row for row, target in enumerate(assigned) if target is None]
    shown = rows[:_MOST_SHOWN]
    given = {Event.mode_id if to_modes else Event.component: [assigned[row] for row in shown]}
    free = sum(assigned[row] is None for row in rows)
    return Trial(len(rows), free, project[LOGBOOK].taken(shown).with_columns(given))


def move_rule(project: Project, row: int, step: int) -> Project:
    order = list(range(len(project[RULES])))
    order.insert(row + step, order.pop(row))
    return project.with_tables(project[RULES].taken(order))


def rule_problems(project: Project) -> Iterator[Problem]:
    rules = project[RULES]
    for row, rule in enumerate(rules.records):
        each = rule.match == "each"
        if rule_column(project[LOGBOOK], rule.column) is None:
            yield Problem(tr("the logbook has no column “{name}”", name=rule.column), rules.place(row, Rule.column))
        elif not (rule.words or each):
            yield Problem(tr("the rule has nothing to look for"), rules.place(row, Rule.words), is_error=False)
        elif not (rule.component or rule.mode_id or each):
            message = tr("the rule names no component or failure mode")
            yield Problem(message, rules.place(row, Rule.component), is_error=False)
