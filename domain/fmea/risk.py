"""The company's risk rules: which rows are severe, and which RPNs and cells of the matrix are high."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil, prod

import numpy as np

from algorithms.action_priority import action_priority
from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.fmea.studies import MAIN, by_row, scale_tops, study_named, tops_of_rows
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, REVISED_COLUMNS, SCORE_COLUMNS, TYPE_FMEA, Cause
from domain.subject import Derived, Overlay
from domain.text.translation import tr

LOW, MEDIUM, HIGH = ZONES = ("low", "medium", "high")
MARKS = {LOW: "", MEDIUM: "◆", HIGH: "▲"}
_TEN = frozenset(range(1, 11))
_ZONE_OF_PRIORITY: dict[object, str] = {"M": MEDIUM, "H": HIGH}


class MatrixCell(Row):
    study: Cell[str] = like(Cause.study)
    severity: Cell[int] = like(Cause.severity, required=True)
    occurrence: Cell[int] = like(Cause.occurrence, required=True)
    zone: Cell[str] = cell("Zone", choices=ZONES, required=True)


RISK_ZONES = TableSpec.of(
    MatrixCell, "fmea_zones", "Risk zones", help="Only the cells of the matrix that differ from the default are listed."
)


@dataclass(frozen=True)
class Rules:
    """Of one FMEA."""

    tops: tuple[int, int, int]
    severe_from: int
    medium_rpn: int
    high_rpn: int
    zones: Mapping[tuple[int | None, int | None], str | None]  # those entered, by severity and occurrence

    def rpn_zone(self, rpn: int) -> str:
        return HIGH if rpn >= self.high_rpn else MEDIUM if rpn >= self.medium_rpn else LOW

    def zone_of_cell(self, name: str, value: object) -> str:
        """For colouring the worksheet."""
        if name == ACTION_PRIORITY.name:
            return _ZONE_OF_PRIORITY.get(value, LOW)
        if name in (Cause.rpn.name, Cause.revised_rpn.name) and isinstance(value, int):
            return self.rpn_zone(value)
        is_severity = name in (Cause.severity.name, Cause.revised_severity.name)
        return HIGH if is_severity and isinstance(value, int) and value >= self.severe_from else LOW

    @property
    def legend(self) -> str:
        return tr(
            "▲ RPN from {high} or S from {severe}; ◆ RPN from {medium}",
            high=self.high_rpn,
            severe=self.severe_from,
            medium=self.medium_rpn,
        )

    def zone(self, severity: int, occurrence: int) -> str:
        """By default, by the share of the worst S × O; and a severe effect is never low."""
        share, is_severe = severity * occurrence / (self.tops[0] * self.tops[1]), severity >= self.severe_from
        usual = HIGH if share >= (0.3 if is_severe else 0.4) else MEDIUM if share >= 0.2 or is_severe else LOW
        return self.zones.get((severity, occurrence)) or usual


def rules_of(project: Project, study: str | None) -> Rules:
    entered, tops = study_named(project, study), scale_tops(project, study)
    cells = (each for each in project[RISK_ZONES].records if (each.study or MAIN) == (study or MAIN))
    return Rules(
        tops,
        _severe_from(project, study),
        entered.medium_rpn or ceil(prod(tops) / 10),
        entered.high_rpn or ceil(prod(tops) / 5),
        {(each.severity, each.occurrence): each.zone for each in cells},
    )


def set_zone(project: Project, study: str, severity: int, occurrence: int, zone: str) -> Project:
    table, place = project[RISK_ZONES], (study, severity, occurrence)
    same = (
        row for row, each in enumerate(table.records) if (each.study or MAIN, each.severity, each.occurrence) == place
    )
    project = project.with_tables(table := table.without_rows(same))
    if rules_of(project, study).zone(severity, occurrence) == zone:
        return project
    entered = MatrixCell(study=None if study == MAIN else study, severity=severity, occurrence=occurrence, zone=zone)
    return project.with_tables(table.appended(RISK_ZONES.holding([entered])))


def matrix_rows(fmea: Table[Cause], study: str, after: bool) -> dict[tuple[int, int], list[int]]:
    """The rows in each cell, by severity and occurrence. A row that is not re-scored stays where it was."""
    cells = defaultdict(list)
    columns = (Cause.severity, Cause.occurrence, Cause.revised_severity, Cause.revised_occurrence)
    for row, (s, o, new_s, new_o) in enumerate(zip(*(fmea[column] for column in columns), strict=True)):
        if s and o and (fmea[Cause.study][row] or MAIN) == study:
            cells[(new_s or s, new_o or o) if after else (s, o)].append(row)
    return dict(cells)


def zone_counts(rules: Rules, cells: Mapping[tuple[int, int], Sequence[int]]) -> dict[str, int]:
    return {zone: sum(len(rows) for place, rows in cells.items() if rules.zone(*place) == zone) for zone in ZONES}


def severe_from_of_rows(project: Project) -> np.ndarray:
    return by_row(project, partial(_severe_from, project))


def _severe_from(project: Project, study: str | None) -> int:
    return study_named(project, study).severe_from or scale_tops(project, study)[0] * 4 // 5 + 1


def severe_rows(project: Project) -> list[int]:
    """RPN and action priority both let a rare disaster rank low, so these rows are flagged apart from them."""
    severities = np.array(project[FMEA][Cause.severity], dtype=float)
    return np.flatnonzero(severities >= severe_from_of_rows(project)).tolist()


def action_priorities(project: Project, spec: TableSpec[Cause] = FMEA) -> list[str | None]:
    table = project[spec]
    rows = zip(table[Cause.study], *(table[column] for column in SCORE_COLUMNS), strict=True)
    defined = {study: scale_tops(project, study) == (10, 10, 10) for study in set(table[Cause.study])}
    return [
        action_priority(s, o, d) if s in _TEN and o in _TEN and d in _TEN and defined[study] else None
        for study, s, o, d in rows
    ]


def _check_scale(project: Project) -> list[Derived]:
    """So that `show` names a score that its FMEA's scale does not have."""
    for problem in scores_off_scale(project):
        raise InputError(problem.message, problem.place)
    return []


def scores_off_scale(project: Project) -> Iterator[Problem]:
    fmea, tops = project[FMEA], tops_of_rows(project)
    for factor, column in enumerate((*SCORE_COLUMNS, *REVISED_COLUMNS)):
        for row in np.flatnonzero(np.array(fmea[column], dtype=float) > tops[:, factor % 3]).tolist():
            message = tr("{score} is outside 1 to {top}", score=fmea[column][row], top=tops[row, factor % 3])
            yield Problem(message, fmea.place(row, column))


def _priority_overlay(spec: TableSpec[Cause]) -> Overlay:
    return Overlay(spec, lambda project: [Derived(ACTION_PRIORITY, action_priorities(project, spec), after="rpn")])


PRIORITY_OVERLAYS = (_priority_overlay(FMEA), _priority_overlay(TYPE_FMEA), Overlay(FMEA, _check_scale))
