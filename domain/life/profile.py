"""All that the window and the report show of one life model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from domain.core.columns import Flagged
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.age_charts import hazard_chart, probability_chart, survival_chart
from domain.life.figures import fit_row, rival_rows, rivals, shown_law, trend
from domain.life.model import LifeModel
from domain.life.settings import CONFIDENCE
from domain.life.tables import DISTRIBUTIONS
from domain.life.time_charts import history_chart
from domain.life.wording import comparison, meaning, trend_in_words
from domain.plant.assets import ASSETS
from domain.plant.settings import Formats
from domain.reports.charts import Chart

CHART_NAMES = ("Over time", "Probability", "Survival", "Failure rate")


@dataclass(frozen=True, eq=False)
class Profile:
    model: LifeModel
    meaning: str
    figures: Sequence[tuple[str, str, str]]  # label, value, and its bounds or a remark
    charts: Mapping[str, Chart]  # those of CHART_NAMES that its data allow
    distributions: Table
    checks: Sequence[str]  # what the trend test and the comparison of distributions say


def profile_of(project: Project, model: LifeModel, formats: Formats) -> Profile:
    confidence, found = project.setting(CONFIDENCE), rivals(model)
    charts = (
        history_chart(model, formats, confidence),
        *(draw(model, found, confidence) for draw in (probability_chart, survival_chart, hazard_chart)),
    )
    return Profile(
        model,
        meaning(model),
        _figures(model, confidence),
        {name: chart for name, chart in zip(CHART_NAMES, charts, strict=True) if chart},
        Table.from_rows(DISTRIBUTIONS, rival_rows(model, found)),
        [text for text in (trend_in_words(model, trend(model), confidence), comparison(found)) if text],
    )


def _figures(model: LifeModel, confidence: float) -> list[tuple[str, str, str]]:
    row, law = fit_row(model, confidence), shown_law(model)

    def between(low: float | None, high: float | None) -> str:
        if low is None or high is None:
            return model.basis if model.basis != "fitted" else "taken as known"
        return f"{format_number(low, 3)} to {format_number(high, 3)}"

    b10 = law.age_bounds(row["b10_h"], confidence) if model.basis == "fitted" else (None, None)
    bounded = f" ({format_percent(confidence)})" * (row["shape_low"] is not None)
    figures = (
        ("MTBF", row["mtbf_h"], " h", f"{model.failures:,} failure{'s' * (model.failures != 1)}"),
        ("MTTR", row["mttr_h"], " h", ""),
        ("Shape", row["shape"], "", between(row["shape_low"], row["shape_high"]) + bounded),
        ("Scale", row["scale_h"], " h", between(row["scale_low_h"], row["scale_high_h"])),
        ("B10 life", row["b10_h"], " h", between(*b10)),
        ("Mean life", row["mttf_h"], " h", "new to first failure"),
    )
    return [(name, format_number(value, 3) + unit, note) for name, value, unit, note in figures if value is not None]


def entered_shape(project: Project, asset: str) -> float | Flagged | None:
    row = project[ASSETS].find(asset)
    return None if row is None else project[ASSETS].cells("shape")[row]


def fix_shape(project: Project, asset: str, shape: Any) -> Project:
    """Enter the asset's shape, listing the asset if only its history names it. None fits the shape again."""
    row = project[ASSETS].find(asset)
    if row is not None:
        return set_cells(project, ASSETS, {(row, "shape"): shape})
    row = len(project[ASSETS])
    return project if shape is None else set_cells(project, ASSETS, {(row, "asset"): asset, (row, "shape"): shape})
