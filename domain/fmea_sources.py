"""What the FMEA takes from later subjects: their columns and ranking in print, and the starter library."""

from functools import cache

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.commands import copy_command
from domain.fmea.printed.report import fmea_report
from domain.fmea.worksheet import FMEA, Cause
from domain.programme.library import LIBRARY_NOTE, library
from domain.ranking.results.report import ranking_blocks


@cache
def library_causes() -> dict[str, list[Cause]]:
    """By equipment type."""
    return {
        name: [
            Cause(item=part.name, function=part.function, mode=each.mode, effect=each.effect, cause=each.cause)
            for part in equipment.parts
            for each in part.modes
        ]
        for name, equipment in library().items()
    }


def _with_derived_columns(project: Project, sheet: Table) -> Table:
    from domain.overlays import derive, overlaid  # they come from the catalog, which lists this report

    return overlaid(sheet, derive(project, FMEA)[0])


FMEA_REPORT = fmea_report(_with_derived_columns, ranking_blocks)
FMEA_COPY = copy_command(library_causes, LIBRARY_NOTE)
