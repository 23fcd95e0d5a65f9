"""The analysis `parts`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_percent
from domain.life.fitting.pooled import Pattern
from domain.life.log import read_log
from domain.life.parts import total
from domain.life.settings import PART_SETTINGS, PARTS_ON_FAILURE
from domain.life.tables import PART_AGES, PARTS, PARTS_SUMMARY, PartFigures
from domain.life.views.parts_findings import part_findings
from domain.life.views.parts_table import IN_SHORT, PartLoss, ages_of, filled_columns, part_losses
from domain.life.worst import hours_between
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.logbook import named_rows
from domain.plant.parts import PART_LIST, Part
from domain.reports.blocks import ReportOptions
from domain.text.translation import phrase, tr, trn

METHOD = phrase(
    "Weibull lives pooled over the assets of a type, with censoring, and a likelihood-ratio test of wear"
    " under a false discovery rate over all parts"
)
NO_LOGBOOK = phrase(
    "There is no logbook yet. Import a logbook, and the parts that fail are read from its descriptions."
)
NO_PARTS = phrase("No failure or renewal in the logbook names a part. Import its descriptions, or fill in Component.")
_IN_BRIEF = 20
_TELLING = (Pattern.WEARS, Pattern.RANDOM, Pattern.EARLY)


def run_parts(project: Project, progress: Progress) -> Result:
    progress.report(0.0, tr("Naming parts and fitting their lives"))
    result = survey(project, ReportOptions())
    progress.check()
    ages = [row for loss in result.detail for row in ages_of(project, loss.life, list(loss.life.record.rows))]
    return replace(result, tables=[*result.tables, PART_AGES.holding(ages)])


def survey(project: Project, options: ReportOptions) -> Result:
    """Over the chosen days and assets. Its `detail` holds the PartLoss of each row of its table."""
    project[PART_LIST].require_readable((Part.shape, Part.scale_h))
    losses = part_losses(project, options)
    if not losses and not len(project[LOGBOOK]):
        raise InputError(tr(NO_LOGBOOK))
    rows, unnamed = [loss.figures for loss in losses], _unnamed_failures(project, options)
    named = sum(len(loss.failures) for loss in losses)
    summary = {
        "failures": named + unnamed,
        "named_share": named / (named + unnamed) if named + unnamed else None,
        "parts": sum(bool(loss.failures) for loss in losses),
        "wearing": sum(loss.life.wears for loss in losses),
        "downtime_h": total([row.downtime_h for row in rows if row.downtime_h is not None]),
        "cost": total([row.cost for row in rows if row.cost is not None]),
        "rework": sum(row.rework or 0 for row in rows),
    }
    findings = [str(finding) for finding in part_findings(project, losses, options)]
    warnings = [*map(str, read_log(project).left_out), *_assumed(project, losses, unnamed)]
    return Result(tr(METHOD), summary, [PARTS.holding(rows)], warnings, findings, losses)


def _unnamed_failures(project: Project, options: ReportOptions) -> int:
    log, (start, end) = read_log(project), hours_between(options.first_day, options.last_day)
    counted = np.array([row.component is None for row in named_rows(project)], bool)
    counted &= (log.times >= start) & (log.times < end)
    chosen = (rows for asset, rows in log.rows_of.items() if not options.assets or asset in options.assets)
    return sum(len(log.failures(rows[counted[rows]]).times) for rows in chosen)


def _assumed(project: Project, losses: Sequence[PartLoss], unnamed: int) -> list[str]:
    if not losses:
        return [tr(NO_PARTS)]
    said = []
    if unnamed:
        said.append(
            trn(
                "1 failure names no part, and stays with its asset.",
                "{count:,} failures name no part, and stay with their assets.",
                unnamed,
            )
        )
    guesses = sum(loss.life.record.guesses for loss in losses)
    if guesses and not project.is_set(PARTS_ON_FAILURE):
        said.append(
            tr(
                "{share} of the parts' failures do not say what was done. Each is taken as a swap, unless it cost far"
                " less than one, or that part is mostly repaired.",
                share=format_percent(guesses / sum(loss.life.failures for loss in losses), 2),
            )
        )
    return said


def _in_brief(result: Result) -> Result:
    rows = result.table(PARTS.name).records
    shown = [row for rank, row in enumerate(rows) if rank < _IN_BRIEF or row.wears]
    # A curve that shows nothing would be read as a finding.
    shown = [row if row.pattern in _TELLING else row.but(shape=None, scale_h=None) for row in shown]
    names = filled_columns(shown, (*IN_SHORT, PartFigures.shape, PartFigures.scale_h, PartFigures.renewals))
    spec, table = replace(PARTS, columns=tuple(map(PARTS.column, names))), PARTS.holding(shown)
    more = [tr("The table shows {count} of {all:,} parts. `show parts` lists all.", count=len(shown), all=len(rows))]
    findings = [*result.findings, *more] if len(shown) < len(rows) else result.findings
    return replace(result, tables=[Table(spec, {name: table[name] for name in names})], findings=findings)


PARTS_ANALYSIS = Analysis(
    "parts", "Parts", run_parts, settings=PART_SETTINGS, summary=PARTS_SUMMARY, stores=(PARTS,), in_brief=_in_brief
)
