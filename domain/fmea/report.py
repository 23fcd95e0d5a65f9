"""The printed FMEA, and its part of the study."""

from collections.abc import Sequence

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.checks import GRAVE_SEVERITY, no_priority_reason
from domain.fmea.scales import wording
from domain.fmea.worksheet import FMEA, REVISED_SCORES, SCORES
from domain.reports.blocks import Block, Bullets, Chapter, Facts, Heading, Report, ReportOptions
from domain.reports.listings import listing
from domain.text.wording import name_some

_FOLLOW_UP = ("action", "owner", "due", "status", *REVISED_SCORES, "revised_rpn")
_OWN_COLUMNS_PER_TABLE = 7
_TOP_RISKS = 10


def build_fmea_report(project: Project, options: ReportOptions, progress: Progress) -> Report:
    from domain.ranking.results.report import ranking_blocks

    sheet = _chosen_rows(project, options)
    if not len(sheet):
        raise InputError("There are no FMEA rows to print. Import a sheet, or type rows in the FMEA panel.")
    own = [column.name for column in sheet.own]
    analysis = [column.name for column in sheet.columns if column.name not in (*_FOLLOW_UP, *own)]
    notes = _notes(project, sheet)
    blocks: list[Block] = [_facts(sheet), Bullets(_findings(sheet) + notes), Heading("Worksheet")]
    blocks.append(listing(project, sheet, _filled(sheet, analysis)))
    blocks += _side_table(project, sheet, "Recommended actions", _FOLLOW_UP, ("item", "mode", "rpn"))
    for start in range(0, len(own), _OWN_COLUMNS_PER_TABLE):
        blocks += _side_table(project, sheet, "Further columns", own[start : start + _OWN_COLUMNS_PER_TABLE], ("mode",))
    blocks += ranking_blocks(project, progress)
    scales = wording(project)
    if _filled(scales, SCORES):
        blocks += [Heading("What the scores mean"), listing(project, scales)]
    return Report("Failure modes and effects analysis", blocks, landscape=True, warnings=notes)


def fmea_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    sheet = _chosen_rows(project, options)
    if not len(sheet):
        return None
    top = sheet.taken(rows_by_rpn(sheet)[:_TOP_RISKS])
    names = _filled(top, ("id", "asset", "item", "mode", "effect", *SCORES, "rpn", "action_priority", "action"))
    evidence: list[Block] = [_facts(sheet)]
    if len(top):
        evidence += [Heading("Highest RPN", 2), listing(project, top, names)]
    method = "RPN is severity × occurrence × detection. Action priority (AP) follows the AIAG-VDA table."
    return Chapter("Failure modes", _findings(sheet), evidence, [method], _notes(project, sheet))


def rows_by_rpn(sheet: Table) -> list[int]:
    rpn = sheet["rpn"]
    return sorted((row for row in range(len(sheet)) if rpn[row]), key=lambda row: -rpn[row])


def _chosen_rows(project: Project, options: ReportOptions) -> Table:
    # Imported late: the overlays come from the catalog, which lists this report.
    from domain.overlays import derive, overlaid

    sheet = overlaid(project[FMEA], derive(project, FMEA)[0])
    if options.assets:
        return sheet.taken([row for row, asset in enumerate(sheet["asset"]) if asset in options.assets])
    return sheet


def _filled(table: Table, names: Sequence[str]) -> list[str]:
    return [name for name in names if table.cells(name).count(None) < len(table)]


def _side_table(project: Project, sheet: Table, title: str, names: Sequence[str], lead: Sequence[str]) -> list[Block]:
    """Columns that would crowd the worksheet, for the rows that use them."""
    filled = _filled(sheet, names)
    used = sheet.taken([row for row in range(len(sheet)) if any(sheet.cells(n)[row] is not None for n in filled)])
    return [Heading(title), listing(project, used, _filled(used, ("id", *lead, *filled)))] if filled else []


def _facts(sheet: Table) -> Facts:
    figures = {"Failure modes": len(sheet), "Highest RPN": max(filter(None, sheet["rpn"]), default=None)}
    if any(priorities := sheet["action_priority"]):
        figures |= {f"{level} priority": priorities.count(level[0]) for level in ("High", "Medium", "Low")}
    figures["With an action"] = len(sheet) - sheet["action"].count(None)
    return Facts([(name, f"{figure:,}") for name, figure in figures.items() if figure is not None])


def _describe(sheet: Table, row: int) -> str:
    words = ": ".join(filter(None, (sheet["item"][row], sheet["mode"][row])))
    return f"{sheet['id'][row]} ({words})" if words else str(sheet["id"][row])


def _findings(sheet: Table) -> list[str]:
    findings = [f"The highest RPN, {sheet['rpn'][row]}, is {_describe(sheet, row)}." for row in rows_by_rpn(sheet)[:1]]
    grave = [str(key) for key, s in zip(sheet["id"], sheet["severity"], strict=True) if s and s >= GRAVE_SEVERITY]
    if grave:
        findings.append(f"Severity is 9 or 10, which needs review whatever the RPN, in {name_some(grave, 21)}.")
    return findings


def _notes(project: Project, sheet: Table) -> list[str]:
    notes = [no_priority_reason(project)]
    if unscored := sheet["rpn"].count(None):
        notes.append(f"No RPN is given in {unscored:,} of {len(sheet):,} rows: a score is missing or unreadable.")
    return [note for note in notes if note]
