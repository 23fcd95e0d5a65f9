"""Writing the questionnaires. This module loads openpyxl, so import it only when it is needed."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from textwrap import wrap

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from algorithms.pairwise.crisp import SAATY_SCALE
from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.core.values import plain_text
from domain.ranking.pairwise.judgements import HINTS, judgement_text
from domain.ranking.pairwise.matrices import InfluenceMatrix
from domain.ranking.panel.experts import expert_names
from domain.ranking.panel.rating_sheet import MAIN_CRITERIA, own_ratings, rating_choices
from domain.ranking.questionnaire import questions
from domain.ranking.tables import CRITERIA
from domain.text.translation import tr
from domain.workbook.disk import replacing

_LINE = Side("thin", color="BFC5CC")
_BOX, _WRAP = Border(_LINE, _LINE, _LINE, _LINE), Alignment(wrap_text=True, vertical="top")
_HEADING_FILL, _ANSWER_FILL = PatternFill("solid", fgColor="DDE5EE"), PatternFill("solid", fgColor="FFF9E0")
_HEADING_FONT = Font("Calibri", 11, bold=True)
_LINE_HEIGHT, _MOST_LINES = 15, 8
_RATIOS = [judgement_text("crisp", (ratio,)) for ratio in SAATY_SCALE[::-1]]
_PAIR_CHOICES = {"crisp": _RATIOS, "fuzzy": _RATIOS, "hesitant": [f"0.{tenths}" for tenths in range(9, 0, -1)]}


def write_questionnaires(project: Project, folder: Path, progress: Progress, detailed: bool = False) -> list[Path]:
    """One for each expert. No file is overwritten, since it may already hold answers."""
    experts, paths = expert_names(project), []
    if not experts:
        raise InputError(tr("There are no experts yet. List them in the Expert panel."))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            tr("The folder {folder} cannot be made: {strerror}", folder=folder, strerror=error.strerror)
        ) from None
    for number, expert in enumerate(experts):
        progress.check()
        progress.report(number / len(experts), tr("Writing the questionnaire of {expert}", expert=expert))
        stem = tr("Questionnaire ") + re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", expert)[:60].strip(" .")
        names = (folder / f"{stem} ({copy}).xlsx" if copy > 1 else folder / f"{stem}.xlsx" for copy in count(1))
        paths.append(next(path for path in names if not path.exists()))
        with replacing(paths[-1]) as file:
            _workbook(project, expert, tuple(CRITERIA) if detailed else MAIN_CRITERIA).save(file)
    return paths


def _workbook(project: Project, expert: str, criteria: Sequence[str]) -> Workbook:
    book, pairs, influences = (
        Workbook(),
        questions.pair_rows(project, expert),
        questions.influence_rows(project, expert),
    )
    book.remove(book.active)
    kinds = dict.fromkeys(str(row[3]) for row in pairs)
    start = [
        (questions.EXPERT, expert),
        *((tr("Plant"), name) for name in [project.setting_or_default(PLANT)] if name),
        (
            tr("What to do"),
            tr(
                "Fill in the yellow cells of each sheet, save, and send the file back. Leave out what you cannot judge."
            ),
        ),
        (
            questions.RATINGS_SHEET,
            tr("Rate each failure mode from the drop-down lists. The sheet Scales says what each choice means."),
        ),
        *((questions.PAIRS_SHEET, tr(HINTS[kind])) for kind in kinds),
    ]
    if influences:
        start.append((questions.INFLUENCE_SHEET, tr(InfluenceMatrix.hint)))
    _add_sheet(book, questions.START, (tr("Risk questionnaire"), ""), start, (20, 90))
    _add_ratings(book, project, expert, criteria)
    sheet = _add_sheet(book, questions.PAIRS_SHEET, questions.PAIR_HEADINGS, pairs, (80, 12, 16, 9, 14, 14), [2])
    for kind in kinds:
        cells = [f"B{number}" for number, row in enumerate(pairs, 2) if row[3] == kind]
        _add_list(sheet, f'"{",".join(_PAIR_CHOICES[kind])}"', cells, tr(HINTS[kind]), strict=False)
    if influences:
        sheet = _add_sheet(
            book, questions.INFLUENCE_SHEET, questions.INFLUENCE_HEADINGS, influences, (90, 12, 14, 14), [2]
        )
        _add_list(sheet, '"0,1,2,3,4"', [f"B2:B{len(influences) + 1}"], InfluenceMatrix.hint)
    rows = [(CRITERIA[name], *choice) for name in criteria for choice in rating_choices(project, name)]
    _add_sheet(book, questions.SCALES_SHEET, (tr("Criterion"), tr("Choice"), tr("Meaning")), rows, (28, 18, 80))
    return book


def _add_ratings(book: Workbook, project: Project, expert: str, criteria: Sequence[str]) -> None:
    table = own_ratings(project, expert, criteria)
    first = len(table.columns) - len(criteria) + 1
    rows = zip(*(table.cells(column.name) for column in table.columns), strict=True)
    headings = [column.label for column in table.columns]
    widths = [21 if n < first and c.name not in ("id", "asset") else 13 for n, c in enumerate(table.columns, 1)]
    sheet = _add_sheet(book, questions.RATINGS_SHEET, headings, rows, widths, range(first, first + len(criteria)))
    scale_row = 2
    for column, name in enumerate(criteria, first):
        choices, letter = rating_choices(project, name), get_column_letter(column)
        source = f"{questions.SCALES_SHEET}!$B${scale_row}:$B${scale_row + len(choices) - 1}"
        low, high = (f"{choice} ({meaning})" if meaning else choice for choice, meaning in (choices[0], choices[-1]))
        prompt = tr("From {low} to {high}. See the sheet Scales.", low=low, high=high)
        _add_list(sheet, source, [f"{letter}2:{letter}{len(table) + 1}"] if len(table) else [], prompt)
        scale_row += len(choices)


def _add_sheet(
    book: Workbook,
    title: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[object]],
    widths: Sequence[int],
    answer_columns: Sequence[int] = (),
) -> Worksheet:
    sheet = book.create_sheet(title)
    for number, row in enumerate((headings, *rows), 1):
        # Not every spreadsheet program fits a row to its wrapped text on opening.
        lines = max(len(wrap(plain_text(value), width - 2)) for value, width in zip(row, widths, strict=True))
        sheet.row_dimensions[number].height = _LINE_HEIGHT * min(max(lines, 1), _MOST_LINES) + 2
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, ILLEGAL_CHARACTERS_RE.sub(" ", plain_text(value)) or None)
            # Text throughout, so that =A1 is no formula and Excel does not make a date of 1/3.
            cell.data_type, cell.number_format, cell.alignment = "s", "@", _WRAP
            if number == 1:
                cell.font, cell.fill = _HEADING_FONT, _HEADING_FILL
            elif answer_columns:
                cell.border = _BOX
                if column in answer_columns:
                    cell.fill = _ANSWER_FILL
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def _add_list(sheet: Worksheet, source: str, cells: Sequence[str], prompt: str, strict: bool = True) -> None:
    if cells:
        rule = DataValidation(
            type="list", formula1=source, allow_blank=True, showErrorMessage=strict, showInputMessage=True
        )
        rule.prompt, rule.sqref = ILLEGAL_CHARACTERS_RE.sub(" ", prompt)[:255], " ".join(cells)
        sheet.add_data_validation(rule)
