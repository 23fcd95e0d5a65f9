"""The FMEA's own verbs on the command line."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea import revisions
from domain.fmea.actions import STATES, ListedAction, action_list
from domain.fmea.reuse import drafting, types
from domain.fmea.reuse.copying import as_project, copy_causes
from domain.fmea.worksheet import FMEA, Cause
from domain.subject import ProjectCommand
from domain.text.translation import tr
from domain.text.wording import name_some
from domain.workbook.files import ProjectFile

Outcome = tuple[Project, Result]
_Option = tuple[str, str, str, Mapping[str, object]]  # a flag, what it takes, its help, and more for argparse
_STUDY: _Option = ("--fmea", "NAME", "the FMEA to add the rows to; by default the main one", {})


def _command(name: str, help: str, run: Callable[[Project, Namespace], Outcome], *options: _Option) -> ProjectCommand:
    def add_arguments(parser: ArgumentParser) -> None:
        parser.add_argument("project", type=Path, metavar="PROJECT")
        for flag, takes, words, more in options:
            parser.add_argument(flag, help=words, **({"metavar": takes} if takes else {}), **more)  # type: ignore[arg-type]

    def run_command(project: Project, arguments: Namespace, progress: Progress) -> Outcome:
        return run(project, arguments)

    return ProjectCommand(name, help, add_arguments, run_command)


def _added(before: Project, after: Project, findings: Sequence[str] = ()) -> Outcome:
    counts = {"added": len(after[FMEA]) - len(before[FMEA]), "rows": len(after[FMEA])}
    return after, Result("", counts, findings=findings)


def _issue(project: Project, arguments: Namespace) -> Outcome:
    revision = revisions.Revision(name=arguments.name, issued=arguments.date, team=arguments.team, note=arguments.note)
    project = revisions.issue(project, revision.but(issued=revision.issued or date.today()))
    return project, Result("", {"revision": revisions.latest(project), "rows": len(project[FMEA])})


def _compare(project: Project, arguments: Namespace) -> Outcome:
    changes = revisions.compare(project, arguments.first or revisions.latest(project), arguments.second)
    counts = {kind: changes[revisions.Change.change].count(kind) for kind in revisions.Change.change.choices}
    return project, Result("", counts, [changes])


def _write_back(project: Project, arguments: Namespace) -> Outcome:
    from domain.fmea.write_back.writing import write_back  # it loads openpyxl

    if arguments.out.exists() and arguments.out.samefile(arguments.project):
        raise InputError(tr("{file} is the project itself. Give --out another name.", file=arguments.out))
    return project, write_back(project, arguments.out, arguments.source)


def _apply(project: Project, arguments: Namespace) -> Outcome:
    name, model, assets = arguments.type, arguments.model, arguments.asset
    if model is None and name in types.heirs_of(project):
        after = types.apply_type(project, name, assets)
    elif rows := [row for row, asset in enumerate(project[FMEA][Cause.asset]) if asset == model]:
        after = types.make_type(project, rows, name, assets)
    else:
        raise InputError(tr("There are no such FMEA rows. Give --from the asset whose rows the type is to have."))
    heirs = types.heirs_of(after)[name]
    if arguments.reset:
        rows = [row for row, asset in enumerate(after[FMEA][Cause.asset]) if asset in (assets or heirs)]
        after = types.reset_to_type(after, ((row, column) for row in rows for column in types.COMPARED))
    return _added(
        project, after, [tr("The FMEA of {name} is inherited by {assets}.", name=name, assets=name_some(heirs))]
    )


def _draft(project: Project, arguments: Namespace) -> Outcome:
    gaps = drafting.worth_drafting(drafting.uncovered_failures(project), max(0, arguments.most))
    after = drafting.draft_modes(project, gaps, arguments.fmea) if arguments.most > 0 else project
    left = drafting.uncovered_failures(after)
    counts = {"modes": len(gaps), "added": len(after[FMEA]) - len(project[FMEA])}
    return after, Result("", counts | {"uncovered": sum(filter(None, left[drafting.Gap.failures]))}, [left])


def _actions(project: Project, arguments: Namespace) -> Outcome:
    table = action_list(project, arguments.date or date.today(), arguments.owner)[0]
    counts = {state.replace(" ", "_").replace("-", ""): table[ListedAction.state].count(state) for state in STATES}
    return project, Result("", counts, [table])


def copy_command(library: Callable[[], Mapping[str, Sequence[Cause]]], library_note: str) -> ProjectCommand:
    """The starter library belongs to a later subject, so the catalog hands it in."""

    def copy(project: Project, arguments: Namespace) -> Outcome:
        known = {name.casefold(): causes for name, causes in library().items()}
        if causes := known.get(arguments.source.casefold()):
            source, notes = as_project(causes), [tr(library_note)]
        elif Path(arguments.source).is_file():
            source, notes = ProjectFile.open(arguments.source).project, []
        else:
            raise InputError(
                tr(
                    "“{name}” is neither a project's file nor a type of the library, which has: {types}.",
                    name=arguments.source,
                    types=name_some(list(library()), 60),
                )
            )
        rows = [row for row, asset in enumerate(source[FMEA][Cause.asset]) if arguments.only in (None, asset)]
        after, said = copy_causes(project, source, rows, arguments.asset, arguments.fmea)
        return _added(project, after, [*said, *notes])

    return _command(
        "fmea-copy",
        "copy FMEA rows from another project or the starter library",
        copy,
        ("--from", "FILE_OR_TYPE", "a project, or a type of the library", {"dest": "source", "required": True}),
        ("--only", "ASSET", "only the rows of this asset of the other project", {}),
        ("--asset", "ASSET", "the asset that the copies are of", {}),
        _STUDY,
    )


COMMANDS = (
    _command(
        "fmea-apply",
        "make one asset's FMEA that of its type, which like assets inherit",
        _apply,
        ("--type", "TYPE", "the equipment type", {"required": True}),
        ("--from", "ASSET", "whose rows the type gets; by default, the rows of no asset", {"dest": "model"}),
        ("--asset", "ASSET", "one that inherits; by default, all of the type", {"action": "append", "default": []}),
        ("--reset", "", "put the assets' differences back to the type's values", {"action": "store_true"}),
    ),
    _command(
        "fmea-draft",
        "draft failure modes from the logbook, and list the failures that none covers",
        _draft,
        ("--most", "COUNT", "how many modes to draft; 0 only lists", {"type": int, "default": drafting.USUAL_COUNT}),
        _STUDY,
    ),
    _command(
        "fmea-actions",
        "list the FMEA's actions, overdue first",
        _actions,
        ("--owner", "NAME", "only this person's", {}),
        ("--date", "DATE", "the day on which they are judged; by default today", {"type": date.fromisoformat}),
    ),
    _command(
        "fmea-issue",
        "issue a revision of the FMEA",
        _issue,
        ("--name", "NAME", "by default, the next number or letter", {}),
        ("--date", "DATE", "by default today", {"type": date.fromisoformat}),
        ("--team", "NAMES", "who took part", {}),
        ("--note", "TEXT", "what it is for", {}),
    ),
    _command(
        "fmea-compare",
        "list the cells that differ between two revisions of the FMEA",
        _compare,
        ("--from", "REVISION", "by default, the last one issued", {"dest": "first"}),
        ("--to", "REVISION", "by default, the worksheet as it stands", {"dest": "second", "default": revisions.NOW}),
    ),
    _command(
        "fmea-write-back",
        "write the FMEA's changes into a copy of the file that it was imported from",
        _write_back,
        ("--out", "FILE", "the copy", {"type": Path, "required": True}),
        ("--source", "FILE", "the original, if it has moved or there are several", {"type": Path}),
    ),
)
