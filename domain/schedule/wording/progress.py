"""What the solvers are doing, in words."""

from algorithms.progress import Update
from algorithms.schedule.clock import Stage
from algorithms.schedule.solution import Standing, relative_gap
from domain.text.translation import phrase, tr

_STAGES = {
    Stage.PRICING: phrase("Pricing the limits"),
    Stage.PROVING: phrase("Proving the bound"),
    Stage.IMPROVING: phrase("Improving the plan"),
    Stage.PACKING: phrase("Fitting the jobs into the hours"),
    Stage.CLOSING: phrase("Closing the gap"),
    Stage.RELIABILITY: phrase("Meeting the system's reliability"),
    Stage.NEAREST_LIMITS: phrase("Looking for the nearest limits that can be met"),
    Stage.EASING: phrase("Solving again with each limit eased"),
    Stage.SIMULATING: phrase("Simulating futures"),
    Stage.CHEAPEST: phrase("Finding the cheapest plan"),
    Stage.FRONT: phrase("Tracing the trade-off"),
    Stage.BREEDING: phrase("Generation {step}"),
    Stage.FINISHED: phrase("Finished"),
}


def progress_words(update: Update) -> str:
    if not isinstance(update.message, Stage):
        return update.message
    standing = update.partial if isinstance(update.partial, Standing) else Standing(0, 0.0, None, None)
    doing, cost, bound = tr(_STAGES[update.message], step=standing.step), standing.cost, standing.lower_bound
    if cost is None:
        return doing if bound is None else tr("{doing}, bound {bound:,.0f}", doing=doing, bound=bound)
    if bound is None:
        return tr("{doing}, best cost {cost:,.0f}", doing=doing, cost=cost)
    values = {"doing": doing, "cost": cost, "bound": bound, "gap": relative_gap(cost, bound)}
    return tr("{doing}, best cost {cost:,.0f}, bound {bound:,.0f}, gap {gap:.2%}", **values)
