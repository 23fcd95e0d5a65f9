"""Who is on the panel, and how much each counts."""

from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.ranking.tables import COMPARISONS, EXPERTS, INFLUENCES, RATINGS

_ANSWERS = (RATINGS, COMPARISONS, INFLUENCES)
# A pooled answer depends only on the ratios between those who gave it, and so not on who has answered other sheets.
EXPERT_WEIGHT_SOURCE: Source = (EXPERTS, ("expert", "weight"))
EXPERT_SOURCES: tuple[Source, ...] = (EXPERT_WEIGHT_SOURCE, *((spec, ("expert",)) for spec in _ANSWERS))


@remembered(*EXPERT_SOURCES)
def expert_names(project: Project) -> tuple[str, ...]:
    """Those on the Experts sheet; while it is empty, all who have answered anything."""
    names = project[EXPERTS]["expert"]
    if not any(names):
        names = sorted({name for spec in _ANSWERS for name in set(project[spec]["expert"]) if name})
    return tuple(name for name in dict.fromkeys(names) if name)


def expert_weights(project: Project) -> dict[str, float]:
    """Summing to 1. An empty weight is the mean of those above 0."""
    table, names = project[EXPERTS], expert_names(project)
    table.require_readable(["weight"])
    entered = {name: None if (row := table.find(name)) is None else table["weight"][row] for name in names}
    known = [weight for weight in entered.values() if weight] or [1.0]
    weights = {name: sum(known) / len(known) if weight is None else weight for name, weight in entered.items()}
    if names and not any(weights.values()):
        raise InputError("every expert's weight is 0; at least one must count", table.place(0, "weight"))
    total = sum(weights.values())
    return {name: weight / total for name, weight in weights.items()}
