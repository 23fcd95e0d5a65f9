"""What is written on the nodes of a drawing."""

import pytest

from algorithms.progress import Progress
from domain.core.settings import Formats
from domain.system.diagram.annotations import annotate, with_importance
from domain.system.model import current_tree
from tests.domain.system.trees import analysed, event, gate, project_with


def notes_of(project):
    return with_importance(annotate(project, current_tree(project), Progress()), analysed(project))


def test_events_with_one_link_both_show_its_importance():
    rows = (gate("Top", "and", "A, B"), event("A", asset="P"), event("B", asset="P"))
    notes = notes_of(project_with(*rows, assets=[{"asset": "P", "shape": 1, "scale_h": 900}]))
    assert [(notes[id].criticality, notes[id].single_point) for id in "AB"] == [(pytest.approx(1), True)] * 2
    assert notes["Top"].criticality is None


def test_a_failure_that_helps_is_said_to():
    project = project_with(gate("Top", "not", "A"), event("A", 0.2))
    assert "Without it, the top event is 25 % more likely." in notes_of(project)["A"].sentences(Formats.of(project))
