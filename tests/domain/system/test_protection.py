import math
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.programme.tasks import TASKS
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.diagram.annotations import annotate
from domain.system.editing.event_links import share_a_cause
from domain.system.model import FIRST_NAME, current_tree
from domain.system.psa.exporter import export_tree
from domain.system.psa.importer import import_tree
from tests.domain.system.trees import analysed, event, gate, project_with


def sawtooth(rate, hours):
    return 1 + math.expm1(-rate * hours) / (rate * hours)


def valve(test_h, **more):
    return project_with(gate("Top", "or", "V"), event("V", rate=2.28e-5, test_h=test_h, **more))


def pair(kind="and", second=None, **cells):
    events = (event("A", **cells), event("B", **cells | (second or {})))
    return project_with(gate("Top", kind, "A, B"), *events)


def mean(project, **settings):
    return analysed(project, **settings).summary["mean_probability"]


@pytest.mark.parametrize(("test_h", "expected"), [(2190, 0.02456), (8760, 0.09353), (8736, 0.09304)])
def test_the_mean_leads(test_h, expected):
    result = analysed(valve(test_h))
    assert result.summary["mean_probability"] == pytest.approx(expected, abs=6e-6)
    assert result.summary["peak_probability"] == pytest.approx(-math.expm1(-2.28e-5 * test_h))
    assert result.summary["probability"] == pytest.approx(-math.expm1(-2.28e-5 * (8760 % test_h or test_h)))
    assert result.summary["sil"] == 1 and "averages" in result.findings[0]
    assert annotate(valve(test_h), current_tree(valve(test_h)), Progress())["Top"].probability == pytest.approx(
        expected, abs=6e-6
    )


def test_the_top_is_averaged_and_not_the_events():
    together = pair(rate=1e-5, test_h=8760.0)
    assert mean(together) == pytest.approx(0.002397, abs=5e-7)
    grouped = analysed(share_a_cause(together, FIRST_NAME, ["A", "B"]))
    assert grouped.summary["mean_probability"] == pytest.approx(0.006308, abs=5e-7)
    assert grouped.table("cut_sets").record(0).description == "Common cause of A and B"


def test_the_longest_interval_just_meets_the_target():
    longest = analysed(valve(2190.0), target_probability="0.01").summary["longest_test_h"]
    assert sawtooth(2.28e-5, longest) == pytest.approx(0.01, rel=1e-4) and sawtooth(2.28e-5, longest) <= 0.01
    assert analysed(valve(2190.0), target_probability="1e-6").summary["longest_test_h"] is None


def test_a_short_mission_does_not_flatter_a_rare_test():
    result = analysed(valve(87_600.0), mission_h="500")
    assert result.summary["mean_probability"] < 0.01 and result.summary["sil"] == 0


def test_staggered_tests_come_from_the_programme():
    events = [event(name, rate=1e-6, asset=name) for name in "AB"]
    project = project_with(gate("Top", "and", "A, B"), *events, assets="AB")
    rows = [
        {"id": f"T{n}", "asset": name, "text": "Try it", "kind": "test", "interval_h": 8760.0, "since_h": n * 4380.0}
        for n, name in enumerate("AB")
    ]
    assert mean(project.with_tables(Table.from_rows(TASKS, rows))) == pytest.approx(5 / 24 * 0.00876**2, rel=0.01)


def test_priority_and():
    result = analysed(pair("priority-and", {"rate": 2e-4}, rate=1e-4))
    assert result.summary["probability"] == pytest.approx(0.20806, abs=5e-6)
    assert result.summary["single_points"] == 0


@pytest.mark.parametrize("idle", [0, 0.3, 1])
def test_standby(idle):
    project = project_with(gate("Top", "standby", "A, B", dormancy=idle), event("A", rate=1e-4), event("B", rate=1e-4))
    x = 0.876
    lasts = math.exp(-x) * (1 + (-math.expm1(-idle * x) / idle if idle else x))
    assert analysed(project).summary["probability"] == pytest.approx(1 - lasts)


@pytest.mark.parametrize("cells", [{"repair_h": 10.0}, {"test_h": 1000.0}, {"test_h": 1000.0, "test_repair_h": 50.0}])
def test_a_hot_standby_through_the_net_is_an_and_gate(cells):
    def result(kind):
        gates = (gate("Top", "or", "G, H"), gate("G", kind, "A, B", dormancy=1.0), gate("H", "xor", "B, C, D"))
        events = [event(id, rate=1e-4 * n, first_test_h=300.0 * n, **cells) for n, id in enumerate("ABC", 1)]
        return analysed(project_with(*gates, *events, event("D", 0.01)), mission_h="2500", cut_sets="no").summary

    ordered, plain = result("standby"), result("and")
    for name in ("probability", "mean_probability", "peak_probability"):
        assert ordered[name] == (plain[name] and pytest.approx(plain[name], rel=1e-6))


def test_inhibit_and_undeveloped_survive_open_psa(tmp_path):
    project = project_with(
        gate("Top", "inhibit", "A, B"), event("A", 0.1, error_factor=3.0), event("B", 0.2) | {"kind": "undeveloped"}
    )
    export_tree(project, tmp_path / "t.xml")
    back, _ = import_tree(Project(), tmp_path / "t.xml")
    assert current_tree(back).nodes == current_tree(project).nodes
    assert analysed(back).summary["probability"] == pytest.approx(0.02)
    with pytest.raises(InputError, match="order of failures"):
        export_tree(pair("standby", rate=1e-4), tmp_path / "t.xml")


def test_percentiles_follow_the_error_factor():
    summary = analysed(
        project_with(gate("Top", "or", "A"), event("A", 1e-4, error_factor=3.0)), samples="20000"
    ).summary
    median = 1e-4 * math.exp(-((math.log(3) / 1.64485) ** 2) / 2)
    found = [summary[f"probability_p{rank}"] for rank in (5, 50, 95)]
    assert found == pytest.approx(median * np.array([1 / 3, 1, 3]), rel=0.04)


@pytest.mark.parametrize("repairs", ["yes", "no"])
def test_a_part_far_past_its_life_is_certain_to_fail(repairs):
    worn = {"asset": "CV-101", "shape": 500.0, "scale_h": 10_000.0, "age_h": 50_000.0, "failure_h": 8.0}
    project = project_with(gate("Top", "or", "E"), event("E", asset="CV-101"), assets=[worn])
    result = analysed(project, repairs=repairs)
    assert result.summary["probability"] == pytest.approx(1, abs=1e-6)
    assert any("certain to fail" in warning for warning in result.warnings)
    assert analysed(project, LAMBDA_TAU).summary["reliability"] == 0


def imported(tmp_path, expression, more=""):
    (path := tmp_path / "t.xml").write_text(
        '<opsa-mef><define-fault-tree name="T"><define-gate name="Top"><basic-event name="A"/></define-gate>'
        f'<define-basic-event name="A">{expression}</define-basic-event>{more}</define-fault-tree></opsa-mef>'
    )
    project, result = import_tree(Project(), path)
    return current_tree(project).nodes["A"], " ".join(result.warnings)


@pytest.mark.parametrize(
    ("rate", "time", "unit"),
    [
        ('<parameter name="r"/>', "", ' unit="years-1"'),
        ('<parameter name="r" unit="years-1"/>', "", ""),
        ('<parameter name="r"/>', ' unit="years"', ' unit="years-1"'),
        ('<float value="0.2"/>', ' unit="years"', ""),
    ],
)
def test_a_yearly_rate_is_converted(tmp_path, rate, time, unit):
    parameter = f'<define-parameter name="r"{unit}><float value="0.2"/></define-parameter>'
    node, said = imported(tmp_path, f"<exponential>{rate}<system-mission-time{time}/></exponential>", parameter)
    assert node.rate == pytest.approx(0.2 / 8760) and "converted to hours" in said


def test_a_histogram_holds_values(tmp_path):
    bins = "".join(f'<bin><float value="{x}"/><float value="{v}"/></bin>' for x, v in ((120, 1e-4), (280, 7.5e-5)))
    law = f'<exponential><histogram><float value="100"/>{bins}</histogram><system-mission-time/></exponential>'
    node, said = imported(tmp_path, law)
    assert node.rate == pytest.approx(7.78e-5, rel=1e-3) and "SCRAM" in said


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_the_mean_agrees_with_scram(tmp_path):
    events = [
        event(id, rate=2e-5 * n, test_h=1000.0 * n, first_test_h=400.0, test_repair_h=24.0 * (n - 1) or None)
        for n, id in enumerate("ABC", 1)
    ]
    project = project_with(gate("Top", "atleast", "A, B, C", k=2), *events)
    export_tree(project, tmp_path / "t.xml")
    command = ["scram", "--probability", "true", "--sil", "true", "--time-step", "0.5", tmp_path / "t.xml"]
    report = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    assert mean(project) == pytest.approx(float(report.find(".//safety-integrity-levels").get("PFD-avg")), rel=1e-3)
    assert mean(import_tree(Project(), tmp_path / "t.xml")[0]) == pytest.approx(mean(project))
