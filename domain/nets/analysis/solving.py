"""A net's figures: exact where its delays and its size allow, and else simulated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from algorithms.nets.faults import Fault, Trouble, find_faults, never_fired
from algorithms.nets.markings import explore
from algorithms.nets.net import Figures, Net
from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.nets.analysis.tables import FIRINGS, METHOD, MOST_MARKINGS, SEED, SIMULATE
from domain.text.translation import tr

if TYPE_CHECKING:
    from algorithms.nets.simulation import Simulated

SEARCHED_MARKINGS = 30_000  # for faults, in a net that is simulated anyway


class Timeless(Exception):
    """The argument is the Fault."""


@dataclass(frozen=True)
class Solved:
    figures: Figures
    markings: int | None = None  # if all were found
    faults: Sequence[Fault] = ()
    idle: Sequence[int] = ()  # transitions that can never fire
    simulated: "Simulated | None" = None
    why_simulated: str = ""


def solve_net(project: Project, net: Net, progress: Progress) -> Solved:
    from algorithms.nets.balance import Unsettled
    from algorithms.nets.exact import solve_exactly

    why, limit = "", project.setting(MOST_MARKINGS)
    if project.setting(METHOD) == SIMULATE:
        why = tr("It was simulated, as asked.")
    elif not net.is_markovian:
        why = tr("Some delays are not exponential, so it was simulated.")
    progress.report(None, tr("Finding the markings"))
    graph = explore(net, min(limit, SEARCHED_MARKINGS) if why else limit, progress)
    faults = find_faults(net, graph)
    if faults and faults[0].trouble is Trouble.TIMELESS:
        raise Timeless(faults[0])
    size, idle = (graph.size, never_fired(net, graph)) if graph.is_whole else (None, [])
    if not why and graph.is_whole:
        try:
            progress.report(None, tr("Solving {count:,} markings", count=graph.size))
            return Solved(solve_exactly(net, graph, progress), size, faults, idle)
        except Unsettled:
            why = tr("Its equations did not settle, so it was simulated.")
    elif not why and graph.growth:
        why = tr("It has no end of markings, so it was simulated.")
    elif not why:
        why = tr("It has more than {count:,} markings, so it was simulated.", count=min(limit, graph.size - 1))
    run = simulate_net(project, net, progress)
    return Solved(run.figures, size, faults, idle, run, why)


def simulate_net(project: Project, net: Net, progress: Progress) -> "Simulated":
    from algorithms.nets.histories import Crowded, TimeStands
    from algorithms.nets.simulation import simulate

    progress.report(None, tr("Simulating"))
    try:
        return simulate(net, project.setting(FIRINGS), project.setting(SEED), progress)
    except TimeStands as error:
        raise Timeless(Fault(Trouble.TIMELESS, (), tuple(error.args[0]))) from None
    except Crowded:
        raise InputError(tr("A transition works on over a million tokens at once. Give it fewer servers.")) from None
