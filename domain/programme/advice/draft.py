"""The programme as it stands while the audit works through it, so that the changes to one part add up."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from domain.core.project import Project
from domain.core.settings import Formats
from domain.plant.assets import ASSETS, Asset
from domain.programme.advice import reasons
from domain.programme.advice.choosing import Choice, Rules
from domain.programme.advice.lines import AUDIT, Advice, Line, changed
from domain.programme.advice.outcome import NEVER, Case
from domain.programme.intervals import Every
from domain.programme.model import Task
from domain.programme.review.decisions import Decided, latest_decisions
from domain.programme.today.resolving import Resolver
from domain.text.translation import Finding

_OTHER_ECONOMY = 2.5  # an asset whose failures cost this many times more or less than its fellows' has its own line
_NEW_EVIDENCE = 1.5  # a declined change comes back if its saving or its interval moves by this factor


class Draft:
    def __init__(self, project: Project, tasks: Iterable[Task]) -> None:
        self.resolver, self.rules, self.decided = Resolver(project), Rules.of(project), latest_decisions(project)
        self.formats = Formats.of(project)
        self.amount = reasons.Measure(self.formats.currency, self.resolver.guards.in_hours)
        self.lines: list[Line] = []
        self.on_asset: dict[str | None, dict[str, Task]] = defaultdict(dict)
        self._in_slot: dict[Hashable, dict[str, Task]] = defaultdict(dict)
        assets = project[ASSETS]
        self._stop_costs = dict(zip(assets[Asset.asset], assets[Asset.stop_cost], strict=True))
        for task in tasks:
            self.on_asset[task.asset][task.id] = self._in_slot[task.slot][task.id] = task

    def case(self, task: Task) -> Case:
        others = tuple([other for key, other in self._in_slot.get(task.slot, {}).items() if key != task.id])
        stop_cost = self._stop_costs.get(task.asset) if task.needs_stop and not self.amount.in_hours else None
        if stop_cost:
            # It shares the stop of any task that comes more often.
            stops = (other for other in self.on_asset[task.asset].values() if other.needs_stop)
            if any((other.interval_h or NEVER, other.id) < (task.interval_h or NEVER, task.id) for other in stops):
                stop_cost = None
        return Case(task, others, stop_cost or 0.0)

    def has_company(self, task: Task) -> bool:
        """Whether its trade comes to its asset for another task."""
        return any(other.id != task.id and other.trade == task.trade for other in self.on_asset[task.asset].values())

    def change(self, verdict: str, cases: Sequence[Case], choice: Choice, reason: Finding, typical: Case) -> Line:
        if choice.cheapest_h is None:
            return changed(verdict, cases, choice.interval_h, reason, typical)
        both = (case.yearly((choice.interval_h, choice.cheapest_h)) for case in cases)
        cost = sum(nested.cost - cheapest.cost for nested, cheapest in both)
        reason = reasons.NESTED(why=reason, cost=self.amount(cost), cheapest=Every(choice.cheapest_h))
        line = changed(verdict, cases, choice.interval_h, reason, typical)
        return replace(line, cheapest_h=choice.cheapest_h, nesting_cost=cost)

    def enter(self, line: Line) -> None:
        """Add the line, less the assets for which the user has declined it."""
        declined = [each for each in line.advice if line.is_change and self._stays_declined(line, each)]
        if unchanged := [Advice(each.today, each.today, each.before, each.before) for each in declined if each.today]:
            reason = reasons.DECLINED(reason=self.decided[declined[0].task.id].reason or "")
            self.lines.append(Line("keep", unchanged, reason, line.is_priced, line.case))
        if declined:
            ids = {each.task.id for each in declined}
            if len(ids) == len(line.advice):
                return
            line = line.only([each for each in line.advice if each.task.id not in ids])
        self.lines.append(line)
        for today, proposed, *_ in line.advice if line.is_change else ():
            if today:
                self.on_asset[today.asset].pop(today.id, None)
                self._in_slot[today.slot].pop(today.id, None)
            if proposed:
                self.on_asset[proposed.asset][proposed.id] = self._in_slot[proposed.slot][proposed.id] = proposed

    def _stays_declined(self, line: Line, advice: Advice) -> bool:
        was: Decided | None = self.decided.get(advice.task.id)
        if was and was.decision == "altered" and line.proposer != AUDIT:
            return was.proposed_interval_h == line.proposed_h
        if was is None or (was.decision, was.verdict) != ("declined", line.verdict):
            return False
        moved = (line.proposed_h or 1) / (was.proposed_interval_h or 1)
        grown = line.is_priced and advice.saving > _NEW_EVIDENCE * max(was.saving_per_year or 0, 0) + 1e-9
        return not grown and 1 / _NEW_EVIDENCE < moved < _NEW_EVIDENCE


def by_economy(cases: Sequence[Case]) -> list[tuple[list[Case], Case]]:
    """Groups of like assets that one interval suits, each with its middle case."""

    def economy(case: Case) -> float:
        guarded = case.task.guarded
        assert guarded and guarded.law
        ratio = max(guarded.failure_cost.value, 1e-9) / max(case.job_cost, 1e-9)
        return math.log(ratio) - 2 * math.log(guarded.law.scale)  # the best interval goes about as its root

    values = [economy(case) for case in cases]
    middle, groups = sorted(values)[len(values) // 2], defaultdict(list)
    for at, value in enumerate(values):
        groups[round((value - middle) / (2 * math.log(_OTHER_ECONOMY)))].append(at)
    return [
        ([cases[at] for at in group], cases[sorted(group, key=values.__getitem__)[len(group) // 2]])
        for group in groups.values()
    ]
