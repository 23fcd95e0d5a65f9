"""Open-PSA files in and out, against published values, truth tables and SCRAM."""

import csv
import math
import re
import shutil
import subprocess

import numpy as np
import pytest

import millwright
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.examples import load_example
from domain.system.model import current_tree, trees
from domain.system.psa.exporter import export_tree
from domain.system.psa.importer import import_tree
from domain.system.tables import MISSION, NODES, REPAIRS, TREES
from domain.workbook.files import save_project
from main import main
from tests.algorithms.system.random_trees import ANY, chance, random_tree, truth_table
from tests.domain.system.trees import analysed, drawn, event, gate, project_with

A, B, C = 0.1, 0.2, 0.3
EVENTS = "".join(
    f'<define-basic-event name="{name}"><float value="{value}"/></define-basic-event>'
    for name, value in {"a": A, "b": B, "c": C}.items()
)
AB, ABC = '<event name="a"/><event name="b"/>', '<event name="a"/><event name="b"/><event name="c"/>'
TIME = "<system-mission-time/>"
TWO_OF_THREE = '<atleast min="2"><event name="p"/><basic-event name="q"/><event name="r"/></atleast>'
SLOW = ("cea", "das9701", "nus", "edf9203", "edf9204", "edfpa")  # left to the benchmark


@pytest.fixture
def read(tmp_path):
    def read(text, project=None, encoding="utf-8"):
        (tmp_path / "tree.xml").write_bytes(text.encode(encoding))
        return import_tree(project or Project(), tmp_path / "tree.xml")

    return read


@pytest.fixture
def scram(tmp_path):
    if not shutil.which("scram"):
        pytest.skip("scram is not installed")

    def scram(project):
        export_tree(project, path := tmp_path / "out.xml")
        done = subprocess.run(["scram", "--bdd", "--probability=true", path], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        products, probability = re.search(r' products="(\d+)" probability="([^"]+)"', done.stdout).groups()
        return int(products), float(probability)

    return scram


def model(formula, events=EVENTS, more=""):
    tree = f'<define-fault-tree name="Line"><define-gate name="top">{formula}</define-gate></define-fault-tree>'
    return f"<opsa-mef>\n{tree}\n{more}<model-data>{events}</model-data></opsa-mef>"


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def group(kind, factors):
    members = "".join(f'<basic-event name="{name}"/>' for name in "pqr")
    listed = "".join(f'<factor level="{level}">{floats(value)}</factor>' for level, value in factors.items())
    parts = f"<members>{members}</members><distribution>{floats(0.1)}</distribution><factors>{listed}</factors>"
    return f'<define-CCF-group name="Pumps" model="{kind}">{parts}</define-CCF-group>'


def test_the_public_trees_give_their_published_values(shared):
    folder = shared / "inputs" / "trees"
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        if not row["tree"].startswith(SLOW):
            summary = analysed(import_tree(Project(), folder / f"{row['tree']}.xml")[0]).summary
            assert summary["cut_sets"] == int(row["cut_sets"]), row["tree"]
            expected = pytest.approx(float(row["probability"]), rel=1e-5, abs=0) if row["probability"] else None
            assert summary["probability"] == expected, row["tree"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (f"<nand>{AB}</nand>", 1 - A * B),
        (f"<nor>{AB}</nor>", (1 - A) * (1 - B)),
        (f"<iff>{AB}</iff>", A * B + (1 - A) * (1 - B)),
        (f"<imply>{AB}</imply>", 1 - A * (1 - B)),
        (f'<atleast min="2">{ABC}</atleast>', A * B + A * C + B * C - 2 * A * B * C),
        (f'<cardinality min="1" max="2">{ABC}</cardinality>', 1 - (1 - A) * (1 - B) * (1 - C) - A * B * C),
        (f'<cardinality min="0" max="1">{AB}</cardinality>', 1 - A * B),
        (f'<and><or>{AB}</or><not><event name="c"/></not><constant value="true"/></and>', 0.28 * (1 - C)),
        ('<basic-event name="b"/>', B),
    ],
)
def test_each_connective(read, formula, expected):
    assert analysed(read(model(formula))[0]).summary["probability"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "expected", "warning"),
    [
        (f"<exponential>{floats(1e-4)}{TIME}</exponential>", 1 - math.exp(-0.876), ""),
        (f"<GLM>{floats(0, 0.01, 0.04)}{TIME}</GLM>", 0.2, ""),
        (f"<periodic-test>{floats(1e-4, 1000, 500)}{TIME}</periodic-test>", 1 - math.exp(-0.026), ""),
        (f"<Weibull>{floats(17520, 2, 0)}{TIME}</Weibull>", 1 - math.exp(-0.25), "fixed at its value"),
        # SCRAM 0.16 gives this value.
        (f"<periodic-test>{floats(1e-4, 0.01, 720, 100)}{TIME}</periodic-test>", 0.0582623, ""),
        (
            f"<switch><case>{floats(0, A)}</case><case>{floats(1, B)}</case>{floats(C)}</switch>",
            B,
            "",
        ),
        (f"<uniform-deviate>{floats(0.1, 0.4)}</uniform-deviate>", 0.25, "at its mean"),
        (f'<mul>{floats(0.5)}<parameter name="p"/></mul>', 0.15, ""),
    ],
)
def test_each_kind_of_data(read, expression, expected, warning):
    data = f'<define-basic-event name="a">{expression}</define-basic-event>'
    project, told = read(model('<event name="a"/>', f'{data}<define-parameter name="p">{floats(C)}</define-parameter>'))
    assert analysed(project).summary["probability"] == pytest.approx(expected, rel=1e-5)
    assert [warning in text for text in told.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (model(f"<or>{AB}</or>", more='<define-alignment name="x"/>'), r"line 3: <define-alignment> \(mission phases"),
        (model(f"<or>{AB}</or>", more='<define-CCF-group name="x"/>'), "line 3: .* needs two members"),
        (model(TWO_OF_THREE, more=group("binomial", {2: 0.1})), "model “binomial” is not supported"),
        (model(TWO_OF_THREE, more=group("beta-factor", {2: 0.1})), "one factor for level 3"),
        (model(TWO_OF_THREE, more=group("MGL", {3: 0.1})), "each level from 2 up"),
        (model(TWO_OF_THREE, more=group("MGL", {2: 1.5})), "factor 1.5 is outside 0 to 1"),
        (model(TWO_OF_THREE, more=group("phi-factor", {1: 0.5, 2: 0.1})), "do not add up to 1"),
        (f"<opsa-mef>{group('MGL', {2: 0.1})}</opsa-mef>", "common-cause groups but no gate"),
        (model('<event name="a"/>', EVENTS.replace("float", "exponential")), "with 0 arguments .* takes 2"),
        ("PK\3\4\1\2\3\4", "not an XML file"),
        (model(f"<or>{AB}</or>", more='<define-event-tree name="x"/>'), "line 3: <define-event-tree>"),
        (model(f"<priority-and>{AB}</priority-and>"), "line 2: the gate <priority-and> is not supported"),
        (model('<event name="a"/>', EVENTS.replace("float", "extern-function")), "<extern-function> is not supported"),
        (model('<gate name="lost"/>'), "the <gate> “lost” is not defined"),
        (model(f"<or>{AB}</or>", EVENTS * 2), "“a” is defined twice"),
        (model(f"<or>{AB}</or>", EVENTS.replace("0.2", "1.2")), "1.2 is outside 0 to 1"),
        (model(f"<or>{AB}</or>", EVENTS.replace("0.2", "0,2")), "decimal point"),
        (model(f"<not>{AB}</not>"), "takes 1 input, not 2"),
        (model(f"<or>{AB}"), "line 2: this is not well-formed"),
        ('<!DOCTYPE x [<!ENTITY e "text">]><opsa-mef>&e;</opsa-mef>', "XML entities"),
        ("<html/>", "not an Open-PSA file"),
        ("<opsa-mef/>", "holds no fault tree"),
        ("", "is empty"),
    ],
)
def test_what_cannot_be_read_is_named(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("kind", "factors", "one", "two", "three"),
    [
        ("beta-factor", {3: 0.2}, 0.08, 0, 0.02),
        ("MGL", {2: 0.2, 3: 0.3}, 0.08, 0.007, 0.006),
        ("alpha-factor", {1: 0.8, 2: 0.15, 3: 0.05}, 0.064, 0.012, 0.012),
        ("phi-factor", {1: 0.7, 2: 0.2, 3: 0.1}, 0.07, 0.02, 0.01),
    ],
)
def test_each_common_cause_model(read, kind, factors, one, two, three):
    project, told = read(model(TWO_OF_THREE, "", group(kind, factors)))
    holds = (1 - three) * (1 - two) ** 3 * ((1 - one) ** 3 + 3 * one * (1 - one) ** 2)
    assert analysed(project).summary["probability"] == pytest.approx(1 - holds)
    assert told.warnings == [
        "Each member is drawn as an OR gate over its own failure and the causes that it shares, for Pumps."
    ]


def test_a_member_that_no_gate_uses_is_not_a_tree(read):
    project, told = read(model('<event name="p"/>', "", group("beta-factor", {3: 0.2})))
    assert list(trees(project)) == ["Line"]
    assert "not imported: q and r." in told.warnings[1]


def test_a_public_name_wins_over_a_private_one_further_out(read):
    inner = '<define-component name="In"><define-gate name="g"><event name="a"/></define-gate></define-component>'
    own = f'<define-basic-event name="a">{floats(0.9)}</define-basic-event>'
    outer = f'<define-fault-tree name="Out" role="private">{own}{inner}</define-fault-tree>'
    assert analysed(read(model('<gate name="Out.In.g"/>', more=outer))[0]).summary["probability"] == pytest.approx(A)


def test_a_cycle_is_imported_and_reported(read):
    project, told = read(model('<or><event name="a"/><gate name="top"/></or>'))
    assert current_tree(project).nodes["top"].inputs == ("a", "top")
    assert "top is its own input." in told.warnings


def test_each_top_gate_is_a_tree_and_private_names_stay_apart(read):
    own = '<define-basic-event name="a" role="private"><float value="0.9"/></define-basic-event>'
    other = (
        f'<define-fault-tree name="Other"><define-gate name="t"><and>{AB}</and></define-gate>{own}</define-fault-tree>'
    )
    project = read(model(f"<and>{AB}</and>", more=other))[0]
    found = {name: analysed(project, tree=name).summary["probability"] for name in trees(project)}
    assert found == pytest.approx({"Line": A * B, "Other": 0.9 * B})


def test_data_can_follow_in_a_second_file(read):
    project, told = read(model(f"<and>{AB}</and>", ""))
    assert "used but not defined: a and b" in told.warnings[0]
    project = read(f"<opsa-mef><model-data>{EVENTS}</model-data></opsa-mef>", project)[0]
    assert analysed(project).summary["probability"] == pytest.approx(A * B)


def test_a_second_file_fills_the_gaps_of_every_tree_and_changes_only_the_current_one(read):
    project = read(model(f"<or>{AB}</or>", f'<define-basic-event name="a">{floats(0.5)}</define-basic-event>'))[0]
    project = read(model(f"<and>{AB}</and>", EVENTS.replace("0.1", "0.9")), project)[0]
    project = read(f"<opsa-mef><model-data>{EVENTS}</model-data></opsa-mef>", project)[0]
    found = {name: analysed(project, tree=name).summary["probability"] for name in trees(project)}
    assert found == pytest.approx({"Line": 1 - 0.5 * (1 - B), "Line 2": A * B})


def test_an_encoding_that_has_to_be_guessed_is_told(read):
    project, told = read(model('<label>Kühlung</label><event name="a"/>'), encoding="cp1252")
    assert current_tree(project).nodes["top"].description == "Kühlung"
    assert "read as cp1252" in told.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16-be", "utf-16", "windows-1252"])
def test_other_encodings(read, encoding):
    text = model('<label>Kühlung fällt aus</label><event name="a"/>')
    project = read(f'<?xml version="1.0" encoding="{encoding}"?>{text}', encoding=encoding)[0]
    assert current_tree(project).nodes["top"].description == "Kühlung fällt aus"


def test_random_trees_survive_export_here_and_in_scram(scram, tmp_path):
    rng = np.random.default_rng(7)
    for _ in range(16):
        tree = random_tree(rng, ANY)
        failed = rng.uniform(0.05, 0.6, tree.events)
        expected = chance(*truth_table(tree), failed)
        assert scram(drawn(tree, failed))[1] == pytest.approx(expected, rel=1e-5, abs=1e-12)
        again = import_tree(Project(), tmp_path / "out.xml")[0]
        assert analysed(again).summary["probability"] == pytest.approx(expected)


@pytest.mark.parametrize("repairs", [True, False])
def test_scram_agrees_on_the_examples_and_on_each_law(scram, repairs):
    laws = (event("A", rate=1e-4), event("B", 0.1, rate=1e-3, repair_h=50), event("C", rate=1e-4, test_h=700))
    typed = project_with(gate("Top", "atleast", "A, B, C", k=2), *laws)
    for project in (load_example("dairy"), load_example("demo"), typed):
        project = project.with_setting(REPAIRS, repairs)
        summary = analysed(project).summary
        assert scram(project) == (summary["cut_sets"], pytest.approx(summary["probability"], rel=1e-5))


def test_names_links_and_the_mission_come_back(tmp_path):
    rows = (gate("1 Tür", "and", "P 1, p_1", description="<b>&"), event("P 1", asset="P"), event("p_1", 0.5))
    project = project_with(*rows, assets=[{"asset": "P", "shape": 1, "scale_h": 900}]).with_setting(MISSION, 100.0)
    save_project(project, tmp_path / "plant.xlsx")
    assert main(["export-tree", str(tmp_path / "plant.xlsx"), "--out", str(tmp_path / "out.xml")]) == 0
    same_plant = project.with_tables(Table(NODES), Table(TREES))
    assert current_tree(import_tree(same_plant, tmp_path / "out.xml")[0]).nodes == current_tree(project).nodes
    millwright.import_file("tree", tmp_path / "out.xml", tmp_path / "other.xlsx")
    summary = millwright.run("tree", tmp_path / "other.xlsx")["summary"]
    assert (summary["mission_h"], summary["probability"]) == (
        100,
        pytest.approx(analysed(project).summary["probability"]),
    )
