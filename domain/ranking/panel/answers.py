"""Edits that record what an expert has said. Each checks every value first, and an empty one withdraws the answer."""

from collections.abc import Mapping, Sequence
from typing import Any

from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import parse
from domain.fmea.worksheet import SCALE_TOP
from domain.ranking.pairwise.comparisons import Pair, Question, answers
from domain.ranking.pairwise.judgements import read_judgement
from domain.ranking.panel.experts import expert_names
from domain.ranking.panel.scales import read_scales
from domain.ranking.tables import COMPARISONS, CRITERIA, EXPERTS, INFLUENCES, LINKS, RATINGS

LINKED = "x"  # in the supermatrix, a link whose weight comes from comparison


def with_experts(project: Project, names: Sequence[str]) -> Project:
    """List these too, along with any who so far only had answers."""
    table = project[EXPERTS]
    new = [name for name in dict.fromkeys((*expert_names(project), *names)) if table.find(name) is None]
    return project.with_tables(table.appended(Table(EXPERTS, {"expert": new}))) if new else project


def rating_text(project: Project, criterion: str, text: str) -> str | None:
    """The rating as it is stored, or a ValueError. The start of a term will do, if only one term starts so."""
    scales, top, start = read_scales(project), project.setting(SCALE_TOP), text.strip().casefold()
    if not start:
        return None
    try:
        return scales.read(criterion, text, top).name
    except ValueError:
        fitting = [term.name for term in scales.terms(criterion) if term.name.casefold().startswith(start)]
        if len(fitting) != 1 or start[0].isdigit():
            raise
        return fitting[0]


def _upsert(
    project: Project, spec: TableSpec, keys: Sequence[str], changes: Mapping[tuple[Any, ...], Mapping[str, Any]]
) -> Project:
    """Set cells of the rows with these keys. Rows are added at need, and dropped once they hold only their keys."""
    table = project[spec]
    row_of = {key: row for row, key in enumerate(zip(*(table[name] for name in keys), strict=True)) if key in changes}
    edited = table.with_cells(
        {(row, name): value for key, row in row_of.items() for name, value in changes[key].items()}
    )
    others = [edited.cells(column.name) for column in edited.columns if column.name not in keys]
    if emptied := [row for row in row_of.values() if all(cells[row] is None for cells in others)]:
        edited = edited.without_rows(emptied)
    added = [
        {**dict(zip(keys, key, strict=True)), **cells}
        for key, cells in changes.items()
        if key not in row_of and any(value is not None for value in cells.values())
    ]
    return project.with_tables(edited.appended(Table.from_rows(spec, added)) if added else edited)


def set_ratings(project: Project, expert: str, texts: Mapping[tuple[str, str], str]) -> Project:
    """By (FMEA id, criterion)."""
    changes: dict[tuple[Any, ...], dict[str, Any]] = {}
    stored: dict[tuple[str, str], str | None] = {}
    for (key, criterion), text in texts.items():
        try:
            if (criterion, text) not in stored:
                stored[criterion, text] = rating_text(project, criterion, text)
        except ValueError as error:
            raise InputError(f"{CRITERIA[criterion]} of {key}: {error}") from None
        changes.setdefault((key, expert), {})[criterion] = stored[criterion, text]
    return _upsert(project, RATINGS, ("id", "expert"), changes)


def set_judgements(
    project: Project, question: Question, kind: str, expert: str | None, texts: Mapping[Pair, str]
) -> Project:
    """A judgement replaces its reciprocal. Where both are given, as in a pasted matrix, the upper one counts."""
    given: dict[frozenset[int], dict[str, Any]] = {}
    for (first, second), text in sorted(texts.items(), reverse=True):
        if first != second and text.strip():
            try:
                read_judgement(kind, text)
            except ValueError as error:
                raise InputError(f"{question.label(first)} against {question.label(second)}: {error}") from None
            cells = {"first": question.items[first], "second": question.items[second], "judgement": text.strip()}
            given[frozenset((first, second))] = {"about": question.about, "kind": kind, "expert": expert, **cells}
    touched, table = set(map(frozenset, texts)), project[COMPARISONS]
    earlier = [answer for answer in answers(project, question, kind) if answer.expert == expert]
    rows = {frozenset(answer.pair): answer.row for answer in earlier}
    table = table.with_cells(
        {(rows[pair], n): v for pair in given.keys() & rows.keys() for n, v in given[pair].items()}
    )
    kept = {rows[pair] for pair in given.keys() & rows.keys()}
    old = (answer.row for answer in earlier if frozenset(answer.pair) in touched)
    added = Table.from_rows(COMPARISONS, [cells for pair, cells in reversed(given.items()) if pair not in rows])
    return project.with_tables(table.without_rows(set(old) - kept).appended(added))


def _number(spec: TableSpec, name: str, pair: tuple[str, str], text: str) -> float | None:
    try:
        return parse(spec.column(name), text.replace(",", "."))
    except ValueError as error:
        raise InputError(f"{pair[0]} on {pair[1]}: {error}") from None


def set_influences(project: Project, expert: str | None, texts: Mapping[tuple[str, str], str]) -> Project:
    """By (source, target)."""
    changes = {
        (*pair, expert): {"strength": _number(INFLUENCES, "strength", pair, text)}
        for pair, text in texts.items()
        if pair[0] != pair[1]
    }
    return _upsert(project, INFLUENCES, ("source", "target", "expert"), changes)


def set_links(project: Project, texts: Mapping[tuple[str, str], str]) -> Project:
    """By (source, target): a weight, or LINKED."""
    table = project[LINKS]
    weights = {
        pair: None if text.strip().casefold() == LINKED else _number(LINKS, "weight", pair, text)
        for pair, text in texts.items()
        if text.strip()
    }
    pairs = list(zip(table["source"], table["target"], strict=True))
    table = table.with_cells({(row, "weight"): weights[pair] for row, pair in enumerate(pairs) if pair in weights})
    table = table.without_rows(row for row, pair in enumerate(pairs) if pair in texts and pair not in weights)
    known = set(pairs)
    added = [{"source": pair[0], "target": pair[1], "weight": w} for pair, w in weights.items() if pair not in known]
    return project.with_tables(table.appended(Table.from_rows(LINKS, added)))
