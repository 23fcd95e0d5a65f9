"""The life models at one level of the plant, listed for choosing among."""

from collections.abc import Sequence
from dataclasses import dataclass

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA
from domain.life.analysis import NOTHING_TO_FIT
from domain.life.model import LifeModel
from domain.life.models import asset_models, component_models, mode_models
from domain.life.settings import CONFIDENCE
from domain.life.tables import FITS
from domain.life.views.figures import fit_row
from domain.plant.assets import ASSETS

_ASSIGN = "Fill in that column of the logbook, or write rules under Plant data ▸ Components and modes."


@dataclass(frozen=True, eq=False)
class Level:
    title: str
    spec: TableSpec
    when_empty: str


def _level(title: str, noun: str, when_empty: str) -> Level:
    columns = (Column("name", noun), *FITS.columns[1:])
    return Level(title, TableSpec("fits", f"Life fits of {title.lower()}", columns, key="name"), when_empty)


BY_ASSET = _level("Assets", "Asset", NOTHING_TO_FIT)
BY_COMPONENT = _level("Components", "Component", f"No logged failure names a component yet. {_ASSIGN}")
BY_MODE = _level("Failure modes", "Failure mode", f"No logged failure names an FMEA failure mode yet. {_ASSIGN}")
LEVELS = (BY_ASSET, BY_COMPONENT, BY_MODE)


def models_at(project: Project, level: Level) -> list[LifeModel]:
    if level is BY_ASSET:
        return list(asset_models(project).values())
    models = component_models(project).values() if level is BY_COMPONENT else mode_models(project).values()
    return sorted((model for model in models if model.failures), key=lambda model: -model.failures)


def fits_table(project: Project, level: Level, models: Sequence[LifeModel]) -> Table:
    confidence = project.setting(CONFIDENCE)
    return Table.from_rows(level.spec, [{"name": model.label, **fit_row(model, confidence)} for model in models])


def full_name(project: Project, level: Level, model: LifeModel) -> str:
    """With the asset's description, or the failure mode in words."""
    table, column = (project[FMEA], "mode") if level is BY_MODE else (project[ASSETS], "description")
    row = None if level is BY_COMPONENT else table.find(model.name)
    words = None if row is None else table[column][row]
    if words:
        return f"{model.label}: {words}"
    is_bare_code = len(model.label) < 3 or model.label.isdecimal()  # "A" or "17" alone makes no heading
    return f"{level.spec.columns[0].label} {model.label}" if is_bare_code else model.label
