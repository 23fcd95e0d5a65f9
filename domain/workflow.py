"""Steps on a whole project that the command line, the window and the Python API share."""

from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from algorithms.progress import Progress
from domain.catalog import ANALYSES, SETTINGS, TABLES
from domain.core.analysis import Analysis, Result, State, result_state, store_result
from domain.core.columns import Setting
from domain.core.edits import set_setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.overlays import derive, overlaid, stand_in_notes
from domain.plant.assets import asset_names
from domain.plant.language import crew_language
from domain.problems import table_problems
from domain.reports.blocks import Report, ReportOptions, ReportSpec
from domain.text.languages import ENGLISH
from domain.text.translation import speaking, tr

T = TypeVar("T")

# Whose setting a bare name means, where the analysis has none of that name and several others do.
_BUILDS_ON = {"policy": ("rank", "anp")}


def look_up(what: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        near = get_close_matches(name, known, n=1)
        values = {"what": what, "name": name, "known": ", ".join(known)}
        if near:
            raise InputError(
                tr("There is no {what} “{name}”. Did you mean {near}? Choose from: {known}.", near=near[0], **values)
            )
        raise InputError(tr("There is no {what} “{name}”. Choose from: {known}.", **values))
    return known[name]


def setting_named(name: str, analysis: Analysis | None) -> Setting:
    """A bare name is one of the analysis' own settings, else one of the project's, else the only one of that name."""
    if name in SETTINGS:
        return SETTINGS[name]
    near = {setting.name: setting for setting in SETTINGS.values() if setting.scope == "project"}
    if analysis:
        near |= {setting.name: setting for setting in analysis.settings}
    others = [setting for setting in SETTINGS.values() if setting.name == name]
    if name in near or not others:
        return look_up("setting", name, near)
    if analysis:
        others = [setting for setting in others if setting.scope in _BUILDS_ON.get(analysis.name, ())][:1] or others
    if len(others) > 1:
        keys = ", ".join(setting.key for setting in others)
        raise InputError(tr("Several settings are called “{name}”. Choose from: {keys}.", name=name, keys=keys))
    return others[0]


def with_overrides(project: Project, analysis: Analysis | None, overrides: Iterable[tuple[str, Any]]) -> Project:
    for name, raw in overrides:
        project = set_setting(project, setting_named(name, analysis), raw)
    return project


def show_table(project: Project, name: str, told: Collection[object] = ()) -> Result:
    """A table as the grid shows it, with what is wrong or assumed in it as warnings, but for the cells in `told`."""
    table = project[look_up("table", name, TABLES)]
    derived, faults = derive(project, table.spec)
    problems = [str(problem) for problem in table_problems(project, table) if problem.cell not in told]
    stale = [
        tr("This result is out of date; run {name} again.", name=analysis.name)
        for analysis in ANALYSES.values()
        if table.spec in analysis.stores and result_state(project, analysis) is State.OUT_OF_DATE
    ]
    warnings = list(dict.fromkeys([*stale, *problems, *faults, *stand_in_notes(table, derived)]))
    return Result("", {"rows": len(table)}, [overlaid(table, derived)], warnings)


def bring_up_to_date(project: Project, progress: Progress) -> tuple[Project, list[str]]:
    """Run each out-of-date analysis again, in the workflow's order. Also returns their names."""
    updated = []
    for position, analysis in enumerate(ANALYSES.values()):
        if result_state(project, analysis) is State.OUT_OF_DATE:
            step = progress.part(position / len(ANALYSES), (position + 1) / len(ANALYSES))
            project = store_result(project, analysis, analysis.run(project, step))
            updated.append(analysis.name)
            progress.check()
    return project, updated


def build_report(project: Project, spec: ReportSpec, options: ReportOptions, progress: Progress) -> Report:
    if options.first_day and options.last_day and options.first_day > options.last_day:
        raise InputError(
            tr(
                "The first day to print, {first_day}, is after the last, {last_day}.",
                first_day=options.first_day,
                last_day=options.last_day,
            )
        )
    if unknown := [name for name in options.assets if name not in asset_names(project)]:
        raise InputError(tr("There is no asset “{unknown}” in this project.", unknown=unknown[0]))
    with speaking(crew_language(project) if spec.translated else ENGLISH):
        return spec.build(project, options, progress)
