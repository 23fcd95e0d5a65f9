import pytest

from domain.core.estimates import Basis
from domain.life.prices import part_prices
from domain.plant.parts import PART_LIST, Part
from tests.domain.life.fleets import event, fleet


def jobs(component, failure, planned=None):
    """Each is a (cost, hours)."""
    found = [event("P0", hours, component, cost=failure[0], duration_h=failure[1]) for hours in (1000, 9000)]
    return found + (
        [event("P0", 20_000, component, "replace", cost=planned[0], duration_h=planned[1])] if planned else []
    )


def test_a_planned_renewal_is_priced_and_timed_as_planned_work():
    prices = part_prices(fleet(jobs("Seal", (500.0, 10.0), (300.0, 2.0)), downtime_cost_h=100.0)).of("P0", "seal")
    assert (prices.failure_cost.value, prices.renewal_h.value, prices.planned_cost.value) == (1500, 2, 500)
    assert not prices.planned_cost.is_guess


def test_a_part_with_no_planned_job_is_timed_like_the_others_or_by_a_marked_guess():
    alone = jobs("Seal", (500.0, 10.0))
    guessed = part_prices(fleet(alone, downtime_cost_h=100.0)).of("P0", "Seal")
    assert (guessed.planned_cost.value, guessed.planned_cost.is_guess) == (1000, True)
    others = jobs("Belt", (9.0, 20.0), (9.0, 2.0)) + jobs("Motor", (9.0, 10.0), (9.0, 3.0))
    known = part_prices(fleet(alone + others, downtime_cost_h=100.0)).of("P0", "Seal").planned_cost
    assert (known.value, known.origin.basis) == (pytest.approx(500 + 0.2 * 10 * 100), Basis.ESTIMATED)


def test_a_log_with_hours_and_no_money_works_in_hours():
    prices = part_prices(fleet(jobs("Seal", (None, 10.0), (None, 2.0)))).of("P0", "Seal")
    assert (prices.in_hours, prices.failure_cost.value, prices.planned_cost.value) == (True, 10, 2)
    assert not prices.failure_cost.is_guess


def test_entered_prices_win_and_an_unknown_part_has_only_guesses():
    entered = PART_LIST.holding([Part(component="Seal", failure_cost=9000.0, renewal_cost=50.0, renewal_h=1.0)])
    prices = part_prices(fleet(jobs("Seal", (500.0, 10.0)), downtime_cost_h=100.0).with_tables(entered))
    assert (prices.of("P0", "Seal").failure_cost.value, prices.of("P0", "Seal").planned_cost.value) == (9000, 150)
    for unknown in (prices.of("P0", "Fan"), prices.of(None, "Fan"), prices.of_mode("FM9")):
        assert unknown.failure_cost.is_guess and unknown.planned_cost.is_guess
