"""Edits that record what an expert has said. Each checks every value first, and an empty one withdraws the answer."""

from collections.abc import Mapping, Sequence
from functools import cache, partial

from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import parse
from domain.fmea.worksheet import FMEA
from domain.ranking.pairwise.comparisons import Pair, Question, answers
from domain.ranking.pairwise.judgements import read_judgement
from domain.ranking.panel.experts import expert_names
from domain.ranking.panel.ratings import rating_top
from domain.ranking.panel.scales import read_scales
from domain.ranking.tables import (
    COMPARISONS,
    CRITERIA,
    EXPERTS,
    INFLUENCES,
    LINKS,
    RATINGS,
    Comparison,
    DirectInfluence,
    Expert,
    Link,
)
from domain.text.translation import tr

LINKED = "x"  # in the supermatrix, a link whose weight comes from comparison


def with_experts(project: Project, names: Sequence[str]) -> Project:
    """List these too, along with any who so far only had answers."""
    table = project[EXPERTS]
    new = [name for name in dict.fromkeys((*expert_names(project), *names)) if table.find(name) is None]
    return project.with_tables(table.appended(EXPERTS.holding(Expert(expert=name) for name in new))) if new else project


def rating_text(project: Project, criterion: str, text: str, top: int) -> str | None:
    """The rating as it is stored, or a ValueError. The start of a term will do, if only one term starts so."""
    scales, start = read_scales(project), text.strip().casefold()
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
    project: Project,
    spec: TableSpec,
    keys: Sequence[str],
    changes: Mapping[tuple[str | None, ...], Mapping[str, object]],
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
    changes: dict[tuple[str | None, ...], dict[str, object]] = {}
    read = cache(partial(rating_text, project))
    for (key, criterion), text in texts.items():
        try:
            stored = read(criterion, text, rating_top(project, project[FMEA].find(key), criterion))
        except ValueError as error:
            raise InputError(
                tr("{criteria} of {key}: {error}", criteria=CRITERIA[criterion], key=key, error=error)
            ) from None
        changes.setdefault((key, expert), {})[criterion] = stored
    return _upsert(project, RATINGS, ("id", "expert"), changes)


def set_judgements(
    project: Project, question: Question, kind: str, expert: str | None, texts: Mapping[Pair, str]
) -> Project:
    """A judgement replaces its reciprocal. Where both are given, as in a pasted matrix, the upper one counts."""
    given: dict[frozenset[int], Comparison] = {}
    for (first, second), text in sorted(texts.items(), reverse=True):
        if first != second and text.strip():
            try:
                read_judgement(kind, text)
            except ValueError as error:
                raise InputError(
                    tr(
                        "{label} against {other_label}: {error}",
                        label=question.label(first),
                        other_label=question.label(second),
                        error=error,
                    )
                ) from None
            judged = Comparison(first=question.items[first], second=question.items[second], judgement=text.strip())
            given[frozenset((first, second))] = judged.but(about=question.about, kind=kind, expert=expert)
    touched, table = set(map(frozenset, texts)), project[COMPARISONS]
    earlier = [answer for answer in answers(project, question, kind) if answer.expert == expert]
    rows = {frozenset(answer.pair): answer.row for answer in earlier}
    for pair in given.keys() & rows.keys():
        table = table.with_record(rows[pair], given[pair])
    kept = {rows[pair] for pair in given.keys() & rows.keys()}
    old = (answer.row for answer in earlier if frozenset(answer.pair) in touched)
    added = COMPARISONS.holding(judged for pair, judged in reversed(given.items()) if pair not in rows)
    return project.with_tables(table.without_rows(set(old) - kept).appended(added))


def _number(column: Column, pair: tuple[str, str], text: str) -> float | None:
    try:
        return parse(column, text.replace(",", "."))
    except ValueError as error:
        raise InputError(tr("{source} on {target}: {error}", source=pair[0], target=pair[1], error=error)) from None


def set_influences(project: Project, expert: str | None, texts: Mapping[tuple[str, str], str]) -> Project:
    """By (source, target)."""
    changes: dict[tuple[str | None, ...], Mapping[str, object]] = {
        (*pair, expert): {"strength": _number(DirectInfluence.strength, pair, text)}
        for pair, text in texts.items()
        if pair[0] != pair[1]
    }
    return _upsert(project, INFLUENCES, ("source", "target", "expert"), changes)


def set_links(project: Project, texts: Mapping[tuple[str, str], str]) -> Project:
    """By (source, target): a weight, or LINKED."""
    table = project[LINKS]
    weights = {
        pair: None if text.strip().casefold() == LINKED else _number(Link.weight, pair, text)
        for pair, text in texts.items()
        if text.strip()
    }
    pairs = [(link.source or "", link.target or "") for link in table.records]
    table = table.with_cells({(row, Link.weight): weights[pair] for row, pair in enumerate(pairs) if pair in weights})
    table = table.without_rows(row for row, pair in enumerate(pairs) if pair in texts and pair not in weights)
    known = set(pairs)
    added = (Link(source=a, target=b, weight=weight) for (a, b), weight in weights.items() if (a, b) not in known)
    return project.with_tables(table.appended(LINKS.holding(added)))
