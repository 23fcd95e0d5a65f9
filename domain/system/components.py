"""The numbers behind each basic event."""

from algorithms.system.events import Component
from domain.core.project import Project
from domain.system.model import Node


def component_of(project: Project, node: Node, hours: float) -> Component:
    return Component(node.probability or 0, node.rate, node.repair_h, node.test_h, node.first_test_h)
