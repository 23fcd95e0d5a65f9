"""Why no plan meets the limits, and what would help."""

from collections.abc import Iterator

from algorithms.schedule.solution import NoPlan, Shortfall, Stop
from domain.core.errors import NoFeasiblePlan, Place
from domain.core.project import Project, setting_place
from domain.schedule.model.limits import dated_rows, limit_of
from domain.schedule.model.planning import Planning
from domain.schedule.settings import LIMITS
from domain.schedule.tables import DATED_LIMITS
from domain.schedule.wording.limits import where_words
from domain.text.translation import tr
from domain.text.wording import name_some

_ON_WORK = {"max_repairs", "max_replacements", "max_inspections", "max_crew_hours", "budget"}


def no_plan_error(project: Project, planning: Planning, failure: NoPlan) -> NoFeasiblePlan:
    if failure.proven:
        said = [tr("No plan can meet the limits.")]
    elif failure.stop is Stop.TIME_LIMIT:
        said = [
            tr("No plan within the limits was found before the time ran out. That does not prove that none exists.")
        ]
    else:
        said = [tr("No plan within the limits was found. That does not prove that none exists.")]
    if len(failure.shortfalls) > 1:
        said.append(tr("All of these must be eased:") if failure.together else tr("Easing any one of these is enough:"))
    said += [_shortfall_words(planning, shortfall) for shortfall in failure.shortfalls]
    said += _hints(planning, {shortfall.limit for shortfall in failure.shortfalls})
    place = _limit_place(project, planning, failure.shortfalls[0]) if failure.shortfalls else None
    return NoFeasiblePlan(" ".join(said), place)


def _hints(planning: Planning, limits: set[str]) -> Iterator[str]:
    """What else could be changed, besides these limits."""
    if planning.pins:
        yield tr("The pinned jobs ({count:,}) were kept; unpinning some may help.", count=len(planning.pins))
    if "max_inspections" in limits:
        yield tr("Inspections follow “Inspect every”; with an outsourcing price, those above the limit are bought in.")
    fixed = [asset.name for asset in planning.assets if asset.renewal]
    if fixed and limits & {"max_replacements", "max_crew_hours", "budget"}:
        yield tr("A fixed interval renews {assets}, whatever the limits.", assets=name_some(fixed))
    if planning.model.tasks and limits & {"max_crew_hours", "budget"}:
        yield tr("Recurring tasks count too.")
    unpriced = [
        asset.name for asset in planning.assets if asset.life.wears_out and not (asset.renewal or asset.choices)
    ]
    if unpriced and limits - _ON_WORK:
        yield tr(
            "No work could be ordered on {assets}: enter their prices in the asset list.", assets=name_some(unpriced)
        )


def _shortfall_words(planning: Planning, shortfall: Shortfall) -> str:
    setting = LIMITS[shortfall.limit]

    def exact(value: float) -> str:
        return f"{value:.10g} ({100 * value:.8g} %)" if setting.percent and value > 1e-6 else f"{value:.10g}"

    return tr(
        "“{limit}” ({name}) of {asked} is not met {where}; the nearest value that can be met is {nearest}.",
        limit=tr(setting.label),
        name=setting.name,
        asked=exact(shortfall.asked),
        where=where_words(planning, shortfall.periods, shortfall.assets),
        nearest=exact(shortfall.nearest),
    )


def _limit_place(project: Project, planning: Planning, shortfall: Shortfall) -> Place:
    for position, row, periods in reversed(list(dated_rows(project, planning.calendar))):
        if limit_of(row, shortfall.limit) == shortfall.asked and not set(periods).isdisjoint(shortfall.periods):
            return project[DATED_LIMITS].place(position, shortfall.limit)
    return setting_place(LIMITS[shortfall.limit])
