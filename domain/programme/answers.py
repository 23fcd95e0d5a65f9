"""What the user says about each failure mode. The decision tree asks it, and the mode's tasks are judged by it."""

from collections.abc import Iterable, Mapping
from typing import Any

from algorithms.policy.decision import Policy
from domain.core.columns import LONG_TIME, MONEY, Column, Kind, Setting
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.text.translation import phrase

LONGEST_H, MOST_MONEY = 1e12, 1e15
POLICY_WORDS = {
    Policy.MONITOR: phrase("Monitor condition"),
    Policy.RENEW: phrase("Renew on schedule"),
    Policy.RUN_TO_FAILURE: phrase("Run to failure"),
    Policy.FIND_FAILURE: phrase("Test its function"),
    Policy.REDESIGN: phrase("Redesign"),
    Policy.OPEN: phrase("Open"),
}
KIND_OF_POLICY: Mapping[Any, str] = {Policy.MONITOR: "check", Policy.RENEW: "renew", Policy.FIND_FAILURE: "test"}
CHOOSABLE = tuple(policy for policy in Policy if policy is not Policy.OPEN)


def policy_column(label: str, policies: Iterable[Policy], help: str = "") -> Column:
    words = {str(policy): POLICY_WORDS[policy] for policy in policies}
    return Column("", label, choices=tuple(words), choice_labels=tuple(words.values()), width=20, help=help)


def _hours(label: str, help: str = "", unit: str = LONG_TIME) -> Cell[float]:
    return cell(label, unit, above=0, maximum=LONGEST_H, help=help)


def _price(label: str, help: str) -> Cell[float]:
    return cell(label, MONEY, minimum=0, maximum=MOST_MONEY, help=help)


class Answer(Row):
    id: Cell[str] = cell("Failure mode", refers_to="fmea", required=True, width=8)
    hidden: Cell[bool] = cell("Hidden", help="Would it go unnoticed in normal use?")
    safety: Cell[bool] = cell("Safety", help="Could it hurt someone?")
    environment: Cell[bool] = cell("Environment", help="Could it harm the environment?")
    operational: Cell[bool] = cell("Operational", help="Does it cost output or quality?")
    pf_interval_h: Cell[float] = _hours(
        "P-F warning time", "From the first sign to the failure. Empty if it gives no sign."
    )
    detection_probability: Cell[float] = cell(
        "A check finds the sign",
        minimum=0.01,
        maximum=1,
        percent=True,
        help="The chance that one check finds a sign that is there.",
    )
    wears_out: Cell[bool] = cell("Wears out", help="Does it grow likelier with age?")
    shape: Cell[float] = cell("Weibull shape", minimum=0.1, maximum=50, help="Above 1 it wears out.")
    mtbf_h: Cell[float] = _hours("Mean life")
    demand_h: Cell[float] = _hours("Time between demands", "For a hidden failure: how often the item is needed.")
    failure_cost: Cell[float] = _price(
        "Failure cost", "All that one failure costs. If it is hidden: a demand that is not met."
    )
    check_cost: Cell[float] = _price("Cost of a check", "One inspection or test.")
    check_h: Cell[float] = _hours("Time for a check", unit="h")
    renewal_cost: Cell[float] = _price(
        "Cost of a renewal", "The planned job that restores the item, any stop included."
    )
    renewal_h: Cell[float] = _hours("Time for a renewal", unit="h")
    renews_asset: Cell[bool] = cell("Renews the asset", help="Does it renew the whole asset?")
    trade: Cell[str] = cell("Trade", width=12)
    task: Cell[str] = cell(
        "Task wording", width=36, help="What the work list says. If empty, it is made from the FMEA."
    )
    interval_h: Cell[float] = cell(
        "Assigned interval",
        LONG_TIME,
        minimum=1,
        maximum=LONGEST_H,
        help="If empty, a round calendar interval near the calculated one.",
    )
    overrule: Cell[str] = like(
        policy_column("Overrule with", CHOOSABLE, "It replaces the proposed policy, if there is a reason.")
    )
    reason: Cell[str] = cell("Reason", width=36)
    today: Cell[str] = like(policy_column("Policy today", CHOOSABLE, "Only to compare with."))


ANSWERS = TableSpec.of(
    Answer,
    "policy_answers",
    "Policy answers",
    key="id",
    help="Select failure modes under Decision tree and answer the questions, or type here.",
)
DETECTION = Setting(
    "detection_probability",
    "A check finds the sign",
    Kind.NUMBER,
    minimum=0.01,
    maximum=1,
    percent=True,
    scope="policy",
    default=0.9,
    help="Unless a mode, a part or a task has its own.",
)


@remembered
def mode_answers(project: Project) -> Mapping[str | None, Answer]:
    """By FMEA id. A cause that like assets inherit is answered once, for any of them."""
    answers = {answer.id: answer for answer in reversed(project[ANSWERS].records)}
    causes = list(zip(project[FMEA][Cause.id], project[FMEA][Cause.type_row], strict=True)) if answers else []
    of_type = {type_row: answers[key] for key, type_row in reversed(causes) if type_row and key in answers}
    return {key: of_type[type_row].but(id=key) for key, type_row in causes if type_row in of_type} | answers
