"""Copying rows from another project's FMEA, or from any list of causes."""

from collections.abc import Sequence

from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea.reuse.types import identity, new_ids, with_assets
from domain.fmea.structure.further import FURTHER, FURTHER_ACTIONS, Further, further_rows
from domain.fmea.studies import MAIN, scale_tops
from domain.fmea.worksheet import FMEA, REVISED_SCORES, SCORES, Cause
from domain.text.translation import tr, trn

_FOLLOW_UP = dict.fromkeys(
    column.name for column in (Cause.owner, Cause.due, Cause.status, Cause.done_on, Cause.evidence)
)


def as_project(causes: Sequence[Cause]) -> Project:
    return Project().with_tables(FMEA.holding(causes))


def copy_causes(
    project: Project, source: Project, rows: Sequence[int], asset: str | None = None, study: str | None = None
) -> tuple[Project, list[str]]:
    """The analysis is copied without its follow-up. With no `asset`, each row keeps its own. Also gives notes."""
    if not rows:
        raise InputError(tr("There are no FMEA rows to copy."))
    study = None if study == MAIN else study
    known = {(cause.asset, identity(cause)) for cause in project[FMEA].records if cause.study == study}
    causes = {row: source[FMEA].records[row] for row in rows}
    fresh = {row: cause for row, cause in causes.items() if (asset or cause.asset, identity(cause)) not in known}
    ids = dict(zip(fresh, new_ids(project, FMEA, len(fresh)), strict=True))
    unlike = {row for row, cause in fresh.items() if scale_tops(source, cause.study) != scale_tops(project, study)}
    copies = [
        cause.but(id=ids[row], asset=asset or cause.asset, study=study, type_row=None, **_FOLLOW_UP).but(
            **dict.fromkeys((*REVISED_SCORES, *SCORES) if row in unlike else REVISED_SCORES)
        )
        for row, cause in fresh.items()
    ]
    project = project.with_tables(project[FMEA].appended(FMEA.holding(copies)))
    for side in FURTHER:
        held = [(row, at) for row, ats in further_rows(source, FMEA, side).items() if row in ids for at in ats]
        added = source[side].taken([at for _, at in held]).with_columns({Further.id: [ids[row] for row, _ in held]})
        cleared = _FOLLOW_UP if side is FURTHER_ACTIONS else [Cause.severity.name] if unlike else []
        added = added.with_columns({name: [None] * len(added) for name in cleared})
        project = project.with_tables(project[side].appended(added))
    notes = [trn("Copied {count:,} row.", "Copied {count:,} rows.", len(fresh))]
    if skipped := len(causes) - len(fresh):
        notes.append(trn("{count:,} was there already.", "{count:,} were there already.", skipped))
    if any(fresh[row].severity or fresh[row].occurrence or fresh[row].detection for row in unlike):
        notes.append(tr("Their scores were on a scale of another size, and are left empty."))
    return with_assets(project, [cause.asset for cause in copies if cause.asset]), notes
