"""The one list of the subjects' own figures, and of who cuts each into pieces."""

from collections.abc import Callable, Iterable
from typing import Any

from domain.nets.drawing import NetFigure
from domain.reports.blocks import Figure
from domain.system.report import TreeFigure
from gui.fault_tree.printing import cut_tree
from gui.nets.printing import cut_net
from gui.printing.pieces import Piece, Room
from gui.schedule.printed import PLAN_CUTTERS

CUTTERS: dict[type[Figure], Callable[[Any, Room], Iterable[Piece]]] = {
    TreeFigure: cut_tree,
    NetFigure: cut_net,
    **PLAN_CUTTERS,
}
