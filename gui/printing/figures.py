"""The one list of the subjects' own figures, and of who cuts each into pieces."""

from collections.abc import Callable, Iterable
from typing import Any

from domain.month.glance.report import Board
from domain.nets.drawing import NetFigure
from domain.reports.blocks import Figure
from domain.schedule.handover.sheets import TradeSheet
from domain.schedule.handover.year_planner import YearPlanner
from domain.system.report import TreeFigure
from gui.fault_tree.printing import cut_tree
from gui.month.printed import cut_board
from gui.nets.printing import cut_net
from gui.printing.crew.work_pack import cut_trade_sheet
from gui.printing.crew.year_planner import cut_year_planner
from gui.printing.pieces import Piece, Room
from gui.schedule.printed import PLAN_CUTTERS

CUTTERS: dict[type[Figure], Callable[[Any, Room], Iterable[Piece]]] = {
    TreeFigure: cut_tree,
    NetFigure: cut_net,
    Board: cut_board,
    TradeSheet: cut_trade_sheet,
    YearPlanner: cut_year_planner,
    **PLAN_CUTTERS,
}
