"""The shape, scale and age that the plan uses, shown in the asset list's empty cells."""

from domain.core.errors import InputError
from domain.core.estimates import origin_of_sentence
from domain.core.project import Project
from domain.life.fitting.history import NEW_AT_START, RENEWED_BEFORE
from domain.life.model import LifeModel
from domain.life.models import asset_models
from domain.life.wording import shape_origin
from domain.plant.assets import ASSETS
from domain.subject import Derived, Overlay


def _scale_note(model: LifeModel) -> str:
    if model.basis == "assumed":
        return "Assumed: there is no failure on record to fit it to"
    source = "life data" if model.history.from_life_data else "logbook"
    return f"Fitted to {model.failures:,} failure{'s' * (model.failures != 1)} in the {source}"


def _age_note(model: LifeModel) -> str:
    if not model.age_h and not model.history.units:
        return "Assumed: new when the plan starts"
    if {NEW_AT_START, RENEWED_BEFORE} & set(model.assumptions) and not model.history.renewed:
        return "Assumed: new when it was first watched, and aged through the logbook since"
    return "Estimated from its dates and its logged renewals"


def _derive(project: Project) -> list[Derived]:
    try:
        models = asset_models(project)
    except InputError:  # an unreadable setting, which Problems lists
        return []
    listed = [models.get(name) for name in project[ASSETS]["asset"]]
    return [
        Derived(
            ASSETS.column(name),
            [model and getattr(model, name) for model in listed],
            [origin_of_sentence(note(model)) if model else None for model in listed],
        )
        for name, note in (("shape", shape_origin), ("scale_h", _scale_note), ("age_h", _age_note))
    ]


LIFE_OVERLAY = Overlay(ASSETS, _derive)
