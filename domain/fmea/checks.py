"""What an FMEA's scores call for."""

from collections.abc import Iterator

from domain.core.errors import Problem
from domain.core.project import Project, setting_place
from domain.fmea.worksheet import FMEA, REVISED_SCORES, SCALE_TOP, SCORES

GRAVE_SEVERITY = 9


def no_priority_reason(project: Project) -> str | None:
    top = project.setting_or_default(SCALE_TOP)
    if top == 10:
        return None
    return f"The FMEA is scored 1-{top}. Action priority is defined for 1-10 scores only, so none is given."


def grave_rows(project: Project) -> list[int]:
    """Action priority rates (10, 1, 10) as low, so these rows are flagged apart from it."""
    return [row for row, severity in enumerate(project[FMEA]["severity"]) if severity and severity >= GRAVE_SEVERITY]


def check_scores(project: Project) -> Iterator[Problem]:
    fmea, top = project[FMEA], project.setting_or_default(SCALE_TOP)
    if len(fmea) and (reason := no_priority_reason(project)):
        yield Problem(reason, setting_place(SCALE_TOP), is_error=False)
    for name in (*SCORES, *REVISED_SCORES):
        for row, score in enumerate(fmea[name]):
            if score and score > top:
                yield Problem(f"{score} is outside this project's scale of 1 to {top}", fmea.place(row, name))
    actions = fmea["action"]
    for row in grave_rows(project):
        if not actions[row]:
            message = f"severity is {fmea['severity'][row]}, and no action is recommended"
            yield Problem(message, fmea.place(row, "action"), is_error=False)
