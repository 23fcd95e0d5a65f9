"""What the monthly round adds to the program."""

from domain.month.ahead.budget import BUDGET_ANALYSIS
from domain.month.ahead.budget_tables import AGREED
from domain.month.ahead.spares import SPARES_ANALYSIS
from domain.month.changes import CHANGES_ANALYSIS
from domain.month.closing.page import CLOSING_REPORT, CLOSINGS
from domain.month.commands import AGREE_BUDGET, CLOSE_MONTH, TICK_OFF
from domain.month.due.analysis import COMPLIANCE_ANALYSIS
from domain.month.due.tables import MISSED
from domain.month.glance.report import AREA, MONTH_REPORT
from domain.plant.stock import STOCK
from domain.subject import Subject

_ANALYSES = (COMPLIANCE_ANALYSIS, CHANGES_ANALYSIS, SPARES_ANALYSIS, BUDGET_ANALYSIS)

SUBJECT = Subject(
    tables=(STOCK, AGREED, MISSED, CLOSINGS, *(table for analysis in _ANALYSES for table in analysis.stores)),
    settings=(AREA,),
    analyses=_ANALYSES,
    reports=(MONTH_REPORT, CLOSING_REPORT),
    commands=(CLOSE_MONTH, TICK_OFF, AGREE_BUDGET),
)
