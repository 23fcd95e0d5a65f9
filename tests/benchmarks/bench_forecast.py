"""The forecast beside two plain ones, and its time beside `run life`: `python -m tests.benchmarks.bench_forecast`."""

import sys
import time
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from algorithms.progress import Progress
from domain.catalog import ANALYSES
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.forecast.analysis import FORECAST, MONTHS
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.plant.logbook import LOGBOOK, Event
from tests.algorithms.forecast.logs import KINDS, invented

SHARED = Path(__file__).resolve().parents[3] / "shared"
REAL = ("en_uwa_excavators", "pt_pultrusion_semicolon", "en_azure_pdm_failures_synth")


def as_events(counts, rng):
    return [
        Event(
            asset=f"Unit {asset}",
            start=datetime(2015 + month // 12, month % 12 + 1, 1) + timedelta(rng.uniform(0, 28)),
            kind="failure",
        )
        for (asset, month), count in np.ndenumerate(counts.astype(int))
        for _ in range(count)
    ]


def back_test(peer, failures, months):
    """Our error over fading's and over as_before's, and whether each band held. Each cut gets its own project."""
    assets, counts, first = peer.monthly_counts((row.asset, row.start.isoformat()) for row in failures)
    months, errors, held = min(months, counts.shape[1] - 6), [], []
    for cut in peer.cuts(counts, months):
        start = date((first + cut) // 12, (first + cut) % 12 + 1, 1)
        project = Project().with_tables(LOGBOOK.holding(row for row in failures if row.start.date() < start))
        result = FORECAST.run(project.with_setting(MONTHS, months).with_setting(PLAN_START, start), Progress())
        found = {row.asset: row.failures for row in result.table("forecast").records}
        forecasts = [np.array([found.get(name, 0) for name in assets])]
        forecasts += [method(counts[:, :cut], months) for method in (peer.fading, peer.as_before)]
        errors.append([peer.error(forecast, counts, cut, months) for forecast in forecasts])
        held.append(
            result.summary["failures_p10"] <= counts[:, cut : cut + months].sum() <= result.summary["failures_p90"]
        )
    ours, fading, as_before = np.mean(errors, axis=0)
    return ours / fading, ours / as_before, held


def report(name, outcomes):
    fading, as_before, held = zip(*outcomes, strict=True)
    held = np.concatenate(held)
    print(
        f"{name}: {np.exp(np.log(fading).mean()):.3f} of fading's error (target under 1), "
        f"{np.exp(np.log(as_before).mean()):.3f} of as_before's and {max(as_before):.3f} at worst (target 1.05); "
        f"the band held {held.sum()} of {len(held)} (target 70-90 %)",
        flush=True,
    )


def main():
    sys.path.append(str(SHARED / "tools"))
    import baseline_forecast as peer

    rng, real = np.random.default_rng(1), []
    for name in REAL:
        log = import_file(
            Project(), SHARED / "inputs" / "logbooks" / f"{name}.csv", Choices("logbook"), Progress()
        ).project[LOGBOOK]
        failures = [row for row in log.records if row.kind == "failure" and row.start]
        real += [back_test(peer, failures, months) for months in (3, 6)]
        report(name, real[-2:])
    report("Public logs, 3 and 6 months", real)
    for kind in KINDS:
        report(kind, [back_test(peer, as_events(invented(kind, seed), rng), 6) for seed in range(200, 230)])
    seconds = {}
    for name in ("life", "forecast"):
        project = Project().with_tables(LOGBOOK.holding(as_events(rng.poisson(100 / 60, (1000, 60)), rng)))
        began = time.perf_counter()
        ANALYSES[name].run(project, Progress())
        seconds[name] = time.perf_counter() - began
    print("1,000 assets, 100,000 rows: forecast {forecast:.2f} s, life {life:.2f} s (target twice)".format(**seconds))


if __name__ == "__main__":
    main()
