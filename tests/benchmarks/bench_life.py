"""Life models at plant scale, beside surpyval. Run as `python -m tests.benchmarks.bench_life [--full]`."""

import sys
import time
from datetime import datetime, timedelta

import numpy as np
import surpyval

from algorithms.life.fitting import fit_weibull
from algorithms.life.lognormal import fit_lognormal
from algorithms.life.stretches import Stretches
from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.life.analysis import LIFE
from domain.life.models import asset_models
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK

TARGET_S = 2.0
PEER_ASSETS = 50
SAMPLES = 100


def plant(assets, events, swapped, seed=1):
    """Ten years of failures; a patched asset is also overhauled now and then."""
    random, each = np.random.default_rng(seed), events // assets
    gaps = random.weibull(2, (assets, each))
    hours = 87_660 * np.cumsum(gaps, axis=1) / gaps.sum(axis=1, keepdims=True)
    overhaul = (random.random(events) < 0.05) & (not swapped)
    names = [f"A{number}" for number in range(assets)]
    log = {
        "asset": [name for name in names for _ in range(each)],
        "start": [datetime(2010, 1, 1) + timedelta(hours=hour) for hour in hours.ravel().tolist()],
        "kind": ["repair" if job else "failure" for job in overhaul],
        "whole_asset": [True if job else None for job in overhaul],
        "duration_h": random.exponential(3, events).tolist(),
        "cost": random.exponential(900, events).tolist(),
    }
    listed = {"asset": names, "on_failure": ["swapped" if swapped else None] * assets}
    return Project().with_tables(Table(LOGBOOK, log), Table(ASSETS, listed))


def peer_fit(law, rows):
    late = {"tl": rows.entry} if rows.entry.any() else {}
    return law.fit(rows.exit, c=(~rows.failed).astype(int), **late)


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def speed_row(assets, events, swapped):
    project = plant(assets, events, swapped)
    fits = timed(lambda: asset_models(project))
    histories = [model.history.stretches.timed for model in list(asset_models(project).values())[:PEER_ASSETS]]
    peer = timed(lambda: [peer_fit(surpyval.Weibull, rows) for rows in histories]) * assets / PEER_ASSETS
    fresh = plant(assets, events, swapped, seed=2)
    whole, target = timed(lambda: LIFE.run(fresh, Progress())), TARGET_S * events / 100_000
    case = f"{assets:,} {'swapped' if swapped else 'patched'} assets, {events:,} events"
    verdict = "met" if whole <= target else "missed"
    return f"| {case} | {fits:.2f} s | {whole:.2f} s | {peer:.1f} s | {target:g} s | {verdict} |"


def agreement_rows():
    random, gaps = np.random.default_rng(1), {"Weibull parameters": [], "Weibull bounds": [], "Lognormal": []}
    for _ in range(SAMPLES):
        size, scale = random.integers(20, 200), 10 ** random.uniform(1, 5)
        life, stop = scale * random.weibull(random.uniform(0.5, 5), size), scale * random.uniform(0.3, 2, size)
        rows = Stretches.of(np.minimum(life, stop), life <= stop)
        ours, peer, lognormal = fit_weibull(rows), peer_fit(surpyval.Weibull, rows), fit_lognormal(rows)
        bounds = np.concatenate([peer.param_cb(name) for name in peer.dist.parameter_names])
        found = (
            ((ours.scale, ours.shape), peer.params),
            ((*ours.scale_bounds(0.95), *ours.shape_bounds(0.95)), bounds),
            ((lognormal.mu, lognormal.sigma), peer_fit(surpyval.LogNormal, rows).params),
        )
        for name, (values, expected) in zip(gaps, found, strict=True):
            gaps[name].append(np.abs(np.divide(values, expected) - 1).max())
    return [
        f"| {name} | {max(gap):.1e} | 1e-3 | {'met' if max(gap) <= 1e-3 else 'missed'} |" for name, gap in gaps.items()
    ]


def main():
    print(f"| Against surpyval, {SAMPLES} random censored samples | Largest relative difference | Target | |")
    print("|---|---|---|---|", *agreement_rows(), "", sep="\n")
    print(f"| Case | Fits | All of `run life` | surpyval's Weibull fits, scaled from {PEER_ASSETS} assets | Target | |")
    print("|---|---|---|---|---|---|")
    for assets, events in [(1000, 100_000), *[(5000, 500_000)] * ("--full" in sys.argv)]:
        for swapped in (False, True):
            print(speed_row(assets, events, swapped), flush=True)


if __name__ == "__main__":
    main()
