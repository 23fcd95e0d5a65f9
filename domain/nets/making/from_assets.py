"""A net of a few assets, or of like units, of which some are needed."""

from collections.abc import Sequence

from domain.core.errors import InputError
from domain.core.project import Project
from domain.nets.making.builder import Builder, Unit
from domain.nets.making.form import Form
from domain.nets.model import DrawnNet
from domain.nets.tables import EXPONENTIAL, LIFE, REPAIR, TransitionRow
from domain.plant.assets import asset_names
from domain.text.translation import tr
from domain.text.wording import name_some


def lasting(hours: float | None, linked: TransitionRow) -> TransitionRow:
    return TransitionRow(delay=EXPONENTIAL, mean_h=hours) if hours else linked


def net_from_assets(project: Project, assets: Sequence[str], form: Form) -> DrawnNet:
    if unknown := [asset for asset in assets if asset not in asset_names(project)]:
        raise InputError(tr("The project has no asset {names}.", names=name_some(unknown)))
    if not assets and not (form.life_h and form.repair_h):
        raise InputError(tr("Choose some assets, or give a mean life and a repair time."))
    units = [
        Unit(
            asset or tr("Unit"),
            lasting(form.life_h, TransitionRow(delay=LIFE, asset=asset)).but(asset=asset),
            lasting(form.repair_h, TransitionRow(delay=REPAIR, asset=asset)),
            1 if asset else form.units or 2,
        )
        for asset in list[str | None](dict.fromkeys(assets)) or [None]
    ]
    needed, total = form.needed or 1, sum(unit.count for unit in units)
    if needed > total:
        raise InputError(tr("{needed} are needed, but there are only {total}.", needed=needed, total=total))
    builder = Builder(form)
    counter = builder.group(None, units, needed, bool(form.standby))
    name = name_some(assets, 3) or tr("{needed} of {total} units", needed=needed, total=total)
    return builder.net(name, builder.buffered(counter, needed))
