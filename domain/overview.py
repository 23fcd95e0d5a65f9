"""How far each step of the work has come, and what to do next."""

from collections.abc import Callable
from enum import Enum, auto

from domain.core.analysis import Analysis, State, stored_result
from domain.core.project import Project
from domain.core.settings import Formats
from domain.plant.assets import asset_names
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import SCHEDULE
from domain.text.translation import phrase, tr


class Next(Enum):
    IMPORT = auto()
    PLAN = auto()
    UPDATE = auto()
    CLOSE = auto()


NEXT_WORDS = {
    Next.IMPORT: phrase(
        "Import your logbook, or drop its file on this window. This page then shows the month at a glance."
    ),
    Next.PLAN: phrase("Next: make a plan. It needs no typing."),
    Next.UPDATE: phrase("Next: update the plan, as its inputs have changed."),
    Next.CLOSE: phrase("Next: when the month is over, drop its export on this window to close it."),
}


def next_step(project: Project, state_of: Callable[[Analysis], State]) -> Next:
    if not len(project[LOGBOOK]) and (state_of(SCHEDULE) is not State.NOT_RUN or not asset_names(project)):
        return Next.IMPORT
    return {State.NOT_RUN: Next.PLAN, State.OUT_OF_DATE: Next.UPDATE}.get(state_of(SCHEDULE), Next.CLOSE)


def headline(project: Project, analysis: Analysis, name: str) -> str | None:
    """One figure of a stored result, with its label."""
    result = stored_result(project, analysis)
    value = result.summary.get(name) if result else None
    column = next(column for column in analysis.summary if column.name == name)
    figure = Formats.of(project).with_unit(column, value).replace(" ", "\N{NO-BREAK SPACE}")
    return None if value is None else f"{tr(column.label)}: {figure}"
