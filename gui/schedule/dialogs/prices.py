"""Entering prices for many assets at once."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from domain.core.errors import InputError
from domain.core.project import Project
from domain.life.prices import PRICE_NAMES
from domain.plant.assets import ASSETS, asset_names
from domain.schedule.gantt.rows import asset_groups
from domain.schedule.plan.edits import set_prices
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.core.widgets import named
from gui.schedule.dialogs.form import FormDialog, Values


def ask_prices(session: Session, parent: QWidget, assets: Sequence[str] = ()) -> FormDialog:
    """`assets` are those that the user has selected, if any."""
    choices = {tr("Selected"): list(assets)} if assets else {}
    choices[tr("All")] = list(asset_names(session.project))
    choices |= {group.label: group.assets for group in asset_groups(session.project)}
    which, keep = named(QComboBox(), tr("Assets")), QCheckBox(tr("Keep the values that are already entered"))
    for words, names in choices.items():
        which.addItem(trn("{group} ({count:,} asset)", "{group} ({count:,} assets)", len(names), group=words), words)

    def edit(project: Project, values: Values) -> Project:
        given = {name: value for name, value in values.items() if value is not None}
        if not given:
            raise InputError(tr("Type at least one value."))
        return set_prices(project, choices[which.currentData()], given, overwrite=not keep.isChecked())

    intro = tr("Each value goes to all the chosen assets. An empty field changes nothing.")
    dialog = FormDialog(session, parent, tr("Set prices"), intro, [ASSETS.column(name) for name in PRICE_NAMES], edit)
    dialog.form.insertRow(0, tr("Assets"), which)
    dialog.form.addRow(keep)
    return dialog.ask()
