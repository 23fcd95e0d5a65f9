"""What life models add to the program."""

from domain.life.analysis import LIFE
from domain.life.checks import check_life_inputs, check_silences
from domain.life.parts_analysis import PARTS_ANALYSIS
from domain.life.tables import FITS, PARTS
from domain.life.views.overlay import LIFE_OVERLAY
from domain.life.views.report import life_chapter, reliability_report
from domain.subject import Subject

SUBJECT = Subject(
    tables=(PARTS, FITS),
    analyses=(PARTS_ANALYSIS, LIFE),
    overlays=(LIFE_OVERLAY,),
    reports=(reliability_report(),),
    checks=(check_life_inputs, check_silences),
    chapter=life_chapter,
)
