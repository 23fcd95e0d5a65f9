"""The life models as a printed table."""

from collections.abc import Sequence

from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.settings import Formats
from domain.core.values import format_number, format_percent
from domain.life.fitting.choice import TOO_FEW
from domain.life.model import LifeModel
from domain.life.settings import CONFIDENCE
from domain.life.tables import Fit
from domain.life.views.browsing import BY_ASSET, Level, full_name
from domain.life.views.figures import fit_row, shown_law
from domain.life.wording import pattern
from domain.reports.blocks import Block, Listing, Paragraph
from domain.text.translation import tr


def fits_listing(project: Project, models: Sequence[LifeModel], level: Level) -> list[Block]:
    confidence, formats = project.setting(CONFIDENCE), Formats.of(project)
    # On paper, a curve through two or three failures would be read as a finding.
    unfounded = [TOO_FEW in model.assumptions and len(models) > 1 for model in models]
    no_curve = {"shape": None, "shape_low": None, "shape_high": None, "scale_h": None, "b10_h": None}
    rows = [fit_row(m, confidence).but(**no_curve if hide else {}) for m, hide in zip(models, unfounded, strict=True)]

    def numbers(column: Cell, spelling: str = "") -> list[str]:
        values = (formats.shown(column, row.get(column)) for row in rows)
        return ["" if v is None else format(v, spelling) if spelling else format_number(v, 3) for v in values]

    shared = [bool(m.pooled_with) and m.basis is not Basis.ENTERED and shown_law(m) is m.fit for m in models]
    shapes = [
        f"† {text}" if mark and text else text for mark, text in zip(shared, numbers(Fit.shape, ".2f"), strict=True)
    ]
    bounds = zip(numbers(Fit.shape_low, ".2f"), numbers(Fit.shape_high, ".2f"), strict=True)
    columns = {
        level.spec.columns[0].label: [m.label if level is BY_ASSET else full_name(project, level, m) for m in models],
        formats.header(Fit.failures): numbers(Fit.failures, ","),
        formats.header(Fit.mtbf_h): numbers(Fit.mtbf_h),
        formats.header(Fit.mtbf_now_h): numbers(Fit.mtbf_now_h),
        formats.header(Fit.mttr_h): numbers(Fit.mttr_h, ",.1f"),
        tr("Shape"): shapes,
        tr("{confidence} bounds", confidence=format_percent(confidence)): [
            low and tr("{low} to {high}", low=low, high=high) for low, high in bounds
        ],
        tr("Scale ({unit})", unit=formats.time_unit): numbers(Fit.scale_h),
        tr("B10 ({unit})", unit=formats.time_unit): numbers(Fit.b10_h),
        tr("Planned as"): [_planned_as(model) for model in models],
    }
    columns = {header: cells for header, cells in columns.items() if any(cells)}
    numeric = [0 < place < len(columns) - 1 for place in range(len(columns))]
    table, notes = Listing(list(columns), list(zip(*columns.values(), strict=True)), numeric), []
    if any(mark and not hide for mark, hide in zip(shared, unfounded, strict=True)):
        notes.append(tr("† A shape shared with like items, since each has few failures."))
    if any(unfounded):
        notes.append(tr("No shape is given where too few failures stand behind it."))
    return [table, Paragraph(" ".join(notes))] if notes else [table]


def _planned_as(model: LifeModel) -> str:
    words = tr(pattern(model))
    if model.basis is Basis.ENTERED:
        return tr("{pattern} (entered)", pattern=words)
    return tr("{pattern} (assumed)", pattern=words) if model.basis is Basis.ASSUMED else words
