"""The one rate of each failure mode, which the trees, the ranking and the policies all read."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.observed import logged_modes
from domain.fmea.occurrence import rated_rates
from domain.fmea.worksheet import FMEA, Cause
from domain.life.entered import EnteredLife, entered_lives
from domain.life.model import LifeModel
from domain.life.models import asset_models
from domain.life.modes import mode_models, of_any
from domain.life.parts import PartLife, part_lives
from domain.life.settings import UNKNOWN_MTBF
from domain.plant.register import PartKey, part_of
from domain.text.translation import Wording

_OWN = Wording("mode_fitted", "to its one logged failure", "to its {count:,} logged failures")
_OF_PART = Wording("mode_of_part", "the life of the part {part}")
_SHARE_OF_PART = Wording("mode_share_of_part", "{share:.0%} of the failures of the part {part}")
_OF_ASSET = Wording("mode_of_asset", "the life model of {asset}")
_SHARE_OF_ASSET = Wording("mode_share_of_asset", "an even share of the failures of {asset}, which has {count} modes")
_NOTHING_KNOWN = Wording("mode_unknown", "nothing is entered, logged or rated, so the default MTBF")


@dataclass(frozen=True)
class ModeRate:
    law: Weibull  # on one asset
    origin: Origin
    age_h: float = 0.0  # at the start of the plan
    model: LifeModel | None = None  # the mode's own, or its asset's, where the law comes from one
    part: PartKey | None = None

    @property
    def rate(self) -> float:
        """Failures an hour in the long run, if each is put right as new."""
        return 1 / self.law.mean

    @property
    def wears(self) -> bool:
        return self.law.shape > 1


class _Mode(NamedTuple):
    asset: str | None
    item: str | None
    rated: Estimate | None


@remembered
def mode_rates(project: Project) -> Mapping[str, ModeRate]:
    """By FMEA id, for every mode: as entered, else fitted, else from its O rating, else assumed."""
    fmea, entered, own = project[FMEA], entered_lives(project), mode_models(project)
    causes: dict[str, _Mode] = {}
    for mode, asset, item, rated in zip(
        fmea[Cause.id], fmea[Cause.asset], fmea[Cause.item], rated_rates(project), strict=True
    ):
        if mode:
            causes.setdefault(mode, _Mode(asset, item, rated))
    parts = {mode: part_of(project, asset, item) for mode, (asset, item, _) in causes.items() if item}
    modes_on, itemised = Counter(asset for asset, _, _ in causes.values()), {causes[mode].asset for mode in own}
    shares = _shares_of_parts(project, causes, parts, own)
    lives, assets, unknown = part_lives(project), asset_models(project), project.setting(UNKNOWN_MTBF)
    rates, nothing_entered, constant = {}, EnteredLife(), cache(partial(Weibull, 1.0))
    for mode, (asset, _, rated) in causes.items():
        given, life = entered.get(mode, nothing_entered), lives.get(parts[mode]) if mode in parts else None
        # The asset's record stands in only where the logbook would show this mode, and tells none apart.
        whole = None if asset in itemised or given.hidden else assets.get(asset or "")
        whole = whole if whole and whole.basis is not Basis.ASSUMED else None
        age = life.on[asset].age_h if life and asset and asset in life.on else 0.0
        if model := own.get(mode):
            origin = Origin(model.basis, _OWN(count=model.failures))
            found = ModeRate(model.law, origin, model.age_h, model)
        elif life and mode in shares:
            found = _of_part(life, asset, shares[mode], age)
        elif whole and (modes_on[asset] == 1 or not rated):
            found = _of_asset(whole, modes_on[asset])
        elif rated:
            found = ModeRate(constant(1 / rated.value), rated.origin, age)
        else:
            found = ModeRate(constant(unknown), Origin(Basis.ASSUMED, _NOTHING_KNOWN()), age)
        found = _with_entered(found, given)
        rates[mode] = replace(found, part=parts[mode]) if mode in parts else found
    return rates


def _shares_of_parts(
    project: Project,
    causes: Mapping[str, _Mode],
    parts: Mapping[str, PartKey],
    own: Mapping[str, LifeModel],
) -> dict[str, float]:
    """A part's failures that name no mode go to its modes that have none, by their ratings."""
    lives, logged = part_lives(project), logged_modes(project)
    siblings = defaultdict(list)
    for mode, key in parts.items():
        if key in lives and mode not in own:
            siblings[causes[mode].asset, key].append(mode)
    shares: dict[str, float] = {}
    for (asset, key), modes in siblings.items():
        life = lives[key]
        source = life.on[asset].origin if asset and asset in life.on else life.origin
        unassigned = sum(logged[failure.rows[0]] is None for failure in life.record.failures)
        left = 1.0 if source.basis is Basis.ENTERED else unassigned / max(1, life.failures)
        ratings = [rated.value for mode in modes if (rated := causes[mode].rated)]
        weights = ratings if len(ratings) == len(modes) else [1.0] * len(modes)
        if left and not source.is_guess:
            shares |= {mode: left * weight / sum(weights) for mode, weight in zip(modes, weights, strict=True)}
    return shares


def _of_part(life: PartLife, asset: str | None, share: float, age: float) -> ModeRate:
    source = life.on[asset] if asset and asset in life.on else life
    if share == 1:
        origin = Origin(source.origin.basis, _OF_PART(part=life.key.component))
    else:
        origin = Origin(Basis.FITTED, _SHARE_OF_PART(share=share, part=life.key.component))
    return ModeRate(of_any(source.law, share * life.per_asset), origin, age)


def _of_asset(whole: LifeModel, modes: int) -> ModeRate:
    if modes == 1:
        return ModeRate(whole.law, Origin(whole.basis, _OF_ASSET(asset=whole.name)), whole.age_h, whole)
    origin = Origin(Basis.ASSUMED, _SHARE_OF_ASSET(asset=whole.name, count=modes))
    return ModeRate(of_any(whole.law, 1 / modes), origin, whole.age_h, whole)


def _with_entered(found: ModeRate, given: EnteredLife) -> ModeRate:
    shape, fit = given.shape, found.model and found.model.fit
    if shape is None and given.wears_out and not found.wears and fit and fit.shape > 1:
        shape = fit.shape  # the user knows what a few failures cannot prove
    if shape is None and given.mtbf_h is None:
        return found
    shape = shape or (1.0 if found.origin.is_guess else found.law.shape)
    scale = (given.mtbf_h or found.law.mean) / Weibull(shape, 1.0).mean
    if given.mtbf_h:
        return ModeRate(Weibull(shape, scale), Origin(), found.age_h)
    return replace(found, law=Weibull(shape, scale, evidence=found.law.evidence, pivot=scale))
