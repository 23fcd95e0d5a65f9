"""One try at an import, for a preview: it goes as far as the choices allow, and says what stopped it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.importing.account import particulars
from domain.importing.choices import Choices
from domain.importing.draft import Draft, make_draft
from domain.importing.fields import TARGETS
from domain.importing.finding.recognition import likeliest_kind
from domain.importing.finding.sheets import find_table
from domain.importing.finding.table import SourceColumn, SourceTable
from domain.importing.layouts import recalled, recalled_for
from domain.importing.mapping.contest import Proposal
from domain.importing.mapping.proposal import propose
from domain.importing.notes import Note, in_order, notes_table
from domain.importing.outcome import Outcome, apply_draft
from domain.importing.reading.sheet import SourceFile

OWN, SKIP = "(own)", "(skip)"  # what a column can be besides a field


@dataclass
class Attempt:
    file: SourceFile
    choices: Choices
    project: Project  # that it was tried on
    remembered: bool = False
    table: SourceTable | None = None
    proposal: Proposal | None = None
    draft: Draft | None = None
    outcome: Outcome | None = None
    error: InputError | None = None
    notes: Sequence[Note] = ()
    report: Table | None = None  # the notes as a table
    particulars: str = ""
    empty_columns: Sequence[str] = ()  # of the draft

    def use_of(self, column: SourceColumn) -> str:
        """A field's name, OWN or SKIP."""
        if self.proposal is None:
            return OWN
        return self.proposal.field_of(column) or (SKIP if column in self.proposal.skipped else OWN)

    def with_use(self, column: SourceColumn, use: str) -> Choices:
        """The choices with the whole mapping settled, so that moving one column moves no other."""
        columns = self.table.columns if self.table else []
        uses = {other.label: use if other is column else self.use_of(other) for other in columns}
        fields = {
            name: tuple(label for label in uses if uses[label] == name) for name in TARGETS[self.choices.kind].fields
        }
        return replace(self.choices, fields=fields, skipped=tuple(label for label in uses if uses[label] == SKIP))


def first_attempt(file: SourceFile, kind: str | None, project: Project, progress: Progress) -> Attempt:
    """With the choices remembered for this layout, if there are any and they still fit."""
    if choices := recalled(file, kind) if kind else recalled_for(file):
        found = attempt(file, choices, project, progress)
        if found.draft:
            return replace(found, remembered=True)
    return attempt(file, Choices(kind or likeliest_kind(file)), project, progress)


def attempt(
    file: SourceFile, choices: Choices, project: Project, progress: Progress, earlier: Attempt | None = None
) -> Attempt:
    found = Attempt(file, choices, project, remembered=bool(earlier and earlier.remembered))
    try:
        if earlier and earlier.table and earlier.file is file and _table_of(earlier.choices) == _table_of(choices):
            found.table = earlier.table
        else:
            found.table = find_table(file, choices, progress.part(0, 0.4))
        found.proposal = propose(found.table, choices)
        found.draft = make_draft(found.table, found.proposal, choices, project, progress.part(0.4, 1))
        found.outcome = apply_draft(project, found.draft)
        found.particulars = particulars(found.outcome)
    except InputError as error:
        found.error = error
    if draft := found.draft:
        found.notes = found.outcome.notes if found.outcome else in_order(draft.notes)
        found.report = notes_table(found.notes)
        found.empty_columns = [
            c.name for c in draft.table.columns if draft.table.cells(c.name).count(None) == len(draft.table)
        ]
    return found


def _table_of(choices: Choices) -> tuple[object, ...]:
    return choices.kind, choices.sheets, choices.header_row, choices.header_height
