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
from domain.core.settings import CURRENCY, Formats
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA
from domain.policy.criteria import policy_priorities
from domain.policy.kinds import MODE_WORDS, POLICY_WORDS
from domain.policy.modes.answers import ANSWERS, METHOD, TREE_SETTINGS
from domain.policy.modes.decisions import DECISION_SOURCES, Decision, decisions
from domain.policy.resilience.assessment import (
    RESILIENCE,
    RESILIENCE_INPUTS,
    RESILIENCE_SETTINGS,
    STRATEGIES,
    require_assessment,
    resilience_table,
    resilience_warnings,
)
from domain.policy.risk import mode_ranks
from domain.text.wording import counted, name_some

_STRATEGY_WORDS = {**{str(p): words for p, words in POLICY_WORDS.items()}, **{s: s.capitalize() for s in STRATEGIES}}
POLICIES = TableSpec(
    "policies",
    "Policies",
    (
        Column("id", "Failure mode", refers_to="fmea", width=7),
        Column("asset", "Asset", refers_to="assets", width=9),
        MODE_WORDS,
        Column("rank", "Rank", Kind.INTEGER, width=5),
        Column("consequence", "Consequence", width=16),
        Column(
            "strategy",
            "Policy",
            choices=tuple(_STRATEGY_WORDS),
            choice_labels=tuple(_STRATEGY_WORDS.values()),
            width=19,
        ),
        Column("status", "Status", width=11),
        Column("task", "Task", width=44),
        Column("calculated_h", "Calculated interval", Kind.NUMBER, LONG_TIME),
        Column("interval_h", "Assigned interval", Kind.NUMBER, LONG_TIME),
        Column("yearly_cost", "Cost a year", Kind.NUMBER, MONEY, help="Of the task and of the failures that remain."),
        Column("run_to_failure_cost", "If run to failure", Kind.NUMBER, MONEY, help="A year."),
        Column("reason", "Overruled because", width=30),
        Column("path", "Path taken", width=80),
    ),
    key="id",
    help="Answer the questions in the Policies panel, and keep the result.",
)
SUMMARY = (
    Column("modes", "Failure modes", Kind.INTEGER),
    Column("open", "With open questions", Kind.INTEGER),
    Column("tasks", "Recurring tasks", Kind.INTEGER),
    Column("yearly_cost", "Tasks and remaining failures, a year", Kind.NUMBER, MONEY),
    Column("run_to_failure_cost", "The same modes run to failure", Kind.NUMBER, MONEY),
    Column("agreement", "Agreement with today's policies", Kind.NUMBER, percent=True),
)


def policy_row(decision: Decision) -> dict[str, Any]:
    facts = decision.facts
    return {
        "id": facts.id,
        "asset": facts.asset,
        "mode": facts.words,
        "rank": decision.rank,
        "consequence": "hidden " * bool(facts["hidden"]) + facts.consequence.category,
        "strategy": decision.strategy,
        "status": decision.status,
        "task": decision.task,
        "calculated_h": decision.timing.calculated_h,
        "interval_h": decision.timing.interval_h,
        "yearly_cost": decision.yearly_cost,
        "run_to_failure_cost": decision.failure_cost,
        "reason": facts["reason"] if facts["overrule"] and not decision.refusal else None,
        "path": decision.basis,
    }


def _run(project: Project, progress: Progress) -> Result:
    if not any(project[FMEA]["id"]):
        raise InputError("import an FMEA, or type its failure modes", Place(f"Sheet {FMEA.title}", FMEA.name))
    project[ANSWERS].require_readable(column.name for column in ANSWERS.columns)
    by_resilience = project.setting(METHOD) == "resilience"
    if by_resilience:
        require_assessment(project)
    progress.report(None, "Choosing policies")
    made = list(decisions(project).values())
    progress.check()
    costed = [
        (d.yearly_cost, d.failure_cost) for d in made if d.has_task and None not in (d.yearly_cost, d.failure_cost)
    ]
    compared = [d.policy == d.facts["today"] for d in made if d.facts["today"]]
    summary = {
        "modes": len(made),
        "open": sum(d.status == "open" for d in made),
        "tasks": sum(d.has_task for d in made),
        "yearly_cost": sum(cost or 0.0 for cost, _ in costed) if costed else None,
        "run_to_failure_cost": sum(cost or 0.0 for _, cost in costed) if costed else None,
        "agreement": sum(compared) / len(compared) if compared else None,
    }
    tables = [Table.from_rows(POLICIES, map(policy_row, made))]
    sources = (
        resilience_warnings(project)
        if by_resilience
        else [*mode_ranks(project).notes, *policy_priorities(project).notes]
    )
    return Result(
        method="fuzzy RPN against resilience" if by_resilience else "RCM decision tree (SAE JA1011) with ANP scores",
        summary=summary,
        tables=[*tables, resilience_table(project)] if by_resilience else tables,
        warnings=[*_warnings(made), *sources],
        findings=list(_findings(project, made, summary, len(costed), compared)),
    )


def tally(made: Sequence[Decision]) -> str:
    counts = Counter(decision.strategy for decision in made).most_common()
    parts = (f"{_STRATEGY_WORDS[strategy].lower()} ({count:,})" for strategy, count in counts)
    return f"Policies of {counted(len(made), 'failure mode')}: {', '.join(parts)}."


def _findings(
    project: Project, made: Sequence[Decision], summary: dict[str, Any], costed: int, compared: list[bool]
) -> Iterator[str]:
    yield tally(made)
    if costed:
        money = Formats.of(project).money
        which = "The tasks"
        if costed < summary["tasks"]:
            which += f" whose costs are known ({costed:,} of {summary['tasks']:,})"
        yield (
            f"{which} and the failures that remain cost {money(round(summary['yearly_cost']))} a year, against "
            f"{money(round(summary['run_to_failure_cost']))} if those modes ran to failure."
        )
    if dearer := [
        d.facts.id for d in made if d.facts.consequence.harmful and (d.yearly_cost or 0) > (d.failure_cost or inf)
    ]:
        yield f"Done to prevent harm, though failures would cost less: {name_some(dearer)}."
    if redesigns := [decision.facts.id for decision in made if decision.policy is Policy.REDESIGN]:
        yield f"To be redesigned: {name_some(redesigns)}."
    if compared:
        yield f"{sum(compared):,} of {len(compared):,} policies are the same as those entered under “Policy today”."


def _warnings(made: Sequence[Decision]) -> Iterator[str]:
    modes = defaultdict(list)
    for decision in made:
        for sentence in decision.warnings:
            modes[sentence].append(decision.facts.id)
    return (f"{name_some(ids)}: {sentence}" for sentence, ids in modes.items())


_SETTINGS = (METHOD, *TREE_SETTINGS, *RESILIENCE_SETTINGS)
POLICY = Analysis(
    "policy",
    "Policies",
    _run,
    settings=_SETTINGS,
    reads=(CURRENCY, *(source for source in DECISION_SOURCES if source not in _SETTINGS)),
    summary=SUMMARY,
    stores=(POLICIES, RESILIENCE),
    unread=lambda project: RESILIENCE_INPUTS if project.setting_or_default(METHOD) == "rcm" else (),
)
