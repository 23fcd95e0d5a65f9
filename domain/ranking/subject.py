"""What the expert panel and risk ranking add to the program."""

from domain.core.subject import Subject
from domain.ranking.analysis import RANK
from domain.ranking.anp import ANP
from domain.ranking.checks import CHECKS
from domain.ranking.overlay import OVERLAYS
from domain.ranking.questionnaire.commands import COMMANDS
from domain.ranking.report import ranking_chapter
from domain.ranking.tables import TABLES

SUBJECT = Subject(
    tables=TABLES,
    analyses=(ANP, RANK),
    commands=COMMANDS,
    overlays=OVERLAYS,
    checks=CHECKS,
    chapter=ranking_chapter,
)
