"""The FMEA as a formatted form for people who work in a spreadsheet. It imports back unchanged."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from algorithms.progress import Progress
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import APPROVED_BY, DATE_FORMAT, PAPER, PLANT, PREPARED_BY, REVISION
from domain.core.table import column_letters
from domain.fmea.checks import no_priority_reason
from domain.fmea.printed import options
from domain.fmea.risk import action_priorities
from domain.fmea.structure.editing import with_further_as_text
from domain.fmea.studies import tops_of_rows
from domain.fmea.worksheet import (
    ACTION_PRIORITY,
    FMEA,
    REVISED_COLUMNS,
    SCALE_TOP,
    SCORE_COLUMNS,
    Cause,
)
from domain.text.translation import phrase, tr
from domain.workbook.disk import replacing
from domain.workbook.sheets.looks import row_heights
from domain.workbook.sheets.writing import check_fits
from domain.workbook.xlsx.builder import MAIN_NAMESPACE, Builder
from domain.workbook.xlsx.cells import CellWriter, text_xml
from domain.workbook.xlsx.package import elements
from domain.workbook.xlsx.styles import Style

_GROUPS: dict[str, tuple[Column, ...]] = {
    phrase("Structure"): (Cause.study, Cause.id, Cause.type_row, Cause.asset, Cause.subsystem, Cause.item),
    phrase("Failure analysis"): (
        Cause.function,
        Cause.mode,
        Cause.effect,
        Cause.end_effect,
        Cause.cause,
        Cause.prevention,
        Cause.controls,
    ),
    phrase("Risk, scored 1-{top}"): (*SCORE_COLUMNS, Cause.rpn, ACTION_PRIORITY),
    phrase("Action"): (
        Cause.action,
        Cause.owner,
        Cause.due,
        Cause.repeat_h,
        Cause.status,
        Cause.done_on,
        Cause.evidence,
    ),
    phrase("After the action"): (*REVISED_COLUMNS, Cause.revised_rpn),
}
_GROUP_ROW, _HEADER_ROW = 4, 5
_TITLE = Style("@", bold=True, size=16)
_GROUP = Style("@", bold=True, fill="DDE7F2", boxed=True, align="center")
_HEADER = Style("@", bold=True, colour="FFFFFF", fill="1F4E79", wrap=True, boxed=True, align="center")
_PAPER_CODES = {"A4": 9, "Letter": 1, "A3": 8, "Tabloid": 3}


def export_fmea_form(project: Project, path: Path | str) -> None:
    path, fmea = Path(path), with_further_as_text(project, FMEA)
    if path.suffix.casefold() != ".xlsx":
        raise InputError(tr("{path}: the form is an Excel workbook, so its name ends in .xlsx", path=path))
    check_fits(fmea)
    cells: dict[Column, Sequence[object]] = {column: fmea.cells(column) for column in fmea.columns}
    if not no_priority_reason(project):
        cells[ACTION_PRIORITY] = action_priorities(project)
    for column in (Cause.study, Cause.type_row):
        if not any(fmea[column]):
            del cells[column]
    grouped = [column for group in _GROUPS.values() for column in group]
    columns = [(column, cells[column]) for column in (*grouped, *fmea.own) if column in cells]
    builder = Builder()
    builder.put_sheet(FMEA.title, [piece.encode() for piece in _sheet(project, columns, builder)])
    _repeat_header_in_print(builder)
    with replacing(path) as file:
        builder.write(file, Progress())


def _sheet(project: Project, columns: Sequence[tuple[Column, Sequence[object]]], builder: Builder) -> Iterator[str]:
    def text_row(number: int, texts: Sequence[str], style: Style, height: int | None = None) -> str:
        tails = (f' s="{builder.styles.index(style)}"{text_xml(text) if text else "/>"}' for text in texts)
        return _row(number, list(tails), height)

    declared = [column for column, _ in columns]
    groups, merges = _groups(
        declared, int(tops_of_rows(project).max(initial=0)) or project.setting_or_default(SCALE_TOP)
    )
    facts = ((setting, project.setting_or_default(setting)) for setting in (PLANT, REVISION, PREPARED_BY, APPROVED_BY))
    paper = _PAPER_CODES[project.setting_or_default(options.PAPER) or project.setting_or_default(PAPER)]
    characters = [max(column.width or 12, 5) for column in declared]
    widths = (
        f'<col min="{n}" max="{n}" width="{2 + width}" customWidth="1"/>' for n, width in enumerate(characters, 1)
    )
    heights = row_heights([cells for _, cells in columns], characters)
    yield (
        f'<worksheet xmlns="{MAIN_NAMESPACE}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0">'
        f'<pane ySplit="{_HEADER_ROW}" topLeftCell="A{_HEADER_ROW + 1}" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{''.join(widths)}</cols><sheetData>"
    )
    yield text_row(1, [tr("Failure mode and effects analysis")], _TITLE, 26)
    yield text_row(
        2, ["      ".join(f"{setting.label}: {value or '________'}" for setting, value in facts)], Style("@")
    )
    yield text_row(_GROUP_ROW, groups, _GROUP)
    yield text_row(_HEADER_ROW, [column.label for column in declared], _HEADER, 32)
    writers = [_writer(project, column, builder) for column in declared]
    for number, cells in enumerate(zip(*(cells for _, cells in columns), strict=True), _HEADER_ROW + 1):
        pairs = zip(writers, cells, strict=True)
        tails = [f' s="{writer.column_style}"/>' if cell is None else writer.xml(cell) for writer, cell in pairs]
        yield _row(number, tails, heights.get(number - _HEADER_ROW - 1))
    yield (
        f"</sheetData><mergeCells>{merges}</mergeCells>"
        '<pageMargins left="0.4" right="0.4" top="0.5" bottom="0.6" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="{paper}" fitToHeight="0" orientation="landscape"/>'
        "<headerFooter><oddFooter>&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter></worksheet>"
    )


def _row(number: int, tails: Sequence[str], height: int | None = None) -> str:
    cells = (f'<c r="{column_letters(index)}{number}"{tail}' for index, tail in enumerate(tails))
    size = f' ht="{height}"' if height else ""
    return f'<row r="{number}"{size}>{"".join(cells)}</row>'


def _writer(project: Project, column: Column, builder: Builder) -> CellWriter:
    derived = column.compute or column is ACTION_PRIORITY
    centred = column.is_numeric or derived or column.kind is Kind.DATE
    style = Style(wrap=True, boxed=True, fill="EDEDED" if derived else "", align="center" if centred else "general")
    return CellWriter(column, builder.styles, project.setting_or_default(DATE_FORMAT), False, style)


def _groups(columns: Sequence[Column], top: int) -> tuple[list[str], str]:
    """The row of group names, and the XML that merges each over its columns."""
    titles = {column.name: tr(title, top=top) for title, group in _GROUPS.items() for column in group}
    texts: list[str] = []
    merges = ""
    for title, members in groupby(titles.get(column.name, "") for column in columns):
        first, count = len(texts), len(list(members))
        texts += [title] + [""] * (count - 1)
        if title:
            ends = (f"{column_letters(index)}{_GROUP_ROW}" for index in (first, first + count - 1))
            merges += f'<mergeCell ref="{":".join(ends)}"/>'
    return texts, merges


def _repeat_header_in_print(builder: Builder) -> None:
    workbook = builder.document(builder.base.workbook_part)
    names, name = (workbook.createElementNS(MAIN_NAMESPACE, tag) for tag in ("definedNames", "definedName"))
    name.setAttribute("name", "_xlnm.Print_Titles")
    name.setAttribute("localSheetId", "0")
    name.appendChild(workbook.createTextNode(f"{FMEA.title}!${_GROUP_ROW}:${_HEADER_ROW}"))
    names.appendChild(name)
    elements(workbook, "workbook")[0].appendChild(names)
