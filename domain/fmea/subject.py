"""What the FMEA worksheet adds to the program."""

from domain.fmea.actions import FURTHER_ACTIONS
from domain.fmea.checks import check_scores
from domain.fmea.observed import OVERLAYS
from domain.fmea.report import build_fmea_report, fmea_chapter
from domain.fmea.risk import PRIORITY_OVERLAY
from domain.fmea.scales import SCORE_WORDING
from domain.fmea.studies import STUDIES
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.reports.blocks import ReportSpec
from domain.subject import Subject

SUBJECT = Subject(
    tables=(FMEA, FURTHER_ACTIONS, STUDIES, SCORE_WORDING),
    settings=(SCALE_TOP,),
    reports=(ReportSpec("fmea", "FMEA", build_fmea_report),),
    overlays=(PRIORITY_OVERLAY, *OVERLAYS),
    checks=(check_scores,),
    chapter=fmea_chapter,
)
