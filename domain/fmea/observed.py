"""What the rules and the logbook add to the grids: each row's mode, and each mode's observed failures."""

from collections import defaultdict
from collections.abc import Sequence

from domain.core.columns import Column, Kind
from domain.core.estimates import Basis, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.rules import RULES, Assigned, rule_rows, ruled_components, ruled_modes
from domain.subject import Derived, Overlay
from domain.text.translation import tr

FAILURES = Column("observed_failures", "Seen", Kind.INTEGER, width=5, help="Failures of this mode in the logbook")
DOWNTIME = Column("observed_downtime_h", "Down", Kind.NUMBER, "h", width=7, help="Their logged downtime, in all")
OBSERVED = (FAILURES, DOWNTIME)
_MATCHED = Column("matched", "Fits", Kind.INTEGER, width=6, help="Logbook rows that fit this rule")
_ASSIGNED = Column(
    "assigned", "Takes", Kind.INTEGER, width=6, help="Those that no typed value or earlier rule has taken"
)


@remembered
def _ruled_modes(project: Project) -> Assigned:
    return ruled_modes(project, dict(zip(project[FMEA][Cause.id], project[FMEA][Cause.asset], strict=True)))


def logged_modes(project: Project) -> Sequence[str | None]:
    """For each logbook row, the FMEA id that was typed there or that a rule gives."""
    return _ruled_modes(project).values


def observed_by_mode(project: Project) -> dict[str, tuple[int, float | None]]:
    """Failures and their downtime, by FMEA id. Rows of one asset at the same time are one failure."""
    log = project[LOGBOOK]
    events, hours = defaultdict(set), defaultdict[str, list[float]](list)
    for row, mode in enumerate(logged_modes(project)):
        if mode is not None and (event := log.record(row)).kind == "failure" and event.status in (None, "done"):
            events[mode].add((event.asset, event.start or row))
            if event.duration_h is not None:
                hours[mode].append(event.duration_h)
    return {mode: (len(found), sum(hours[mode]) if hours[mode] else None) for mode, found in events.items()}


def _on_fmea(project: Project) -> Sequence[Derived]:
    seen = observed_by_mode(project)
    if not seen:
        return []
    rows = [seen.get(mode or "", (0, None)) for mode in project[FMEA][Cause.id]]
    failures = Derived(FAILURES, [count for count, _ in rows], after="occurrence")
    downtime = Derived(DOWNTIME, [hours for _, hours in rows], after="occurrence")
    return [failures, downtime] if any(hours is not None for _, hours in rows) else [failures]


def _on_logbook(project: Project) -> Sequence[Derived]:
    origins = [Origin(Basis.ESTIMATED, tr("from an assignment rule"))] * len(project[LOGBOOK])
    return [Derived(Event.mode_id, logged_modes(project), origins)] if len(project[RULES]) else []


def _on_rules(project: Project) -> Sequence[Derived]:
    matched = [len(rule_rows(project, rule)) for rule in project[RULES].records]
    taken = zip(ruled_components(project).taken, _ruled_modes(project).taken, strict=True)
    assigned = [len(components | modes) for components, modes in taken]
    return [Derived(_MATCHED, matched, after="mode_id"), Derived(_ASSIGNED, assigned, after="mode_id")]


OVERLAYS = (Overlay(FMEA, _on_fmea), Overlay(LOGBOOK, _on_logbook), Overlay(RULES, _on_rules))
