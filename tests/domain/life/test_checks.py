from datetime import date

from domain.life.checks import check_life_inputs, check_silences


def test_dates_and_ages_out_of_order_are_placed(plant):
    asset = {"asset": "A", "in_service": date(2020, 5, 1), "retired": date(2019, 1, 1)}
    life = [{"asset": "A", "time": 9.0, "entry": entry} for entry in (2.0, 12.0)]
    places = [
        (each.place.table, each.place.row, each.place.column) for each in check_life_inputs(plant([], [asset], life))
    ]
    assert places == [("life", 1, "entry"), ("assets", 0, "retired")]


def test_a_silent_asset_is_flagged_until_its_retirement_is_entered(plant):
    log = [*(("A", 168 * week) for week in range(20)), ("B", 20_000)]
    (problem,) = check_silences(plant(log, [{"asset": "A"}, {"asset": "B"}]))
    assert "Retired of A" in str(problem) and not problem.is_error
    assert not list(check_silences(plant(log, [{"asset": "A", "retired": date(2020, 6, 1)}])))
