"""The assets that are out of use."""

from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.models import asset_models


@remembered
def retired_assets(project: Project) -> frozenset[str]:
    return frozenset(name for name, model in asset_models(project).items() if model.retired)


@remembered
def silent_assets(project: Project) -> frozenset[str]:
    """Those that the logbook stopped naming long before its end. They get no new task."""
    return frozenset(name for name, model in asset_models(project).items() if model.perhaps_retired)


def idle_assets(project: Project) -> frozenset[str]:
    return retired_assets(project) | silent_assets(project)
