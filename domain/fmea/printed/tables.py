"""The worksheet and the risk matrix as printed tables."""

from collections.abc import Sequence
from dataclasses import replace

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.risk import HIGH, LOW, MARKS, MEDIUM, Rules, matrix_rows, zone_counts
from domain.fmea.structure.outline import LEVEL_OF, Outline
from domain.fmea.worksheet import Cause
from domain.reports.blocks import Listing
from domain.reports.listings import listing
from domain.text.translation import tr

_TINTS = {LOW: "#ddefdf", MEDIUM: "#fcefc7", HIGH: "#f8cfcb"}


def worksheet_listing(project: Project, sheet: Table, columns: Sequence[Column], rules: Rules) -> Listing:
    """Shared cells are printed once, and a risk that is not low has its colour and its mark."""
    plain, outline = listing(project, sheet, [column.name for column in columns]), Outline(sheet)
    rows, tints, merged = [list(row) for row in plain.rows], {}, set()
    for row, texts in enumerate(rows):
        shared = outline.shared_levels(row - 1, row) if row else 0
        for at, column in enumerate(columns):
            if LEVEL_OF.get(column.name, shared) < shared:
                merged.add((row, at))
            if (zone := rules.zone_of_cell(column.name, sheet[column][row])) != LOW:
                texts[at], tints[row, at] = f"{MARKS[zone]}\N{NO-BREAK SPACE}{texts[at]}", _TINTS[zone]
    return replace(plain, rows=rows, tints=tints, merged=merged)


def matrix_listing(sheet: Table, study: str, rules: Rules, after: bool) -> Listing:
    cells, occurrences = matrix_rows(sheet, study, after), range(1, rules.tops[1] + 1)
    rows, tints = [], dict[tuple[int, int], str]()
    for row, severity in enumerate(range(rules.tops[0], 0, -1)):
        zones = {o: rules.zone(severity, o) for o in occurrences}
        counts = (f"{MARKS[zones[o]]} {len(cells[severity, o]):,}" if (severity, o) in cells else "" for o in zones)
        rows.append([f"S {severity}", *counts])
        tints |= {(row, o): _TINTS[zone] for o, zone in zones.items()}
    totals = zone_counts(rules, cells)
    if after:
        caption = tr("After the actions: {high:,} high (▲), {medium:,} medium (◆), {low:,} low", **totals)
    else:
        caption = tr("Before the actions: {high:,} high (▲), {medium:,} medium (◆), {low:,} low", **totals)
    headers = ["", *(f"O {o}" for o in occurrences)]
    return Listing(headers, rows, [False, *[True] * len(occurrences)], [1] * len(headers), caption=caption, tints=tints)


def is_rescored(sheet: Table) -> bool:
    return any(sheet[Cause.revised_severity]) or any(sheet[Cause.revised_occurrence])
