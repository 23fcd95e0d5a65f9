import math
import warnings

import numpy as np
import pytest

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import MONEY, Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset

PLANT = Project().with_tables(
    ASSETS.holding([Asset(asset="P-1", shape=2.0, age_h=9e4), Asset(asset="CV-101", shape=500.0, age_h=5e4)])
)


def run(figure):
    def work(project, _progress):
        worn = project[ASSETS].records[1]
        return figure(worn.age_h, worn.shape)

    return Analysis("x", "Wear", work, summary=(Column("cost", "Cost", Kind.NUMBER, MONEY),)).run(PLANT, Progress())


@pytest.mark.parametrize(
    "figure",
    [
        lambda age, shape: Result("", {"cost": age**shape}),
        lambda age, shape: Result("", {"cost": float(np.power(age, shape))}),
        lambda age, shape: Result("", {"cost": 1e30}),
        lambda age, shape: Result("", tables=[ASSETS.holding([Asset(age_h=math.nan)])]),
    ],
)
def test_an_overflow_is_an_error_that_names_its_input(figure):
    with warnings.catch_warnings(action="error"), pytest.raises(InputError, match=r"Weibull shape of CV-101.* 500\."):
        run(figure)


def test_a_sound_result_passes():
    assert run(lambda age, shape: Result("", {"cost": age, "none": None})).summary == {"cost": 5e4, "none": None}
