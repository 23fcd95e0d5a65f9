"""All that the window and the report show of one life model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from domain.core.columns import Flagged
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.model import LifeModel
from domain.life.settings import CONFIDENCE
from domain.life.tables import DISTRIBUTIONS, FITS
from domain.life.views.age_charts import hazard_chart, probability_chart, survival_chart
from domain.life.views.figures import fit_row, rival_rows, rivals, shown_law, trend
from domain.life.views.time_charts import history_chart
from domain.life.wording import comparison, meaning, trend_in_words
from domain.plant.assets import ASSETS
from domain.reports.charts import Chart
from domain.text.wording import counted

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
        *(draw(model, found, formats, confidence) for draw in (probability_chart, survival_chart, hazard_chart)),
    )
    return Profile(
        model,
        meaning(model),
        _figures(model, formats, confidence),
        {name: chart for name, chart in zip(CHART_NAMES, charts, strict=True) if chart},
        Table.from_rows(DISTRIBUTIONS, rival_rows(model, found)),
        [text for text in (trend_in_words(model, trend(model), confidence), comparison(found)) if text],
    )


def _figures(model: LifeModel, formats: Formats, confidence: float) -> list[tuple[str, str, str]]:
    row, law = fit_row(model, confidence), shown_law(model)

    def number(name: str, value: float) -> str:
        return format_number(formats.shown(FITS.column(name), value), 3)

    def figure(name: str, label: str, note: str) -> tuple[str, str, str] | None:
        unit = FITS.column(name).unit_in("", formats.time_unit)
        return None if row[name] is None else (label, f"{number(name, row[name])} {unit}".rstrip(), note)

    def between(name: str, low: float | None, high: float | None) -> str:
        if low is None or high is None:
            return model.basis if model.basis != "fitted" else "taken as known"
        return f"{number(name, low)} to {number(name, high)}"

    b10 = law.age_bounds(row["b10_h"], confidence) if model.basis == "fitted" else (None, None)
    bounded = f" ({format_percent(confidence)})" * (row["shape_low"] is not None)
    figures = (
        figure("mtbf_h", "MTBF", counted(model.failures, "failure")),
        figure("mttr_h", "MTTR", "mean stop"),
        figure("shape", "Shape", between("shape", row["shape_low"], row["shape_high"]) + bounded),
        figure("scale_h", "Scale", between("scale_h", row["scale_low_h"], row["scale_high_h"])),
        figure("b10_h", "B10 life", between("b10_h", *b10)),
        # What is patched has no life that ends, and its present rate says more.
        figure("mttf_h", "Mean life", "new to failure")
        if model.history.renews
        else figure("mtbf_now_h", "MTBF now", "as planned"),
    )
    return [each for each in figures if each]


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
