"""The dialogs that bring in rows without typing: from a type, the library, another project or the logbook."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFileDialog

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.reuse import drafting, types
from domain.fmea.reuse.copying import as_project, copy_causes
from domain.fmea.structure.tree import Scope
from domain.fmea.worksheet import FMEA, TYPE_FMEA, Cause
from domain.fmea_sources import library_causes
from domain.plant.assets import asset_names
from domain.plant.register import asset_types
from domain.programme.library import LIBRARY_NOTE, type_called
from domain.text.translation import tr, trn
from domain.workbook.files import ProjectFile
from gui.core.widgets import commit_typing
from gui.fmea.tick_dialog import TickDialog
from gui.fmea.worksheet_tab import WorksheetTab


def _searchable(choices: Sequence[str], text: str | None) -> QComboBox:
    box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
    box.addItems(list(choices))
    box.setCurrentText(text or "")
    if completer := box.completer():
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
    return box


def _current_asset(tab: WorksheetTab) -> str | None:
    commit_typing()
    row, rows = tab.grid.current_row(), tab.grid.model.rows
    return tab.grid.model.table[Cause.asset][rows[-1] if row is None else row] if rows else tab.scope.start.asset


def apply_to_like_assets(tab: WorksheetTab) -> None:
    """From the rows of the asset or the type that the cursor is in."""
    session, owner, is_type = tab.session, _current_asset(tab), tab.scope.spec is TYPE_FMEA
    of_study = Scope(tab.scope.study, assets=(owner,))
    rows, type_of = list(of_study.rows(session.project[FMEA])), asset_types(session.project)
    if not (rows or is_type):
        return session.notify(tr("Write the FMEA of one asset first. Then apply it to those like it."))
    assets = list(asset_names(session.project))
    name = _searchable(sorted(set(type_of.values())), owner if is_type else type_of.get(owner or ""))
    name.setEnabled(not is_type)

    def apply(ticked: list[int]) -> None:
        chosen, project, asset_type = [assets[at] for at in ticked], session.project, name.currentText().strip()
        after = (
            types.apply_type(project, asset_type, chosen)
            if is_type
            else types.make_type(project, rows, asset_type, chosen)
        )
        if session.edit(tr("Apply to like assets"), lambda _: after):
            heirs = len(types.heirs_of(after)[asset_type])
            session.notify(
                trn(
                    "{count} asset inherits the FMEA of {name}.",
                    "{count:,} assets inherit the FMEA of {name}.",
                    heirs,
                    name=asset_type,
                )
            )

    def offer() -> None:
        if (alike := set(types.assets_of_type(session.project, name.currentText()))) or not dialog.entries.count():
            dialog.offer((asset, asset in alike) for asset in assets)

    about = tr(
        "These rows become the FMEA of an equipment type, and each ticked asset inherits it. A change to the type then "
        "reaches them all. A change to one asset stays its own, and is marked ≠."
    )
    dialog = TickDialog(tab, tr("Apply to like assets"), about, tr("Apply"), apply)
    dialog.add_field(tr("Equipment type"), name)
    name.currentTextChanged.connect(offer)
    offer()
    return dialog.open()


def _copy_dialog(tab: WorksheetTab, title: str, about: str, source: Callable[[], Project]) -> TickDialog:
    session = tab.session
    asset = _searchable(asset_names(session.project), _current_asset(tab) if tab.scope.spec is FMEA else None)

    def copy(rows: list[int]) -> None:
        after, notes = copy_causes(
            session.project, source(), rows, asset.currentText().strip() or None, tab.scope.study
        )
        if session.edit(title, lambda _: after):
            session.notify(" ".join(notes))
            session.reveal.emit(after[FMEA].place(len(after[FMEA]) - 1, Cause.mode))

    dialog = TickDialog(tab, title, about, tr("Copy"), copy)
    dialog.add_field(tr("For the asset"), asset)
    return dialog


def _offer_causes(dialog: TickDialog, source: Project) -> None:
    causes = source[FMEA].records
    dialog.offer((": ".join(filter(None, (each.asset, each.item, each.mode, each.cause))), True) for each in causes)


def copy_from_library(tab: WorksheetTab) -> None:
    library, kind = library_causes(), QComboBox()
    kind.addItems(list(library))
    if usual := type_called(asset_types(tab.session.project).get(_current_asset(tab) or "", "")):
        kind.setCurrentText(usual.name)

    def source() -> Project:
        return as_project(library[kind.currentText()])

    dialog = _copy_dialog(tab, tr("Copy from the starter library"), tr(LIBRARY_NOTE), source)
    dialog.add_field(tr("Equipment type"), kind)
    kind.currentTextChanged.connect(lambda: _offer_causes(dialog, source()))
    _offer_causes(dialog, source())
    dialog.open()


def copy_from_project(tab: WorksheetTab) -> None:
    def ask(source: Project) -> None:
        about = tr("The analysis is copied, without owners, dates or evidence. With no asset, each row keeps its own.")
        dialog = _copy_dialog(tab, tr("Copy from another project"), about, lambda: source)
        _offer_causes(dialog, source)
        dialog.open()

    folder = str(tab.session.path.parent) if tab.session.path else ""
    if name := QFileDialog.getOpenFileName(tab, tr("Copy from another project"), folder, tr("Project (*.xlsx *.xlsm)"))[
        0
    ]:
        tab.session.jobs.start(
            (tab, "copy"),
            lambda progress: ProjectFile.open(Path(name), progress).project,
            ask,
            title=tr("Opening"),
            owner=tab,
        )


def _gap_text(gap: drafting.Gap) -> str:
    what = ", ".join(filter(None, (gap.component or tr("no part is named"), gap.problem)))
    return trn(
        "{type}: {what}. {count} failure, as “{example}”",
        "{type}: {what}. {count:,} failures, such as “{example}”",
        gap.failures or 0,
        type=gap.asset_type,
        what=what,
        example=(gap.example or "")[:60],
    )


def start_from_logbook(tab: WorksheetTab) -> None:
    session, project = tab.session, tab.session.project

    def ask(gaps: Table[drafting.Gap]) -> None:
        if not len(gaps):
            return session.notify(tr("The logbook has no failure that the FMEA does not cover."))

        def draft(ticked: list[int]) -> None:
            after = drafting.draft_modes(session.project, [gaps.records[at] for at in ticked], tab.scope.study)
            if session.edit(tr("Start from the logbook"), lambda _: after):
                session.notify(tr("The drafts have their O from the logbook. Add their effects, causes, S and D."))

        about = tr(
            "No mode covers these {count:,} logged failures. A ticked line becomes a draft mode, with O by its count.",
            count=sum(filter(None, gaps[drafting.Gap.failures])),
        )
        dialog = TickDialog(tab, tr("Start from the logbook"), about, tr("Draft these modes"), draft)
        usual = set(drafting.worth_drafting(gaps, drafting.USUAL_COUNT))
        dialog.offer((_gap_text(gap), gap in usual) for gap in gaps.records)
        return dialog.open()

    commit_typing()
    session.jobs.start(
        (tab, "gaps"), lambda _: drafting.uncovered_failures(project), ask, title=tr("Reading the logbook"), owner=tab
    )
