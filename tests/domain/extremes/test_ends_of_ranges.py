"""Each analysis, report, overlay and check gives a sound answer at the ends of its inputs' ranges, or names a place.

MILLWRIGHT_TRIALS sets how many seeded trials each gets, for a wider search.
"""

import os
import random
import threading

import pytest

from algorithms.progress import Progress
from domain.catalog import ANALYSES, CHECKS
from tests.domain.extremes.small_plant import small_plant
from tests.domain.extremes.trials import ENDS, INPUTS, OTHER_OPTIONS, WORKS, ends_read_by, faults

TRIALS = int(os.environ.get("MILLWRIGHT_TRIALS", "0"))
TRIED = WORKS | OTHER_OPTIONS if TRIALS else WORKS
SLOW = ("run schedule", "run shutdowns", "run chart-design", "print study")
AT_ONCE = 10
LONGEST_S = 120


def faults_in_time(work, ends):
    project, progress = small_plant(), Progress()
    for end in ends:
        project = end.set_in(project)
    watchdog = threading.Timer(LONGEST_S, progress.cancel)
    watchdog.start()
    try:
        found = faults(work, project, progress)
    finally:
        watchdog.cancel()
    return [*found, "a hang"] if progress.cancelled else found


def test_the_small_plant_has_rows_in_every_table_of_numbers():
    with_numbers = {end.owner for end in ENDS}
    assert [spec.name for spec in INPUTS if spec.name in with_numbers and not len(small_plant()[spec])] == []
    assert {f"run {name}" for name in ANALYSES} <= WORKS.keys() and CHECKS


@pytest.mark.parametrize("name", TRIED)
def test_the_ends_of_the_ranges_give_a_sound_answer_or_name_a_place(name):
    # The slow ones read nearly everything, and finding out what would take a run.
    ends = ENDS if name in SLOW and not TRIALS else ends_read_by(TRIED[name], small_plant())
    rng = random.Random(name)
    for _ in range(TRIALS or (1 if name in SLOW else 2)):
        tried = rng.sample(ends, min(AT_ONCE, len(ends)))
        print(tried)
        assert faults_in_time(TRIED[name], tried) == []


@pytest.mark.parametrize(
    ("name", "end"),
    [
        ("run budget", "logbook.cost[all]=1e-300"),
        ("run lambda-tau", "tree_nodes.share[all]=1e-300"),
        ("run schedule", "schedule.period_hours=0.01"),
    ],
)
def test_ends_that_are_hard(name, end):
    (hard,) = (each for each in ENDS if repr(each) == end)
    assert faults_in_time(WORKS[name], [hard]) == []


@pytest.mark.parametrize("answer", [float("nan"), "It costs inf EUR.", f"{1e30:,.0f} failures", "It never happens."])
def test_an_unsound_answer_is_noticed(answer):
    assert faults(lambda project, progress: {"figures": [answer]}, small_plant(), Progress())
