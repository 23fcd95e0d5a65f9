import pytest

from domain.catalog import TABLES
from domain.core.estimates import Basis
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, Cause
from domain.life.entered import IN_ANSWERS, IN_TREES
from domain.life.parts import part_life
from domain.life.rates import mode_rates
from tests.domain.life.fleets import LOGGED_H, event, fleet


@pytest.fixture
def project():
    causes = [
        Cause(id="own", asset="P0", item="Motor", occurrence=9),
        Cause(id="often", asset="P0", item="seals", occurrence=5),
        Cause(id="seldom", asset="P0", item="Seal", occurrence=4),
        Cause(id="rated", asset="P0", item="Fan", occurrence=5),
        Cause(id="unknown", asset="P0", item="Belt"),
    ]
    events = [event("P0", 1000, "Motor", mode_id="own"), event("P0", 30_000, "Motor", "replace")]
    return fleet(events + [event("P0", hours) for hours in (2000, 9000, 20_000)]).with_tables(FMEA.holding(causes))


def test_a_rate_is_fitted_else_rated_else_assumed(project):
    assert {mode: (found.origin.basis, round(1 / found.rate)) for mode, found in mode_rates(project).items()} == {
        "own": (Basis.FITTED, LOGGED_H),
        "often": (Basis.FITTED, LOGGED_H / 2),
        "seldom": (Basis.FITTED, LOGGED_H),
        "rated": (Basis.RATED, 8760),
        "unknown": (Basis.ASSUMED, 43_800),
    }


def test_a_mode_is_as_old_as_its_part(project):
    assert mode_rates(project)["own"].age_h == part_life(project, "P0", "Motor").on["P0"].age_h == 13_824


def test_a_rate_entered_in_the_answers_or_on_a_tree_is_the_one_rate(project):
    answers = Table(TABLES[IN_ANSWERS.name], {"id": ["own"], "mtbf_h": [500.0], "shape": [2.0]})
    events = Table(TABLES[IN_TREES.name], {"id": ["A", "B"], "mode_id": ["own", "rated"], "rate": [0.1, 0.01]})
    rates = mode_rates(project.with_tables(answers, events))
    assert (rates["own"].rate, rates["own"].wears, rates["rated"].rate) == pytest.approx((0.002, True, 0.01))
    assert {rates[mode].origin.basis for mode in ("own", "rated")} == {Basis.ENTERED}


@pytest.mark.parametrize("read", [IN_ANSWERS, IN_TREES])
def test_the_cells_that_the_rates_read_are_on_their_sheets(read):
    assert all(TABLES[read.name].column(column.name).kind is column.kind for column in read.columns)
