"""The report `work-pack`."""

from algorithms.progress import Progress
from domain.core.project import Project
from domain.reports.blocks import Report, ReportOptions, ReportSpec
from domain.schedule.handover.sheets import trade_sheets
from domain.schedule.handover.weeks import PACK_TRADE, PACK_WEEK, Handout
from domain.text.translation import phrase, tr

_TITLE = phrase("Work pack")


def build_work_pack(project: Project, options: ReportOptions, progress: Progress) -> Report:
    handout = Handout.of(project, options, progress)
    sheets = trade_sheets(handout, *handout.days(options))
    return Report(tr(_TITLE), sheets, warnings=handout.warnings, is_form=True)


WORK_PACK = ReportSpec("work-pack", _TITLE, build_work_pack, (PACK_WEEK, PACK_TRADE), translated=True)
