import json
import warnings

import pytest

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, SCORES
from domain.output import as_plain_data
from domain.ranking.analysis import RANK
from domain.ranking.tables import EXPERTS, RATINGS
from domain.workflow import with_overrides


@pytest.fixture(scope="session")
def sheet():
    """Makes a project from (S, O, D) triples, whose ids are M0, M1 and so on."""

    def make(*triples):
        rows = [{"id": f"M{n}", **dict(zip(SCORES, triple, strict=False))} for n, triple in enumerate(triples)]
        return Project().with_tables(Table.from_rows(FMEA, rows))

    return make


@pytest.fixture(scope="session")
def panel(sheet):
    """Makes a project from ratings by mode, expert and factor. The experts are E0, E1 and so on."""

    def make(ratings, weights=None):
        rows = [
            {"id": f"M{mode}", "expert": f"E{expert}", **{f: v and str(v) for f, v in zip(SCORES, triple, strict=True)}}
            for mode, by_expert in enumerate(ratings)
            for expert, triple in enumerate(by_expert)
        ]
        names = [f"E{n}" for n in range(len(ratings[0]))]
        experts = Table(EXPERTS, {"expert": names, "weight": weights or [None] * len(names)})
        return sheet(*[()] * len(ratings)).with_tables(experts, Table.from_rows(RATINGS, rows))

    return make


@pytest.fixture(scope="session")
def run():
    """Runs an analysis with settings, and fails on a numerical warning or on a value that is not plain JSON."""

    def run(project, analysis=RANK, **settings):
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            result = analysis.run(with_overrides(project, analysis, settings.items()), Progress())
        json.dumps([dict(result.summary), *(list(table.rows()) for table in result.tables)], allow_nan=False)
        assert as_plain_data(result)["tables"]
        return result

    return run


@pytest.fixture(scope="session")
def by_id():
    def column(result, name="score", table="ranking"):
        return dict(zip(result.table(table)["id"], result.table(table)[name], strict=True))

    return column
