"""What the rules and the logbook add to the grids: each row's component, and each mode's observed failures."""

from collections import defaultdict
from collections.abc import Sequence

from domain.core.columns import Column, Kind
from domain.core.estimates import Basis, Origin
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.rules import ASSIGNMENT_SOURCES, RULES, assignments
from domain.subject import Derived, Overlay

FAILURES = Column("observed_failures", "Seen", Kind.INTEGER, width=5, help="Failures of this mode in the logbook")
DOWNTIME = Column("observed_downtime_h", "Down", Kind.NUMBER, "h", width=7, help="Their logged downtime, in all")
OBSERVED = (FAILURES, DOWNTIME)
_MATCHED = Column("matched", "Fits", Kind.INTEGER, width=6, help="Logbook rows that fit this rule")
_ASSIGNED = Column(
    "assigned", "Takes", Kind.INTEGER, width=6, help="Those that no typed value or earlier rule has taken"
)


def observed_by_mode(project: Project) -> dict[str, tuple[int, float | None]]:
    """Failures and their downtime, by FMEA id. Rows of one asset at the same time are one failure."""
    logbook = project[LOGBOOK]
    events, hours = defaultdict(set), defaultdict[str, list[float]](list)
    rows = zip(
        assignments(project).modes, *(logbook[name] for name in ("kind", "asset", "start", "duration_h")), strict=True
    )
    for row, (mode, kind, asset, start, duration) in enumerate(rows):
        if mode is not None and kind == "failure":
            events[mode].add((asset, start or row))
            hours[mode] += [] if duration is None else [duration]
    return {mode: (len(found), sum(hours[mode]) if hours[mode] else None) for mode, found in events.items()}


def _on_fmea(project: Project) -> Sequence[Derived]:
    seen = observed_by_mode(project)
    if not seen:
        return []
    rows = [seen.get(mode, (0, None)) for mode in project[FMEA]["id"]]
    failures = Derived(FAILURES, [count for count, _ in rows], after="occurrence")
    downtime = Derived(DOWNTIME, [hours for _, hours in rows], after="occurrence")
    return [failures, downtime] if any(hours is not None for _, hours in rows) else [failures]


def _on_logbook(project: Project) -> Sequence[Derived]:
    if not len(project[RULES]):
        return []
    found = assignments(project)
    notes = [Origin(Basis.ESTIMATED, "from an assignment rule")] * len(project[LOGBOOK])
    return [
        Derived(LOGBOOK.column("component"), found.components, notes),
        Derived(LOGBOOK.column("mode_id"), found.modes, notes),
    ]


def _on_rules(project: Project) -> Sequence[Derived]:
    found = assignments(project)
    return [Derived(_MATCHED, found.matched, after="mode_id"), Derived(_ASSIGNED, found.assigned, after="mode_id")]


OVERLAYS = tuple(
    Overlay(spec, ASSIGNMENT_SOURCES, derive)
    for spec, derive in ((FMEA, _on_fmea), (LOGBOOK, _on_logbook), (RULES, _on_rules))
)
