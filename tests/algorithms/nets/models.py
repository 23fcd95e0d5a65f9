"""Nets whose figures are known in closed form."""

from algorithms.nets.net import MANY, Count, Delay, Net, Transition


def pumps(running, crews, life=None, repair=None):
    """Two pumps, one needed. Place 0 holds those that work, and place 1 those that do not."""
    fail = Transition(life or Delay.at_rate(0.001), {0: 1}, {1: 1}, servers=running)
    mend = Transition(repair or Delay.at_rate(0.1), {1: 1}, {0: 1}, servers=crews)
    return Net((2, 0), [fail, mend], down=[Count((0,), 0, 1)])


def workshop(lives, repairs, crews, needed):
    """Machine n runs in place 3n, waits in the next and is repaired in the one after. The last place holds crews."""
    crew, transitions = 3 * len(lives), []
    for number, (life, repair) in enumerate(zip(lives, repairs, strict=True)):
        up, waiting, in_hand = range(3 * number, 3 * number + 3)
        transitions += [
            Transition(life, {up: 1}, {waiting: 1}),
            Transition(Delay(), {waiting: 1, crew: 1}, {in_hand: 1}),
            Transition(repair, {in_hand: 1}, {up: 1, crew: 1}),
        ]
    return Net((*(1, 0, 0) * len(lives), crews), transitions, down=[Count(tuple(range(0, crew, 3)), 0, needed)])


def ring(rates, jobs, servers=1):
    """A closed ring of queues."""
    size = len(rates)
    moves = [Transition(Delay.at_rate(r), {n: 1}, {(n + 1) % size: 1}, servers=servers) for n, r in enumerate(rates)]
    return Net((jobs, *[0] * (size - 1)), moves)


def queue(arrivals, service):
    return Net((0,), [Transition(Delay.at_rate(arrivals), {}, {0: 1}), Transition(service, {0: 1}, servers=1)])


def self_service(arrivals, service):
    return Net((0,), [Transition(Delay.at_rate(arrivals), {}, {0: 1}), Transition(service, {0: 1}, servers=MANY)])
