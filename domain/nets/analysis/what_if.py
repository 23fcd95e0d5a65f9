"""One more crew, one more spare or a standby unit, side by side in money."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from algorithms.nets.net import Figures, Net
from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.project import Project
from domain.core.settings import HOURS_IN, Formats
from domain.life.prices import asset_prices
from domain.life.prices.defaults import FAILURE_RATE
from domain.nets.analysis.solving import Solved, Timeless, simulate_net, solve_net
from domain.nets.analysis.tables import OPTIONS, OptionRow
from domain.nets.model import DrawnNet, title
from domain.nets.tables import CREW, IN_REPAIR, READY, SPARE, WAITING
from domain.text.translation import tr

YEAR_H = HOURS_IN["years"]
_MOST_OF_A_KIND = 2


@dataclass(frozen=True)
class Option:
    words: str
    net: Net
    price: float | None


def stop_cost(project: Project, drawn: DrawnNet) -> Estimate:
    """Of an hour down: as entered, else the highest that a linked asset has, else the default."""
    if drawn.head.stop_cost_h is not None:
        return Estimate(drawn.head.stop_cost_h)
    linked = {each.asset for each in drawn.transitions if each.asset}
    known = [asset_prices(project)[asset].downtime_cost_h for asset in linked if asset in asset_prices(project)]
    if values := [each.value for each in known if each.value and not each.is_guess]:
        return Estimate(max(values), Origin(Basis.ESTIMATED))
    return Estimate(project.setting(FAILURE_RATE), Origin(Basis.ASSUMED))


def failed_while_down(drawn: DrawnNet, figures: Figures) -> dict[str, float]:
    """By unit, the most first: its share of all time that it is failed while the system is down."""
    times = defaultdict[str, float](float)
    for place, time in zip(drawn.places, figures.tokens_while_down.tolist(), strict=True):
        if place.unit and place.role in (WAITING, IN_REPAIR):
            times[place.unit] += time
    return dict(sorted(times.items(), key=lambda item: -item[1]))


def _options(drawn: DrawnNet, net: Net, figures: Figures) -> list[Option]:
    options = []
    for role, price in ((CREW, drawn.head.crew_cost), (SPARE, drawn.head.spare_cost)):
        places = [number for number, place in enumerate(drawn.places) if place.role == role]
        # The scarcest while the system is down, by how much it then lacks.
        places.sort(key=lambda place: figures.tokens_while_down[place] - net.tokens[place] * figures.unavailability)
        for place in places[:_MOST_OF_A_KIND]:
            words = tr("One more crew") if role == CREW else tr("One more spare")
            tokens = tuple(held + (number == place) for number, held in enumerate(net.tokens))
            capacities = {number: most + (number == place) for number, most in net.capacities.items()}
            words = words if len(places) == 1 else f"{words}: {title(drawn.places[place])}"
            options.append(Option(words, replace(net, tokens=tokens, capacities=capacities), price))
    ready = {place.unit for place in drawn.places if place.role == READY}
    for unit in [unit for unit in failed_while_down(drawn, figures) if unit in ready][:1]:
        options.append(
            Option(tr("A standby like {unit}", unit=unit), _with_twin(drawn, net, unit), drawn.head.standby_cost)
        )
    return options


def _with_twin(drawn: DrawnNet, net: Net, unit: str) -> Net:
    """A new copy of the unit's places and transitions, which waits to start. It shares all other places."""
    own = [number for number, place in enumerate(drawn.places) if place.unit == unit]
    twin = {place: len(net.tokens) + number for number, place in enumerate(own)}
    copies = [
        replace(
            each,
            delay=replace(each.delay, age=0),
            takes={twin.get(place, place): weight for place, weight in each.takes.items()},
            gives={twin.get(place, place): weight for place, weight in each.gives.items()},
            inhibitors={twin.get(place, place): weight for place, weight in each.inhibitors.items()},
            pace=each.pace if each.pace is None else twin.get(each.pace, each.pace),
        )
        for row, each in zip(drawn.transitions, net.transitions, strict=True)
        if row.unit == unit
    ]
    down = [
        count._replace(terms=tuple(t + len(own) * (t >= len(net.tokens)) for t in count.terms)) for count in net.down
    ]
    tokens = (*net.tokens, *(int(drawn.places[place].role == READY) for place in own))
    capacities = {**net.capacities, **{twin[place]: most for place, most in net.capacities.items() if place in twin}}
    return Net(tokens, [*net.transitions, *copies], capacities, down)


def what_if(project: Project, drawn: DrawnNet, net: Net, today: Solved, progress: Progress) -> Result:
    options = _options(drawn, net, today.figures)
    if not options or not today.figures.unavailability:
        return Result("")
    cost, formats = stop_cost(project, drawn), Formats.of(project)
    rows, warnings = [_row(Option(tr("As it is"), net, None), today, None, cost.value)], []
    for number, option in enumerate(options):
        step = progress.part(number / len(options), (number + 1) / len(options))
        try:
            rows.append(_row(option, _solved_alike(project, option.net, today, step), today, cost.value))
        except Timeless:
            warnings.append(tr("{option} is left out, since time would then stand still.", option=option.words))
    if cost.is_guess:
        warnings.append(
            tr(
                "An hour down is assumed to cost {cost}. Enter the net's own cost before acting on the savings.",
                cost=formats.money(cost.value),
            )
        )
    ranked = sorted(rows[1:], key=lambda row: -((row.saving or 0) - (row.price or 0)))
    return Result("", {}, [OPTIONS.holding([rows[0], *ranked])], warnings, [_verdict(row, formats) for row in ranked])


def _solved_alike(project: Project, net: Net, today: Solved, progress: Progress) -> Solved:
    """An option's faults are not reported, so its markings are not searched where it will be simulated."""
    if not today.simulated:
        return solve_net(project, net, progress)
    run = simulate_net(project, net, progress)
    return Solved(run.figures, simulated=run)


def _row(option: Option, solved: Solved, today: Solved | None, cost_h: float) -> OptionRow:
    down = solved.figures.unavailability
    row = OptionRow(
        option=option.words,
        availability=1 - down,
        stops_per_year=solved.figures.stops * YEAR_H,
        downtime_h_per_year=down * YEAR_H,
        downtime_cost=down * YEAR_H * cost_h,
    )
    if today is None:
        return row
    saving = (today.figures.unavailability - down) * YEAR_H * cost_h
    margin = math.hypot(*(each.simulated.margins.unavailability for each in (today, solved) if each.simulated))
    gain = None if option.price is None else saving - option.price
    return row.but(saving=saving, price=option.price, gain=gain, margin=margin * YEAR_H * cost_h or None)


def _verdict(row: OptionRow, formats: Formats) -> str:
    saving = row.saving or 0

    def money(amount: float) -> str:
        return formats.money(float(f"{amount:.3g}"))

    if saving <= (row.margin or 0) + 1e-9 * (row.downtime_cost or 0):
        return tr("{option}: no saving can be shown.", option=row.option)
    if row.gain is None:
        return tr(
            "{option} saves {saving} a year in downtime, and pays if it costs less.",
            option=row.option,
            saving=money(saving),
        )
    words = {
        "option": row.option,
        "saving": money(saving),
        "price": money(row.price or 0),
        "gain": money(abs(row.gain)),
    }
    if abs(row.gain) <= (row.margin or 0):
        return tr("{option} saves {saving} a year and costs {price}, which is too close to call.", **words)
    if row.gain > 0:
        return tr("{option} pays: it saves {saving} a year and costs {price}, a gain of {gain}.", **words)
    return tr("{option} does not pay: it saves {saving} a year and costs {price}.", **words)
