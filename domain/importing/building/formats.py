"""Deciding a column's date order, decimal mark and currency from its header, all its values, and its neighbours."""

from collections import Counter
from datetime import date, datetime
from itertools import combinations

from domain.core.columns import MONEY, Column
from domain.importing.building.reader import Amounts, Moments, Reader
from domain.importing.choices import Aspect
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import quoted
from domain.importing.parsing import hints
from domain.importing.parsing.codes import is_missing
from domain.importing.parsing.dates import OrderEvidence, is_moment, read_moment, travel
from domain.importing.parsing.numbers import CURRENCY, mark_evidence, read_number, same_currency
from domain.importing.reading.sheet import RawCell
from domain.text.translation import tr
from domain.text.wording import name_some

_NEIGHBOUR_ROWS = 5000


def moments(reader: Reader, column: SourceColumn, checked_as: Column | None = None) -> Moments:
    evidence = OrderEvidence(dict.fromkeys(column.cells))
    order = _date_order(reader, column, evidence)
    swap = _swapped_by_spreadsheet(reader, column, evidence, order)

    def convert(cell: RawCell) -> datetime:
        moment = read_moment(cell, order)
        turn = swap and isinstance(cell, date) and moment.day <= 12
        return moment.replace(month=moment.day, day=moment.month) if turn else moment

    return reader.read(column, convert, checked_as, missing=_is_no_date)


def _is_no_date(cell: RawCell) -> bool:
    """Spreadsheets show an empty date as midnight, or as a day around 1 January 1900."""
    if isinstance(cell, date):
        return cell.timetuple()[:3] in ((1899, 12, 30), (1899, 12, 31), (1900, 1, 1))
    return cell in (0, "0", datetime.min.time()) or is_missing(cell)


def _date_order(reader: Reader, column: SourceColumn, evidence: OrderEvidence) -> str:
    def decide(order: str, reason: str, sure: bool = True) -> str:
        return reader.decide(Aspect.DATE_ORDER, column, order, reason, sure)

    if not evidence.only and not evidence.open_example:
        return "dmy"
    stated = hints.date_order(column.header)
    if stated == "ymd" or evidence.year_first():
        return decide(
            "ymd", tr("its header says so") if stated else tr("only so do its dates lie together"), bool(stated)
        )
    if len(evidence.only) == 2:
        both = name_some(list(evidence.examples.values()))
        return decide(
            evidence.only.most_common(1)[0][0], tr("it has both {both}; most are written so", both=both), False
        )
    for order, example in evidence.examples.items():
        return decide(order, tr("it has {example}", example=example))
    if stated:
        return decide(stated, tr("its header says so"))
    for other in reader.table.columns:
        if other is not column and other.profile.dates > 0.5:
            theirs = OrderEvidence(dict.fromkeys(other.cells[:_NEIGHBOUR_ROWS]))
            if len(theirs.only) == 1:
                order, example = next(iter(theirs.examples.items()))
                return decide(order, tr("“{column}” has {example}", column=other.label, example=example))
    if evidence.dotted:
        return decide("dmy", tr("dates with dots have the day first"))
    order = evidence.smoother() or ("mdy" if evidence.american else "dmy")
    return decide(
        order,
        tr("a guess: {example} is ambiguous, with either day or month first", example=evidence.open_example),
        False,
    )


def _swapped_by_spreadsheet(reader: Reader, column: SourceColumn, evidence: OrderEvidence, order: str) -> bool:
    """Opened under another locale, 03/04 turns into the wrong date while 23/04 stays text."""
    if not evidence.only or evidence.open_example:
        return False
    dated = [cell for cell in column.cells if isinstance(cell, date)]
    if len(dated) < 3 or any(cell.day > 12 for cell in dated):
        return False
    cells = [cell for cell in column.cells[:_NEIGHBOUR_ROWS] if is_moment(cell)]
    plain = [read_moment(cell, order) for cell in cells]
    turned = [
        m.replace(month=m.day, day=m.month) if isinstance(c, date) else m for c, m in zip(cells, plain, strict=True)
    ]
    answer = "yes" if 2 * travel(turned) < travel(plain) else "no"
    reason = tr("a guess: only days up to the 12th are date cells, so a spreadsheet may have taken days for months")
    return reader.decide(Aspect.DAY_MONTH_SWAP, column, answer, reason, travel(plain) * 2 < travel(turned)) == "yes"


def decimal_mark(reader: Reader, column: SourceColumn, whole: bool = False) -> str:
    """`whole` is for amounts that never have a third decimal."""

    def decide(mark: str, reason: str, sure: bool = True) -> str:
        return reader.decide(Aspect.DECIMAL_MARK, column, mark, reason, sure)

    votes, either = mark_evidence(dict.fromkeys(column.cells))
    if not either:
        return decide(votes.most_common(1)[0][0], tr("its numbers show it")) if votes else "."
    if votes:
        reason = (
            tr("its other numbers show it")
            if len(votes) == 1
            else tr("it has both marks, so {either} is ambiguous", either=either)
        )
        return decide(votes.most_common(1)[0][0], reason, len(votes) == 1)
    others: Counter[str] = Counter()
    for other in reader.table.columns:
        if other is not column and other.profile.numbers > 0.8:
            others += mark_evidence(other.cells[:_NEIGHBOUR_ROWS])[0]
    if len(others) == 1:
        return decide(next(iter(others)), tr("the file's other columns show it"))
    mark = "," if reader.table.file.separator == ";" else "."
    if whole:
        return decide("," if "." in either else ".", tr("such amounts have no third decimal"))
    if any(column in reader.of(c.name) for c in reader.target.spec.columns if MONEY in c.unit):
        mark = "," if "." in either else "."
    if mark in either:
        return decide(mark, tr("a guess: in {example} the mark could also group thousands", example=either), False)
    return decide(mark, tr("a guess: in {example} the mark could also be decimal", example=either), False)


def numbers(reader: Reader, column: SourceColumn, checked_as: Column | None = None) -> Amounts:
    mark = decimal_mark(reader, column)
    factor = 1000 if hints.in_thousands(column.header) else 1
    if factor > 1:
        reader.remarks.append(
            tr("Column “{column}” is in thousands, so its amounts were multiplied by 1,000.", column=column.label)
        )
    return reader.read(column, lambda cell: read_number(cell, mark) * factor, checked_as)


def currency(reader: Reader) -> str:
    """The one that the amounts, their headers or a column of currencies name; else nothing."""
    amounts = [c for declared in reader.target.spec.columns if MONEY in declared.unit for c in reader.of(declared.name)]
    listed = [c for c in reader.table.columns if amounts and CURRENCY.fullmatch(str(c.cells[0]))]
    texts = [text for c in (*amounts, *listed) for text in (c.header, *dict.fromkeys(c.cells)) if type(text) is str]
    signs = list(dict.fromkeys(found[0].upper() for text in texts if (found := CURRENCY.search(text))))
    if not all(same_currency(*pair) for pair in combinations(signs, 2)):
        reader.remarks.append(
            tr("The costs are in several currencies ({names}), and were not converted.", names=quoted(signs))
        )
        return ""
    return next(iter(signs), "")
