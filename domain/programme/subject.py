"""What the programme adds to the program."""

from functools import partial

from domain.programme.commands import APPLY_TYPE
from domain.programme.review.decisions import DECISIONS
from domain.programme.review.proposals import Proposer
from domain.programme.tasks import TASKS
from domain.programme.today.needless import task_problems
from domain.programme.views.analysis import programme_analysis
from domain.programme.views.report import build_chapter, build_report
from domain.programme.views.standing import TASK_OVERLAY
from domain.reports.blocks import ReportSpec
from domain.subject import Subject


def programme_subject(proposer: Proposer) -> Subject:
    """`proposer` brings the proposals of the later subjects, which this one may not import."""
    analysis = programme_analysis(proposer)
    return Subject(
        tables=(TASKS, DECISIONS, *analysis.stores),
        analyses=(analysis,),
        reports=(ReportSpec("programme", "Programme audit", partial(build_report, proposer)),),
        commands=(APPLY_TYPE,),
        overlays=(TASK_OVERLAY,),
        checks=(task_problems,),
        chapter=partial(build_chapter, proposer),
    )
