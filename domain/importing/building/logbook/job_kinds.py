"""From a site's own type codes to failure, repair, replace, inspect or other."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from domain.core.values import plain_text
from domain.importing.building.reader import Reader, as_text, first_filled, usable
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.headers import stacked_match
from domain.importing.notes import quoted
from domain.importing.parsing.codes import TRADE, kind_of_code, likely_kind, names_failures, read_flag, tells_of_trouble
from domain.importing.vocabulary import vocabulary, words
from domain.plant.logbook import KINDS
from domain.text.folding import fold, words_of
from domain.text.wording import counted

BLANK = "(blank)"
_TEXTS_READ = 300
_MOST_REASONS = 60


@dataclass(frozen=True)
class TypeCode:
    code: str
    rows: int
    kind: str
    sure: bool = True
    examples: Sequence[str] = ()  # descriptions of its jobs


def job_kinds(reader: Reader, texts: Sequence[Any]) -> tuple[list[Any], list[Any], list[TypeCode]]:
    """Each row's kind and its code as written, and what each code was taken for."""
    written = reader.texts("type_code")
    if reader.of("kind"):
        stated = reader.texts("kind")
        if all(fold(plain_text(cell)) in (*KINDS, "") for cell in set(stated)) and not reader.choices.kinds:
            return [cell and cell.lower() for cell in stated], written, []
        written = stated
    flags = _flags(reader)
    if flags is None and not reader.of("type_code") and not reader.of("kind"):
        written = _sheet_names(reader)
        if not any(written) and (column := _reasons(reader)):
            return _from_reasons(reader, column)
    if written.count(None) == len(written):
        if flags is None:
            reader.remarks.append("No column gives the type of job, so every row counts as a failure.")
        else:
            marker = (reader.of("breakdown") or reader.of("planned"))[0].label
            failures = f"{sum(map(bool, flags)):,} of {counted(len(flags), 'row')}"
            reader.remarks.append(f"No column gives the type of job. Going by “{marker}”, {failures} are failures.")
        planned = "repair" if reader.of("planned") else "other"
        return ["failure" if flags is None or flags[row] else planned for row in range(len(written))], written, []
    kept = [row for row in range(len(written)) if row not in reader.dropped]
    codes = _decide(reader, [written[row] for row in kept], [texts[row] for row in kept])
    kinds = {cell: codes[_key(cell)].kind for cell in set(written) if _key(cell) in codes}
    found = [kinds.get(cell) for cell in written]
    if flags is not None:
        if changed := [row for row, flag in enumerate(flags) if flag and found[row] != "failure"]:
            reader.remarks.append(
                f"A row marked as a breakdown is a failure, whatever its code: {counted(len(changed), 'row')}."
            )
        for row in changed:
            found[row] = "failure"
    return found, written, sorted(codes.values(), key=lambda code: -code.rows)


def _sheet_names(reader: Reader) -> list[Any]:
    """As the type codes, where corrective and preventive work have a sheet each."""
    names = {block: block.sheet.name.strip() for block in reader.table.blocks}
    kinds = set(map(kind_of_code, names.values()))
    if not kinds & {"repair", "inspect"} or not ("failure" in kinds or any("prev" in fold(n) for n in names.values())):
        return reader.blank()
    reader.remarks.append("No column gives the type of job, so the sheets' names stand for it.")
    return [names[block] for block in reader.table.block_of]


def _reasons(reader: Reader) -> SourceColumn | None:
    """A stop log's short list of reasons, if some of them are no breakdown."""
    for column in reader.table.columns:
        if reader.proposal.field_of(column) in ("", "text") and "text" in stacked_match("logbook", column.parts):
            reasons = {as_text(cell) for cell in set(column.cells) - {None}}
            few = len(reasons) <= min(_MOST_REASONS, 0.7 * len(column.cells)) and column.profile.filled > 0.8
            if few and column not in reader.proposal.skipped and "other" in map(_kind_of_reason, reasons):
                return column
    return None


def _kind_of_reason(reason: str) -> str:
    """One word of several tells little, as in "Check valve", and a repair is what a failure took."""
    kind, found = kind_of_code(reason), words_of(reason)
    phrases = {" ".join(found), *map(" ".join, pairwise(found))}
    plain = phrases & vocabulary().kinds.keys() or words("no_breakdown").intersection(found)
    mended = tells_of_trouble(found) or (words("mending") | words("lubrication")).intersection(found)
    return kind if kind in ("other", "inspect", "repair") and plain and not mended else "failure"


def _from_reasons(reader: Reader, column: SourceColumn) -> tuple[list[Any], list[Any], list[TypeCode]]:
    reasons = [BLANK if cell is None else as_text(cell) for cell in column.cells]
    told = {_key(code): kind for code, kind in reader.choices.kinds.items()}
    codes = {}
    for reason, rows in Counter(reasons).most_common():
        kind = told.get(_key(reason)) or _kind_of_reason(reason)
        codes[reason] = TypeCode(reason, rows, kind, sure=kind == "failure" or _key(reason) in told)
    if guessed := [code.code for code in codes.values() if not code.sure]:
        reader.remarks.append(
            f"No column gives the type of job. Going by “{column.label}”, these are no failures: {quoted(guessed, 20)}."
        )
    return [codes[reason].kind for reason in reasons], reader.blank(), list(codes.values())


def _flags(reader: Reader) -> list[Any] | None:
    """Whether a yes-or-no column marks each row as a failure."""
    if columns := reader.of("breakdown"):
        return list(map(usable, first_filled([reader.read(column, read_flag) for column in columns])))
    if columns := reader.of("planned"):
        return [flag is not True for flag in first_filled([reader.read(column, read_flag) for column in columns])]
    return None


def _key(cell: Any) -> str:
    return BLANK if cell is None else " ".join(as_text(cell).casefold().split())


def _decide(reader: Reader, written: Sequence[Any], texts: Sequence[Any]) -> dict[str, TypeCode]:
    codes: dict[str, TypeCode] = {}
    for cell, rows in Counter(written).most_common():
        name = BLANK if cell is None else as_text(cell)
        known = codes.get(_key(cell), TypeCode(name, 0, "" if cell is None else kind_of_code(name)))
        codes[_key(cell)] = replace(known, rows=known.rows + rows)
    told = {_key(code): kind for code, kind in reader.choices.kinds.items()}
    kinds = {told.get(key, code.kind) for key, code in codes.items()}
    keys = {cell: _key(cell) for cell in set(written)}
    samples: dict[str, list[str]] = {key: [] for key in codes}
    for cell, text in zip(written, texts, strict=True):
        if type(text) is str and len(sample := samples[keys[cell]]) < _TEXTS_READ:
            sample.append(text)
    # Under "Failure type" a code says what failed, and beside "Failure date" a replacement is the remedy.
    of_failures = any(names_failures(column.header) for column in reader.of("type_code"))
    remedies = "failure" not in kinds and any(names_failures(column.header) for column in reader.of("start"))
    hinted = {key: _kind_in_texts(samples[key]) or likely_kind(key) for key in codes if not codes[key].kind}
    flagged = bool(reader.of("breakdown"))
    fallback = "other" if flagged or {"failure", TRADE} & {*kinds, *hinted.values()} else "failure"
    for key, code in codes.items():
        code = codes[key] = replace(code, examples=[text for text, _ in Counter(samples[key]).most_common(3)])
        if key in told:
            codes[key] = replace(code, kind=told[key])
        elif of_failures and code.kind in ("", TRADE) and key != BLANK:
            codes[key] = replace(code, kind="failure")
        elif (
            code.kind == TRADE
            or (words("mending").intersection(words_of(key)) and "failure" not in kinds)
            or (of_failures and code.kind == "repair" and words("lubrication").intersection(words_of(key)))
            or (key == "up" and "down" not in codes)  # then it is short for unplanned
            or (remedies and code.kind == "replace")
        ):
            codes[key] = replace(code, kind="failure", sure=False)
        elif not code.kind:
            codes[key] = replace(code, kind=hinted[key] or fallback, sure=False)
    if guessed := [f"{code.code} → {code.kind}" for code in codes.values() if not code.sure]:
        reader.remarks.append(f"The kind of these type codes is a guess: {quoted(guessed, 20)}.")
    if all(code.kind != "failure" for code in codes.values()) and not reader.of("breakdown"):
        reader.remarks.append("No type code means a failure, so no life model can be fitted from these rows.")
    return codes


def _kind_in_texts(texts: Sequence[str]) -> str:
    """The kind that most descriptions under a code point to, if they do."""
    votes: Counter[str] = Counter()
    for text in texts:
        found = set(words_of(text))
        said = {vocabulary().kinds.get(word, "") for word in found - words("mending") if len(word) > 3 or word == "pm"}
        if "failure" in said or tells_of_trouble(found):
            votes["failure"] += 1
        else:
            votes.update(said & {"repair", "inspect"})
    if len(texts) < 3 or not votes:
        return ""
    if votes["repair"] + votes["inspect"] > max(votes["failure"], 0.4 * len(texts)):
        return "repair" if votes["repair"] >= votes["inspect"] else "inspect"
    return "failure" if votes["failure"] > 0.5 * len(texts) else ""
