"""The way back from a planned job to its policy, rank, FMEA row and logbook events."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from domain.core.errors import Place
from domain.core.project import Project
from domain.core.settings import Formats
from domain.fmea.observed import logged_modes
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.policy.kinds import POLICY_WORDS, interval_words
from domain.policy.risk import mode_ranks
from domain.programme.tasks import TASKS, Task, accepted_tasks, governing_tasks
from domain.ranking.evidence import group_names
from domain.ranking.tables import RANKING

_MOST_MODES, _MOST_EVENTS = 10, 30


@dataclass(frozen=True)
class Link:
    step: str  # "Policy", "Rank", "FMEA" or "Logbook", in that order
    text: str
    place: Place | None = None


def job_chain(project: Project, asset: str | None, task_id: str | None = None) -> list[Link]:
    """Why a job is in the plan: an accepted task by its id, or else the optimiser's work on the asset."""
    task = next((task for task in accepted_tasks(project) if task.id == task_id), None)
    asset = task.asset if task else asset
    fmea = project[FMEA]
    mode_id = task.mode_id if task else None
    column, wanted = ("id", mode_id) if mode_id else ("asset", asset)
    rows = [row for row, cell in enumerate(fmea[column]) if cell is not None and cell == wanted]
    return [
        _task_link(project, task) if task else _asset_link(project, asset),
        *_mode_links(project, rows, wanted),
        *_event_links(project, asset, mode_id),
    ]


def _task_link(project: Project, task: Task) -> Link:
    table = project[TASKS]
    policy = POLICY_WORDS[task.policy] if task.policy else task.text
    basis = table["basis"][task.row] or "Entered by hand."
    return Link("Policy", f"{policy}, every {interval_words(task.interval_h)}. {basis}", table.place(task.row, "text"))


def _asset_link(project: Project, asset: str | None) -> Link:
    if task := governing_tasks(project).get(asset or ""):
        return _task_link(project, task)
    return Link("Policy", f"No fixed interval renews {asset}, so the optimiser decides from its life model and prices.")


def _mode_links(project: Project, rows: list[int], subject: str | None) -> Iterator[Link]:
    fmea = project[FMEA]
    if not rows:
        yield Link("FMEA", f"The FMEA has no row for {subject or 'this task'}.")
        return
    ids, ranks, stored = fmea["id"], mode_ranks(project).rank, project[RANKING]
    shown = sorted(rows, key=lambda row: ranks.get(ids[row], len(fmea) + 1))[:_MOST_MODES]
    groups = group_names(project) if ranks else [None] * len(fmea)
    sizes = Counter(group for mode_id, group in zip(ids, groups, strict=True) if mode_id in ranks)
    for mode_id, group in ((ids[row], groups[row]) for row in shown):
        words = "has no risk rank"
        if mode_id in ranks:
            words = f"ranks {ranks[mode_id]:,} of {sizes[group]:,} by risk{f' in {group}' if group else ''}"
        yield Link(
            "Rank", f"{mode_id} {words}.", Place(f"Rank of {mode_id}", RANKING.name, stored.find(mode_id), "rank")
        )
    for row in shown:
        cells = fmea.row(row)
        words = ", ".join(cells[name] for name in ("item", "mode", "cause") if cells[name])
        scores = " (S {severity}, O {occurrence}, D {detection})".format(**cells) if cells["rpn"] else ""
        yield Link("FMEA", f"{cells['id']}: {words}{scores}", fmea.place(row, "mode"))
    if len(rows) > len(shown):
        yield Link("FMEA", f"And {len(rows) - len(shown):,} failure modes of lower risk.")


def _event_links(project: Project, asset: str | None, mode_id: str | None) -> Iterator[Link]:
    log, formats = project[LOGBOOK], Formats.of(project)
    cells, wanted = (logged_modes(project), mode_id) if mode_id else (log["asset"], asset)
    starts, kinds = log["start"], log["kind"]
    rows = [
        row
        for row, cell in enumerate(cells)
        if cell is not None and cell == wanted and starts[row] and kinds[row] != "inspect"
    ]
    if not rows:
        yield Link("Logbook", f"No logbook event is assigned to {wanted or 'this task'}.")
    for row in sorted(rows, key=starts.__getitem__, reverse=True)[:_MOST_EVENTS]:
        parts = (formats.day(starts[row]), log["asset"][row], kinds[row], log["text"][row])
        yield Link("Logbook", ", ".join(filter(None, parts)), log.place(row, "text"))
    if len(rows) > _MOST_EVENTS:
        yield Link("Logbook", f"And {len(rows) - _MOST_EVENTS:,} earlier events.")
