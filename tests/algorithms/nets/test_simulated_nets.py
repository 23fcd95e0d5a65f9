import math
from dataclasses import replace

import numpy as np
import pytest

from algorithms.nets.exact import solve_exactly
from algorithms.nets.game import Game
from algorithms.nets.histories import TimeStands
from algorithms.nets.markings import explore
from algorithms.nets.net import Count, Delay, Law, Net, Transition
from algorithms.nets.simulation import simulate
from algorithms.progress import Cancelled, Progress
from tests.algorithms.nets.models import pumps, queue, self_service, workshop

RATE = Delay.at_rate


def agrees(run, name, expected):
    return np.all(np.abs(getattr(run.figures, name) - expected) <= 2 * getattr(run.margins, name) + 1e-12)


def test_every_figure_agrees_with_the_exact_one():
    net = workshop([RATE(r) for r in (0.01, 0.02, 0.04)], [RATE(r) for r in (0.1, 0.2, 0.05)], 1, 2)
    exact = solve_exactly(net, explore(net, 1_000, Progress()), Progress())
    run = simulate(net, 400_000, 1, Progress())
    assert all(agrees(run, name, value) for name, value in vars(exact).items())
    assert run.margins.unavailability < 0.02 * exact.unavailability


def test_intervals_cover_as_often_as_they_claim():
    net = replace(pumps(2, 1, RATE(0.02)), down=())
    truth = solve_exactly(net, explore(net, 10, Progress()), Progress()).tokens[0]
    runs = [simulate(net, 20_000, seed, Progress()) for seed in range(100)]
    assert 89 <= sum(abs(run.figures.tokens[0] - truth) <= run.margins.tokens[0] for run in runs) <= 99


@pytest.mark.parametrize(
    ("service", "mean"),
    [
        (Delay(Law.FIXED, 30), 30),
        (Delay(Law.WEIBULL, 30, 2), 30 * math.gamma(1.5)),
        (Delay(Law.LOGNORMAL, 30, 0.5), 30 * math.exp(0.125)),
    ],
)
def test_each_server_has_its_own_clock(service, mean):
    assert agrees(simulate(self_service(1, service), 300_000, 0, Progress()), "tokens", mean)


def test_one_server_with_a_fixed_time_follows_pollaczek_and_khinchine():
    run = simulate(queue(0.5, Delay(Law.FIXED, 1)), 300_000, 0, Progress())
    assert agrees(run, "tokens", 0.75) and not run.growing
    assert simulate(queue(2, Delay(Law.FIXED, 1)), 100_000, 0, Progress()).growing == (0,)


def test_the_first_life_goes_on_from_its_age():
    def first_stop(life):
        return simulate(workshop([life], [RATE(0.1)], 1, 1), 40_000, 0, Progress())

    left = 100 * math.sqrt(math.pi) / 2 * math.erfc(1) * math.e
    assert agrees(first_stop(Delay(Law.WEIBULL, 100, 2, age=100)), "first_stop", left)
    worn = first_stop(Delay(Law.WEIBULL, 10_000, 500, age=50_000))
    assert worn.figures.first_stop == 0
    assert worn.figures.unavailability == pytest.approx(10 / 10_000, rel=0.05)


def test_a_net_that_dies_ends_in_its_last_marking():
    run = simulate(
        Net((1, 0), [Transition(Delay(Law.FIXED, 5), {0: 1}, {1: 1})], down=[Count((1,))]), 4_000, 0, Progress()
    )
    assert (run.figures.tokens.tolist(), run.figures.unavailability, run.figures.first_stop) == ([0, 1], 1, 5)


def test_standing_time_and_cancel_end_the_run():
    with pytest.raises(TimeStands):
        simulate(Net((1,), [Transition(Delay(), {0: 1}, {0: 1})]), 4_000, 0, Progress())
    progress = Progress(lambda _: progress.cancel())
    with pytest.raises(Cancelled):
        simulate(pumps(2, 1), 10**7, 0, progress)


def test_the_game_keeps_time_and_can_be_taken_back():
    game = Game(workshop([Delay(Law.FIXED, 100), Delay(Law.FIXED, 104)], [Delay(Law.FIXED, 10)] * 2, 1, 1))
    seen = []
    for _ in range(6):
        game.step()
        seen.append((game.now, game.is_down))
    assert seen == [(100, False), (100, False), (104, True), (110, False), (110, False), (120, False)]
    game.back()
    assert (game.now, game.fire(1)) == (110, False)
