"""A proposed change to one task, from the audit or from any other analysis, and the one way to accept it."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from domain.core.edits import keys_referred_to
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.life.log import plan_start
from domain.programme.intervals import every_words
from domain.programme.review.decisions import DECISIONS, Decided
from domain.programme.tasks import TASKS, TaskRow
from domain.text.translation import tr


@dataclass(frozen=True)
class Proposal:
    """The cells of `task` that are filled in are written over the task that it replaces, or as a new one."""

    id: str  # of the task that it replaces, or else one that tells it from other proposals
    proposer: str  # "audit", or the name of an analysis
    task: TaskRow | None  # None drops it
    evidence: str = ""
    record: Decided | None = None  # what the audit knows of the change, for the decisions
    unchanged: TaskRow | None = None  # a found task as it is, should the user keep it at another interval
    is_protected: bool = False  # the task may not be stretched
    must_pay: bool = False  # nothing but a saving speaks for it


Proposer = Callable[[Project], Sequence[Proposal]]


def verdict_of(before_h: float | None, after_h: float | None, exists: bool = True, stays: bool = True) -> str:
    if not (exists and stays):
        return "add" if stays else "drop"
    if before_h is None or after_h is None or math.isclose(before_h, after_h):
        return "keep"
    return "stretch" if after_h > before_h else "shorten"


def revised(old: TaskRow, new: TaskRow) -> TaskRow:
    """While its policy stays, so does what the user added to a task."""
    if new.policy and old.policy and new.policy != old.policy:
        return new.but(id=old.id, trade=new.trade or old.trade, statutory=old.statutory)
    return old.but(**{name: value for name, value in vars(new).items() if value is not None})


def accept(project: Project, proposals: Iterable[Proposal], reason: str | None = None) -> Project:
    return _carry_out(project, [(proposal, proposal.task) for proposal in proposals], reason)


def alter(project: Project, proposals: Iterable[Proposal], interval_h: float, reason: str | None) -> Project:
    """Accept them at another interval."""
    if not (reason and reason.strip()):
        raise InputError(tr("Give a reason for choosing another interval. It is kept with the decision."))
    tasks, changes = project[TASKS], []
    basis = tr("Set to {every}: {reason}", every=every_words(interval_h), reason=reason.strip())
    for proposal in proposals:
        was, row = proposal.record or Decided(), tasks.find(proposal.id)
        old = TaskRow() if row is None else tasks.record(row)
        if proposal.is_protected and interval_h > (was.interval_h or math.inf):
            raise InputError(
                tr("{task} is statutory or guards against harm, so it is not stretched.", task=proposal.id)
            )
        task = proposal.task or proposal.unchanged or TaskRow()
        changes.append((proposal, at_interval(task, old, was.interval_h, interval_h).but(basis=basis)))
    return _carry_out(project, changes, reason, interval_h)


def at_interval(task: TaskRow, old: TaskRow, today_h: float | None, interval_h: float) -> TaskRow:
    """A task that counts usage goes on doing so, and both of its intervals move alike."""
    if not (old.interval_usage and today_h):
        return task.but(interval_h=interval_h)
    factor = interval_h / today_h
    usage = float(f"{old.interval_usage * factor:.2g}")
    return task.but(interval_usage=usage, interval_h=old.interval_h and max(1.0, old.interval_h * factor))


def decline(project: Project, proposals: Iterable[Proposal], reason: str | None) -> Project:
    if not (reason and reason.strip()):
        raise InputError(tr("Give a reason for declining. It is kept with the decision."))
    stamp = _stamp(project, "declined", reason)
    records = (_record(project[TASKS], each).but(**stamp) for each in proposals)
    records = (record.but(chosen_interval_h=record.interval_h) for record in records)
    return project.with_tables(project[DECISIONS].appended(DECISIONS.holding(records)))


def _stamp(project: Project, decision: str, reason: str | None) -> dict[str, object]:
    return {
        "decision": decision,
        "reason": (reason or "").strip() or None,
        "decided_on": date.today(),
        "effective_from": plan_start(project),
    }


def _record(tasks: Table[TaskRow], proposal: Proposal) -> Decided:
    if proposal.record:
        return proposal.record
    row = tasks.find(proposal.id)
    old, new = None if row is None else tasks.record(row), proposal.task
    about, before, after = new or old or TaskRow(), old and old.interval_h, new and new.interval_h
    return Decided(
        task=proposal.id,
        verdict=verdict_of(before, after, old is not None, new is not None),  # type: ignore[arg-type]
        interval_h=before,  # type: ignore[arg-type]
        proposed_interval_h=after,  # type: ignore[arg-type]
        evidence=proposal.evidence or None,
        **{
            name: vars(about)[name]
            for name in ("asset", "component", "position", "kind", "text", "trade", "duration_h")
        },
    )


def _carry_out(
    project: Project,
    changes: Sequence[tuple[Proposal, TaskRow | None]],
    reason: str | None,
    interval_h: float | None = None,
) -> Project:
    """`interval_h` is the user's own, if the changes were altered."""
    decision = "altered" if interval_h else "accepted"
    tasks, stamp = project[TASKS], _stamp(project, decision, reason)
    unnamed = sum(task is not None and task.id is None and tasks.find(each.id) is None for each, task in changes)
    keys = iter(tasks.new_keys(unnamed, keys_referred_to(project, TASKS)) if unnamed else ())
    cells: dict[tuple[int, str], object] = {}
    added, dropped, records = [], [], []
    for proposal, task in changes:
        row, record = tasks.find(proposal.id), _record(tasks, proposal).but(**stamp)
        if task is None:
            dropped.append(row)
        elif row is None:
            added.append(task.but(id=task.id or next(keys)))
            record = record.but(task=added[-1].id)
        else:
            old = tasks.record(row)
            written = {(row, name): new for name, new in vars(revised(old, task)).items() if new != vars(old)[name]}
            if not written:
                continue
            cells |= written
        if decision == "altered" and record.verdict in ("keep", "drop"):
            record = record.but(verdict=verdict_of(record.interval_h, interval_h))
        if record.verdict != "keep" or decision == "altered":
            chosen = interval_h or record.proposed_interval_h
            records.append(record.but(chosen_interval_h=chosen))
    tasks = tasks.with_cells(cells)
    if gone := [row for row in dropped if row is not None]:
        tasks = tasks.without_rows(gone)
    if added:
        tasks = tasks.appended(TASKS.holding(added))
    return project.with_tables(tasks, project[DECISIONS].appended(DECISIONS.holding(records)))
