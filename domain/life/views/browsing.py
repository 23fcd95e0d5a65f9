"""The life models of the assets or of the failure modes, listed for choosing among."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.life.analysis import NOTHING_TO_FIT
from domain.life.model import LifeModel
from domain.life.models import asset_models, mode_models
from domain.life.settings import CONFIDENCE
from domain.life.tables import FITS, MODE_FITS, Fit
from domain.life.views.figures import fit_row
from domain.plant.assets import ASSETS, Asset
from domain.text.translation import phrase, tr


@dataclass(frozen=True, eq=False)
class Level:
    title: str
    spec: TableSpec[Fit]
    when_empty: str


BY_ASSET = Level(phrase("Assets"), replace(FITS, key=Fit.asset.name), NOTHING_TO_FIT)
BY_MODE = Level(
    phrase("Failure modes"),
    replace(MODE_FITS, key=Fit.id.name),
    phrase("No logged failure names an FMEA failure mode yet. Fill in that column of the logbook, or write a rule."),
)
LEVELS = (BY_ASSET, BY_MODE)


def models_at(project: Project, level: Level) -> list[LifeModel]:
    if level is BY_ASSET:
        return list(asset_models(project).values())
    return sorted(mode_models(project).values(), key=lambda model: -model.failures)


def fits_table(project: Project, level: Level, models: Sequence[LifeModel]) -> Table[Fit]:
    confidence = project.setting(CONFIDENCE)
    return level.spec.holding(fit_row(model, confidence).but(**{level.spec.key: model.name}) for model in models)


def full_name(project: Project, level: Level, model: LifeModel) -> str:
    """With the asset's description, or the failure mode in words."""
    table: Table = project[FMEA] if level is BY_MODE else project[ASSETS]
    row = table.find(model.name)
    words = None if row is None else table[Cause.mode if level is BY_MODE else Asset.description][row]
    if words:
        return f"{model.label}: {words}"
    is_bare_code = len(model.label) < 3 or model.label.isdecimal()  # "A" or "17" alone makes no heading
    return tr("Asset {name}", name=model.label) if is_bare_code and level is BY_ASSET else model.label
