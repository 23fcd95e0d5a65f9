import math

import numpy as np
import pytest

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.system.structure import asset_structure, structure_notes
from tests.domain.system.trees import event, gate, project_with

PUMPS = (gate("Top", "and", "A, B"), event("A", asset="P1"), event("B", asset="P2"))


def test_without_a_linked_tree_there_is_no_structure():
    assert asset_structure(Project()) is None
    assert asset_structure(project_with(gate("Top", "or", "A"), event("A", 0.1), assets=["P1"])) is None


def test_a_standby_pair_is_parallel_and_an_asset_left_out_is_in_series():
    project = project_with(*PUMPS, assets=["Fan", "P1", "P2"])
    structure = asset_structure(project)
    failed = np.array([[0.1, 0.0], [0.2, 1.0], [0.3, 0.5]])
    assert structure.reliability(failed) == pytest.approx([0.9 * 0.94, 0.5])
    assert structure.birnbaum(failed)[:, 0] == pytest.approx([0.94, 0.9 * 0.3, 0.9 * 0.2])
    assert [cut.assets for cut in structure.cut_sets] == [(0,), (1, 2)]
    assert structure.series == (0,)
    assert "taken in series: Fan." in structure_notes(project)[1]


def test_rows_can_be_reordered_and_dropped():
    structure = asset_structure(project_with(*PUMPS, assets=["Fan", "P1", "P2"])).for_assets(("P2", "P1"))
    assert structure.reliability(np.array([0.3, 0.2])) == pytest.approx(0.94)
    assert [cut.assets for cut in structure.cut_sets] == [(0, 1)]


def test_an_unlinked_event_keeps_its_chance_within_the_period():
    project = project_with(gate("Top", "and", "A, B"), event("A", asset="P1"), event("B", rate=1e-3), assets=["P1"])
    structure = asset_structure(project, hours=730)
    assert structure.unreliability(np.array([0.5])) == pytest.approx(0.5 * -math.expm1(-0.73))
    assert structure.cut_sets[0].factor == pytest.approx(-math.expm1(-0.73))
    assert structure.series == ()


def test_a_failure_mode_stands_for_its_asset():
    project = project_with(*PUMPS[:2], event("B", mode_id="FM1"), assets=["P1", "P2"])
    project = project.with_tables(Table.from_rows(FMEA, [{"id": "FM1", "asset": "P2"}]))
    assert asset_structure(project).reliability(np.array([0.2, 0.3])) == pytest.approx(0.94)


def test_a_failure_never_helps_the_plan():
    structure = asset_structure(project_with(gate("Top", "xor", "A, B"), *PUMPS[1:], assets=["P1", "P2"]))
    assert structure.reliability(np.array([0.2, 0.3])) == pytest.approx(0.8 * 0.7)


def test_a_faulty_tree_is_not_used_and_says_why():
    project = project_with(gate("Top", "atleast", "A, B", k=3), *PUMPS[1:], assets=["P1", "P2"])
    assert asset_structure(project) is None
    assert "needs 3 failed inputs" in structure_notes(project)[0]


def test_a_large_plant_keeps_the_digits_of_a_tiny_reliability():
    names = ["P1", "P2", *(f"X{number}" for number in range(1000))]
    reliability = asset_structure(project_with(*PUMPS, assets=names)).reliability(np.full(1002, 0.3))
    assert math.log(reliability) == pytest.approx(1000 * math.log(0.7) + math.log(0.91))
