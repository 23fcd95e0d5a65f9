"""The FMEA's actions: who owes what by when, and which are to be repeated."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.fmea.structure.further import FURTHER_ACTIONS, Action, further_rows
from domain.fmea.structure.outline import Line
from domain.fmea.worksheet import FMEA, Cause
from domain.text.folding import words_of

# A company's own status column is free text, in its own language.
_CLOSING_WORDS = frozenset(
    [
        "done",
        "closed",
        "complete",
        "completed",
        "implemented",
        "cancelled",
        "canceled",
        "rejected",
        "hecho",
        "cerrado",
        "cerrada",
        "completado",
        "completada",
        "concluido",
        "concluida",
        "feito",
        "fechado",
        "fechada",
        "fait",
        "termine",
        "terminee",
        "solde",
        "soldee",
        "clos",
        "cloture",
        "realise",
        "realisee",
        "erledigt",
        "abgeschlossen",
        "geschlossen",
        "umgesetzt",
    ]
)
_DENIALS = frozenset(["not", "no", "non", "nao", "nicht", "pas", "partly", "partially", "to", "be"])
STATES = ("overdue", "open", "to re-score", "done")


class ListedAction(Row):
    id: Cell[str] = cell("Id", width=7)
    state: Cell[str] = cell(
        "State", choices=STATES, choice_labels=("▲ Overdue", "Open", "◆ Re-score", "✓ Done"), width=9
    )
    owner: Cell[str] = like(Cause.owner)
    due: Cell[date] = like(Cause.due)
    action: Cell[str] = like(Cause.action)
    about: Cell[str] = cell("Against", width=28)
    rpn: Cell[int] = cell("RPN", width=5)
    done_on: Cell[date] = like(Cause.done_on)
    evidence: Cell[str] = like(Cause.evidence)
    revised_severity: Cell[int] = like(Cause.revised_severity)
    revised_occurrence: Cell[int] = like(Cause.revised_occurrence)
    revised_detection: Cell[int] = like(Cause.revised_detection)
    revised_rpn: Cell[int] = like(Cause.revised_rpn)
    repeat_h: Cell[float] = like(Cause.repeat_h)
    status: Cell[str] = like(Cause.status)


ACTION_LIST = TableSpec.of(ListedAction, "actions", "Actions")


@dataclass(frozen=True)
class RecurringAction:
    cause: Cause
    text: str
    interval_h: float
    owner: str | None


def _actions(project: Project) -> Iterator[tuple[Line, Cause, Action]]:
    fmea, further = project[FMEA], further_rows(project, FMEA, FURTHER_ACTIONS)
    for row, text in enumerate(fmea[Cause.action]):
        if text or row in further:
            cause = fmea.record(row)
            if text:
                yield Line(row), cause, Action(**{column.name: vars(cause)[column.name] for column in Action.COLUMNS})
            for number, action in enumerate(map(project[FURTHER_ACTIONS].record, further.get(row, ()))):
                if action.action:
                    yield Line(row, FURTHER_ACTIONS, number), cause, action


def recurring_actions(project: Project) -> list[RecurringAction]:
    """Those that are to be repeated, for the programme to propose as tasks."""
    return [
        RecurringAction(cause, action.action, action.repeat_h, action.owner)
        for _, cause, action in _actions(project)
        if action.action and action.repeat_h
    ]


def _state(cause: Cause, action: Action, today: date) -> str:
    words = set(words_of(action.status or ""))
    if action.done_on or (words & _CLOSING_WORDS and not words & _DENIALS):
        return "to re-score" if cause.rpn and not cause.revised_rpn else "done"
    return "overdue" if action.due and action.due < today else "open"


def action_list(project: Project, today: date, owner: str | None = None) -> tuple[Table[ListedAction], list[Line]]:
    """Overdue first, then by owner and due date; with each one's place in the worksheet."""
    listed = []
    for line, cause, action in _actions(project):
        if owner is None or (action.owner or "").casefold() == owner.casefold():
            about = ": ".join(filter(None, (cause.asset, cause.item, cause.mode, cause.cause)))
            known = vars(cause) | vars(action) | {"id": cause.id, "about": about, "state": _state(cause, action, today)}
            listed.append(
                (ListedAction().but(**{column.name: known[column.name] for column in ListedAction.COLUMNS}), line)
            )

    def urgency(entry: tuple[ListedAction, Line]) -> tuple[object, ...]:
        each = entry[0]
        who = (each.owner is None, (each.owner or "").casefold())
        return STATES.index(each.state or ""), who, each.due or date.max, -(each.rpn or 0)

    listed.sort(key=urgency)
    return ACTION_LIST.holding(each for each, _ in listed), [line for _, line in listed]
