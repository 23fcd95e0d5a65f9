"""The audit in a few figures and sentences."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from domain.core.project import Project
from domain.life.log import read_log
from domain.life.parts import part_lives
from domain.programme.audit import Audit
from domain.programme.current import todays_programme
from domain.programme.model import Source
from domain.programme.review.decisions import latest_decisions
from domain.programme.starter import offers
from domain.programme.today.idle import silent_assets
from domain.programme.today.joining import all_tasks
from domain.programme.today.logged import logged_work
from domain.programme.views.causes import PartVerdict
from domain.programme.views.standing import standings
from domain.programme.views.words import band_words
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_HARDLY_ANY, _MOST = 0.02, 0.8  # of a year's cost


def comparison(audit: Audit) -> list[tuple[str, str, str]]:
    """What is measured, today's figure and the proposed one. A figure that nothing is known of is left out."""
    today, proposed = audit.today, audit.proposed
    rows, tasks = [], [each.task for line in audit.lines for each in line.advice]
    are_assumed = 2 * sum("duration_h" in task.guessed for task in tasks) > len(tasks)
    hours = tr("Hours of tasks a year (assumed)") if are_assumed else tr("Hours of tasks a year")
    if today.cost and not audit.amount.in_hours:
        rows.append((tr("Cost a year"), *audit.amount.pair(today.cost, proposed.cost)))
    for label, before, after in (
        (tr("Part failures a year"), today.failures, proposed.failures),
        (tr("Hours down a year"), today.downtime_h, proposed.downtime_h),
        (hours, today.work_h, proposed.work_h),
    ):
        if before or after:
            rows.append((label, _count(before), _count(after)))
    return rows


def _count(amount: float) -> str:
    return f"{max(amount, 0):,.1f}" if 0 < amount < 10 else f"{max(amount, 0):,.0f}"


def headline(project: Project, audit: Audit) -> str:
    """What is on offer, after what was already accepted."""
    taken = [was for was in latest_decisions(project).values() if was.decision != "declined" and was.verdict != "keep"]
    if not taken:
        return _on_offer(audit)
    said = trn("A change to one task is accepted.", "Changes to {count:,} tasks are accepted.", len(taken))
    if (saving := sum(was.saving_per_year or 0 for was in taken)) > 0:
        said = " ".join((said, tr("That was expected to save about {amount} a year.", amount=audit.amount(saving))))
    is_more = audit.gain.cost and any(line.is_priced for line in audit.changes)
    further = tr("Beyond that: {offer}", offer=_on_offer(audit)) if is_more else tr("No further saving is proven.")
    return " ".join((said, further))


def _on_offer(audit: Audit) -> str:
    priced = [line for line in audit.changes if line.is_priced]
    saving, band = audit.gain.cost, band_words(audit.band, audit.amount)
    if not audit.lines and not audit.exposed:
        return tr("There is nothing to audit yet. Import a logbook or a PM list, or apply a type of the library.")
    if not priced or not saving:
        return tr("No change is proven to save anything, so no saving is claimed.")
    if saving < 0:
        return tr("The proposed changes cost about {amount} a year more than they save.", amount=audit.amount(-saving))
    values = {"amount": audit.amount(saving), "band": band}
    if band:
        return trn(
            "One change saves about {amount} a year: four times in five, {band}.",
            "{count:,} changes save about {amount} a year: four times in five, {band}.",
            len(priced),
            **values,
        )
    return trn(
        "One change saves {amount} a year, if the entered and rated figures hold.",
        "{count:,} changes save {amount} a year, if the entered and rated figures hold.",
        len(priced),
        **values,
    )


def findings(project: Project, audit: Audit, parts: Sequence[PartVerdict]) -> Iterator[str]:
    """After the headline, most important first."""
    unguarded = sum(part.yearly.cost for part in audit.exposed)
    if abs(audit.gain.cost) < _HARDLY_ANY * audit.today.cost and unguarded > _MOST * audit.today.cost:
        yield tr(
            "The gain lies elsewhere: failures of parts that no task guards come to {amount} a year.",
            amount=audit.amount(unguarded),
        )
    yield from _todays_tasks(project)
    lives = [life for life in part_lives(project).values() if life.wears or life.is_tested]
    if lives and not any(life.wears for life in lives):
        yield trn(
            "The one part with enough failures to test is not proven to wear, so no renewal is added.",
            "None of the {count:,} parts with enough failures to test is proven to wear, so no renewal is added.",
            len(lives),
        )
    if asked := _components(each for each in parts if each.verdict == "ask"):
        yield tr(
            "Wear is proven, and one price decides whether renewing pays, for: {parts}.", parts=name_some(asked, 5)
        )
    if trials := list(dict.fromkeys(line.task.component for line in audit.changes if line.is_trial)):
        yield tr("Checks are proposed as a trial for dear parts that give warning: {parts}.", parts=name_some(trials))
    if causes := [each.part for each in parts if each.verdict == "cause"][:3]:
        names = name_some(list(dict.fromkeys(part.life.key.component for part in causes)))
        if cost := sum(part.yearly.cost for part in causes):
            yield tr(
                "The causes most worth removing cost {amount} a year: {parts}.", amount=audit.amount(cost), parts=names
            )
        else:
            yield tr("The causes most worth removing are those of: {parts}.", parts=names)
    if stocked := _components(each for each in parts if each.verdict == "stock"):
        yield tr("These are used up steadily, so keep them in stock: {parts}.", parts=name_some(stocked, 5))
    if not all_tasks(project) and (offered := offers(project)):
        names = name_some([offer.asset_type for offer in offered], 4)
        yield tr("The starter library has usual tasks to begin with for: {types}.", types=names)


def _components(parts: Iterable[PartVerdict]) -> list[str]:
    """Once each, though several types of asset have it."""
    return list(dict.fromkeys(each.part.life.key.component for each in parts))


def _todays_tasks(project: Project) -> Iterator[str]:
    tasks, share = all_tasks(project), todays_programme(project).explained_share
    found, counts = sum(task.source is Source.FOUND for task in tasks), Counter(standings(project).values())
    if not tasks:
        if jobs := sum(len(rows) for of_asset in logged_work(project).jobs.values() for rows in of_asset.values()):
            yield trn(
                "The logbook has one preventive job, and no programme can be found in that.",
                "None of the logbook's {count:,} preventive jobs recurs steadily. A PM list can be imported.",
                jobs,
            )
        elif part_lives(project):
            yield tr("The logbook shows no preventive work. Import your PM list, if you have one.")
        return
    yield tr(
        "Tasks today: {listed:,} listed, and {found:,} found in the logbook.", listed=len(tasks) - found, found=found
    )
    if share is not None:
        yield tr("They explain {percent:.0f} % of the last year's preventive jobs.", percent=100 * share)
    if never := counts["never done"]:
        yield trn("One listed task is never logged as done.", "{count:,} listed tasks are never logged as done.", never)
    if unlisted := counts["unlisted"]:
        yield trn("One task is done and not listed.", "{count:,} tasks are done and not listed.", unlisted)


def assumptions(project: Project, audit: Audit) -> Iterator[str]:
    tasks = [each.task for line in audit.lines for each in line.advice]
    guarded = [*(part.guarded for part in audit.exposed), *(task.guarded for task in tasks if task.guarded)]
    if audit.amount.in_hours and (tasks or guarded):
        yield tr("The logbook has hours and no money, so every cost and saving here is in hours.")
    elif any(each.lacks_lost_production and not each.failure_cost.is_guess for each in guarded):
        yield tr(
            "Failures count at their invoices alone, without lost production. That understates every task's worth."
        )
    if silent := sorted(silent_assets(project)):
        yield tr(
            "These fell silent long before the logbook ends, so they get no new task: {assets}.",
            assets=name_some(silent),
        )
    if unpriced := sum("price" in task.guessed for task in tasks if not audit.amount.in_hours):
        yield trn(
            "One task has no price, and is in no cost.", "{count:,} tasks have no price, and are in no cost.", unpriced
        )
    if untimed := sum("duration_h" in task.guessed for task in tasks):
        yield trn("The hours of one task are assumed.", "The hours of {count:,} tasks are assumed.", untimed)
    if any(
        task.kind == "check" and task.has_effect and task.guarded and task.guarded.detection.is_guess for task in tasks
    ):
        yield tr("The chance that a check finds a sign is assumed where none is entered.")
    if any(
        line.case and (g := line.case.task.guarded) and g.life and not g.life.failures and g.belief
        for line in audit.changes
    ):
        yield tr("A part that never failed is weighed at a high bound for the cost of a failure.")
    if guarded:
        yield tr("The yearly figures are long-run means for the tasks and the named parts, and hold no other failures.")
        if read_log(project).span:
            yield tr(
                "The plan and the forecast count otherwise: at the recent rate, and with one failure for all the parts"
                " that a machine lost at one time."
            )
