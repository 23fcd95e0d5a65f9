"""What was written against a release keeps working. released_1.json lists the first one's names, and never changes."""

import argparse
import inspect
import json
import os
import pickle
import subprocess
import sys
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace

import pytest

import millwright
from algorithms.progress import Progress
from domain import commands, workflow
from domain.catalog import ANALYSES, REPORTS, SETTINGS
from domain.command_line import build_parser
from domain.examples import EXAMPLES
from domain.workbook.files import ProjectFile, open_project

RELEASED = json.loads(Path(__file__).with_name("released_1.json").read_bytes())
WORKBOOK = Path(__file__).parent / "domain" / "workbook" / "format_1.xlsx"


@pytest.mark.parametrize("verb", RELEASED["commands"])
def test_a_command_keeps_its_arguments(verb):
    verbs = next(each for each in build_parser(None)[0]._actions if isinstance(each, argparse._SubParsersAction))
    actions = verbs.choices[verb]._actions
    known = {flag: action for action in actions for flag in action.option_strings}
    known |= {f"#{at}": action for at, action in enumerate(each for each in actions if not each.option_strings)}
    for name, choices in RELEASED["commands"][verb].items():
        assert known[name].choices is None or set(choices.split()) <= set(known[name].choices)
    assert {name for name, action in known.items() if action.required} <= RELEASED["commands"][verb].keys()


@pytest.mark.parametrize(("name", "released"), RELEASED["functions"].items())
def test_a_function_keeps_its_signature(name, released):
    public = SimpleNamespace(**vars(millwright), ProjectFile=ProjectFile)
    now = [
        f"{'*' if each.kind is each.KEYWORD_ONLY else ''}{each.name}{'' if each.default is each.empty else '='}"
        for each in inspect.signature(attrgetter(name)(public)).parameters.values()
    ]
    was = released.split(", ")
    assert now[: len(was)] == was and all(added.endswith("=") for added in now[len(was) :])


def test_reports_examples_and_settings_keep_their_names():
    for kind, known in (("reports", REPORTS), ("examples", EXAMPLES), ("settings", SETTINGS)):
        assert set(RELEASED[kind].split()) - set(known) == set()
    for analysis, keys in RELEASED["bare_settings"].items():
        meant = [workflow.setting_named(key.partition(".")[2], ANALYSES[analysis]).key for key in keys.split()]
        assert meant == keys.split()


@pytest.fixture(scope="module")
def project():
    return open_project(WORKBOOK)


@pytest.mark.parametrize(("command", "released"), RELEASED["json"].items())
def test_json_keeps_its_names(project, command, released):
    verb, name = command.split()
    if verb == "run":
        result = ANALYSES[name].run(project, Progress())
    else:
        result = (
            commands.show(name, WORKBOOK, Progress()).result
            if name == "settings"
            else workflow.show_table(project, name)
        )
    now = {"summary": {"method", *result.summary}} | {t.spec.name: {c.name for c in t.columns} for t in result.tables}
    assert {part: gone for part, names in released.items() if (gone := set(names.split()) - now[part])} == {}


def test_the_documented_use_of_a_project_file(tmp_path):
    millwright.example("dairy", path := tmp_path / "plant.xlsx")
    file = ProjectFile.open(str(path))
    assert (file.warnings, file.save(file.project).project.tables["fmea"]) == ([], file.project.tables["fmea"])


def test_a_script_of_the_users_may_be_called_main(tmp_path, pytestconfig):
    script = "import millwright\nmillwright.example('dairy', 'p.xlsx')\nprint(millwright.check('p.xlsx')['summary'])"
    (tmp_path / "main.py").write_text(script)
    variables = {**os.environ, "PYTHONPATH": str(pytestconfig.rootpath)}
    done = subprocess.run([sys.executable, "main.py"], cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert "'errors': 0" in done.stdout, done.stderr


def test_a_script_can_accept_update_export_and_read_frames(tmp_path):
    millwright.example("generator", path := tmp_path / "plant.xlsx")
    ranking = millwright.run("rank", path, save=True)
    frame = ranking.frame("ranking")
    assert frame["score"].tolist() == [row["score"] for row in ranking["tables"]["ranking"]]
    assert (str(frame["rank"].dtype), pickle.loads(pickle.dumps(ranking))) == ("Int64", ranking)
    assert millwright.show("logbook", path).frames["logbook"]["start"].dtype.kind == "M"
    millwright.run("anp", path, {"rank.method": "rpn"}, save=True)
    assert "Out of date" in millwright.check(path).frame("analyses")["state"].tolist()
    assert millwright.update(path)["summary"] == {"updated": 1}
    tasks = millwright.accept("policy", path)["summary"]["tasks"]
    assert millwright.export("tasks", path, tmp_path / "tasks.csv")["summary"]["rows"] == tasks > 0
