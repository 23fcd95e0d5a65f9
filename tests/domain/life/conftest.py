from datetime import datetime, timedelta

import pytest

from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK


@pytest.fixture
def plant():
    """A project from logbook rows (asset, hours after 2020 began, other cells), asset rows and life data."""

    def build(log=(), assets=(), life=()):
        rows = [
            {"asset": asset, "start": datetime(2020, 1, 1) + timedelta(hours=float(hours)), "kind": "failure"}
            | (more[0] if more else {})
            for asset, hours, *more in log
        ]
        tables = ((LOGBOOK, rows), (ASSETS, assets), (LIFE_DATA, life))
        return Project().with_tables(*(Table.from_rows(spec, rows) for spec, rows in tables))

    return build
