"""The shape, scale and age that the plan uses, shown in the asset list's empty cells."""

from domain.core.errors import InputError
from domain.core.estimates import Basis, Origin
from domain.core.project import Project
from domain.life.fitting.history import NEW_AT_START, RENEWED_BEFORE
from domain.life.model import LifeModel
from domain.life.models import asset_models
from domain.plant.assets import ASSETS, Asset
from domain.subject import Derived, Overlay
from domain.text.translation import Wording

_FIXED = Wording("shape_fixed", "the fixed shape")
_OWN = Wording("shape_fitted", "to its failures")
_SHARED = Wording("shape_shared", "to its failures, with {count:,} like it")
_UNPROVEN = Wording("shape_unproven", "a constant rate, since the fitted shape of {shape:.2f} is not proven")
_CONSTANT = Wording("shape_constant", "a constant rate")
_BORROWED = Wording("shape_borrowed", "like the others of its type, or the fixed shape")
_NO_FAILURE = Wording("scale_unfounded", "there is no failure on record to fit it to")
_TESTED = Wording("scale_tested", "to 1 failure in the life data", "to {count:,} failures in the life data")
_LOGGED = Wording("scale_logged", "to 1 failure in the logbook", "to {count:,} failures in the logbook")
_NEW_NOW = Wording("age_new_now", "new when the plan starts")
_NEW_THEN = Wording("age_new_then", "new when it was first watched, and aged through the logbook since")
_FROM_DATES = Wording("age_from_dates", "from its dates and its logged renewals")


def _shape(model: LifeModel) -> tuple[float, Origin]:
    if model.fit and model.fit.shape == model.shape:
        if not model.fit.shape_sd:
            return model.shape, Origin(Basis.ASSUMED, _FIXED())
        return model.shape, Origin(Basis.FITTED, _SHARED(count=model.pooled_with) if model.pooled_with else _OWN())
    if model.fit and model.basis is not Basis.ENTERED:
        return model.shape, Origin(Basis.ASSUMED, _UNPROVEN(shape=model.fit.shape))
    return model.shape, Origin(Basis.ASSUMED, _CONSTANT() if model.shape == 1 else _BORROWED())


def _scale(model: LifeModel) -> tuple[float, Origin]:
    if model.basis is Basis.ASSUMED:
        return model.scale_h, Origin(Basis.ASSUMED, _NO_FAILURE())
    return model.scale_h, Origin(
        Basis.FITTED, (_TESTED if model.history.from_life_data else _LOGGED)(count=model.failures)
    )


def _age(model: LifeModel) -> tuple[float, Origin]:
    if not model.age_h and not model.history.units:
        return model.age_h, Origin(Basis.ASSUMED, _NEW_NOW())
    if {NEW_AT_START, RENEWED_BEFORE} & set(model.assumptions) and not model.history.renewed:
        return model.age_h, Origin(Basis.ASSUMED, _NEW_THEN())
    return model.age_h, Origin(Basis.ESTIMATED, _FROM_DATES())


def _derive(project: Project) -> list[Derived]:
    try:
        models = asset_models(project)
    except InputError:  # an unreadable setting, which Problems lists
        return []
    listed, derived = [models.get(name or "") for name in project[ASSETS][Asset.asset]], []
    for column, read in ((Asset.shape, _shape), (Asset.scale_h, _scale), (Asset.age_h, _age)):
        cells = [read(model) if model else (None, None) for model in listed]
        derived.append(Derived(column, [value for value, _ in cells], [origin for _, origin in cells]))
    return derived


LIFE_OVERLAY = Overlay(ASSETS, _derive)
