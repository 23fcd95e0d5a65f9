"""The ranking as people read it: with each mode's description and ratings."""

from collections.abc import Sequence
from dataclasses import replace

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.ranked import Ranked
from domain.ranking.tables import FACTORS, Rank
from domain.ranking.wording import mode_texts

_ASSET = Column("asset", "Asset", width=8)
_MODE = Column("mode", "Failure mode", width=30)
# The intermediate values that are listed, and the decimals that they keep.
_SHOWN_STEPS = {**{f"rated_{name}": 1 for name in FACTORS}, "top_ten": 2, "action_priority": 0, "critical": 0}


def described_ranking(project: Project, result: Ranked) -> Table:
    ranking, fmea = result.table, project[FMEA]
    rows = list(map(fmea.cells(Cause.id).row_of.__getitem__, ranking[Rank.id]))
    assets = list(map(fmea[Cause.asset].__getitem__, rows))
    columns: list[Column] = [Rank.rank, Column("id", "Id", width=8)]
    # Within subsystems there is no room for the asset, and within assets it would be there twice.
    if any(assets) and not any(ranking[Rank.group]) and assets != list(ranking[Rank.id]):
        columns.append(_ASSET)
    columns.append(_MODE)
    if any(ranking[Rank.group]):
        columns.append(replace(Rank.group, label="Within", width=10))
    columns.append(replace(Rank.score, label=result.method.score_label))
    described: dict[str, Sequence[object]] = {"asset": assets, "mode": mode_texts(fmea, rows)}
    cells = {c.name: described[c.name] if c.name in described else ranking[c.name] for c in columns}
    for column, steps in result.steps.items():
        if column.name in _SHOWN_STEPS:
            values, decimals = steps[result.order].tolist(), _SHOWN_STEPS[column.name]
            values = [value and round(value, decimals) for value in values] if decimals else values
            columns.append(column)
            cells[column.name] = [*values, *[None] * (len(ranking) - len(steps))]
    return Table(TableSpec("described_ranking", "Ranking", tuple(columns), key="id"), cells)
