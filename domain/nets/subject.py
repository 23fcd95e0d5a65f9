"""What the stochastic nets add to the program."""

from domain.nets.analysis.long_run import NET_ANALYSIS
from domain.nets.compiling import check_nets
from domain.nets.making.command import MAKE_NET
from domain.nets.pnml.exporter import EXPORT_NET
from domain.nets.report import NET_REPORT, nets_chapter
from domain.nets.tables import NET, SHEETS
from domain.subject import Subject

SUBJECT = Subject(
    tables=(*SHEETS, *NET_ANALYSIS.stores),
    settings=(NET,),
    analyses=(NET_ANALYSIS,),
    reports=(NET_REPORT,),
    commands=(MAKE_NET, EXPORT_NET),
    checks=(check_nets,),
    chapter=nets_chapter,
)
