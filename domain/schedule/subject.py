"""What the schedule adds to the program."""

from domain.life.prices import PRICE_OVERLAY
from domain.plant.calendar import CALENDAR_SETTINGS, LEAVE, SHUTDOWNS
from domain.schedule.analysis import SCHEDULE
from domain.schedule.checks import schedule_problems
from domain.schedule.handover.exports import WORK_LIST_COMMAND, WORK_PACK_COMMAND
from domain.schedule.handover.weeks import PACK_TRADE, PACK_WEEK
from domain.schedule.handover.work_pack import WORK_PACK
from domain.schedule.handover.year_planner import PLANNER_PAPER, YEAR_PLANNER
from domain.schedule.opportunity import OPPORTUNITY
from domain.schedule.printing.report import PLAN_REPORT, schedule_chapter
from domain.schedule.shutdowns import SHUTDOWN_REVIEW
from domain.schedule.tables import (
    ASSUMED_DATES,
    CALENDAR_DATES,
    DATED_LIMITS,
    DROPPED_JOBS,
    JOBS,
    LIMIT_COSTS,
    NAMED_PLANS,
    PINS,
    PLAN,
)
from domain.subject import Subject

SUBJECT = Subject(
    tables=(
        LEAVE,
        SHUTDOWNS,
        DATED_LIMITS,
        PINS,
        PLAN,
        JOBS,
        DROPPED_JOBS,
        CALENDAR_DATES,
        ASSUMED_DATES,
        LIMIT_COSTS,
        NAMED_PLANS,
    ),
    analyses=(SCHEDULE, SHUTDOWN_REVIEW, OPPORTUNITY),
    settings=(*CALENDAR_SETTINGS, PACK_WEEK, PACK_TRADE, PLANNER_PAPER),
    reports=(PLAN_REPORT, WORK_PACK, YEAR_PLANNER),
    commands=(WORK_LIST_COMMAND, WORK_PACK_COMMAND),
    overlays=(PRICE_OVERLAY,),
    checks=(schedule_problems,),
    chapter=schedule_chapter,
)
