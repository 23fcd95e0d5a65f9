"""What the FMEA worksheet adds to the program."""

from domain.fmea.checks import CHECKS
from domain.fmea.commands import COMMANDS
from domain.fmea.observed import OVERLAYS
from domain.fmea.printed.options import PRINT_SETTINGS
from domain.fmea.printed.report import CHANGES_REPORT, fmea_chapter
from domain.fmea.reuse.types import DIFFERENCES_OVERLAY
from domain.fmea.revisions import ISSUED, REVISIONS
from domain.fmea.risk import PRIORITY_OVERLAYS, RISK_ZONES
from domain.fmea.scales import SCORE_WORDING
from domain.fmea.source import FORM_COLUMNS, IMPORTED
from domain.fmea.structure.further import FURTHER
from domain.fmea.studies import STUDIES
from domain.fmea.worksheet import FMEA, SCALE_TOP, TYPE_FMEA
from domain.subject import Subject

SUBJECT = Subject(
    tables=(FMEA, *FURTHER, TYPE_FMEA, STUDIES, SCORE_WORDING, RISK_ZONES, REVISIONS, ISSUED, IMPORTED, FORM_COLUMNS),
    settings=(SCALE_TOP, *PRINT_SETTINGS),
    reports=(CHANGES_REPORT,),
    commands=COMMANDS,
    overlays=(*PRIORITY_OVERLAYS, *OVERLAYS, DIFFERENCES_OVERLAY),
    checks=CHECKS,
    chapter=fmea_chapter,
)
