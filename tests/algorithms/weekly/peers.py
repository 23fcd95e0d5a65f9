"""The independent generator's problems, as ours."""

import numpy as np

from algorithms.weekly.gap_costs import Failures, Kind
from algorithms.weekly.problem import Crew, Problem, Tasks


def problem_of(made):
    def column(name, empty=0.0):
        return [empty if task[name] is None else task[name] for task in made.tasks]

    assets, trades = ({name: row for row, name in enumerate(names)} for names in (made.stop_cost, made.trade_hours))
    failures = Failures(
        [Kind[kind.upper()] for kind in column("kind")],
        column("shape", 1.0),
        column("scale_h", np.inf),
        *map(column, ("failure_cost", "renewal_cost", "pf_interval_h", "detection_probability")),
        column("demand_h", np.inf),
    )
    tasks = Tasks(
        failures,
        asset=[assets[name] for name in column("asset")],
        trade=[trades[name] for name in column("trade")],
        hours=column("duration_h"),
        price=column("cost"),
        **{name: column(name) for name in ("needs_stop", "since_h", "max_interval_h")},
    )
    return Problem(
        tasks, Crew(np.outer(list(made.trade_hours.values()), np.ones(made.weeks))), list(made.stop_cost.values())
    )


def jobs_of(made, plan):
    return {task["task"]: (np.flatnonzero(row) + 1).tolist() for task, row in zip(made.tasks, plan, strict=True)}
