"""Overruling decisions, and accepting their tasks into the plan."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from algorithms.policy.decision import Policy
from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.table import Table
from domain.policy.kinds import POLICY_WORDS, interval_words
from domain.policy.modes.answers import ANSWERS, set_for_modes
from domain.policy.modes.decisions import Decision, decisions, overruling_fault
from domain.policy.modes.facts import Facts
from domain.programme.tasks import TASKS, with_tasks


def overrule(project: Project, modes: Sequence[Facts], policy: Policy | None, reason: str | None) -> Project:
    """None goes back to the proposed policy."""
    for facts in modes:
        if policy and (fault := overruling_fault(facts, policy, reason)):
            raise InputError(f"{facts.id}: {fault}.")
    cells = {"overrule": policy and policy.value, "reason": reason if policy else None}
    return set_for_modes(project, ANSWERS, [facts.id for facts in modes], cells)


def accepted_rows(project: Project) -> Mapping[str, int]:
    """By mode, the row of the task that was accepted from its decision."""
    tasks = project[TASKS]
    pairs = enumerate(zip(tasks["mode_id"], tasks["source"], strict=True))
    return {mode_id: row for row, (mode_id, source) in pairs if mode_id and source}


def _job(decision: Decision) -> str:
    """Whose cost and time the task has."""
    return "renewal" if decision.policy is Policy.RENEW else "check"


def _task_cells(decision: Decision) -> dict[str, Any]:
    facts, job = decision.facts, _job(decision)
    assumed = " Its duration is assumed." if facts.notes.get(f"{job}_h", "").startswith("Assumed") else ""
    return {
        "mode_id": facts.id,
        "asset": None,  # it follows the FMEA row
        "text": decision.task,
        "policy": decision.policy.value,
        "interval_h": decision.timing.interval_h,
        "trade": facts["trade"],
        "duration_h": facts[f"{job}_h"],
        "cost": facts[f"{job}_cost"],
        "renews_asset": bool(job == "renewal" and facts["renews_asset"]),
        "source": "policy",
        "basis": decision.basis + assumed,
    }


def accept(project: Project, chosen: Sequence[Decision]) -> Project:
    """Put each decision's task in the plan, in place of its last. A decision to do no task takes the old one out."""
    _require_readable(project[ANSWERS], {decision.facts.id for decision in chosen})
    rows = accepted_rows(project)
    placed = with_tasks(project, [(rows.get(d.facts.id), _task_cells(d)) for d in chosen if d.has_task])
    ended = (d.facts.id for d in chosen if d.policy in (Policy.RUN_TO_FAILURE, Policy.REDESIGN))
    return placed.with_tables(placed[TASKS].without_rows(rows[mode_id] for mode_id in ended if mode_id in rows))


def _require_readable(answers: Table, ids: Collection[str]) -> None:
    """A decision takes an unreadable answer as not given, which is no ground for work in the plan."""
    for column in ANSWERS.columns:
        cells = answers.cells(column.name)
        for row in cells.flagged_rows:
            if answers["id"][row] in ids:
                raise InputError(cells[row].reason, answers.place(row, column.name))


def withdraw(project: Project, ids: Sequence[str]) -> Project:
    rows = accepted_rows(project)
    return project.with_tables(project[TASKS].without_rows(rows[mode_id] for mode_id in ids if mode_id in rows))


def drift(project: Project, decision: Decision, row: int) -> str:
    """How the decision has moved since this task was accepted; empty if it has not."""
    tasks, hours = project[TASKS], decision.timing.interval_h
    if tasks["policy"][row] != decision.policy:
        return f"the policy is now: {POLICY_WORDS[decision.policy].lower()}"
    if not hours:
        return ""
    if tasks["source"][row] != "policy":
        # The trade-off weighs money and downtime, and knows nothing of harm.
        too_long = decision.facts.consequence.harmful and (tasks["interval_h"][row] or 0) > hours
        return f"it could do harm, and its policy's interval is {interval_words(hours)}" if too_long else ""
    if not math.isclose(tasks["interval_h"][row] or 0, hours):
        return f"the policy's interval is now {interval_words(hours)}"
    return _changed_answer(tasks, row, decision)


def _changed_answer(tasks: Table, row: int, decision: Decision) -> str:
    """Only entered answers count, since an estimate moves a little with every job that is logged."""
    facts, job = decision.facts, _job(decision)
    columns = {f"{job}_cost": "cost", f"{job}_h": "duration_h", "trade": "trade", "task": "text"}
    if decision.policy is Policy.RENEW:
        columns["renews_asset"] = "renews_asset"
    for answer, name in columns.items():
        if facts[answer] is not None and answer not in facts.notes and facts[answer] != tasks[name][row]:
            return f"the task differs from the answer “{ANSWERS.column(answer).label}”"
    return ""


def decision_problems(project: Project) -> Iterator[Problem]:
    """Only for modes that the user has begun on, so that a new FMEA is not a list of problems."""
    rows, answers = accepted_rows(project), project[ANSWERS]
    if not rows and not len(answers):
        return
    for mode_id, decision in decisions(project).items():
        if decision.refusal:
            yield Problem(f"not applied: {decision.refusal}", decision.facts.place(project, "overrule"))
        if answers.find(mode_id) is not None:
            yield from list(decision.missing(project))[:1]
        if mode_id in rows and (moved := drift(project, decision, rows[mode_id])):
            place = project[TASKS].place(rows[mode_id], "interval_h")
            yield Problem(f"{moved}; accept {mode_id} again to follow it", place, is_error=False)
