"""What a plan comes to, in plain sentences."""

from collections.abc import Iterator, Sequence

from algorithms.schedule.problem import NONE, REPAIR, REPLACE
from algorithms.schedule.solution import CLOSED_GAP
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.wording import duration
from domain.programme.model import Source
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.search import Search
from domain.schedule.results.alternatives import FIXED_INTERVALS, NAMES, RUN_TO_FAILURE, TODAY, Review
from domain.schedule.results.outlook import AssetOutlook
from domain.schedule.results.rounding import expected_amount
from domain.schedule.results.totals import Totals
from domain.schedule.results.workload import WORK_WORDS
from domain.schedule.settings import KEEP_PLAN
from domain.schedule.tables import JOBS, LIMIT_COSTS, TRADE_HOURS, JobRow, LimitCost
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

NOTABLE_SHARE = 0.05
_LEAST_WATCHED_SHARE = 0.25  # of the plan's length
_BASELINES = {
    TODAY: phrase("today's programme on its due dates"),
    RUN_TO_FAILURE: phrase("renewing nothing before it fails"),
    FIXED_INTERVALS: phrase("the best fixed interval for each whole asset"),
}


def proof_words(schedule: Schedule, bound: float, gap: float) -> str:
    if gap <= CLOSED_GAP:
        return tr("This plan is proven optimal: no other within the limits, the pins and the known prices costs less.")
    return tr(
        "With the same carry-over, no plan within the limits can cost less than {bound},"
        " so this one is within {gap} of the best.",
        bound=schedule.money(bound),
        gap=format_percent(gap, 2),
    )


def plan_findings(schedule: Schedule, review: Review, outlook: Table[AssetOutlook]) -> list[str]:
    return [
        *_totals(schedule, review),
        *_programme(schedule),
        *_against_baselines(schedule, review),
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
            " {found:,} found in it, and {added:,} new. Review and accept them under Programme.",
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
    elif usual and abs(totals.failures - usual) > max(1.0, 2 * NOTABLE_SHARE * usual):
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
            " Tables value an hour at {price}.",
            price=schedule.formats.money(planning.hour_price),
        )
    elif guessed > NOTABLE_SHARE * total:
        share = tr("All") if guessed > 0.995 * total else format_percent(guessed / total, 2)
        if sum(cost for asset, cost in costs if asset.rate_is_guess) > NOTABLE_SHARE * guessed:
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
    if sum(brief.values()) > NOTABLE_SHARE * total:
        yield tr(
            "The record of {assets} covers at most {span}, and is stretched over the whole plan."
            " Import a longer history before you rely on these figures.",
            assets=planning.whose([asset.name for asset in brief]),
            span=duration(max(asset.life.watched_h for asset in brief)),
        )
    silent = {asset.name: cost for asset, cost in costs if asset.life.perhaps_retired}
    if sum(silent.values()) > NOTABLE_SHARE * total:
        yield tr(
            "The log went silent early for {assets}, perhaps because of retirement."
            " If so, {cost} of the cost falls away.",
            assets=planning.whose(list(silent)),
            cost=schedule.money(sum(silent.values())),
        )


def _against_baselines(schedule: Schedule, review: Review) -> Iterator[str]:
    for name, baseline in review.baselines.items():
        other = baseline.cost_beside(schedule)
        saving = other - schedule.cost
        if abs(saving) <= 1e-4 * schedule.cost:
            continue
        values = {
            "amount": schedule.money(abs(saving)),
            "share": format_percent(abs(saving) / max(other, schedule.cost), 2),
        }
        if saving > 0:
            said = tr(
                "The plan costs {amount} ({share}) less than {baseline}.", baseline=tr(_BASELINES[name]), **values
            )
        else:
            said = tr(
                "The plan costs {amount} ({share}) more than {baseline}.", baseline=tr(_BASELINES[name]), **values
            )
        if baseline.schedule.figures.violation or baseline.schedule.tasks.hours_over.any():
            said = " ".join((said, tr("That would break the limits.")))
        if name == TODAY and (uncredited := review.uncredited(schedule)):
            caveat = trn(
                "What its one new task prevents is not known, and is not counted.",
                "What {count:,} of its new tasks prevent is not known, and is not counted.",
                len(uncredited),
            )
            said = " ".join((said, caveat))
            if 0 < -saving < (lost := float(schedule.failure_cost.sum())):
                even = tr(
                    "It pays if that is {share} of the cost of failures.", share=format_percent(-saving / lost, 2)
                )
                said = " ".join((said, even))
        elif abs(baseline.totals.carry_over - schedule.carry_over) > 0.25 * abs(saving):
            said = " ".join((said, tr("That counts what each leaves to pay later.")))
        yield said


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


def limit_cost_words(schedule: Schedule, costs: Table[LimitCost]) -> Iterator[str]:
    """The dearest limit, and any of the crew's."""
    column = LIMIT_COSTS.column(LimitCost.limit.name)
    labels = dict(zip(column.choices, column.choice_labels, strict=True))
    for position, row in enumerate(costs.records):
        if (
            row.limit not in labels
            or row.estimated_saving is None
            or (position and row.limit not in (*WORK_WORDS, TRADE_HOURS))
        ):
            continue
        if row.confirmed_saving is None:
            said = tr(
                "Allowing {easing} would save about {amount}.",
                easing=row.easing,
                amount=schedule.money(row.estimated_saving),
            )
        elif row.confirmed_saving > 0:
            amount = schedule.money(row.confirmed_saving)
            said = tr(
                "Allowing {easing} would save {amount}, as solving again confirmed.", easing=row.easing, amount=amount
            )
        else:
            said = tr("Allowing {easing} would save nothing by itself, as solving again showed.", easing=row.easing)
        lead = [] if position else [tr("The limit that costs the most is “{limit}”.", limit=tr(labels[row.limit]))]
        yield " ".join([*lead, said])


def sureness_words(schedule: Schedule, review: Review) -> list[str]:
    simulation = review.simulation
    if simulation is None or not schedule.failures.any():
        return []
    cost, down = simulation.cost, simulation.downtime_h
    said = [
        tr(
            "In 8 of 10 simulated futures it costs between {low} and {high}, with {least} to {most} h of downtime.",
            low=schedule.money(cost.p10),
            high=schedule.money(cost.p90),
            least=format_number(down.p10, 3),
            most=format_number(down.p90, 3),
        )
    ]
    for name, chance in simulation.chance_cheaper.items():
        if name == TODAY and review.uncredited(schedule):
            continue
        values = {"baseline": tr(NAMES[name]), "chance": format_percent(chance, 2)}
        if NOTABLE_SHARE < (ties := simulation.chance_equal[name]) < 1:
            said.append(
                tr(
                    "It beats “{baseline}” in {chance} of them, and ties in {ties}.",
                    ties=format_percent(ties, 2),
                    **values,
                )
            )
        elif ties < 1:
            said.append(tr("It beats “{baseline}” in {chance} of them.", **values))
    return [" ".join(said)]


def replanning_words(project: Project, found: Search, jobs: Sequence[Job]) -> Iterator[str]:
    table, calendar = project[JOBS], found.schedule.calendar
    was = {
        number: day
        for number, day in zip(table[JobRow.number], table[JobRow.date], strict=True)
        if day and day >= calendar.start
    }
    if was and project.setting(KEEP_PLAN):
        now = {job.number: job.due for job in jobs}
        yield tr(
            "Of the last plan's {before:,} jobs from this start on, {kept:,} keep their days,"
            " {moved:,} moved and {dropped:,} were dropped.",
            before=len(was),
            kept=sum(now.get(number or 0) == day for number, day in was.items()),
            moved=sum(number in now and now[number] != day for number, day in was.items()),
            dropped=len(was.keys() - now.keys()),
        )
        if found.frozen:
            yield tr("Frozen: {periods}.", periods=calendar.names(range(found.frozen)))
