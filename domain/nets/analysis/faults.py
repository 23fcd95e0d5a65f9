"""Deadlocks, unbounded places and loops in which time never passes, in words."""

from itertools import groupby

from algorithms.nets.faults import Fault, Trouble
from domain.nets.analysis.tables import FaultRow
from domain.nets.model import DrawnNet, title
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_MOST_NAMED = 60
_WORDS = {
    Trouble.TIMELESS: phrase(
        "Time never passes: the immediate transitions {loop} can fire for ever. Give one a delay."
    ),
    Trouble.UNBOUNDED: phrase("Unbounded: each round of {loop} adds to {places}, without limit."),
    Trouble.DEADLOCK: phrase("Deadlock: the net can reach a marking in which nothing can fire."),
}


def _firings(net: DrawnNet, firings: tuple[int, ...]) -> str | None:
    runs = [(title(net.transitions[number]), len(list(same))) for number, same in groupby(firings)]
    steps = [name if times == 1 else f"{name} ×{times}" for name, times in runs]
    return " → ".join(steps if len(steps) <= _MOST_NAMED else [*steps[:_MOST_NAMED], "…"]) or None


def fault_row(net: DrawnNet, fault: Fault) -> FaultRow:
    places = name_some([title(net.places[place]) for place in fault.places], 12) or None
    return FaultRow(
        fault=fault.trouble.value, places=places, firings=_firings(net, fault.lead_in), loop=_firings(net, fault.loop)
    )


def fault_words(net: DrawnNet, fault: Fault) -> str:
    row = fault_row(net, fault)
    said = tr(_WORDS[fault.trouble], loop=row.loop, places=row.places)
    return f"{said} {tr('These firings lead there: {firings}.', firings=row.firings)}" if row.firings else said
