import pytest

from tests.algorithms.schedule.peers import load_tool


@pytest.fixture(scope="session")
def plan_model(shared):
    return load_tool(shared, "plan_model")
