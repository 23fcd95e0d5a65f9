import pytest

from gui.fault_tree.panel import SystemPanel
from tests.gui.fault_tree.hands import Hands


@pytest.fixture
def open_on(session, show, settle):
    def open_on(project):
        session.load(project)
        return Hands(show(SystemPanel(session)), settle)

    return open_on
