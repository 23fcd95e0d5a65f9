from datetime import date

import pytest

from algorithms.schedule.problem import REPLACE
from domain.core.errors import InputError, NoFeasiblePlan
from domain.programme.tasks import TASKS
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.done import Outcome, mark_done, start_again
from domain.schedule.plan.edits import move_job
from domain.schedule.plan.jobs import all_jobs
from domain.schedule.plan.schedule import stored_schedule
from domain.schedule.results.gantt import Gantt, Selection
from tests.domain.schedule.plants import optimised, plant, run, three_pumps, with_rows, with_settings

WEEKLY = {"id": "T1", "asset": "P1", "text": "Grease", "interval_h": 168, "duration_h": 2, "cost": 30}
RENEWAL = {"id": "T2", "asset": "P1", "text": "Swap", "interval_h": 2920, "duration_h": 5, "cost": 1500}


def with_task(project, task, **changes):
    return with_rows(project, TASKS, task | changes)


def test_every_occurrence_counts_in_cost_crew_hours_and_budget():
    bare = plant({"shape": 1})
    project = with_task(bare, WEEKLY, first_due=date(2025, 1, 1))
    result = run(project)
    assert result.table("periods")["tasks"] == (5, 4, 4, 5, 4, 4, 5, 4, 4, 5, 4, 5)  # the Wednesdays of 2025
    assert result.table("periods")["crew_hours"][0] == 5 * 2 + 0.5
    assert result.summary["cost"] - run(bare).summary["cost"] == pytest.approx(53 * 30)
    assert result.table("outlook")["cost"][0] == pytest.approx(result.summary["cost"])
    with pytest.raises(NoFeasiblePlan, match=r"budget.*can be met is 2190"):
        run(with_settings(project, budget=2000))


def test_a_closure_holds_a_task_up_until_reopening():
    project = with_task(plant({}, closed_periods="2-3"), WEEKLY, interval_h=4380, first_due=date(2024, 8, 10))
    days = [day for days in planning_of(project).routines[0].days for day in days]
    assert days == [date(2025, 4, 1), date(2025, 8, 10)]


def test_a_governing_task_is_the_assets_only_renewal_and_is_costed_once():
    project = optimised(with_task(plant({}), RENEWAL, renews_asset=True))
    schedule = stored_schedule(project)
    assert [job.period for job in all_jobs(schedule) if job.text != "Inspect"] == [0, 4, 8]
    assert (schedule.figures.cell_cost - schedule.figures.failure_cost)[0, 4] == 1500
    assert run(project).table("outlook")["renewal"] == ("Fixed interval: 4 months",)
    with pytest.raises(InputError, match="fixed interval governs"):
        move_job(project, (0, 4), 6)
    assert (stored_schedule(move_job(project, (0, 4), 3)).plan[0] == REPLACE).nonzero()[0].tolist() == [0, 3, 7, 11]


def test_a_governing_tasks_first_date_is_kept():
    project = with_task(plant({}), RENEWAL, renews_asset=True, first_due=date(2025, 3, 5))
    assert (planning_of(project).problem.default_plan[0] == REPLACE).nonzero()[0].tolist() == [2, 6, 10]


def test_after_planning_again_a_task_follows_its_last_execution():
    project = optimised(with_task(plant({}), WEEKLY, interval_h=2190, first_due=date(2025, 1, 10)))
    job = next(job for job in all_jobs(stored_schedule(project)) if job.task)
    done = mark_done(project, [job], Outcome(day=date(2025, 1, 25)), date(2025, 1, 25))
    days = planning_of(start_again(done, date(2025, 2, 1))).routines[0].days
    assert next(day for period in days for day in period) == date(2025, 4, 25)


def test_a_task_has_one_row_under_its_asset_and_rows_filter_and_group():
    project = with_task(with_task(three_pumps(), WEEKLY), WEEKLY, id="T9", asset=None, text="Walk round")
    schedule = stored_schedule(optimised(project))

    def labels(**selection):
        return [row.label for row in Gantt.of(schedule, Selection(**selection)).rows]

    assert labels(group_by="area") == ["North", "P1", "Grease", "P3", "South", "P2", "Tasks of no asset", "Walk round"]
    assert labels(text="FAN") == ["P3"] and labels(text="greas") == ["P1", "Grease"] and labels(assets={"P2"}) == ["P2"]
