"""The few missing numbers that would change the advice most."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from algorithms.programme.long_run import break_even_ratio
from domain.core.columns import Column, Setting
from domain.core.edits import set_cells, set_setting
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.plant.parts import PART_LIST, Part
from domain.plant.register import PartKey, asset_types
from domain.programme.advice.draft import Draft
from domain.programme.advice.lines import Line
from domain.programme.advice.outcome import failures_under, total
from domain.programme.advice.unguarded import Exposed
from domain.programme.intervals import Every, nearest_usual
from domain.programme.model import Guarded
from domain.programme.settings import LABOUR
from domain.text.translation import Finding, Wording, tr

MOST_QUESTIONS, _MOST_OF_A_KIND = 6, 3
_UNDER_SUCH_RATIO = 100  # a renewal that needs dearer failures than this is not worth asking about

_FAILURE_COST = Wording("ask_failure_cost", "What does one failure cost, lost production included?")
_FAILURE_TIME = Wording("ask_failure_time", "How long does one failure stop the asset?")
_RENEWAL_COST = Wording("ask_renewal_cost", "What do the parts and labour of a planned renewal cost?")
_RENEWAL_TIME = Wording("ask_renewal_time", "How long does a planned renewal stop the asset?")
_WARNING_TIME = Wording("ask_warning", "How long is it from the first sign to the failure?")
_DEMAND = Wording("ask_demand", "How long is it between two demands on it?")
_STOP_COST = Wording("ask_stop_cost", "What does an hour of stop cost?")
_LABOUR = Wording("ask_labour", "What does an hour's labour cost?")

_BREAK_EVEN = Wording(
    "break_even", "Renewing it {every} pays if a failure costs over {ratio:.1f} times a planned renewal."
)
_IS_AMOUNT = Wording("break_even_amount", "{why} That is a failure cost of {amount}.")
_AGAINST = Wording(
    "break_even_against", "{why} That is a failure cost of {amount}, and the logbook's invoices show {seen}."
)
_UNDER = Wording("break_even_job", "{why} That is a planned renewal of under {amount}.")
_THEN_JUDGED = Wording("then_judged", "Then its task can be judged.")
_THEN_AT_STAKE = Wording("then_at_stake", "It decides “{task}”, with {amount} a year at stake.")
_THEN_PRICED = Wording("then_priced", "Then the {hours:,.0f} h that these assets lose in a year count in money.")
_THEN_CHECKS = Wording("then_checks", "Then the checks and tests that have no price can be weighed.")


@dataclass(frozen=True)
class Question:
    asset_type: str | None
    component: str | None
    column: Column  # of the part list or the asset list, or a setting
    text: Finding
    why: Finding
    stake: float  # the yearly cost that hangs on it

    @property
    def about(self) -> str:
        return ", ".join(filter(None, (self.asset_type, self.component))) or tr("The plant")


def break_even(guarded: Guarded) -> tuple[float, Finding] | None:
    """For a part that wears."""
    if guarded.law is None or not guarded.wears:
        return None
    ratio, scales = break_even_ratio(guarded.law.shape)
    if ratio > _UNDER_SUCH_RATIO:
        return None
    return ratio, _BREAK_EVEN(every=Every(nearest_usual(scales * guarded.law.scale)), ratio=ratio)


def _price_question(
    draft: Draft, key: PartKey, guarded: Guarded, job_cost: float | None, stake: float, why: Finding
) -> Question | None:
    even = break_even(guarded) if guarded.pf_interval_h is None else None
    failure, amount = guarded.failure_cost, draft.amount
    ratio, why = even or (math.nan, why)
    if failure.is_guess and draft.amount.in_hours:
        return Question(*key, Part.failure_h, _FAILURE_TIME(), why, stake)
    if failure.is_guess or guarded.lacks_lost_production:
        if even and job_cost:
            seen = {} if failure.is_guess else {"seen": amount(failure.value)}
            why = (_AGAINST if seen else _IS_AMOUNT)(why=why, amount=amount(ratio * job_cost), **seen)
        return Question(*key, Part.failure_cost, _FAILURE_COST(), why, stake)
    if job_cost is None:
        why = _UNDER(why=why, amount=amount(failure.value / ratio)) if even else why
        if guarded.renewal_h.is_guess:
            return Question(*key, Part.renewal_h, _RENEWAL_TIME(), why, stake)
        return Question(*key, Part.renewal_cost, _RENEWAL_COST(), why, stake)
    return None


def _of_line(draft: Draft, line: Line) -> Question | None:
    task, guarded = line.task, line.task.guarded
    if line.is_priced or task.kind == "service" or guarded is None or not isinstance(guarded.key, PartKey):
        return None
    if guarded.law is None or line.verdict == "drop":
        return None
    if task.can_be_judged and line.case is None:
        return None  # it waits for more jobs, and no number would settle it
    failures = total(failures_under(each.task.guarded, ()) for each in line.advice)
    stake = failures.cost + line.before.task_cost
    why = _THEN_AT_STAKE(task=task.text, amount=draft.amount(stake)) if stake >= 1 else _THEN_JUDGED()
    if task.kind == "check" and not guarded.pf_interval_h:
        return Question(*guarded.key, Part.pf_interval_h, _WARNING_TIME(), why, stake)
    if task.kind == "test" and not guarded.demand_h:
        return Question(*guarded.key, Part.demand_h, _DEMAND(), why, stake)
    if task.kind != "renew" and "price" in task.guessed:
        return Question(None, None, LABOUR, _LABOUR(), _THEN_CHECKS(), stake)
    if not task.has_effect:
        return None
    job = guarded.renewal_cost
    is_guess = "price" in task.guessed if task.kind == "renew" else job.is_guess
    return _price_question(draft, guarded.key, guarded, None if is_guess else task.cost, stake, why)


def _candidates(draft: Draft, exposed: Sequence[Exposed]) -> Iterator[Question | None]:
    renewed = {line.task.guarded.key for line in draft.lines if line.task.guarded and line.task.kind == "renew"}
    unpriced: dict[str, list[Exposed]] = {}
    for part in exposed:
        guarded = part.guarded
        if part.life.key not in renewed and break_even(guarded):
            job = None if guarded.renewal_cost.is_guess else guarded.renewal_cost.value
            # Wear is what a task can act on, so these come before other parts of the same cost.
            yield _price_question(draft, part.life.key, guarded, job, 3 * part.yearly.cost, _THEN_JUDGED())
        if part.yearly.downtime_h and (draft.amount.in_hours or guarded.lacks_lost_production or not part.yearly.cost):
            unpriced.setdefault(part.life.key.asset_type, []).append(part)
    for asset_type, parts in list(unpriced.items())[:2]:
        yearly = total(part.yearly for part in parts)
        yield Question(
            asset_type,
            None,
            Asset.downtime_cost_h,
            _STOP_COST(),
            _THEN_PRICED(hours=yearly.downtime_h),
            yearly.cost / 2,
        )
    for line in draft.lines:
        yield _of_line(draft, line)


def questions(draft: Draft, exposed: Sequence[Exposed]) -> list[Question]:
    asked: dict[object, Question] = {}
    for question in sorted(filter(None, _candidates(draft, exposed)), key=lambda question: -question.stake):
        alike = sum(other.column is question.column for other in asked.values())
        if len(asked) < MOST_QUESTIONS and alike < _MOST_OF_A_KIND:
            asked.setdefault((question.asset_type, question.component, question.column.name), question)
    return list(asked.values())


def answer(project: Project, question: Question, raw: object) -> Project:
    """For every asset of the type."""
    if isinstance(question.column, Setting):
        return set_setting(project, question.column, raw)
    changes: dict[tuple[int, str], object] = {}
    if question.component is None:
        assets, free = project[ASSETS], len(project[ASSETS])
        for asset in (name for name, of in asset_types(project).items() if of == question.asset_type):
            if (row := assets.find(asset)) is None:
                row, free = free, free + 1
                changes[row, Asset.asset.name] = asset
            changes[row, question.column.name] = raw
        return set_cells(project, ASSETS, changes)
    wanted = (question.asset_type, question.component, None)
    rows = (
        at
        for at, part in enumerate(project[PART_LIST].records)
        if (part.asset_type, part.component, part.asset) == wanted
    )
    row = next(rows, len(project[PART_LIST]))
    cells = {Part.asset_type: question.asset_type, Part.component: question.component, question.column: raw}
    return set_cells(project, PART_LIST, {(row, column.name): value for column, value in cells.items()})
