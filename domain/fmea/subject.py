"""What the FMEA worksheet adds to the program."""

from domain.fmea.checks import check_scores
from domain.fmea.report import build_fmea_report, fmea_chapter
from domain.fmea.scales import SCORE_WORDING
from domain.fmea.worksheet import FMEA, PRIORITY_OVERLAY, SCALE_TOP
from domain.reports.blocks import ReportSpec
from domain.subject import Subject

SUBJECT = Subject(
    tables=(FMEA, SCORE_WORDING),
    settings=(SCALE_TOP,),
    reports=(ReportSpec("fmea", "FMEA", build_fmea_report),),
    overlays=(PRIORITY_OVERLAY,),
    checks=(check_scores,),
    chapter=fmea_chapter,
)
