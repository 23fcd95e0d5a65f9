"""Keep, shorten, stretch or drop: the verdict on each task that the plant has."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from domain.core.estimates import Estimate
from domain.life.log import hours_of
from domain.programme.advice import reasons
from domain.programme.advice.choosing import Doubt, cheapest_interval, choose, usual_options
from domain.programme.advice.draft import Draft, by_economy
from domain.programme.advice.lines import Advice, Line, changed, kept
from domain.programme.advice.outcome import NEVER, Case, Yearly
from domain.programme.intervals import Every, Span
from domain.programme.model import Guarded, Source, Task
from domain.programme.review.proposals import verdict_of
from domain.programme.today.guarded import DEAR_FAILURE
from domain.text.translation import Finding, Wording

_KIND_ORDER = ("renew", "check", "test", "service")
_WELL_PAST, _ENOUGH_LIVES = 1.5, 5
_ENOUGH_JOBS = 5  # to be sure of a found task's interval
_HARDLY_WEARS = 1.4  # a shape
_MANY_FAILURES, _SHARE_FAILING_FIRST = 25, 0.1


def drop_needless(draft: Draft, retired: Iterable[Task], repeats: Iterable[tuple[Task, Task]]) -> None:
    """Only what the plan would have done counts as saved."""
    groups: dict[object, list[Advice]] = defaultdict(list)
    said: dict[object, Finding] = {}
    for task, other in (*((task, None) for task in retired), *repeats):
        key: object = (_likeness(draft, task), other is None)
        said.setdefault(key, reasons.REPEATS(other=other.id) if other else reasons.RETIRED())
        is_done = other and not other.governs_renewal and task.interval_h
        groups[key].append(Advice(task, None, Case(task).jobs(task.interval_h or 0) if is_done else Yearly(), Yearly()))
    for key, advice in groups.items():
        is_priced = "price" not in advice[0].task.guessed
        savings = np.array([sum(each.saving for each in advice)]) if is_priced else None
        draft.enter(Line("drop", advice, said[key], is_priced, savings=savings))


def judge_tasks(draft: Draft, tasks: Iterable[Task]) -> None:
    """A part's renewal is judged first, and its checks beside the new interval."""
    groups: dict[object, list[Task]] = defaultdict(list)
    for task in sorted(tasks, key=lambda task: _KIND_ORDER.index(task.kind)):
        groups[_likeness(draft, task), _obstacle(task), _trial(draft, task)].append(task)
    for like in groups.values():
        cases, obstacle = [draft.case(task) for task in like], _obstacle(like[0])
        if obstacle is reasons.NO_PRICE and not _trial(draft, like[0]) and (useless := _no_wear(like[0])):
            draft.enter(changed("drop", cases, NEVER, useless, None))
        elif (
            like[0].source is Source.FOUND and not obstacle and sum(len(task.log_rows) for task in like) < _ENOUGH_JOBS
        ):
            draft.enter(kept(cases, reasons.FEW_JOBS(count=sum(len(task.log_rows) for task in like))))
        elif obstacle:
            draft.enter(kept(cases, obstacle()))
        else:
            for some, typical in by_economy(cases):
                draft.enter(_judge(draft, some, typical))


def _likeness(draft: Draft, task: Task) -> object:
    guarded = task.guarded
    figures = guarded and (guarded.key, guarded.wears, guarded.belief is None, guarded.pf_interval_h, guarded.demand_h)
    asset_type = draft.resolver.types.get(task.asset or "")
    return asset_type, task.job, task.interval_h, task.max_interval_h, task.is_protected, task.set_by, figures


def _obstacle(task: Task) -> Wording | None:
    """Why it cannot be judged."""
    if task.can_be_judged:
        return None
    if task.kind == "service":
        return reasons.SERVICE
    if task.guarded is None or task.guarded.law is None:
        return reasons.SET_ELSEWHERE if task.set_by else reasons.NO_PART
    if task.has_effect:
        return reasons.NO_PRICE
    return {"renew": reasons.MANY_POSITIONS, "check": reasons.NO_WARNING, "test": reasons.NO_DEMAND}[task.kind]


def _trial(draft: Draft, task: Task) -> tuple[str, str] | None:
    """The decision and its day, while the logbook has not seen the interval that it brought."""
    was = draft.decided.get(task.id)
    if was is None or was.decision == "declined" or was.effective_from is None or task.interval_h is None:
        return None
    is_seen = draft.resolver.work.end >= hours_of(was.effective_from) + task.interval_h
    return None if is_seen else (was.decision or "", draft.formats.day(was.effective_from))


def _no_wear(task: Task) -> Finding | None:
    """Why a renewal is plainly useless, if it is."""
    guarded, interval_h = task.guarded, task.interval_h
    if task.kind != "renew" or task.is_protected or task.set_by or not guarded or guarded.wears or not interval_h:
        return None
    said = reasons.life_finding(guarded, task.kind)
    if guarded.belief is None:
        return reasons.DROP(life=said)
    if (life := guarded.life) is None or life.fit is None or life.fit.shape_bounds(0.8)[1] >= _HARDLY_WEARS:
        return None
    lives = life.lives
    if lives.count[lives.exit * guarded.pace > _WELL_PAST * interval_h].sum() >= _ENOUGH_LIVES:
        return reasons.DROP(life=said)
    # A renewal suits a part that mostly survives until it. This one fails as often when new as when it is due.
    if lives.failures >= max(_MANY_FAILURES, _SHARE_FAILING_FIRST * lives.count.sum()):
        return reasons.DROP_UNSEEN(life=said, oldest=Span(float(lives.exit.max()) * guarded.pace))
    return None


def _judge(draft: Draft, cases: Sequence[Case], typical: Case) -> Line:
    task, guarded, today_h = typical.task, typical.task.guarded, typical.task.interval_h
    assert guarded
    if today_h is None:
        return _free(cases, typical)
    if task.set_by:
        return kept(cases, reasons.SET_ELSEWHERE(), typical)
    trial, barrier = _trial(draft, task), _barrier(draft, task, guarded)
    if trial and trial[0] == "altered":
        return kept(cases, reasons.ON_TRIAL(day=trial[1]), typical)
    twice, useless = 2 * today_h, _no_wear(task)
    shortest = 0.0 if guarded.wears or task.kind != "renew" else today_h
    options = usual_options(typical, shortest, today_h if barrier else twice)
    if not barrier and twice <= (task.max_interval_h or NEVER):
        options.append(twice)
        if useless and task.max_interval_h is None:
            options.append(NEVER)
    choice = choose(typical, today_h, options, draft.rules, draft.has_company(task))
    if choice.interval_h > today_h and guarded.lacks_lost_production:
        dear = typical.but(failure_cost=Estimate(max(guarded.failure_cost.value, DEAR_FAILURE * typical.job_cost)))
        longer = [hours for hours in options if hours > today_h]
        if (choice := choose(dear, today_h, longer, draft.rules, draft.has_company(task))).doubt:
            return replace(kept(cases, reasons.NO_PRICE(), typical), is_priced=False)
    life = reasons.life_finding(guarded, task.kind)
    if choice.doubt:
        unchanged = reasons.UNSURE if choice.doubt is Doubt.UNSURE else reasons.SMALL_GAIN
        return kept(cases, barrier or unchanged(life=life), typical)
    verdict = verdict_of(today_h, choice.interval_h, stays=choice.interval_h != NEVER)
    before, after = typical.faults((today_h, choice.interval_h)).mean_failures
    reason = (reasons.SHORTEN if verdict == "shorten" else reasons.STRETCH)(life=life, before=before, after=after)
    if choice.interval_h == twice:
        reason = reasons.STRETCH_CAPPED(why=reason)
    return draft.change(verdict, cases, choice, useless if useless and verdict == "drop" else reason, typical)


def _barrier(draft: Draft, task: Task, guarded: Guarded) -> Finding | None:
    """Why it may not be done less often."""
    if task.is_protected:
        return reasons.PROTECTED()
    if trial := _trial(draft, task):
        return reasons.ON_TRIAL(day=trial[1])
    if task.kind != "renew" and guarded.belief and guarded.life and not guarded.life.renewals and task.log_rows:
        return reasons.NO_FINDINGS()
    return None


def _free(cases: Sequence[Case], typical: Case) -> Line:
    best = cheapest_interval(typical)
    advice = [Advice(case.task, case.task, yearly, yearly) for case in cases for yearly in case.yearly((best,))]
    return Line("keep", advice, reasons.FREE(every=Every(best)), case=typical)
