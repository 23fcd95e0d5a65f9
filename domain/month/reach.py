"""Up to which day the project knows what was done."""

from datetime import date, timedelta

import numpy as np

from domain.core.columns import Kind, Setting
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.forecast.record import month_start
from domain.life.log import moment_of, read_log

DAY = timedelta(days=1)
_WEEKEND_DAYS, _QUIET_GAPS, _RECENT_H = 3, 4, 120 * 24

AS_OF = Setting(
    "as_of",
    "Overdue as of",
    Kind.DATE,
    scope="compliance",
    help="If empty, the latest of the logbook's end, the last job ticked off and the plan's entered start.",
)


@remembered
def logged_days(project: Project) -> tuple[date, date] | None:
    """The first and last day that the logbook covers. One that ends shortly before a month does covers that month."""
    log = read_log(project)
    times = log.times[log.is_history & ~log.ticked]
    if log.span is None or not len(times):
        return None
    first, last = (moment_of(hours).date() for hours in log.span)
    days = np.unique(times[(times > log.span[1] - _RECENT_H) & (times <= log.span[1])] // 24)
    quiet = max(_WEEKEND_DAYS, _QUIET_GAPS * float(np.diff(days).mean()) if len(days) > 1 else 0)
    month_end = month_start(last, 1) - DAY
    if (month_end - last).days <= quiet and month_end < date.today():
        last = month_end
    return (month_start(first) if first.day <= quiet else first), last


def known_until(project: Project) -> date:
    """A job that was due before this day, and is not in the logbook, was not done."""
    entered: date | None = project.setting(AS_OF)
    if entered:
        return entered
    log, days = read_log(project), [project.setting(PLAN_START)]
    if covered := logged_days(project):
        is_whole = (covered[1] + DAY).day == 1  # else the export may have been made during its last day
        days.append(covered[1] + DAY if is_whole else covered[1])
    ticks = log.times[log.is_history & log.ticked]
    if len(ticks):
        days.append(moment_of(ticks.max()).date())
    return max(filter(None, days), default=date.today())
