"""What the system model adds to the program."""

from domain.core.subject import Subject
from domain.system.faults import check_trees
from domain.system.tables import MISSION, NODES, POSITIONS, TREE, TREES

SUBJECT = Subject(tables=(TREES, NODES, POSITIONS), settings=(TREE, MISSION), checks=(check_trees,))
