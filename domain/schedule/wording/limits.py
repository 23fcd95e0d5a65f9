"""Limits and rules in the plant's words: those that are set, and those that a plan breaks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from algorithms.schedule.evaluation import Breach
from algorithms.weekly import evaluation as weekly
from algorithms.weekly.evaluation import Rule
from domain.core.settings import Formats
from domain.core.values import format_number
from domain.programme.model import Task
from domain.schedule.model.planning import Planning
from domain.schedule.model.tasks import standby_groups
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.workload import solver_trade_name
from domain.schedule.settings import LIMITS
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

_ASSET_RULES = {
    "closed": phrase("Work is planned in a period that is closed, {where}."),
    "pins": phrase("A pinned job is missing {where}."),
    "inspect_every": phrase("An inspection that is due is missing {where}."),
    "renew_every_h": phrase("The fixed renewal interval is not kept {where}."),
    "not_allowed": phrase("A job whose price or life model is only assumed is planned, but not pinned, {where}."),
}
_TASK_RULES = {
    Rule.EARLY: phrase("Earlier than the interval allows: {tasks}, in {periods}."),
    Rule.CLOSED: phrase("Planned in a period that is closed: {tasks}, in {periods}."),
    Rule.SHUTDOWN_ONLY: phrase("Planned outside a shutdown, though it needs one: {tasks}, in {periods}."),
    Rule.PIN: phrase("A pin is not kept: {tasks}, in {periods}."),
}


def limit_value(formats: Formats, limit: str, value: float) -> str:
    setting = LIMITS[limit]
    if setting.percent:
        return f"{format_number(100 * value, 5)} %"
    return formats.with_unit(setting, int(value) if value == int(value) and not setting.unit else float(value))


def where_words(planning: Planning, periods: Sequence[int], assets: Sequence[int]) -> str:
    when = planning.calendar.names(periods) if periods else tr("the whole plan")
    if assets:
        return tr("for {assets} in {periods}", assets=name_some([planning.names[at] for at in assets]), periods=when)
    return tr("in {periods}", periods=when)


def task_names(tasks: Sequence[Task], most: int = 3) -> str:
    named = (
        tr("“{task}” on {asset}", task=task.text, asset=task.asset) if task.asset else f"“{task.text}”"
        for task in tasks
    )
    return name_some(list(dict.fromkeys(named)), most)


def limits_in_force(schedule: Schedule) -> list[str]:
    planning, calendar, said = schedule.planning, schedule.calendar, []
    problem, crew = planning.problem, planning.crew
    for trade in crew.limited:
        hours = format_number(crew.hours[trade].max(), 3)
        said.append(tr("{trade}: up to {hours} h in a period.", trade=crew.name(trade), hours=hours))
    for name in filter(problem.has_limit, LIMITS):
        values, label = problem.limit(name), tr(LIMITS[name].label)
        parts = []
        for value in dict.fromkeys(values[np.isfinite(values)].tolist()):
            periods = [] if name == "budget" else np.flatnonzero(values == value).tolist()
            parts.append(f"{limit_value(schedule.formats, name, value)} {where_words(planning, periods, ())}")
        said.append(tr("{limit}: {values}.", limit=label, values="; ".join(parts)))
        if (price := problem.outsourcing.by_limit.get(name)) is not None:
            said.append(
                tr(
                    "Above “{limit}”, work is bought in at {price} extra each.",
                    limit=label,
                    price=schedule.formats.money(price),
                )
            )
    if problem.closed:
        said.append(tr("Closed to work: {periods}.", periods=calendar.names(problem.closed)))
    for outage in crew.outages:
        first, last = map(schedule.formats.day, (outage.first_day, outage.last_day))
        said.append(tr("Shutdown “{name}”: {first} to {last}.", name=outage.name, first=first, last=last))
    return said


def broken_limits(schedule: Schedule) -> list[str]:
    """Every rule that the plan does not keep."""
    by_rule = defaultdict(list)
    for breach in schedule.tasks.breaches:
        by_rule[breach.rule].append(breach)
    return [
        *_late(schedule),
        *_hours_short(schedule),
        *(_asset_breach(schedule, breach) for breach in schedule.figures.breaches),
        *(said for rule, breaches in by_rule.items() for said in _task_breaches(schedule, rule, breaches)),
    ]


def _asset_breach(schedule: Schedule, breach: Breach) -> str:
    where = where_words(schedule.planning, breach.periods, breach.assets)
    if breach.asked is None or breach.reached is None:
        return tr(_ASSET_RULES[breach.limit], where=where)
    asked, reached = (limit_value(schedule.formats, breach.limit, value) for value in (breach.asked, breach.reached))
    return tr(
        "“{limit}” is broken {where}: {reached} against the limit of {asked}.",
        limit=tr(LIMITS[breach.limit].label),
        where=where,
        reached=reached,
        asked=asked,
    )


def _late(schedule: Schedule) -> Iterator[str]:
    model = schedule.planning.model
    tasks = [model.tasks[job.task] for job in schedule.tasks.put_off]
    shut = model.problem.shut.sum(1)
    stranded = [
        task
        for at, task in enumerate(model.tasks)
        if task.shutdown_only and not shut[model.asset[at]] and task in tasks
    ]
    if stranded:
        yield tr("Due, but waiting for a shutdown that the plan does not have: {tasks}.", tasks=task_names(stranded))
    tasks = [task for task in tasks if task not in stranded]
    if statutory := [task for task in tasks if task.statutory]:
        yield trn(
            "A statutory job is late: {tasks}.",
            "{count:,} statutory jobs are late: {tasks}.",
            len(statutory),
            tasks=task_names(statutory),
        )
    if others := [task for task in tasks if not task.statutory]:
        yield trn(
            "One job is put off beyond its interval: {tasks}.",
            "{count:,} jobs are put off beyond their intervals, least risk first: {tasks}.",
            len(others),
            tasks=task_names(others),
        )


def _hours_short(schedule: Schedule) -> Iterator[str]:
    for trade, short in enumerate(schedule.tasks.hours_short):
        if short.any():
            yield tr(
                "{trade} is {hours} h short, in {periods}.",
                trade=solver_trade_name(schedule, trade),
                hours=format_number(short.sum(), 3),
                periods=schedule.calendar.names(np.flatnonzero(short).tolist()),
            )


def _task_breaches(schedule: Schedule, rule: Rule, breaches: Sequence[weekly.Breach]) -> Iterator[str]:
    """Late jobs and hours are worded above, and the budget with the whole assets' limits."""
    planning = schedule.planning
    if rule in _TASK_RULES:
        tasks = [planning.model.tasks[each.task] for each in breaches if each.task is not None]
        periods = {each.period for each in breaches if each.period is not None}
        yield tr(_TASK_RULES[rule], tasks=task_names(tasks), periods=schedule.calendar.names(periods))
    for each in breaches:
        if rule is Rule.BACKUP:
            group = list(standby_groups(planning.assets))[each.group or 0]
            yield tr(
                "The standby group “{group}” is stopped together in {period}.",
                group=group,
                period=schedule.calendar.name(each.period or 0),
            )
        elif rule is Rule.SHUTDOWN_HOURS:
            yield tr(
                "{trade} is {hours} h short in the shutdown “{name}”.",
                trade=solver_trade_name(schedule, each.trade or 0),
                hours=format_number(each.amount, 3),
                name=planning.crew.outages[each.group or 0].name,
            )
