"""The verdict on each part that no task guards."""

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass

from domain.core.project import Project
from domain.life.fitting.pooled import Pattern
from domain.plant.naming.reader import Action
from domain.programme.advice.clues import OFTEN_ADJUSTED, outweighing_job, problem_counts, share_ending_in
from domain.programme.advice.questions import break_even
from domain.programme.advice.unguarded import Exposed
from domain.programme.audit import Audit
from domain.text.translation import phrase, tr, trn

PART_VERDICTS = {
    "add": phrase("Add a task"),
    "ask": phrase("Needs a price"),
    "cause": phrase("Remove the cause"),
    "stock": phrase("Keep in stock"),
    "leave": phrase("Leave it"),
}
_MOST_DEAR, _MOST_FREQUENT, _LEAST_FAILURES, _LEAST_SHARE = 8, 4, 5, 0.02
_USED_UP_A_YEAR, _MOSTLY = 4, 0.5
_PATTERNS = {
    Pattern.RANDOM: phrase("Its {count:,} failures came at random, so no renewal would help."),
    Pattern.EARLY: phrase(
        "Its {count:,} failures came in bunches, which points at fitting, spares or a cause that repairs leave."
    ),
    Pattern.MANY_POSITIONS: phrase(
        "Its {count:,} failures are of several parts under one name, so wear cannot be told."
    ),
}


@dataclass(frozen=True)
class PartVerdict:
    part: Exposed
    verdict: str
    evidence: str

    @property
    def name(self) -> str:
        return "{1} ({0})".format(*self.part.life.key)


def part_verdicts(project: Project, audit: Audit) -> list[PartVerdict]:
    """Dearest first."""
    added = {line.task.guarded.key: line for line in audit.changes if line.verdict == "add" and line.task.guarded}
    found: dict[Exposed, tuple[str, str]] = {}
    for part in audit.exposed:
        line, guarded = added.get(part.life.key), part.guarded
        if line and line.is_priced:
            found[part] = "add", str(line.reason)
        elif even := break_even(guarded):
            is_open = guarded.lacks_lost_production or guarded.failure_cost.is_guess or guarded.renewal_cost.is_guess
            found[part] = "ask" if is_open else "leave", tr("It wears out. {even}", even=even[1])
    scale = next((at for at in range(3) if audit.exposed and audit.exposed[0].stake[at]), 0)
    for part in _foremost(audit.exposed, found, lambda part: part.stake[scale])[:_MOST_DEAR]:
        found[part] = "cause", " ".join((_pattern(part), *_clues(project, part), *_use(project, part)))
    for part in audit.exposed:
        if part not in found and (use := _use(project, part)):
            found[part] = "stock", " ".join((*use, *_clues(project, part)))
    # A cheap fault that keeps coming back costs call-outs and stops that no invoice shows.
    for part in _foremost(audit.exposed, found, lambda part: part.yearly.failures)[:_MOST_FREQUENT]:
        often = tr("It is among the commonest call-outs.")
        found[part] = "cause", " ".join((often, _pattern(part), *_clues(project, part)))
    return [PartVerdict(part, *(found.get(part) or ("leave", _why_left(part)))) for part in audit.exposed]


def _foremost(parts: Sequence[Exposed], judged: Container[Exposed], by: Callable[[Exposed], float]) -> list[Exposed]:
    least = _LEAST_SHARE * sum(map(by, parts))
    worthy = (part for part in parts if part.life.failures >= _LEAST_FAILURES and by(part) >= least)
    return sorted((part for part in worthy if part not in judged), key=by, reverse=True)


def _why_left(part: Exposed) -> str:
    if 0 < part.life.failures < _LEAST_FAILURES:
        return trn(
            "It failed once, which shows no pattern.",
            "It failed {count:,} times, which is too few to show a pattern.",
            part.life.failures,
        )
    return tr("No task is shown to pay, so repair it when it fails.")


def _pattern(part: Exposed) -> str:
    said = _PATTERNS.get(part.life.pattern, phrase("Its {count:,} failures do not show that it wears."))
    return tr(said, count=part.life.failures)


def _use(project: Project, part: Exposed) -> list[str]:
    """For a part that is used up: it fails often, and is swapped when it does."""
    if part.life.failures < _LEAST_FAILURES or part.yearly.failures < _USED_UP_A_YEAR:
        return []
    share = share_ending_in(project, part.life, Action.SWAPPED)
    if share < _MOSTLY:
        return []
    said = tr(
        "It is swapped about {count:,.0f} times a year, so keep it at hand.",
        count=share * part.yearly.failures,
    )
    return [said]


def _clues(project: Project, part: Exposed) -> Iterator[str]:
    life, counts = part.life, problem_counts(project, part.life)
    if one_job := outweighing_job(project, life):
        yield str(one_job)
    for problem, count in counts.most_common(1):
        if count >= max(3, 0.2 * life.failures):
            yield tr("The commonest problem is “{problem}” ({count:,}).", problem=problem, count=count)
    if (adjusted := share_ending_in(project, life, Action.SERVICED)) >= OFTEN_ADJUSTED:
        yield tr(
            "{percent:.0f} % were put right by adjusting or cleaning, so look at its mounting and surroundings.",
            percent=100 * adjusted,
        )
    if life.rework >= max(2, 0.1 * life.failures):
        yield tr("{count:,} more visits followed within days.", count=life.rework)
    ((asset, count),) = Counter(failure.asset for failure in life.record.failures).most_common(1)
    exposures = life.record.exposures
    if asset in part.on and count >= max(4, 1.6 * life.failures * exposures.get(asset, 0) / life.record.exposure):
        yield tr("Start on {asset}, which had {count:,} of them.", asset=asset, count=count)
