import json

import pytest

from algorithms.progress import Progress
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK
from domain.policy.chain import job_chain
from domain.policy.chapter import chapter
from domain.programme.current import governing_tasks, todays_programme
from domain.programme.tasks import TASKS
from domain.programme.today.needless import task_problems
from domain.ranking.settings import WITHIN
from domain.reports.blocks import Heading, ReportOptions
from main import main


def test_no_renewal_is_planned_twice(build):
    rows = [
        {"interval_h": 900, "renews_asset": True},
        {"interval_h": 500, "renews_asset": True},
        {"interval_h": 600, "policy": "PSM"},
        {"interval_h": 200, "policy": "PSM"},
        {"interval_h": 600, "policy": "CBM"},
        {"interval_h": None, "text": "Look round"},
    ]
    project = build(
        (TASKS, [{"id": f"T{n}", "asset": "A", "cost": 1, "duration_h": 1} | r for n, r in enumerate(rows)])
    )
    assert [task.id for task in todays_programme(project).tasks] == ["T1", "T3", "T4"]
    assert governing_tasks(project)["A"].id == "T1"
    assert [problem.place.row for problem in task_problems(project)] == [0, 2, 5]


def test_chain_leads_from_a_task_to_its_modes_events(example):
    project = example("demo")
    task = next(task for task in todays_programme(project).tasks if task.mode_id == "FM11")
    links = job_chain(project, task.asset, task.id)
    assert list(dict.fromkeys(link.step for link in links)) == ["Policy", "Rank", "FMEA", "Logbook"]
    assert "bearing vibration, monthly" in links[0].text and links[0].place.row == task.row
    assert {project[LOGBOOK]["mode_id"][link.place.row] for link in links[3:]} == {"FM11"}
    optimised = job_chain(project, "P-201")
    assert "optimiser" in optimised[0].text and sum(link.step == "FMEA" for link in optimised) == 2


@pytest.mark.parametrize(
    ("name", "sections"),
    [
        ("plastics", ["Policies"]),
        ("generator", ["Policies", "Interval trade-off"]),
        ("pipeline", ["Control chart design"]),
        ("demo", ["Policies", "Control chart design"]),
    ],
)
def test_chapter_covers_what_the_project_uses(example, name, sections):
    made = chapter(example(name), ReportOptions(), Progress())
    assert [block.text for block in made.evidence if isinstance(block, Heading)] == sections
    assert made.findings and made.methods
    assert chapter(Project(), ReportOptions(), Progress()) is None


def test_command_line_from_example_to_accepted_tasks(tmp_path, capsys):
    path = str(tmp_path / "generator.xlsx")

    def call(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    call("example", "generator", "--out", path)
    assert {"id", "strategy"} <= call("run", "policy", path)["tables"]["policies"][0].keys()
    assert main(["accept", "intervals", path]) == 2 and "no up-to-date front" in capsys.readouterr().err
    front = call("run", "intervals", path, "--set", "solver=mopso", "--set", "iterations=10", "--save")["tables"][
        "front"
    ]
    assert {"cost", "unavailability", "reliability"} <= front[0].keys()
    assert call("accept", "policy", path, "--only", "OT4")["summary"]["tasks"] == 1
    tasks = call("accept", "intervals", path, "--point", "1", "--only", "Gearbox")["tables"]["tasks"]
    assert [(task["mode_id"], task["renews_asset"]) for task in tasks] == [("OT4", False), (None, True)]


def test_chain_gives_a_rank_among_those_that_it_was_ranked_with(example):
    links = job_chain(example("demo").with_setting(WITHIN, "asset"), "P-201")
    assert [link.text.split(" ranks ")[1] for link in links if link.step == "Rank"] == [
        "1 of 2 by risk in P-201.",
        "2 of 2 by risk in P-201.",
    ]
