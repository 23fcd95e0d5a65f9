"""Proposing a mapping: the user's choices first, then Millwright's own headers, then the vocabulary and the values."""

from domain.core.errors import InputError
from domain.importing.choices import Choices
from domain.importing.fields import TARGETS, Target
from domain.importing.finding.table import SourceColumn, SourceTable
from domain.importing.mapping.contest import Contest, Proposal
from domain.importing.mapping.fmea import map_fmea
from domain.importing.mapping.headers import own_layout
from domain.importing.mapping.lists import map_assets, map_life, map_meters, map_stock, map_trades
from domain.importing.mapping.logbook.columns import map_logbook
from domain.importing.mapping.programme import map_programme
from domain.importing.notes import quoted
from domain.text.folding import phrase_of
from domain.text.translation import tr


def propose(table: SourceTable, choices: Choices) -> Proposal:
    target = TARGETS[choices.kind]
    whole = _as_told(table, choices, target)
    told = {name: list(columns) for name, columns in whole.columns.items()}
    seen: set[SourceColumn] = set()
    for block in table.blocks:
        columns = [column for column in table.columns if block in column.positions]
        if seen.issuperset(columns):
            continue
        # A sheet with other headers keeps what is settled for the columns that it shares, and competes for the rest.
        shared = {name: [c for c in found if c in columns] for name, found in whole.columns.items()}
        part = Proposal({name: found for name, found in shared.items() if found or told.get(name) == []})
        part.skipped = whole.skipped
        contest = Contest(target, columns, part)
        part.exported = _own_headers(contest)
        if not part.exported:
            _json_names(contest)
            _MAPPERS[target.name](contest)
        mapped = set().union(*whole.columns.values())
        for name, found in part.columns.items():
            whole.columns.setdefault(name, []).extend([column for column in found if column not in mapped])
        whole.weights = part.weights | whole.weights
        whole.doubts |= part.doubts
        whole.exported = part.exported and (whole.exported or not seen)
        seen.update(columns)
    whole.columns = {name: found for name, found in whole.columns.items() if found}
    return whole


def _as_told(table: SourceTable, choices: Choices, target: Target) -> Proposal:
    def column(label: str) -> SourceColumn:
        found = table.column(label)
        if found is None:
            labels = quoted((column.label for column in table.columns), 40)
            raise InputError(
                tr(
                    "{file} has no column “{label}”. Its columns are {labels}",
                    file=table.file.name,
                    label=label,
                    labels=labels,
                )
            )
        return found

    names = {phrase_of(text): field.name for field in target.fields.values() for text in (field.label, field.name)}
    proposal = Proposal(skipped=[column(label) for label in choices.skipped])
    for given, labels in choices.fields.items():
        name = names.get(phrase_of(given))
        if name is None:
            raise InputError(
                tr(
                    "“{given}” is no field of the {title}. They are: {names}",
                    given=given,
                    title=target.title,
                    names=", ".join(target.fields),
                )
            )
        proposal.columns.setdefault(name, []).extend(map(column, labels))
        proposal.weights[name] = 1
    return proposal


def _own_headers(contest: Contest) -> bool:
    """Map a table that Millwright exported. Its other columns are the user's own, whatever they are called."""
    found = own_layout(contest.target.name, [column.parts[-1] if column.parts else "" for column in contest.columns])
    for name, position in found.items():
        if contest.is_open(name) and contest.columns[position] in contest.free():
            contest.give(name, contest.columns[position], 1)
    return bool(found)


def _json_names(contest: Contest) -> None:
    """A header such as stop_cost is that column, and so is each of a header that has only such names."""
    declared = {column.name for column in contest.target.spec.columns}
    names = {column: column.header.lower() for column in contest.free()}
    if contest.target.name == "programme" and "id" not in names.values():
        names = {column: "id" if name == "task" and _holds_ids(column) else name for column, name in names.items()}
    nothing_else = declared.issuperset(names.values()) and any("_" in name for name in names.values())
    for column, name in names.items():
        if name in declared and (nothing_else or "_" in name) and contest.is_open(name):
            contest.give(name, column, 1)
            contest.settled.add(name)


def _holds_ids(column: SourceColumn) -> bool:
    return column.profile.distinct == 1 and not column.profile.spaced and column.profile.numbered > 0.9


_MAPPERS = {
    "logbook": map_logbook,
    "programme": map_programme,
    "fmea": map_fmea,
    "assets": map_assets,
    "life": map_life,
    "meters": map_meters,
    "trades": map_trades,
    "stock": map_stock,
}
