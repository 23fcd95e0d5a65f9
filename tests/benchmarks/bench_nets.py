"""Stochastic nets beside their peers: `python tests/benchmarks/bench_nets.py`.

The exact solution is timed beside Storm (stormpy), and the simulation beside a plain SimPy model. Times are processor
time, and the best of three.
"""

import math
import random
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import numpy as np
import simpy

from algorithms.nets.exact import solve_exactly
from algorithms.nets.markings import explore
from algorithms.nets.net import Delay, Law, Net, Transition
from algorithms.nets.simulation import simulate
from algorithms.progress import Progress
from tests.algorithms.nets.models import ring, workshop

MACHINES, CREWS = 50, 3


def best(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return min(times), answer


def stations(count, machines):
    """Stations of like machines, whose repairs each wait while the station before has all its machines down."""
    transitions = []
    for n in range(count):
        bars = {2 * n - 1: machines} if n else {}
        transitions += [
            Transition(Delay.at_rate(0.01 * (n + 1)), {2 * n: 1}, {2 * n + 1: 1}, servers=machines),
            Transition(Delay.at_rate(0.2), {2 * n + 1: 1}, {2 * n: 1}, bars),
        ]
    return Net((machines, 0) * count, transitions)


def as_prism(net, most):
    lines = ["ctmc", "module net", *(f"p{n} : [0..{most}] init {held};" for n, held in enumerate(net.tokens))]
    for each, guards in zip(net.transitions, net.guards, strict=True):
        guard = " & ".join(f"p{place}>={low} & p{place}<{min(high, most + 1)}" for place, low, high in guards)
        rate = f"{1 / each.delay.scale}" + (f"*p{next(iter(each.takes))}" if each.servers > 1 else "")
        changes = " & ".join(f"(p{place}'=p{place}+({change}))" for place, change in each.changes.items())
        lines.append(f"<> {guard} -> {rate} : {changes};")
    return "\n".join([*lines, "endmodule", 'rewards "first" true : p0; endrewards'])


def storm(net, most):
    """Building the chain, and the long-run mean of one place, at Storm's default precision of 1e-6.

    It is given its GMRES solver, since its default one takes several times as long.
    """
    import stormpy

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "net.sm")).write_text(as_prism(net, most))
        program = stormpy.parse_prism_program(str(path))
    question = stormpy.parse_properties('R{"first"}=? [LRA]', program)
    model = stormpy.build_model(program, question)
    environment = stormpy.Environment()
    environment.solver().set_linear_equation_solver_type(stormpy.environments.EquationSolverType.GMMXX)
    return stormpy.model_checking(model, question[0], environment=environment).get_value_vector()[0]


def exactly(net):
    graph = explore(net, 10**6, Progress())
    return graph.size, solve_exactly(net, graph, Progress()).tokens[0]


def bench_exact():
    print("Exact solution. Target: no more than Storm's time.")
    for name, net, most in (
        ("Five stations", stations(5, 9), 9),
        ("Ring of queues", ring([1, 2, 3, 1.5, 2.5, 1.2], 24), 24),
    ):
        ours, (size, mean) = best(lambda net=net: exactly(net))
        line = f"  {name}, {size:,} markings: {ours:.2f} s (mean {mean:.7f})"
        try:
            theirs, value = best(lambda net=net, most=most: storm(net, most))
            print(f"{line}; Storm {theirs:.2f} s (mean {value:.7f}); ratio {ours / theirs:.2f}")
        except ImportError:
            print(f"{line}; Storm is skipped, since stormpy is not installed")


def with_simpy(lives, repairs, hours):
    """An event is a failure, the start of a repair or its end, as in the net."""
    world, rng, counts = simpy.Environment(), random.Random(0), [0, 0.0]
    crews = simpy.Resource(world, CREWS)

    def machine(life, repair):
        log_median = math.log(repair.scale)
        while True:
            yield world.timeout(runs := rng.weibullvariate(life.scale, life.shape))
            with crews.request() as turn:
                yield turn
                yield world.timeout(rng.lognormvariate(log_median, repair.shape))
            counts[0] += 3
            counts[1] += runs

    for pair in zip(lives, repairs, strict=True):
        world.process(machine(*pair))
    world.run(hours)
    return counts[0], counts[1] / hours


def bench_simulation():
    lives = [Delay(Law.WEIBULL, 300 + 8 * n, 1.2 + 0.02 * n) for n in range(MACHINES)]
    repairs = [Delay(Law.LOGNORMAL, 12 + 0.2 * n, 0.5) for n in range(MACHINES)]
    net = workshop(lives, repairs, CREWS, 45)
    start = time.process_time()
    simulate(net, 10_000, 0, Progress())
    print(f"Simulation of {MACHINES} machines with {CREWS} crews. Target: ten times SimPy's events a second.")
    print(f"  Loading the compiled loop, or compiling it on first use: {time.process_time() - start:.1f} s")
    ours, run = best(lambda: simulate(net, 3_000_000, 0, Progress()))
    theirs, (events, running) = best(lambda: with_simpy(lives, repairs, 3e5))
    print(f"  {run.firings / ours:,.0f} events a second ({run.figures.tokens[:-1:3].sum():.2f} machines running)")
    print(f"  SimPy {events / theirs:,.0f} ({running:.2f} running); ratio {run.firings / ours / (events / theirs):.1f}")


def bench_coverage(runs=400):
    rate = Delay.at_rate
    net = workshop([rate(0.004), rate(0.006), rate(0.01)], [rate(0.1), rate(0.05), rate(0.08)], 1, 2)
    exact = solve_exactly(net, explore(net, 1_000, Progress()), Progress())
    found = [simulate(net, 40_000, seed, Progress()) for seed in range(runs)]
    print(f"Share of {runs} simulated 95 % intervals that hold the exact value. Target: 93 to 97 %.")
    for name in ("unavailability", "stops", "first_stop", "tokens"):
        hits = [
            np.abs(getattr(run.figures, name) - getattr(exact, name)) <= getattr(run.margins, name) for run in found
        ]
        print(f"  {name}: {100 * np.mean(hits):.1f} %")


if __name__ == "__main__":
    bench_exact()
    bench_simulation()
    bench_coverage()
