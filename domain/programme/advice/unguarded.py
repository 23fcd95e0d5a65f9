"""The parts that no task guards: a renewal for those that wear, a check for those that give warning."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from domain.core.project import Project
from domain.life.parts import PartLife, part_lives
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.reader import Action
from domain.programme.advice import reasons
from domain.programme.advice.choosing import choose, usual_options
from domain.programme.advice.clues import (
    OFTEN_ADJUSTED,
    outweighing_job,
    problem_counts,
    problem_shares,
    share_ending_in,
)
from domain.programme.advice.draft import Draft, by_economy
from domain.programme.advice.lines import Line, changed
from domain.programme.advice.outcome import NEVER, Case, Yearly, failures_under, total
from domain.programme.intervals import MONTH_H, USUAL_INTERVALS, WEEK_H, YEAR_H, Span
from domain.programme.library import is_usually_checked
from domain.programme.model import Guarded, Source, Task
from domain.programme.tasks import TaskRow
from domain.programme.today.found import commonest, stable_id
from domain.programme.today.resolving import USUAL_HOURS, task_text
from domain.programme.today.spellings import Job
from domain.text.folding import fold
from domain.text.translation import Finding, phrase, tr

# The starts of words for a fault that grows and can be seen, heard or felt, in the five languages.
_SIGNS = re.compile(
    r"\b(?:leak|weep|seep|crack|worn|wear|loose|nois|vibrat|overheat|chaf|rubb|corro|rust|slipp|misalign|fray"
    r"|fuga|goteo|griet|fisur|desgast|floj|holgur|ruid|vibrac|recalent|sobrecalent|oxid|patin|desalin"
    r"|vaza|trinc|rachad|gast[oa]|folga|solt[oa]|froux|barulh|superaquec|escorreg|desregul|mau contato"
    r"|fuite|fissur|usur|usee|desserr|bruit|surchauff|leck|undicht|riss|verschl|locker|gerausch|uberhitz)"
)
_DAMAGE = re.compile(r"\b(?:damag|danad|danific|endommag|beschad)")  # worth a look, though it may come at once
_MOST_TRIALS, _LEAST_FAILURES, _LEAST_SIGNS, _LEAST_SHARE_OF_SIGNS = 6, 4, 3, 0.2
_LEAST_SHARE_OF_STAKES, _WORTH_LOOKING_FOR = 0.02, 0.08
_TRIAL_INTERVALS, _MOST_OF_THE_DOWNTIME = (2 * WEEK_H, MONTH_H, 2 * MONTH_H), 0.5
_RECENT_H = 2 * YEAR_H


@dataclass(frozen=True, eq=False)
class Exposed:
    """A part on the assets in use on which no task is known to prevent its failures."""

    life: PartLife
    on: dict[str, Guarded]
    yearly: Yearly

    @property
    def guarded(self) -> Guarded:
        return next(iter(self.on.values()))

    @property
    def stake(self) -> tuple[float, float, float]:
        return self.yearly.cost, self.yearly.downtime_h, self.yearly.failures


def exposed_parts(project: Project, draft: Draft, idle: Collection[str]) -> list[Exposed]:
    """Dearest first."""
    covered = {(t.asset, t.component) for tasks in draft.on_asset.values() for t in tasks.values() if t.has_effect}
    found = []
    for key, life in part_lives(project).items():
        assets = [asset for asset in life.clocks if asset not in idle and (asset, key.component) not in covered]
        on = {asset: draft.resolver.guards.part(asset, key.component) for asset in assets}
        if on and (life.failures or not life.origin.is_guess):
            found.append(Exposed(life, on, total(failures_under(guarded, ()) for guarded in on.values())))
    return sorted(found, key=lambda part: part.stake, reverse=True)


def _new_task(draft: Draft, asset: str, component: str, kind: str, **cells: object) -> Task:
    job = Job(kind, component, None, frozenset())
    row = TaskRow(id=stable_id(asset, kind, component, None, ""), asset=asset, kind=kind, component=component)
    return draft.resolver.task(row.but(**cells), Source.PROPOSED, job)


def _lacking(draft: Draft, life: PartLife, kind: str, idle: Collection[str]) -> list[str]:
    """The assets that have the part and no such task. Where a failure mode's policy guards it, that decides."""
    seen = life.record.rows
    assets = life.clocks if 2 * len(seen) >= len(life.clocks) or not seen else seen
    return [
        asset
        for asset in assets
        if asset not in idle
        and not any(
            task.component == life.key.component and (task.kind == kind or task.set_by)
            for task in draft.on_asset[asset].values()
        )
    ]


def add_paying_tasks(project: Project, draft: Draft, idle: Collection[str]) -> None:
    """Renewals of the parts that wear, and checks of those whose warning time is entered."""
    trades = project[LOGBOOK][Event.trade]
    for key, life in part_lives(project).items():
        for kind in ("renew", "check"):
            if kind == "renew" and not (life.wears or life.entered):
                continue
            if kind == "check" and not draft.resolver.guards.has_warning_times:
                continue
            parts = {
                asset: draft.resolver.guards.part(asset, key.component) for asset in _lacking(draft, life, kind, idle)
            }
            assets = [asset for asset, part in parts.items() if (part.wears if kind == "renew" else part.pf_interval_h)]
            trade = commonest(trades[row] for row in life.rows) if assets else None
            tasks = (_new_task(draft, asset, key.component, kind, trade=trade) for asset in assets)
            if cases := [draft.case(task) for task in tasks if task.can_be_judged]:
                for some, typical in by_economy(cases):
                    _add_if_it_pays(draft, some, typical)


def _add_if_it_pays(draft: Draft, cases: Sequence[Case], typical: Case) -> None:
    task = typical.task
    assert task.guarded
    whole = (other.interval_h or NEVER for other in draft.on_asset[task.asset].values() if other.governs_renewal)
    options = usual_options(typical, longest=0.95 * min(whole, default=NEVER))
    choice = choose(typical, NEVER, options, draft.rules, draft.has_company(task))
    if choice.doubt is None:
        before, after = typical.faults((NEVER, choice.interval_h)).mean_failures
        reason = reasons.ADD(life=reasons.life_finding(task.guarded, task.kind), before=before, after=after)
        draft.enter(draft.change("add", cases, choice, reason, typical))


def add_trial_checks(project: Project, draft: Draft, exposed: Sequence[Exposed], has_tasks: bool) -> None:
    """For the few dearest parts that give warning. The logbook orders these, and no price does."""
    scale = next((at for at in range(3) if exposed and exposed[0].stake[at]), 0)
    least = _LEAST_SHARE_OF_STAKES * sum(part.stake[scale] for part in exposed)
    dear = [part for part in exposed if part.stake[scale] >= least or part.guarded.pf_interval_h]
    # An accepted or declined trial keeps its place, or each decision would call up another.
    taken = {
        (draft.resolver.types.get(d.asset or ""), d.component) for d in draft.decided.values() if d.kind == "check"
    }
    places = _MOST_TRIALS - len(taken)
    for part in dear:
        if places > 0 or part.life.key in taken:
            for line in _trial(project, draft, part, scale, has_tasks):
                draft.enter(line)
                places -= part.life.key not in taken


def _signs(project: Project, part: Exposed, has_tasks: bool) -> Finding | None:
    life, texts = part.life, project[LOGBOOK][Event.text]
    if warning := part.guarded.pf_interval_h:
        return reasons.SIGNS_ENTERED(warning=Span(warning))
    if life.failures < _LEAST_FAILURES:
        return None
    count = sum(bool(_SIGNS.search(fold(texts[failure.rows[0]] or ""))) for failure in life.record.failures)
    if count >= max(_LEAST_SIGNS, _LEAST_SHARE_OF_SIGNS * life.failures):
        return reasons.SIGNS_LOGGED(failures=life.failures, count=count)
    return (
        reasons.SIGNS_USUAL(failures=life.failures)
        if not has_tasks and is_usually_checked(life.key.component)
        else None
    )


def _is_looked_after(draft: Draft, asset: str, component: str) -> bool:
    """By a renewal or a check of its own, or by a frequent round of the whole asset."""
    return any(
        task.kind in ("renew", "check")
        if task.component == component
        else task.kind == "check" and task.component is None and (task.interval_h or NEVER) <= 3 * MONTH_H
        for task in draft.on_asset[asset].values()
    )


def _trial_text(project: Project, life: PartLife) -> str:
    """It names what to look for, in the logbook's own words and dearest first."""
    part, counts = life.key.component, problem_counts(project, life)
    if share_ending_in(project, life, Action.SERVICED) >= OFTEN_ADJUSTED:
        return task_text(project, phrase("Check and adjust the {part}"), part)
    signs = [
        problem
        for problem, share in problem_shares(project, life).items()
        if counts[problem] > 1
        and max(share, counts[problem] / life.failures) >= _WORTH_LOOKING_FOR
        and (_SIGNS.search(fold(problem)) or _DAMAGE.search(fold(problem)))
    ]
    if signs:
        return task_text(
            project, phrase("Check the {part} for early faults ({signs})"), part, signs=", ".join(signs[:3])
        )
    return task_text(project, phrase("Check the {part} for early signs of failure"), part)


def _trial_interval(part: Exposed, yearly: Yearly, assets: int) -> float | None:
    """None where even rare checks would take more hours than they could plausibly save."""
    if warning := part.guarded.pf_interval_h:
        return max((hours for hours in USUAL_INTERVALS if hours <= warning / 2), default=USUAL_INTERVALS[0])
    affordable = _MOST_OF_THE_DOWNTIME * yearly.downtime_h or NEVER
    intervals = _TRIAL_INTERVALS if yearly.failures >= 12 * assets else _TRIAL_INTERVALS[1:]
    return next((hours for hours in intervals if assets * USUAL_HOURS["check"] * YEAR_H / hours <= affordable), None)


def _trial(project: Project, draft: Draft, part: Exposed, scale: int, has_tasks: bool) -> Iterator[Line]:
    life, component, warning = part.life, part.life.key.component, part.guarded.pf_interval_h
    lately = {each.asset for each in life.record.failures if each.time > draft.resolver.work.end - _RECENT_H}
    assets = [a for a in part.on if (a in lately or warning) and not _is_looked_after(draft, a, component)]
    if not assets or (signs := _signs(project, part, has_tasks)) is None:
        return
    yearly = total(failures_under(part.on[asset], ()) for asset in assets)
    if (interval := _trial_interval(part, yearly, len(assets))) is None:
        return
    trade = commonest(project[LOGBOOK][Event.trade][row] for row in life.rows)
    text = _trial_text(project, life)
    cases = [
        draft.case(_new_task(draft, asset, component, "check", text=text, trade=trade, interval_h=interval))
        for asset in assets
    ]
    if cases[0].task.can_be_judged:
        return  # it was weighed, and does not pay
    stake = (draft.amount(yearly.cost), tr("{hours:,.0f} h", hours=yearly.downtime_h), f"{yearly.failures:,.0f}")[scale]
    hours = sum(case.jobs(interval).work_h for case in cases)
    at_stake = reasons.AT_STAKE(stake=stake)
    if one_job := outweighing_job(project, life):
        at_stake = reasons.BOTH(first=at_stake, second=one_job)
    reason = reasons.TRIAL(signs=signs, stake=at_stake, hours=round(hours, 1 if hours < 10 else None))
    if yearly.cost and draft.amount.in_hours:
        reason = reasons.PAYS_IN_HOURS(why=reason, share=hours / yearly.cost)
    elif yearly.cost:
        reason = reasons.PAYS_IN_MONEY(
            why=reason, price=draft.amount(yearly.cost / 10 / (len(cases) * YEAR_H / interval))
        )
    yield changed("add", cases, interval, reason, None)
