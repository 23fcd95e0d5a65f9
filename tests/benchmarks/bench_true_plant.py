"""How much of the possible saving the plan captures where the truth is known.

`python -m tests.benchmarks.bench_true_plant [SEED ...]` takes the invented plant of ../shared/tools/true_plant.py
through the real commands: import its two files, run the schedule, and let that tool judge the jobs.
"""

import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from statistics import fmean

import millwright

TOOLS = Path(__file__).resolve().parents[3] / "shared" / "tools"
MEAN_TARGET, LEAST_TARGET = 0.85, 0.60


def captured(tool, seed):
    plant = tool.make_plant(seed)
    settings = {"periods": tool.WEEKS, "period_hours": tool.WEEK, "plan_start": tool.END.date(), "simulations": 0}
    with tempfile.TemporaryDirectory() as folder:
        book = Path(folder) / "plant.xlsx"
        tool.write_plant(plant, folder)
        for kind in ("logbook", "assets"):
            millwright.import_file(kind, Path(folder) / f"{kind}.csv", book)
        started = time.process_time()
        result = millwright.run("schedule", book, settings)
        seconds = time.process_time() - started
        logbook = millwright.show("logbook", book)["tables"]["logbook"]
    for part in plant.parts:
        part.arcs = cache(part.arcs)  # the judge asks for each part's costs seven times
    share, costs = tool.judge(plant, logbook, result["tables"]["jobs"]), tool.yardsticks(plant)
    claimed, true = result["summary"]["saving_on_today"], share * (costs["today"] - costs["best"])
    print(f"| {seed} | {share:.1%} | {true:,.0f} | {claimed:,.0f} | {seconds:.1f} s |", flush=True)
    return share


def main():
    sys.path.insert(0, str(TOOLS))
    import true_plant

    print("| Seed | Captured | True saving on today | Saving that the plan claims | Processor time |")
    print("|---|---|---|---|---|")
    shares = [captured(true_plant, seed) for seed in map(int, sys.argv[1:] or range(1, 11))]
    met = fmean(shares) >= MEAN_TARGET and min(shares) >= LEAST_TARGET
    print(
        f"\nMean {fmean(shares):.1%}, least {min(shares):.1%}. Target: {MEAN_TARGET:.0%} on average and never under"
        f" {LEAST_TARGET:.0%}, {'met' if met else 'missed'}. A plain analyst who is told the parts captures 72-98 %."
    )


if __name__ == "__main__":
    main()
