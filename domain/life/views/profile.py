"""All that the window and the report show of one life model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from domain.core.columns import Flagged
from domain.core.edits import set_cells
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.model import LifeModel
from domain.life.settings import CONFIDENCE
from domain.life.tables import DISTRIBUTIONS, Fit
from domain.life.views.age_charts import hazard_chart, probability_chart, survival_chart
from domain.life.views.figures import fit_row, rival_rows, rivals, shown_law, trend
from domain.life.views.time_charts import history_chart
from domain.life.wording import comparison, meaning, trend_in_words
from domain.plant.assets import ASSETS, Asset
from domain.reports.charts import Chart
from domain.text.translation import phrase, tr, trn

CHART_NAMES = (phrase("Over time"), phrase("Probability"), phrase("Survival"), phrase("Failure rate"))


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
        DISTRIBUTIONS.holding(rival_rows(model, found)),
        [text for text in (trend_in_words(model, trend(model), confidence), comparison(found)) if text],
    )


def _figures(model: LifeModel, formats: Formats, confidence: float) -> list[tuple[str, str, str]]:
    row, law = fit_row(model, confidence), shown_law(model)

    def number(column: Cell, value: float) -> str:
        return format_number(formats.shown(column, value), 3)

    def figure(column: Cell, label: str, note: str) -> tuple[str, str, str] | None:
        value, unit = row.get(column), column.unit_in("", formats.time_unit)
        return None if value is None else (label, f"{number(column, value)} {unit}".rstrip(), note)

    def between(column: Cell, low: float | None, high: float | None) -> str:
        if low is None or high is None:
            return {Basis.ENTERED: tr("entered"), Basis.ASSUMED: tr("assumed")}.get(model.basis, tr("taken as known"))
        return tr("{low} to {high}", low=number(column, low), high=number(column, high))

    b10 = law.age_bounds(law.life(0.1), confidence) if model.basis is Basis.FITTED else (None, None)
    shapes = between(Fit.shape, row.shape_low, row.shape_high)
    figures = (
        figure(Fit.mtbf_h, tr("MTBF"), trn("1 failure", "{count:,} failures", model.failures)),
        figure(Fit.mttr_h, tr("MTTR"), tr("mean stop")),
        figure(Fit.shape, tr("Shape"), f"{shapes} ({format_percent(confidence)})" if row.shape_low else shapes),
        figure(Fit.scale_h, tr("Scale"), between(Fit.scale_h, row.scale_low_h, row.scale_high_h)),
        figure(Fit.b10_h, tr("B10 life"), between(Fit.b10_h, *b10)),
        # What is patched has no life that ends, and its present rate says more.
        figure(Fit.mttf_h, tr("Mean life"), tr("new to failure"))
        if model.history.renews
        else figure(Fit.mtbf_now_h, tr("MTBF now"), tr("as planned")),
    )
    return [each for each in figures if each]


def entered_shape(project: Project, asset: str) -> float | Flagged | None:
    row = project[ASSETS].find(asset)
    return None if row is None else project[ASSETS].cells(Asset.shape)[row]


def fix_shape(project: Project, asset: str, shape: object) -> Project:
    """Enter the asset's shape, listing the asset if only its history names it. None fits the shape again."""
    row = project[ASSETS].find(asset)
    if row is not None:
        return set_cells(project, ASSETS, {(row, Asset.shape.name): shape})
    row = len(project[ASSETS])
    return (
        project
        if shape is None
        else set_cells(project, ASSETS, {(row, Asset.asset.name): asset, (row, Asset.shape.name): shape})
    )
