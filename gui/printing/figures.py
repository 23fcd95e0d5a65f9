"""The one list of the subjects' own figures, and of who cuts each into pieces."""

from collections.abc import Callable, Iterable
from typing import Any

from domain.reports.blocks import Figure
from domain.system.report import TreeFigure
from gui.fault_tree.printing import cut_tree
from gui.printing.pieces import Piece, Room
from gui.schedule.printed import PLAN_CUTTERS

CUTTERS: dict[type[Figure], Callable[[Any, Room], Iterable[Piece]]] = {TreeFigure: cut_tree, **PLAN_CUTTERS}
