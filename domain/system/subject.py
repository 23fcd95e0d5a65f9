"""What the system model adds to the program."""

from domain.subject import Subject
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.checks import check_trees
from domain.system.psa.exporter import EXPORT_TREE
from domain.system.report import TREE_REPORT, system_chapter
from domain.system.tables import COMMON_CAUSES, MISSION, NODES, POSITIONS, TREE, TREES

SUBJECT = Subject(
    tables=(TREES, NODES, COMMON_CAUSES, POSITIONS, *TREE_ANALYSIS.stores, *LAMBDA_TAU.stores),
    settings=(TREE, MISSION),
    analyses=(TREE_ANALYSIS, LAMBDA_TAU),
    reports=(TREE_REPORT,),
    commands=(EXPORT_TREE,),
    checks=(check_trees,),
    chapter=system_chapter,
)
