"""The analysis `policy`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from algorithms.policy.decision import Policy
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.settings import Formats
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.policy.criteria import policy_priorities
from domain.policy.kinds import MODE_WORDS
from domain.policy.modes.answers import METHOD, TREE_SETTINGS
from domain.policy.modes.decisions import Decision, decisions
from domain.policy.resilience.assessment import (
    RESILIENCE,
    RESILIENCE_SETTINGS,
    STRATEGIES,
    require_assessment,
    resilience_table,
    resilience_warnings,
)
from domain.policy.risk import mode_ranks
from domain.programme.answers import ANSWERS, POLICY_WORDS
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_STRATEGY_WORDS = {**{str(p): words for p, words in POLICY_WORDS.items()}, **{s: s.capitalize() for s in STRATEGIES}}


def _yearly(label: str, help: str) -> Cell[float]:
    return cell(label, MONEY, minimum=0, maximum=1e300, help=help)


class PolicyRow(Row):
    id: Cell[str] = cell("Failure mode", refers_to="fmea", width=7)
    asset: Cell[str] = cell("Asset", refers_to="assets", width=9)
    mode: Cell[str] = like(MODE_WORDS)
    rank: Cell[int] = cell("Rank", minimum=1, maximum=1e9, width=5)
    consequence: Cell[str] = cell("Consequence", width=16)
    strategy: Cell[str] = cell(
        "Policy", choices=tuple(_STRATEGY_WORDS), choice_labels=tuple(_STRATEGY_WORDS.values()), width=19
    )
    status: Cell[str] = cell("Status", width=11)
    task: Cell[str] = cell("Task", width=44)
    calculated_h: Cell[float] = cell("Calculated interval", LONG_TIME, minimum=0, maximum=1e300)
    interval_h: Cell[float] = cell("Assigned interval", LONG_TIME, minimum=0, maximum=1e300)
    yearly_cost: Cell[float] = _yearly("Cost a year", "Of the task and of the failures that remain.")
    run_to_failure_cost: Cell[float] = _yearly("If run to failure", "A year.")
    reason: Cell[str] = cell("Overruled because", width=30)
    path: Cell[str] = cell("Path taken", width=80)


POLICIES = TableSpec.of(
    PolicyRow, "policies", "Policies", key="id", help="Answer the questions in the Policies panel, and keep the result."
)
SUMMARY = (
    Column("modes", "Failure modes", Kind.INTEGER),
    Column("open", "With open questions", Kind.INTEGER),
    Column("tasks", "Recurring tasks", Kind.INTEGER),
    Column("yearly_cost", "Tasks and remaining failures, a year", Kind.NUMBER, MONEY),
    Column("run_to_failure_cost", "The same modes run to failure", Kind.NUMBER, MONEY),
    Column("agreement", "Agreement with today's policies", Kind.NUMBER, percent=True),
)


def _policy_row(decision: Decision) -> PolicyRow:
    facts, category = decision.facts, decision.facts.consequence.category
    return PolicyRow(
        id=facts.id,
        asset=facts.asset,
        mode=facts.words,
        rank=decision.rank,
        consequence=f"hidden {category}" if facts.known.hidden else category,
        strategy=decision.strategy,
        status=decision.status,
        task=decision.task,
        calculated_h=decision.timing.calculated_h,
        interval_h=decision.timing.interval_h,
        yearly_cost=decision.yearly_cost,
        run_to_failure_cost=decision.failure_cost,
        reason=facts.known.reason if facts.known.overrule and not decision.refusal else None,
        path=decision.basis,
    )


def _run(project: Project, progress: Progress) -> Result:
    if not any(project[FMEA][Cause.id]):
        raise InputError(
            tr("import an FMEA, or type its failure modes"), Place(tr("Sheet {title}", title=FMEA.title), FMEA.name)
        )
    project[ANSWERS].require_readable(column.name for column in ANSWERS.columns)
    by_resilience = project.setting(METHOD) == "resilience"
    if by_resilience:
        require_assessment(project)
    progress.report(None, tr("Choosing policies"))
    made = list(decisions(project).values())
    progress.check()
    costed = [
        (d.yearly_cost, d.failure_cost) for d in made if d.has_task and None not in (d.yearly_cost, d.failure_cost)
    ]
    compared = [d.policy == d.facts.known.today for d in made if d.facts.known.today]
    summary = {
        "modes": len(made),
        "open": sum(d.status == "open" for d in made),
        "tasks": sum(d.has_task for d in made),
        "yearly_cost": sum(cost or 0.0 for cost, _ in costed) if costed else None,
        "run_to_failure_cost": sum(cost or 0.0 for _, cost in costed) if costed else None,
        "agreement": sum(compared) / len(compared) if compared else None,
    }
    tables = [POLICIES.holding(map(_policy_row, made))]
    sources = (
        resilience_warnings(project)
        if by_resilience
        else [*mode_ranks(project).notes, *policy_priorities(project).notes]
    )
    return Result(
        method=tr("fuzzy RPN against resilience")
        if by_resilience
        else tr("RCM decision tree (SAE JA1011) with ANP scores"),
        summary=summary,
        tables=[*tables, resilience_table(project)] if by_resilience else tables,
        warnings=[*_warnings(made), *sources],
        findings=list(_findings(project, made, summary, len(costed), compared)),
    )


def tally(made: Sequence[Decision]) -> str:
    counts = Counter(decision.strategy for decision in made).most_common()
    parts = ", ".join(f"{tr(_STRATEGY_WORDS[strategy]).lower()} ({count:,})" for strategy, count in counts)
    return trn(
        "Policies of 1 failure mode: {parts}.", "Policies of {count:,} failure modes: {parts}.", len(made), parts=parts
    )


def _findings(
    project: Project, made: Sequence[Decision], summary: dict[str, Any], costed: int, compared: list[bool]
) -> Iterator[str]:
    yield tally(made)
    if costed:
        money = Formats.of(project).money
        yield tr(
            "The tasks whose costs are known ({known:,} of {count:,}) and the failures that remain cost {cost} a year, "
            "against {alone} if those modes ran to failure.",
            known=costed,
            count=summary["tasks"],
            cost=money(round(summary["yearly_cost"])),
            alone=money(round(summary["run_to_failure_cost"])),
        )
    harmful = (decision for decision in made if decision.facts.consequence.harmful)
    if dearer := [each.facts.id for each in harmful if (each.yearly_cost or 0) > (each.failure_cost or inf)]:
        yield tr("Done to prevent harm, though failures would cost less: {modes}.", modes=name_some(dearer))
    if redesigns := [decision.facts.id for decision in made if decision.policy is Policy.REDESIGN]:
        yield tr("To be redesigned: {modes}.", modes=name_some(redesigns))
    if compared:
        yield tr(
            "{same:,} of {count:,} policies are the same as those entered under “Policy today”.",
            same=sum(compared),
            count=len(compared),
        )


def _warnings(made: Sequence[Decision]) -> Iterator[str]:
    modes = defaultdict(list)
    for decision in made:
        for sentence in decision.warnings:
            modes[sentence].append(decision.facts.id)
    return (f"{name_some(ids)}: {sentence}" for sentence, ids in modes.items())


POLICY = Analysis(
    "policy",
    "Policies",
    _run,
    settings=(METHOD, *TREE_SETTINGS, *RESILIENCE_SETTINGS),
    summary=SUMMARY,
    stores=(POLICIES, RESILIENCE),
)
