"""The way back from a planned job to its task's basis, rank, FMEA row and logbook events."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from domain.core.errors import Place
from domain.core.project import Project
from domain.core.settings import Formats
from domain.fmea.observed import logged_modes
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.logbook import LOGBOOK, Event
from domain.policy.risk import mode_ranks
from domain.programme.audit import proposed_programme
from domain.programme.current import governing_tasks
from domain.programme.model import Task
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.joining import all_tasks
from domain.programme.views.words import how_often
from domain.ranking.evidence import group_names
from domain.ranking.tables import RANKING
from domain.text.translation import tr

_MOST_MODES, _MOST_EVENTS = 10, 30


@dataclass(frozen=True)
class Link:
    step: str  # "Policy", "Rank", "FMEA" or "Logbook", in that order
    text: str
    place: Place | None = None


def job_chain(project: Project, asset: str | None, task_id: str | None = None, task: Task | None = None) -> list[Link]:
    """Why a job is in the plan: a task, given as planned or by its id, or else the optimiser's work on the asset."""
    task = task or (_task(project, task_id) if task_id else None)
    asset, mode_id = (task.asset, task.mode_id) if task else (asset, None)
    first = _task_link(project, task) if task else _asset_link(project, asset)
    if task and not mode_id and (task.log_rows or (task.guarded and task.guarded.life)):
        of_part = task.guarded.life.record.rows.get(asset or "", ()) if task.guarded and task.guarded.life else ()
        return [first, *_event_links(project, list({*task.log_rows, *of_part}), task.component or asset)]
    fmea, log, wanted = project[FMEA], project[LOGBOOK], mode_id or asset
    modes = [row for row, name in enumerate(fmea[Cause.id if mode_id else Cause.asset]) if name and name == wanted]
    owners = enumerate(zip(logged_modes(project) if mode_id else log[Event.asset], log[Event.kind], strict=True))
    events = [row for row, (name, kind) in owners if name and name == wanted and kind != "inspect"]
    return [first, *_mode_links(project, modes, wanted), *_event_links(project, events, wanted)]


def _task(project: Project, task_id: str) -> Task | None:
    found = next((task for task in all_tasks(project) if task.id == task_id), None)
    if found and len(project[TASKS]):
        return found
    return next((task for task in proposed_programme(project).tasks if task.id == task_id), found)


def _task_link(project: Project, task: Task) -> Link:
    text = tr(
        "{task}, {every}. {basis}", task=task.text, every=how_often(task), basis=task.basis or tr("From the list.")
    )
    return Link("Policy", text, None if task.row is None else project[TASKS].place(task.row, TaskRow.text))


def _asset_link(project: Project, asset: str | None) -> Link:
    if task := governing_tasks(project).get(asset or ""):
        return _task_link(project, task)
    text = tr("No fixed interval renews {asset}, so the optimiser decides from its life model and prices.", asset=asset)
    return Link("Policy", text)


def _mode_links(project: Project, rows: list[int], subject: str | None) -> Iterator[Link]:
    fmea = project[FMEA]
    if not rows:
        yield Link(
            "FMEA", tr("The FMEA has no row for {name}.", name=subject) if subject else tr("It has no FMEA row.")
        )
        return
    ids, ranks = [mode_id or "" for mode_id in fmea[Cause.id]], mode_ranks(project).rank
    shown = sorted(rows, key=lambda row: ranks.get(ids[row], len(fmea) + 1))[:_MOST_MODES]
    groups = group_names(project) if ranks else [None] * len(fmea)
    sizes = Counter(group for mode_id, group in zip(ids, groups, strict=True) if mode_id in ranks)
    for mode_id, group in ((ids[row], groups[row]) for row in shown):
        values = {"mode": mode_id, "rank": ranks.get(mode_id), "count": sizes[group], "group": group}
        if mode_id not in ranks:
            text = tr("{mode} has no risk rank.", **values)
        elif group:
            text = tr("{mode} ranks {rank:,} of {count:,} by risk in {group}.", **values)
        else:
            text = tr("{mode} ranks {rank:,} of {count:,} by risk.", **values)
        label = tr("Rank of {mode}", mode=mode_id)
        yield Link("Rank", text, Place(label, RANKING.name, project[RANKING].find(mode_id), "rank"))
    for row in shown:
        cause = fmea.record(row)
        text = f"{cause.id}: " + ", ".join(filter(None, (cause.item, cause.mode, cause.cause)))
        if cause.rpn:
            text = tr(
                "{mode} (S {s}, O {o}, D {d})", mode=text, s=cause.severity, o=cause.occurrence, d=cause.detection
            )
        yield Link("FMEA", text, fmea.place(row, Cause.mode))
    if len(rows) > len(shown):
        yield Link("FMEA", tr("And {count:,} failure modes of lower risk.", count=len(rows) - len(shown)))


def _event_links(project: Project, rows: Sequence[int], subject: str | None) -> Iterator[Link]:
    log, formats = project[LOGBOOK], Formats.of(project)
    dated = sorted(((start, row) for row in rows if (start := log[Event.start][row])), reverse=True)
    if not dated:
        yield Link("Logbook", tr("No logbook event is assigned to {name}.", name=subject or "–"))
    for start, row in dated[:_MOST_EVENTS]:
        event = log.record(row)
        parts = (formats.day(start), event.asset, formats.cell(Event.kind, event.kind), event.text)
        yield Link("Logbook", ", ".join(filter(None, parts)), log.place(row, Event.text))
    if len(dated) > _MOST_EVENTS:
        yield Link("Logbook", tr("And {count:,} earlier events.", count=len(dated) - _MOST_EVENTS))
