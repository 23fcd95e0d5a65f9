"""Marking jobs as done, and planning again from a later day."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QWidget

from domain.core.columns import MONEY, Column, Kind
from domain.month.closing.close import move_on
from domain.schedule.analysis import SCHEDULE
from domain.schedule.plan.done import Outcome, mark_done, restart_day, usual_day
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.schedule.dialogs.form import FormDialog

_OUTCOME = (
    Column("day", "Done on", Kind.DATE),
    Column("cost", "Cost of each", Kind.NUMBER, MONEY, minimum=0),
    Column("hours", "Duration of each", Kind.NUMBER, "h", minimum=0),
)


def ask_done(
    session: Session, parent: QWidget, schedule: Schedule, jobs: Sequence[Job], day: date | None = None
) -> FormDialog:
    today, job = date.today(), jobs[0]
    what = (
        ", ".join(filter(None, (job.asset, job.text)))
        if len(jobs) == 1
        else trn("{count:,} job", "{count:,} jobs", len(jobs))
    )
    dialog = FormDialog(
        session,
        parent,
        tr("Mark as done"),
        tr(
            "To enter in the logbook: {what}. An empty field takes the plan's value, unless that is only assumed.",
            what=what,
        ),
        _OUTCOME,
        lambda project, values: mark_done(project, jobs, Outcome(**values), today),
    )
    for field in dialog.fields.values():
        field.setPlaceholderText(tr("As planned"))
    return dialog.ask(day=day or (usual_day(schedule.calendar, job, today) if len(jobs) == 1 else None))


def ask_restart(session: Session, parent: QWidget) -> FormDialog:
    dialog = FormDialog(
        session,
        parent,
        tr("Plan again"),
        tr(
            "The new plan starts on this day, from the ages that the logbook gives by then."
            " A job that was not marked as"
            " done counts as not done. The frozen weeks and later pins are kept."
        ),
        [Column("day", "Plan starts", Kind.DATE, required=True)],
        lambda project, values: move_on(project, values["day"]),
    )
    dialog.accepted.connect(lambda: session.runs.start(SCHEDULE))
    return dialog.ask(day=restart_day(session.project, date.today()))
