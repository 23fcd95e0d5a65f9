"""Prices from logged jobs, for assets and parts alike."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from domain.core.estimates import Basis, Estimate, Origin
from domain.core.values import format_money, format_number
from domain.text.translation import Wording

_MOST_GUESSED_SHARE = 0.1  # of a value that still counts as an estimate

MEAN_OF = {
    "failure": Wording("mean_failure", "the one logged failure", "the mean of {count:,} logged failures"),
    "inspect": Wording("mean_inspection", "the one logged inspection", "the mean of {count:,} logged inspections"),
    "repair": Wording("mean_repair", "the one logged repair", "the mean of {count:,} logged repairs"),
    "replace": Wording("mean_replacement", "the one logged replacement", "the mean of {count:,} logged replacements"),
    "renewal": Wording("mean_renewal", "the one planned renewal", "the mean of {count:,} planned renewals"),
}
_PLUS_STOP = Wording("plus_stop", "{source}, plus {hours} h down at the planned stop cost")
_PLUS_GUESSED_STOP = Wording(
    "plus_guessed_stop", "{source}, plus {hours} h down at the planned stop cost, where the hours are a guess"
)
_STOP_ALONE = Wording("stop_alone", "{hours} h down at the planned stop cost, without parts and labour")
_DEFAULT_RATE = Wording("stop_at_default", "{hours} h down at the default of {rate} an hour")


def evidence(values: np.ndarray) -> list[float]:
    """The known ones. Exports write 0 for "not recorded", so nothing but zeros is no evidence."""
    known = values[~np.isnan(values)]
    return known.tolist() if known.sum() > 0 else []


def by_job(times: np.ndarray, values: np.ndarray, combine: np.ufunc) -> np.ndarray:
    """An asset's rows at one time are one job."""
    known = ~np.isnan(values)
    return combine.reduceat(values[known], np.flatnonzero(np.diff(times[known], prepend=-np.inf)))


def mean_of(values: Sequence[float], job: str) -> Estimate | None:
    return Estimate(fmean(values), Origin(Basis.ESTIMATED, MEAN_OF[job](count=len(values)))) if values else None


def with_lost_production(invoice: Estimate, down: Estimate, stop_cost: Estimate) -> Estimate:
    """A logbook holds invoices. Without the lost production, a failure would look cheaper than a planned stop."""
    lost = down.value * stop_cost.value
    if not stop_cost.value:
        return invoice
    total = invoice.value + lost
    values = {"source": invoice.origin.why or format_money(invoice.value), "hours": format_number(down.value, 3)}
    if not invoice.is_guess and down.is_guess and lost > _MOST_GUESSED_SHARE * total:
        return Estimate(total, Origin(Basis.ASSUMED, _PLUS_GUESSED_STOP(**values)))
    return Estimate(total, Origin(Basis.ASSUMED if invoice.is_guess else Basis.ESTIMATED, _PLUS_STOP(**values)))


def failure_cost(
    invoice: Estimate | None, down: Estimate, stop_cost: Estimate, default_rate: float
) -> tuple[Estimate, str | None]:
    """All that one failure costs; and for a guess, the one column whose value would make it an estimate."""
    if invoice and invoice.origin.basis is Basis.ENTERED:
        return invoice, None
    if invoice:
        cost = with_lost_production(invoice, down, stop_cost)
        return cost, "failure_h" if cost.is_guess and not invoice.is_guess else None
    hours = format_number(down.value, 3)
    if stop_cost.value and not stop_cost.is_guess:
        origin = Origin(Basis.ASSUMED if down.is_guess else Basis.ESTIMATED, _STOP_ALONE(hours=hours))
        return Estimate(down.value * stop_cost.value, origin), "failure_h" if down.is_guess else None
    origin = Origin(Basis.ASSUMED, _DEFAULT_RATE(hours=hours, rate=format_money(default_rate)))
    return Estimate(down.value * default_rate, origin), None if down.is_guess else "downtime_cost_h"
