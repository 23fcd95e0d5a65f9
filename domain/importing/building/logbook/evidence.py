"""What a logbook's other columns, sheets and titles show about its kinds of job."""

from domain.core.values import plain_text
from domain.importing.building.context import file_title
from domain.importing.building.reader import Reader, Texts, as_text, first_filled, usable
from domain.importing.finding.table import SourceColumn
from domain.importing.finding.titles import title_cells
from domain.importing.mapping.headers import OTHER, stacked_match
from domain.importing.parsing.codes import kind_of_code, names_failures, read_planned
from domain.importing.parsing.descriptions import kind_of_reason, kind_of_text
from domain.importing.vocabulary import says
from domain.text.folding import fold
from domain.text.translation import tr

_MOST_REASONS = 120


def sheet_names(reader: Reader) -> Texts:
    """As the type codes, where corrective and preventive work have a sheet each."""
    names = {block: block.sheet.name.strip() for block in reader.table.blocks}
    kinds = set(map(kind_of_code, names.values()))
    if not kinds & {"repair", "inspect"} or not ("failure" in kinds or any("prev" in fold(n) for n in names.values())):
        return reader.blank()
    reader.remarks.append(tr("No column gives the type of job, so the sheets' names stand for it."))
    return [names[block] for block in reader.table.block_of]


def _captions(reader: Reader) -> list[str]:
    block = reader.table.blocks[0]
    return [block.sheet.name, *map(plain_text, title_cells(block)), file_title(reader)]


def about_failures(reader: Reader) -> bool:
    """As a header such as "Symptom" or "Breakdown date" shows, or a title."""
    headers = (column.header for column in reader.table.columns if column not in reader.of("breakdown"))
    return any(map(names_failures, (*headers, *_captions(reader))))


def is_service_book(reader: Reader) -> bool:
    serviced = sum(says("service_book", column.header) for column in reader.table.columns)
    titled = any(says("preventive", text) or says("service_book", text) for text in _captions(reader))
    return titled or (serviced > 0 and serviced + len(reader.of("meter")) > 1)


def reason_column(reader: Reader) -> SourceColumn | None:
    """A stop log's short list of reasons, if some of them are no breakdown."""
    for column in reader.table.columns:
        bids, use = stacked_match("logbook", column.parts), reader.proposal.field_of(column)
        if use not in ("", "text", "component") or OTHER in bids or column in reader.proposal.skipped:
            continue
        reasons = {as_text(cell) for cell in set(column.cells) - {None}}
        if not 1 < len(reasons) <= min(_MOST_REASONS, 0.7 * len(column.cells)) or column.profile.filled <= 0.8:
            continue
        if "text" in bids and "other" in map(kind_of_reason, reasons):
            return column
        # Under any other header, "Production" and "Quality" may be departments.
        if use != "text" and any(kind_of_text(reason, True) in ("repair", "inspect", "other") for reason in reasons):
            return column
    return None


def planned_flags(reader: Reader) -> list[bool | None]:
    """Where only planned rows are marked, a blank is unplanned."""
    flags = list(map(usable, first_filled([reader.read(column, read_planned) for column in reader.of("planned")])))
    return flags if False in flags else [flag is True for flag in flags]
