"""The verdict on each part that no task guards."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from domain.core.project import Project
from domain.life.fitting.pooled import Pattern
from domain.plant.naming.logbook import named_rows
from domain.programme.advice.questions import break_even
from domain.programme.advice.unguarded import Exposed
from domain.programme.audit import Audit
from domain.text.translation import phrase, tr

PART_VERDICTS = {
    "add": phrase("Add a task"),
    "ask": phrase("Needs a price"),
    "cause": phrase("Remove the cause"),
    "leave": phrase("Leave it"),
}
_MOST_CAUSES, _LEAST_FAILURES, _LEAST_SHARE = 8, 5, 0.02
_PATTERNS = {
    Pattern.RANDOM: phrase("Its {count:,} failures came at random, so no renewal would help."),
    Pattern.EARLY: phrase("Its {count:,} failures came mostly soon after a repair, which points at fitting or spares."),
    Pattern.MANY_POSITIONS: phrase(
        "Its {count:,} failures are of several parts under one name, so wear cannot be told."
    ),
}


@dataclass(frozen=True)
class PartVerdict:
    part: Exposed
    verdict: str
    evidence: str


def part_verdicts(project: Project, audit: Audit) -> list[PartVerdict]:
    """Dearest first."""
    added = {line.task.guarded.key: line for line in audit.changes if line.verdict == "add" and line.task.guarded}
    scale = next((at for at in range(3) if audit.exposed and audit.exposed[0].stake[at]), 0)
    least, places, found = _LEAST_SHARE * sum(part.stake[scale] for part in audit.exposed), _MOST_CAUSES, []
    for part in audit.exposed:
        line, guarded = added.get(part.life.key), part.guarded
        if line and line.is_priced:
            found.append(PartVerdict(part, "add", str(line.reason)))
        elif even := break_even(guarded):
            is_open = guarded.lacks_lost_production or guarded.failure_cost.is_guess or guarded.renewal_cost.is_guess
            said = tr("It wears out. {even}", even=even[1])
            found.append(PartVerdict(part, "ask" if is_open else "leave", said))
        elif places and part.life.failures >= _LEAST_FAILURES and part.stake[scale] >= least:
            places -= 1
            found.append(PartVerdict(part, "cause", " ".join(_clues(project, part))))
        else:
            found.append(PartVerdict(part, "leave", tr("No task is shown to pay, so repair it when it fails.")))
    return found


def _clues(project: Project, part: Exposed) -> Iterator[str]:
    life, named = part.life, named_rows(project)
    yield tr(
        _PATTERNS.get(life.pattern, phrase("Its {count:,} failures do not show that it wears.")), count=life.failures
    )
    problems = Counter(filter(None, (named[failure.rows[0]].problem for failure in life.record.failures)))
    for problem, count in problems.most_common(1):
        if count >= max(3, 0.2 * life.failures):
            yield tr("The commonest problem is “{problem}” ({count:,}).", problem=problem, count=count)
    if life.rework >= max(2, 0.1 * life.failures):
        yield tr("{count:,} more visits followed within days.", count=life.rework)
    ((asset, count),) = Counter(failure.asset for failure in life.record.failures).most_common(1)
    exposures = life.record.exposures
    if asset in part.on and count >= max(4, 1.6 * life.failures * exposures.get(asset, 0) / life.record.exposure):
        yield tr("Start on {asset}, which had {count:,} of them.", asset=asset, count=count)
