"""What a plan comes to, in plain sentences."""

from collections.abc import Iterator

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from algorithms.schedule.solution import CLOSED_GAP
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.wording import duration
from domain.schedule.model.planning import PlannedAsset
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import FIXED_INTERVALS, RUN_TO_FAILURE, Review
from domain.text.wording import counted, name_some

_MOST_SINGLED_OUT = 3
_NOTABLE_SHARE = 0.05
_LEAST_WATCHED_SHARE = 0.25  # of the plan's length


def proof_words(schedule: Schedule, bound: float, gap: float) -> str:
    if gap <= CLOSED_GAP:
        return "This plan is proven optimal: no other within the limits, the pins and the known prices costs less."
    return (
        f"No plan within the limits can cost less than {schedule.money(bound)},"
        f" so this one is within {format_percent(gap, 2)} of the best."
    )


def plan_findings(schedule: Schedule, review: Review, outlook: Table) -> list[str]:
    return [
        *_totals(schedule, outlook),
        *_cautions(schedule),
        *_against_baselines(schedule, review),
        *_rising(schedule),
        *_break_evens(schedule, outlook),
        *_why_no_work(schedule, outlook),
        *_outsourcing(schedule),
    ]


def _totals(schedule: Schedule, outlook: Table) -> Iterator[str]:
    figures, calendar, planning = schedule.figures, schedule.calendar, schedule.planning
    counts = [
        (int(figures.count(REPAIR).sum()), "repair"),
        (int(figures.count(REPLACE).sum()), "replacement"),
        (int(figures.count(INSPECT).sum()), "inspection"),
        (sum(int(routine.counts.sum()) for routine in planning.routines), "recurring job"),
    ]
    work = name_some([counted(count, job) for count, job in counts if count]) or "no work"
    yield (
        f"Over {counted(calendar.periods, calendar.unit)} from {schedule.formats.day(calendar.start)}, the plan has"
        f" {work} for {counted(len(planning.assets), 'asset')}{_unweighed(schedule)}."
    )
    lost, spend, stops = (float(part.sum()) for part in (figures.failure_cost, figures.spend, figures.downtime_cost))
    rest = f" Planned work costs {schedule.money(spend)}" if spend or stops else ""
    rest += f", and its stops {schedule.money(stops)}." if stops else "." * bool(rest)
    failures = format_number(figures.failures.sum(), 3)
    yield f"Expect {failures} failures{_against_the_log(schedule)}, costing {schedule.money(lost)}.{rest}"
    if len(outlook) > 3 and figures.cost > 0:
        share = format_percent(sum(outlook["cost"][:3]) / figures.cost, 2)
        yield f"The dearest assets are {name_some(list(outlook['asset'][:3]))}, with {share} of the cost."


def _against_the_log(schedule: Schedule) -> str:
    """What the plant is used to, where every asset has a record and the plan expects something else."""
    lives = [asset.life for asset in schedule.planning.assets]
    if not all(life.history.units and life.watched_h and not life.history.from_life_data for life in lives):
        return ""
    usual = schedule.calendar.hours * sum(life.failures / life.watched_h for life in lives)
    differs = abs(schedule.figures.failures.sum() - usual) > max(1.0, 2 * _NOTABLE_SHARE * usual) and usual > 0
    return f" (against {format_number(usual, 3)} at the logbook's average rate)" * bool(differs)


def _unweighed(schedule: Schedule) -> str:
    if schedule.renewals or schedule.had_choice:
        return ""
    return ", and no overhaul or replacement: those are ordered only for proven wear, at known prices"


def _cautions(schedule: Schedule) -> Iterator[str]:
    """The assumptions that the total stands or falls with."""
    planning, total = schedule.planning, schedule.figures.cost
    costs = list(zip(planning.assets, schedule.figures.failure_cost.sum(1).tolist(), strict=True))
    by_rate = sum(cost for asset, cost in costs if asset.rate_is_guess)
    by_price = sum(cost for asset, cost in costs if asset.prices.failure_cost.is_guess)
    guessed = sum(cost for asset, cost in costs if asset.rate_is_guess or asset.prices.failure_cost.is_guess)
    if guessed > _NOTABLE_SHARE * total:
        share = "All" if guessed > 0.995 * total else format_percent(guessed / total, 2)
        what = [word for word, cost in (("rates", by_rate), ("costs", by_price)) if cost > _NOTABLE_SHARE * guessed]
        use = "Do not use it" if "rates" in what else "Use it to compare assets, and not"
        yield f"{share} of the cost rests on assumed failure {name_some(what)}. {use} as a budget."
    brief = {
        asset.name: cost
        for asset, cost in costs
        if asset.life.basis == "fitted" and asset.life.watched_h < _LEAST_WATCHED_SHARE * schedule.calendar.hours
    }
    if sum(brief.values()) > _NOTABLE_SHARE * total:
        longest = duration(max(asset.life.watched_h for asset, _ in costs if asset.name in brief))
        yield (
            f"The record of {planning.whose(list(brief))} covers only {longest}{' or less' * (len(brief) > 1)}, and is"
            " stretched over the whole plan. Import a longer history before you rely on these figures."
        )
    silent = {asset.name: cost for asset, cost in costs if asset.life.perhaps_retired}
    if sum(silent.values()) > _NOTABLE_SHARE * total:
        yield (
            f"The log went silent early for {planning.whose(list(silent))}, perhaps because of retirement. If so,"
            f" {schedule.money(sum(silent.values()))} of the cost falls away."
        )


def _rising(schedule: Schedule) -> Iterator[str]:
    """An expectation well above what was logged needs its reason."""
    hours, rising = schedule.calendar.hours, []
    for asset, expected in zip(schedule.planning.assets, schedule.figures.failures.sum(1).tolist(), strict=True):
        if asset.life.wears_out and asset.life.basis == "fitted" and (mtbf := asset.life.mtbf_h):
            rising += [(expected, hours / mtbf, asset.name)] * (expected > 1.5 * hours / mtbf + 3)
    for expected, usual, name in sorted(rising, reverse=True)[:_MOST_SINGLED_OUT]:
        yield (
            f"Failures of {name} are rising: {format_number(expected, 2)} are expected if the trend holds, against"
            f" {format_number(usual, 2)} at its logged average."
        )


def _against_baselines(schedule: Schedule, review: Review) -> Iterator[str]:
    cost = schedule.figures.cost
    words = {
        RUN_TO_FAILURE: "doing no repair or replacement",
        FIXED_INTERVALS: "the best fixed interval for each asset",
    }
    for name, baseline in review.baselines.items():
        saving = baseline.cost - cost
        if abs(saving) <= 1e-9 * cost or not schedule.renewals:
            continue
        share = f" ({format_percent(abs(saving) / baseline.cost, 2)})" if baseline.cost else ""
        broken = ", which would break the limits" if baseline.violation else ""
        way = "less" if saving > 0 else "more"
        yield f"The plan costs {schedule.money(abs(saving))}{share} {way} than {words[name]}{broken}."


def _idle_assets(schedule: Schedule, outlook: Table) -> list[PlannedAsset]:
    """Those with no repair, replacement or fixed interval, the dearest first."""
    planning = schedule.planning
    places = (planning.position[name] for name in outlook["asset"])
    return [planning.assets[at] for at in places if not (schedule.busy[at] or planning.assets[at].renewal)]


def unpaying_words(schedule: Schedule, outlook: Table) -> list[str]:
    """Only of a plan that was optimised for today's inputs can this be said."""
    names = [asset.name for asset in _idle_assets(schedule, outlook) if asset.life.wears_out and asset.choices]
    said = (
        f"For {schedule.planning.whose(names)}, failures rise with age, but no job was found that pays by the plan's"
        " end, at the known prices and within the limits. A longer plan may order one."
    )
    return [said] * bool(names)


def _why_no_work(schedule: Schedule, outlook: Table) -> Iterator[str]:
    idle, whose = _idle_assets(schedule, outlook), schedule.planning.whose
    assets = [asset for asset in idle if not asset.rate_is_guess]
    if improving := [asset.name for asset in assets if asset.life.shape < 1]:
        yield (
            f"Inspecting only is cheapest for {whose(improving)}. With a shape below 1, failures get rarer with age,"
            " so a repair or replacement would cost money and raise the failure rate."
        )
    if steady := [asset.name for asset in assets if asset.life.shape == 1]:
        yield (
            f"For {whose(steady)}, nothing shows that failures rise with age, so no overhaul or replacement is"
            " justified, however cheap. Look for the causes of the failures instead."
        )
    if unknown := [asset.name for asset in idle if asset.rate_is_guess]:
        yield f"For {whose(unknown)}, too little is on record to tell whether an overhaul or replacement would pay."


def _break_evens(schedule: Schedule, outlook: Table) -> Iterator[str]:
    prices = zip(outlook["repair_break_even"], outlook["replace_break_even"], strict=True)
    rows = [outlook.row(at) for at, pair in enumerate(prices) if any(pair)]
    rows.sort(key=lambda row: -max(row["repair_break_even"] or 0, row["replace_break_even"] or 0))
    for row in rows[:_MOST_SINGLED_OUT]:
        failure = schedule.planning.assets[schedule.planning.position[row["asset"]]].prices.failure_cost
        jobs = (("an overhaul", row["repair_break_even"]), ("a replacement", row["replace_break_even"]))
        (job, price), *other = [(job, price) for job, price in jobs if price]
        text = f"{job.capitalize()} of {row['asset']} pays if it costs under {schedule.money(price)}"
        text += "".join(f", and {job} under {schedule.money(price)}" for job, price in other)
        guess = f", with a failure assumed to cost {schedule.money(failure.value)}"
        yield f"{text}{guess if failure.is_guess else ''}."


def _outsourcing(schedule: Schedule) -> Iterator[str]:
    things = {"max_inspections": "inspection", "max_repairs": "repair", "max_replacements": "replacement"}
    bought = [
        counted(int(amount), things[name]) if name in things else f"{format_number(amount, 3)} crew hours"
        for name, by_period in schedule.figures.bought.items()
        if (amount := float(by_period.sum())) > 0
    ]
    if bought:
        extra = schedule.money(schedule.figures.outsourcing_cost.sum())
        yield f"The plan buys in {name_some(bought)}, for an extra {extra}."


def sureness_words(schedule: Schedule, review: Review) -> list[str]:
    simulation = review.simulation
    if simulation is None:
        return []
    cost, down = simulation.cost, simulation.downtime_h
    said = (
        f"In 8 of 10 simulated futures it costs between {schedule.money(cost.p10)} and {schedule.money(cost.p90)},"
        f" with {format_number(down.p10, 3)} to {format_number(down.p90, 3)} h of downtime."
    )
    chances = [
        f"{name.lower()} in {format_percent(chance, 2)}"
        + f" (and ties in {format_percent(simulation.chance_equal[name], 2)})"
        * bool(simulation.chance_equal[name] > _NOTABLE_SHARE)
        for name, chance in simulation.chance_cheaper.items()
        if simulation.chance_equal[name] < 1
    ]
    return [f"{said} It beats {name_some(chances)} of all the futures." if chances else said]
