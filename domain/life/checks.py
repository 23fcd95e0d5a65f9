"""What Problems lists about the inputs of the life models."""

from collections.abc import Iterator

from domain.core.errors import Problem
from domain.core.project import Project
from domain.life.models import asset_models
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LIFE_DATA, LifeRecord
from domain.text.translation import tr


def check_life_inputs(project: Project) -> Iterator[Problem]:
    life, assets = project[LIFE_DATA], project[ASSETS]
    for row, (time, entry) in enumerate(zip(life[LifeRecord.time], life[LifeRecord.entry], strict=True)):
        if time is not None and entry is not None and entry > time:
            yield Problem(
                tr("{entry:g} is after the row's time of {time:g}, so the row is left out", entry=entry, time=time),
                life.place(row, LifeRecord.entry),
            )
    for row, (since, until) in enumerate(zip(assets[Asset.in_service], assets[Asset.retired], strict=True)):
        if since and until and until < since:
            yield Problem(
                tr("{until} is before it entered service on {since}", until=until, since=since),
                assets.place(row, Asset.retired),
            )


def check_silences(project: Project) -> Iterator[Problem]:
    assets = project[ASSETS]
    for name, model in asset_models(project).items():
        if model.perhaps_retired and (row := assets.find(name)) is not None:
            message = tr(
                "it fell silent well before the log ends, and is still planned. If it is retired, enter the date"
            )
            yield Problem(message, assets.place(row, Asset.retired), is_error=False)
