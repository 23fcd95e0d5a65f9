"""What a plan comes to, in plain sentences."""

from collections.abc import Iterator

from algorithms.schedule.problem import NONE, REPAIR, REPLACE
from algorithms.schedule.solution import CLOSED_GAP
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.parts import part_lives
from domain.life.wording import duration
from domain.programme.model import Source
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import TODAY, Review
from domain.schedule.results.outlook import AssetOutlook
from domain.schedule.results.rounding import expected_amount
from domain.schedule.results.totals import Totals, guessed_spend
from domain.schedule.results.workload import WORK_WORDS
from domain.schedule.wording.comparisons import baseline_words
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_NOTABLE_SHARE = 0.05
_LEAST_WATCHED_SHARE = 0.25  # of the plan's length


def proof_words(schedule: Schedule, bound: float, gap: float) -> str:
    if gap <= CLOSED_GAP:
        return tr("This plan is proven optimal: no other within the limits, the pins and the known prices costs less.")
    return tr(
        "With the same carry-over, no plan within the limits can cost less than {bound},"
        " so this one is within {gap} of the best.",
        bound=schedule.money(bound),
        gap=format_percent(gap, 2),
    )


def plan_findings(project: Project, schedule: Schedule, review: Review, outlook: Table[AssetOutlook]) -> list[str]:
    return [
        *_totals(schedule, review),
        *_programme(schedule),
        *_worn_and_left(project, schedule),
        *baseline_words(schedule, review),
        *_cautions(schedule),
        *_dearest(schedule, outlook),
        *_bought_in(schedule),
    ]


def _programme(schedule: Schedule) -> Iterator[str]:
    planning = schedule.planning
    sources = [task.source for task in planning.programme.tasks]
    listed, found, added = (sources.count(source) for source in (Source.LISTED, Source.FOUND, Source.PROPOSED))
    if not sources:
        if planning.programme_name != "none" and not (schedule.had_choice or schedule.grid.min() < NONE):
            yield tr(
                "The project has no tasks, the logbook shows none that recur, and the audit proposes none."
                " Import your PM list, or add tasks from the library, to plan them."
            )
    elif planning.programme_name == "proposed" and not listed:
        yield tr(
            "The project has no tasks of its own, so this plans the programme that the audit proposes from the logbook:"
            " {found:,} found in it, and {added:,} new.",
            found=found,
            added=added,
        )
    elif planning.programme_name == "proposed":
        yield tr("This plans the programme that the audit proposes, which is not accepted yet.")
    elif found:
        yield trn(
            "Beside the project's tasks, this plans one that recurs in the logbook.",
            "Beside the project's tasks, this plans {count:,} that recur in the logbook.",
            found,
        )


def _worn_and_left(project: Project, schedule: Schedule) -> Iterator[str]:
    if schedule.planning.programme_name == "none":
        return
    renewed = {(task.asset, task.component) for task in schedule.planning.programme.tasks if task.kind == "renew"}
    left = [
        key.component
        for key, life in part_lives(project).items()
        if life.wears and life.failures and not any((asset, key.component) in renewed for asset in life.clocks)
    ]
    if left:
        yield tr(
            "No renewal is planned for {parts}, in spite of wear. The programme audit says whether one pays, or which"
            " price would decide it.",
            parts=name_some(list(dict.fromkeys(left)), 4),
        )


def _totals(schedule: Schedule, review: Review) -> Iterator[str]:
    totals, calendar = Totals.of(schedule), schedule.calendar
    said = trn(
        "Over {span} from {start}, the plan has {count:,} job, of {hours} h.",
        "Over {span} from {start}, the plan has {count:,} jobs, which take {hours} h.",
        totals.jobs,
        span=calendar.span,
        start=schedule.formats.day(calendar.start),
        hours=format_number(totals.work_h, 3),
    )
    spend = tr("Planned spend is {spend}.", spend=schedule.formats.money(expected_amount(totals.spend)))
    if guessed := guessed_spend(schedule):
        part = tr("Of that, {amount} rests on guessed prices.", amount=schedule.formats.money(expected_amount(guessed)))
        spend = " ".join((spend, part))
    yield " ".join([said, *([spend] if totals.spend else []), *_whole_assets(schedule)])
    values = {"failures": format_number(totals.failures, 3), "cost": schedule.money(schedule.failure_cost.sum())}
    today = review.baselines[TODAY].totals.failures if TODAY in review.baselines else totals.failures
    # With a carry-over the failures are the forecast's, which weighs the recent past above the log's average.
    usual = None if schedule.planning.problem.carry_over else _usual_failures(schedule)
    if abs(today - totals.failures) > 0.01 * today:
        yield tr(
            "Expect {failures} failures (against {today} with today's programme), costing {cost}.",
            today=format_number(today, 3),
            **values,
        )
    elif usual and abs(totals.failures - usual) > max(1.0, 2 * _NOTABLE_SHARE * usual):
        yield tr(
            "Expect {failures} failures (against {usual} at the logbook's average rate), costing {cost}.",
            usual=format_number(usual, 3),
            **values,
        )
    elif totals.failures:
        yield tr("Expect {failures} failures, costing {cost}.", **values)


def _whole_assets(schedule: Schedule) -> Iterator[str]:
    figures = schedule.figures
    if schedule.renewals:
        yield tr(
            "Whole assets get {repairs} and {replacements}.",
            repairs=trn("{count:,} repair", "{count:,} repairs", int(figures.count(REPAIR).sum())),
            replacements=trn("{count:,} replacement", "{count:,} replacements", int(figures.count(REPLACE).sum())),
        )


def _usual_failures(schedule: Schedule) -> float | None:
    """What the plant is used to, where every asset has a record."""
    lives = [asset.life for asset in schedule.planning.assets]
    if all(life.history.units and life.watched_h and not life.history.from_life_data for life in lives):
        return schedule.calendar.hours * sum(life.failures / life.watched_h for life in lives)
    return None


def _dearest(schedule: Schedule, outlook: Table[AssetOutlook]) -> Iterator[str]:
    if len(outlook) > 3 and schedule.cost > 0:
        top = outlook.records[:3]
        share = format_percent(sum(row.cost or 0 for row in top) / schedule.cost, 2)
        yield tr(
            "The dearest assets are {assets}, with {share} of the cost.",
            assets=name_some([row.asset for row in top]),
            share=share,
        )


def _cautions(schedule: Schedule) -> Iterator[str]:
    """The assumptions that the total stands or falls with."""
    planning, total = schedule.planning, schedule.cost
    costs = list(zip(planning.assets, schedule.figures.failure_cost.sum(1).tolist(), strict=True))
    guessed = sum(cost for asset, cost in costs if asset.rate_is_guess or asset.cost_is_guess)
    if planning.hour_price:
        yield tr(
            "The logbook has hours and no money, so costs are given in hours of work and of stop."
            " An amount of money, where one is shown, values an hour at {price}.",
            price=schedule.formats.money(planning.hour_price),
        )
    elif guessed > _NOTABLE_SHARE * total:
        share = tr("All") if guessed > 0.995 * total else format_percent(guessed / total, 2)
        if sum(cost for asset, cost in costs if asset.rate_is_guess) > _NOTABLE_SHARE * guessed:
            yield tr("{share} of the cost rests on assumed failure rates. Do not use it as a budget.", share=share)
        else:
            yield tr(
                "{share} of the cost rests on assumed failure costs. Use it to compare assets, and not as a budget.",
                share=share,
            )
    brief = {
        asset: cost
        for asset, cost in costs
        if asset.life.basis == "fitted" and asset.life.watched_h < _LEAST_WATCHED_SHARE * schedule.calendar.hours
    }
    if sum(brief.values()) > _NOTABLE_SHARE * total:
        yield tr(
            "The record of {assets} covers at most {span}, and is stretched over the whole plan."
            " Import a longer history before you rely on these figures.",
            assets=planning.whose([asset.name for asset in brief]),
            span=duration(max(asset.life.watched_h for asset in brief)),
        )
    silent = {asset.name: cost for asset, cost in costs if asset.life.perhaps_retired}
    if sum(silent.values()) > _NOTABLE_SHARE * total:
        yield tr(
            "The log went silent early for {assets}, perhaps because of retirement."
            " If so, {cost} of the cost falls away.",
            assets=planning.whose(list(silent)),
            cost=schedule.money(sum(silent.values())),
        )


def _bought_in(schedule: Schedule) -> Iterator[str]:
    bought = [
        f"{tr(WORK_WORDS[name])} {format_number(by_period.sum(), 3)}"
        for name, by_period in schedule.figures.bought.items()
        if by_period.any()
    ]
    if bought:
        yield tr(
            "Bought in, for an extra {cost}: {work}.",
            work=", ".join(bought),
            cost=schedule.money(schedule.figures.outsourcing_cost.sum()),
        )
    if schedule.planning.crew.limited and (hours := schedule.tasks.contractor_hours.sum()):
        cost = schedule.money(schedule.tasks.contractor_cost.sum())
        yield tr("Contractors do {hours} h of the work, for {cost}.", hours=format_number(hours, 3), cost=cost)
