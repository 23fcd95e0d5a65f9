"""A plan against others, in sentences: the baselines, eased limits, simulated futures, and the last plan."""

from collections.abc import Iterator, Sequence

from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.search import Search
from domain.schedule.results.alternatives import FIXED_INTERVALS, NAMES, RUN_TO_FAILURE, TODAY, Review
from domain.schedule.results.workload import WORK_WORDS
from domain.schedule.settings import KEEP_PLAN
from domain.schedule.tables import JOBS, LIMIT_COSTS, TRADE_HOURS, JobRow, LimitCost
from domain.text.translation import phrase, tr, trn

_NOTABLE_TIES = 0.05
_BASELINES = {
    TODAY: phrase("today's programme on its due dates"),
    RUN_TO_FAILURE: phrase("renewing nothing before it fails"),
    FIXED_INTERVALS: phrase("the best fixed interval for each whole asset"),
}


def baseline_words(schedule: Schedule, review: Review) -> Iterator[str]:
    for name, baseline in review.baselines.items():
        other = baseline.cost_beside(schedule)
        saving = other - schedule.cost
        if abs(saving) <= 1e-4 * schedule.cost:
            continue
        values = {
            "amount": schedule.money(abs(saving)),
            "share": format_percent(abs(saving) / (max(other, schedule.cost) or abs(saving)), 2),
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
        if name == RUN_TO_FAILURE and saving < 0 and _keeps_unproven_renewals(schedule):
            why = tr("It keeps today's renewals of parts that are not proven to wear: see the programme audit.")
            said = " ".join((said, why))
        yield said


def _keeps_unproven_renewals(schedule: Schedule) -> bool:
    return any(
        task.kind == "renew" and task.interval_h and task.stakes and task.stakes.shape <= 1 and not task.statutory
        for task in schedule.planning.model.tasks
    )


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
        if _NOTABLE_TIES < (ties := simulation.chance_equal[name]) < 1:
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
