from functools import cache

import pytest

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import parse_or_flag
from domain.examples import load_example
from domain.workflow import with_overrides


@pytest.fixture(scope="session")
def example():
    return cache(load_example)


@pytest.fixture(scope="session")
def build():
    """A project from (table, rows) pairs, whose cells are read as a workbook's are."""

    def build(*tables, onto=None):
        return (onto or Project()).with_tables(
            *(
                Table.from_rows(spec, [{k: parse_or_flag(spec.column(k), v) for k, v in row.items()} for row in rows])
                for spec, rows in tables
            )
        )

    return build


@pytest.fixture(scope="session")
def run():
    return lambda analysis, project, **settings: analysis.run(
        with_overrides(project, analysis, settings.items()), Progress()
    )
