"""Which rows go where, and the writing of the copy."""

from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.fmea.source import FORM_COLUMNS, IMPORTED, ImportedCause, source_files
from domain.fmea.structure.editing import with_further_as_text
from domain.fmea.worksheet import FMEA, Cause
from domain.fmea.write_back.changes import Entry, plan
from domain.fmea.write_back.text_file import TextFile
from domain.fmea.write_back.workbook_file import WorkbookFile
from domain.text.translation import tr
from domain.text.wording import name_some
from domain.workbook.disk import write_whole
from domain.workbook.limits import read_bytes

OLD_WORKBOOKS = (".xls", ".xlsb", ".ods", ".xml", ".htm", ".html")


def imported_file(project: Project, source: Path | None = None) -> Path:
    """The one that `source` is, or is a copy of, by its name."""
    if not (files := source_files(project)):
        raise InputError(
            tr("This FMEA was not imported from a file, so it has no form to go back to. Export the form.")
        )
    same = [file for file in files if source and file.stem == source.stem]
    if len(same or files) > 1 and source not in files:
        names = name_some([file.name for file in files])
        raise InputError(tr("The FMEA came from several files: {names}. Say which one is the source.", names=names))
    return source if source in files else (same or files)[0]


def _entries(project: Project, file: Path) -> tuple[dict[str | None, list[Entry]], str]:
    """By sheet, in its order; and the file's separator. A new row follows the one that it follows in the FMEA."""
    fmea, imported, separator = project[FMEA], project[IMPORTED], ""
    layouts, sheets = defaultdict[int | None, dict[str, list[int]]](dict), dict[int | None, str | None]()
    for each in project[FORM_COLUMNS].records:
        if each.file == str(file) and each.field and each.column:
            layouts[each.form].setdefault(each.field, []).append(each.column - 1)
            sheets[each.form], separator = each.sheet, each.separator or ""
    entries, placed = defaultdict[str | None, list[Entry]](list), dict[str | None, tuple[str | None, Entry] | None]()
    forms = zip(
        imported[Cause.id], imported[ImportedCause.source_form], imported[ImportedCause.source_row], strict=True
    )
    for was, (key, form, row) in enumerate(forms):
        placed[key] = None
        if form in layouts and row:
            entries[sheets[form]].append(Entry(layouts[form], row - 1, was, fmea.find(key)))
            placed[key] = sheets[form], entries[sheets[form]][-1]
    anchor = next((found for key in fmea[Cause.id] if (found := placed.get(key))), None)
    if (
        anchor
        and fmea[Cause.id][0] not in placed
        and (top := entries[anchor[0]][0]).now is None
        and _belongs(project, 0, anchor[1])
    ):
        # A new first row has no row to follow, so it takes the place of the one that was deleted there.
        entries[anchor[0]][0] = replace(top, now=0)
        placed[fmea[Cause.id][0]] = anchor[0], entries[anchor[0]][0]
    for now, key in enumerate(fmea[Cause.id]):
        if key in placed:
            anchor = placed[key]
        elif anchor and _belongs(project, now, anchor[1]):
            entries[anchor[0]].append(Entry(anchor[1].layout, anchor[1].place, None, now))
    return {sheet: sorted(found, key=lambda entry: entry.place) for sheet, found in entries.items()}, separator


def _belongs(project: Project, row: int, anchor: Entry) -> bool:
    """A form is of one FMEA, and of one asset unless it has a column for that."""
    columns = (Cause.study,) if Cause.asset.name in anchor.layout else (Cause.study, Cause.asset)
    return all(project[FMEA][column][row] == project[FMEA][column][anchor.now or 0] for column in columns)


def write_back(project: Project, out: Path, source: Path | None = None) -> Result:
    """`source` says where the imported file is now, or which of several is meant."""
    file = imported_file(project, source and source.absolute())
    source, (entries, separator) = source or file, _entries(project, file)
    _check_paths(source, out)
    data = read_bytes(source)
    form: WorkbookFile | TextFile
    if separator:
        form = TextFile(data, source.name, separator, Formats.of(project).date_format)
    else:
        form = WorkbookFile(data, source.name)
    fmea, counts, homeless = with_further_as_text(project, FMEA), Counter[str](), Counter[str]()
    for sheet, rows in entries.items():
        changes = plan(form.original(sheet), project[IMPORTED], fmea, rows)
        form.apply(sheet, changes)
        counts["cells"] += sum(len(row.values) for row in changes.rows if not row.is_new)
        counts["added"] += sum(entry.was is None for entry in rows)
        counts["deleted"] += sum(entry.now is None for entry in rows)
        homeless += changes.homeless
    write_whole(out, form.data())
    warnings = []
    if homeless:
        names = name_some([f"{label} ({count:,})" for label, count in homeless.items()], 12)
        warnings.append(tr("The form has no column for these, so their changes are not in it: {names}.", names=names))
    written = {entry.now for rows in entries.values() for entry in rows}
    known = project[IMPORTED].cells(Cause.id).row_of
    if others := [key for row, key in enumerate(fmea[Cause.id]) if row not in written and key not in known]:
        warnings.append(tr("Left out, as rows of another asset or FMEA: {names}.", names=name_some(others)))
    finding = tr(
        "Wrote {file}. Cells changed: {cells:,}. Rows added: {added:,}. Rows deleted: {deleted:,}.", file=out, **counts
    )
    return Result("", {"file": str(out), **counts}, warnings=warnings, findings=[finding])


def _check_paths(source: Path, out: Path) -> None:
    if not source.is_file():
        raise InputError(
            tr("{file}, from which the FMEA was imported, is not there. Say where it is now.", file=source)
        )
    if source.suffix.casefold() in OLD_WORKBOOKS:
        raise InputError(
            tr(
                "{file} is of a kind that cannot be written. Save a copy as .xlsx, and give that as the source.",
                file=source,
            )
        )
    if out.exists() and out.samefile(source):
        raise InputError(tr("{file} is the original, which is never changed. Give the copy another name.", file=out))
    if out.suffix.casefold() != source.suffix.casefold():
        raise InputError(tr("The copy is of the original's kind, so its name ends in {suffix}.", suffix=source.suffix))
