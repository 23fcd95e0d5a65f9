"""Everything in a project that needs the user's attention."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from algorithms.progress import Progress
from domain.catalog import CHECKS, SETTINGS, TABLES
from domain.core.columns import Flagged
from domain.core.errors import InputError, Problem
from domain.core.project import Project, setting_place
from domain.core.table import Table
from domain.text.translation import tr

MOST_PER_TABLE = 500


def find_problems(project: Project, progress: Progress) -> list[Problem]:
    """Errors first."""
    problems = [
        Problem(value.reason, setting_place(SETTINGS[key]))
        for key, value in project.settings.items()
        if isinstance(value, Flagged) and key in SETTINGS
    ]
    for table in project.tables.values():
        progress.check()
        problems += table_problems(project, table)
    for check in CHECKS:
        progress.check()
        try:
            problems += check(project)
        except InputError as error:
            problems.append(error.problem)
    return sorted(dict.fromkeys(problems), key=lambda problem: not problem.is_error)


def table_problems(project: Project, table: Table) -> list[Problem]:
    """What breaks the table's own declaration."""
    faults = _faults(project, table)
    problems = [Problem(cause, table.place(row, name)) for row, name, cause in islice(faults, MOST_PER_TABLE)]
    if more := sum(1 for _ in faults):
        problems.append(
            Problem(tr("Sheet {title} has {more:,} more cells with a problem.", title=table.spec.title, more=more))
        )
    return problems


def _faults(project: Project, table: Table) -> Iterator[tuple[int, str, str]]:
    for column in table.columns:
        name, cells = column.name, table.cells(column.name)
        yield from ((row, name, cells[row].reason) for row in cells.flagged_rows)
        if column.required and None in cells:
            yield from ((row, name, tr("a value is needed here")) for row, cell in enumerate(cells) if cell is None)
        if name == table.spec.key and len(cells.row_of) < len(cells):
            uses = Counter(cells)
            twins = (row for row, cell in enumerate(cells) if cell is not None and uses[cell] > 1)
            yield from ((row, name, tr("more than one row is called “{cells}”", cells=cells[row])) for row in twins)
        if (target := TABLES.get(column.refers_to)) and target.key:
            unknown = set(table[name]) - set(project[target][target.key]) - {None}
            for row in sorted(cells.row_of[key] for key in unknown):
                yield row, name, tr("“{cells}” is not in the sheet {title}", cells=cells[row], title=target.title)
