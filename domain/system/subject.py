"""What the system model adds to the program."""

from domain.core.subject import Subject
from domain.system.exact import TREE_ANALYSIS
from domain.system.faults import check_trees
from domain.system.fuzzy import LAMBDA_TAU
from domain.system.psa_export import EXPORT_TREE
from domain.system.report import TREE_REPORT, system_chapter
from domain.system.tables import MISSION, NODES, POSITIONS, TREE, TREES

SUBJECT = Subject(
    tables=(TREES, NODES, POSITIONS, *TREE_ANALYSIS.stores, *LAMBDA_TAU.stores),
    settings=(TREE, MISSION),
    analyses=(TREE_ANALYSIS, LAMBDA_TAU),
    reports=(TREE_REPORT,),
    commands=(EXPORT_TREE,),
    checks=(check_trees,),
    chapter=system_chapter,
)
