"""What the expert panel and risk ranking add to the program."""

from domain.ranking.analysis import RANK
from domain.ranking.checks import CHECKS
from domain.ranking.pairwise.anp import ANP
from domain.ranking.questionnaire.commands import COMMANDS
from domain.ranking.results.overlay import OVERLAYS
from domain.ranking.results.report import ranking_chapter
from domain.ranking.tables import TABLES
from domain.subject import Subject

SUBJECT = Subject(
    tables=TABLES,
    analyses=(ANP, RANK),
    commands=COMMANDS,
    overlays=OVERLAYS,
    checks=CHECKS,
    chapter=ranking_chapter,
)
