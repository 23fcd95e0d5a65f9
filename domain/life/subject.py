"""What life models add to the program."""

from domain.life.analysis import LIFE
from domain.life.checks import check_life_inputs, check_silences
from domain.life.tables import FITS
from domain.life.views.overlay import LIFE_OVERLAY
from domain.life.views.report import RELIABILITY_REPORT, life_chapter
from domain.subject import Subject

SUBJECT = Subject(
    tables=(FITS,),
    analyses=(LIFE,),
    overlays=(LIFE_OVERLAY,),
    reports=(RELIABILITY_REPORT,),
    checks=(check_life_inputs, check_silences),
    chapter=life_chapter,
)
