"""Whatever the columns allow gives finite figures or a message, and no library warning."""

import numpy as np
import pytest

from domain.core.errors import InputError
from domain.nets.analysis.long_run import NET_ANALYSIS
from domain.nets.making.command import make_net
from domain.nets.making.form import Form
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.model import FIRST_NAME
from tests.domain.system.trees import analysed, event, gate, project_with

pytestmark = pytest.mark.filterwarnings("error")
ENDS = {"rate": (0.0, 1e-300, 1e-4, 1e6), "repair_h": (None, 0.0, 1e-3, 1e9), "test_h": (None, None, 4e3, 1e9)}


def drawn_tree(rng):
    events = [event(id, **{name: ends[rng.integers(4)] for name, ends in ENDS.items()}) for id in "AB"]
    return project_with(gate("Top", ["or", "and", "standby", "priority-and"][rng.integers(4)], "A, B"), *events)


@pytest.mark.parametrize("seed", range(10))
def test_trees_and_their_nets(seed):
    project = drawn_tree(np.random.default_rng(seed))
    summary = analysed(project).summary
    assert 0 <= summary["probability"] <= 1 and (summary["mean_probability"] or 0) <= 1 + 1e-9
    try:
        assert 0 <= analysed(project, LAMBDA_TAU, spreads="15").summary["availability"] <= 1
    except InputError as error:
        assert "too rare" in str(error) or "nearly all the time" in str(error)
    netted = make_net(project, Form(), tree=FIRST_NAME)[0]
    assert 0 <= analysed(netted, NET_ANALYSIS, firings="10000", what_if="no").summary["availability"] <= 1
