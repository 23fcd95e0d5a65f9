"""An import from end to end."""

from pathlib import Path

from algorithms.progress import Progress
from domain.core.project import Project
from domain.importing.choices import Choices
from domain.importing.draft import make_draft
from domain.importing.finding.recognition import likeliest_kind, require_kind
from domain.importing.finding.sheets import find_table
from domain.importing.layouts import recalled_for
from domain.importing.mapping.proposal import propose
from domain.importing.outcome import Outcome, apply_draft
from domain.importing.reading.sheet import SourceFile
from domain.importing.reading.source import read_file


def import_file(
    project: Project, path: Path, choices: Choices | None = None, progress: Progress | None = None
) -> Outcome:
    """Without `choices`, those that are remembered for the file's layout, else whatever is detected.

    The outcome has the new project, and counts the rows that were added, updated or known already.
    """
    progress = progress or Progress()
    file = read_file(path, progress.part(0, 0.5))
    choices = choices or recalled_for(file) or Choices(likeliest_kind(file), force=True)
    return import_source(project, file, choices, progress.part(0.5, 1))


def import_source(project: Project, file: SourceFile, choices: Choices, progress: Progress) -> Outcome:
    require_kind(file, choices)
    table = find_table(file, choices, progress.part(0, 0.4))
    return apply_draft(project, make_draft(table, propose(table, choices), choices, project, progress.part(0.4, 1)))
