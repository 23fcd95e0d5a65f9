"""The demo's advice, against the lives that its logbook was drawn from."""

import csv
from collections import defaultdict
from itertools import pairwise

import pytest

from algorithms.progress import Progress
from domain.catalog import TABLES
from domain.examples import load_example, with_plan
from domain.life.parts import part_lives
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.settings import SIMULATIONS


@pytest.fixture(scope="module")
def demo():
    return with_plan(load_example("demo").with_setting(SIMULATIONS, 0), Progress())


def test_only_parts_that_truly_wear_are_said_to(demo, pytestconfig):
    with (pytestconfig.rootpath / "scripts" / "demo" / "parts.csv").open(encoding="utf-8") as file:
        truly = {(row["asset_type"], row["component"]) for row in csv.DictReader(file) if float(row["shape"]) > 1}
    said = {(key.asset_type, key.component) for key, life in part_lives(demo).items() if life.wears}
    assert len(said) >= 5 and said <= truly


def test_the_audit_has_something_to_keep_shorten_stretch_and_add(demo):
    assert set(demo[TABLES["advice"]]["verdict"]) >= {"keep", "shorten", "stretch", "add"}


def test_a_millwright_could_follow_the_plan(demo):
    jobs, days = planned_jobs(demo), defaultdict(list)
    assert all(job.due.weekday() < 5 for job in jobs)
    overhauls = [job for job in jobs if not job.task]
    assert all(job.shutdown for job in overhauls) and len({job.asset for job in overhauls}) == len(overhauls)
    jobs = [job for job in jobs if job.task]
    assert {job.shutdown for job in jobs if job.task.shutdown_only} == {"Summer shutdown"}
    for job in jobs:
        days[job.asset, job.text, job.task.interval_h].append(job.due)
    for (_, _, interval_h), dues in days.items():
        assert all(abs((b - a).days - interval_h / 24) <= interval_h / 240 + 14 for a, b in pairwise(dues))
