"""Who is on the panel, and how much each counts."""

from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.ranking.tables import COMPARISONS, EXPERTS, INFLUENCES, RATINGS, Comparison, DirectInfluence, Expert, Rating
from domain.text.translation import tr


@remembered
def expert_names(project: Project) -> tuple[str, ...]:
    """Those on the Experts sheet; while it is empty, all who have answered anything."""
    names = project[EXPERTS][Expert.expert]
    if not any(names):
        answers = project[RATINGS][Rating.expert], project[COMPARISONS][Comparison.expert]
        names = sorted(filter(None, set(project[INFLUENCES][DirectInfluence.expert]).union(*answers)))
    return tuple(name for name in dict.fromkeys(names) if name)


def expert_weights(project: Project) -> dict[str, float]:
    """Summing to 1. An empty weight is the mean of those above 0."""
    table, names = project[EXPERTS], expert_names(project)
    table.require_readable([Expert.weight])
    entered = {name: None if (row := table.find(name)) is None else table[Expert.weight][row] for name in names}
    known = [weight for weight in entered.values() if weight] or [1.0]
    weights = {name: sum(known) / len(known) if weight is None else weight for name, weight in entered.items()}
    if names and not any(weights.values()):
        raise InputError(tr("every expert's weight is 0; at least one must count"), table.place(0, Expert.weight))
    total = sum(weights.values())
    return {name: weight / total for name, weight in weights.items()}
