"""What a part's failures say, row by row: their problems, what was done, and the job that outweighs the rest."""

import re
from collections import Counter, defaultdict

from domain.core.project import Project
from domain.core.settings import Formats
from domain.life.log import moment_of
from domain.life.parts import PartLife
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.reader import Action
from domain.text.folding import fold
from domain.text.translation import Finding, Wording

OFTEN_ADJUSTED = 0.4  # of its failures
_OUTWEIGHS, _LEAST_TIMES_ITS_SHARE = 0.5, 2
_SAYS_NOTHING = re.compile(r"fail|fault|fall[ao]|falh|averia|defeit|defaut|defaill|(en )?panne|defekt|ausf|storung")
_ONE_JOB = Wording(
    "one_job", "One job makes {percent:.0f} % of what it cost, so read that first: “{text}” on {asset}, {day}."
)


def _weights(life: PartLife) -> list[float]:
    """Each failure's share of their cost, or else of their hours, or else of their number."""
    failures = life.record.failures
    for amounts in ([each.cost for each in failures], [each.duration_h for each in failures]):
        known = [amount if amount > 0 else 0.0 for amount in amounts]
        if (whole := sum(known)) and 2 * sum(map(bool, known)) >= len(known):
            return [amount / whole for amount in known]
    return [1 / len(failures) for _ in failures]


def problem_counts(project: Project, life: PartLife) -> Counter[str]:
    """Without those that say no more than that it failed."""
    named = named_rows(project)
    problems = (named[failure.rows[0]].problem for failure in life.record.failures)
    return Counter(problem for problem in problems if problem and not _SAYS_NOTHING.match(fold(problem)))


def problem_shares(project: Project, life: PartLife) -> dict[str, float]:
    """Dearest first."""
    named, shares = named_rows(project), defaultdict[str, float](float)
    for failure, weight in zip(life.record.failures, _weights(life), strict=True):
        if problem := named[failure.rows[0]].problem:
            shares[problem] += weight
    return dict(sorted(shares.items(), key=lambda pair: -pair[1]))


def share_ending_in(project: Project, life: PartLife, action: Action) -> float:
    named = named_rows(project)
    ended = sum(any(named[row].action is action for row in failure.rows) for failure in life.record.failures)
    return ended / max(1, life.failures)


def outweighing_job(project: Project, life: PartLife) -> Finding | None:
    """A yearly figure that rests on one invoice may be a rebuild, an accident or a slip of the hand."""
    weights = _weights(life)
    if (share := max(weights, default=0.0)) < max(_OUTWEIGHS, _LEAST_TIMES_ITS_SHARE / max(1, len(weights))):
        return None
    failure, log = life.record.failures[weights.index(share)], project[LOGBOOK]
    row = max(failure.rows, key=lambda row: (log[Event.cost][row] or 0, log[Event.duration_h][row] or 0))
    day = Formats.of(project).day(moment_of(failure.time).date())
    return _ONE_JOB(percent=100 * share, text=(log[Event.text][row] or "").strip(), asset=failure.asset, day=day)
