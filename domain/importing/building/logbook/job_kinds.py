"""Each row's kind of job, from all the evidence: its type code, flags, stop reason, text and sheet.

The rows are sorted into groups, by code where they have one, and the user can give any group another kind.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from domain.core.values import plain_text
from domain.importing.building.built import TypeCode, kind_words
from domain.importing.building.logbook.evidence import (
    about_failures,
    is_service_book,
    planned_flags,
    reason_column,
    sheet_names,
)
from domain.importing.building.reader import Parsed, Reader, Texts, as_text, first_filled, usable
from domain.importing.notes import quoted
from domain.importing.parsing.codes import TRADE, kind_of_code, likely_kind, names_failures, read_flag
from domain.importing.parsing.descriptions import kind_of_reason, kind_of_text, kind_of_texts
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import says
from domain.plant.logbook import KINDS, LOGBOOK, Event
from domain.text.folding import fold
from domain.text.translation import tr, trn

BLANK = "(blank)"
# Codes for `--type`, so they are not translated.
_BY_TEXT = {"failure": "(fault)", "repair": "(preventive)", "inspect": "(inspection)", "other": "(no maintenance)"}
_TEXTS_READ = 300
_NEARLY_ALL = 0.8  # of a code's rows; texts or corrections may have given the rest another kind
_PLAINLY_FAILURES = 0.25  # the share of texts that tell of trouble in a log of breakdowns


@dataclass
class _Groups:
    """Rows are grouped by a key, which is the code in lower case."""

    of_row: list[str]
    names: dict[str, str]
    kinds: dict[str, tuple[str, bool]] = field(default_factory=dict)  # with whether it is sure
    within: dict[str, str] = field(default_factory=dict)  # the code's own group, for a part of one

    def split_off(self, row: int, name: str, kind: str, sure: bool = True) -> None:
        key = _key(name)
        self.names[key], self.kinds[key], self.within[key] = name, (kind, sure), self.of_row[row]
        self.of_row[row] = key


def job_kinds(reader: Reader, texts: Sequence[Parsed[str]]) -> tuple[Sequence[str | None], Texts, list[TypeCode]]:
    """Each row's kind and its code as written, and what each group was taken for."""
    written = reader.texts("type_code")
    if reader.of("kind"):
        stated = reader.texts("kind")
        if all(fold(plain_text(cell)) in (*KINDS, "") for cell in set(stated)) and not reader.choices.kinds:
            return [plain_text(cell).lower() or None for cell in stated], written, []
        written = stated
    if not any(map(reader.of, ("type_code", "kind", "breakdown", "planned"))):
        written = sheet_names(reader)
    keys = {cell: _key(cell) for cell in set(written)}
    names = {
        keys[cell]: BLANK if cell is None else as_text(cell) for cell, _ in reversed(Counter(written).most_common())
    }
    groups = _Groups([keys[cell] for cell in written], names)
    told = {_key(code): kind for code, kind in reader.choices.kinds.items()}
    unknown = _read_codes(reader, groups, _samples(reader, groups, texts), told)
    unknown -= _as_in_project(reader, groups, told)
    _by_reasons(reader, groups, unknown)
    _by_flags(reader, groups, unknown, texts)
    _by_texts(reader, groups, unknown, texts)
    for key in groups.names:
        if kind := told.get(key) or (groups.within.get(key) != BLANK and told.get(groups.within.get(key, ""))):
            groups.kinds[key] = kind, True
    kinds = [groups.kinds[key][0] for key in groups.of_row]
    _overrule_by_breakdowns(reader, kinds)
    return kinds, written, _codes(reader, groups, texts, kinds)


def _key(cell: RawCell) -> str:
    return BLANK if cell is None else " ".join(as_text(cell).casefold().split())


def _samples(reader: Reader, groups: _Groups, texts: Sequence[Parsed[str]]) -> dict[str, list[str]]:
    samples: dict[str, list[str]] = {key: [] for key in groups.names}
    for row, (key, text) in enumerate(zip(groups.of_row, texts, strict=True)):
        if type(text) is str and len(samples[key]) < _TEXTS_READ and row not in reader.dropped:
            samples[key].append(text)
    return samples


def _read_codes(
    reader: Reader, groups: _Groups, samples: Mapping[str, Sequence[str]], told: Mapping[str, str]
) -> set[str]:
    """Give each code a kind. Returns those that say nothing of it, whose rows go by the other evidence."""
    known = {key: "" if key == BLANK else told.get(key) or kind_of_code(name) for key, name in groups.names.items()}
    # Under "Failure type" a code says what failed, and beside "Failure date" a replacement is the remedy.
    of_failures = any(names_failures(column.header) for column in reader.of("type_code"))
    none_fail = "failure" not in known.values() and not reader.of("planned")
    remedies = none_fail and any(names_failures(column.header) for column in reader.of("start"))
    hinted = {key: kind_of_texts(samples[key]) or likely_kind(key) for key in known if not known[key] and key != BLANK}
    fallback = (
        "other" if reader.of("breakdown") or {"failure", TRADE} & {*known.values(), *hinted.values()} else "failure"
    )
    unknown = set()
    for key, kind in known.items():
        if of_failures and kind in ("", TRADE) and key != BLANK:
            groups.kinds[key] = "failure", True
        elif (
            kind == TRADE
            or (none_fail and says("mending", key))
            or (of_failures and kind == "repair" and says("lubrication", key))
            or (key == "up" and "down" not in known)  # then it is short for unplanned
            or (remedies and kind == "replace")
        ):
            groups.kinds[key] = "failure", False
        elif kind == "other" and key not in told and key[-1].isdecimal() and kind_of_texts(samples[key]) == "failure":
            # A site may use a system's standard order type for something else, such as accident damage.
            groups.kinds[key] = kind, False
        else:
            groups.kinds[key] = kind or hinted.get(key) or fallback, bool(kind)
            if not kind and not hinted.get(key):
                unknown.add(key)
    return unknown


def _as_in_project(reader: Reader, groups: _Groups, told: Mapping[str, str]) -> set[str]:
    """A code keeps the kind that the project's rows have. Returns those for which that overrules the file."""
    log, earlier = reader.project[LOGBOOK], defaultdict[str, Counter[str]](Counter)
    for (code, kind), rows in Counter(zip(log[Event.type_code], log[Event.kind], strict=True)).items():
        if code and kind:
            earlier[_key(code)][kind] += rows
    # Where other columns sort the rows, the project's kinds may have come from those.
    by_code_alone = not (reader.of("planned") or reader.of("breakdown") or reason_column(reader))
    overruled, kept = set(), []
    for key, (read, sure) in list(groups.kinds.items()):
        if key in told:
            continue
        kind, rows = next(iter(earlier[key].most_common(1)), ("", 0))
        if rows and rows >= _NEARLY_ALL * earlier[key].total() and (kind == read or by_code_alone):
            groups.kinds[key] = kind, True
            overruled |= {key} if kind != read else set()
            kept += [f"{groups.names[key]} → {kind_words(kind)}"] if kind != read or not sure else []
    if kept:
        reader.remarks.append(
            tr("These type codes were read as in the project's logbook: {codes}.", codes=quoted(kept, 20))
        )
    return overruled


def _by_reasons(reader: Reader, groups: _Groups, unknown: set[str]) -> None:
    """A stop log's reason tells more than "Unplanned" or "Down", but less than "Breakdown"."""
    vague = {key for key in groups.names if key in unknown or says("mere_stop", key)}
    column = reason_column(reader) if vague else None
    if column is None:
        return
    kinds = {cell: kind_of_reason(as_text(cell)) for cell in set(column.cells) - {None}}
    for row, reason in enumerate(column.cells):
        key = groups.of_row[row]
        if reason is None or key not in vague:
            continue
        if key == BLANK and not reader.of("planned"):
            groups.split_off(row, as_text(reason), kinds[reason], sure=kinds[reason] == "failure")
        elif kinds[reason] == "other" and not says("adjusting", as_text(reason)):
            groups.split_off(row, f"{groups.names[key]}, {as_text(reason)}", "other")
    if guessed := sorted(as_text(reason) for reason, kind in kinds.items() if kind != "failure"):
        reader.remarks.append(
            tr(
                "Going by “{column}”, these are no failures: {reasons}.",
                column=column.label,
                reasons=quoted(guessed, 20),
            )
        )


def _by_flags(reader: Reader, groups: _Groups, unknown: set[str], texts: Sequence[Parsed[str]]) -> None:
    """What was planned is no failure, and what was not is one unless it is no maintenance at all."""
    if not reader.of("planned"):
        return
    label = reader.of("planned")[0].label
    for row, planned in enumerate(planned_flags(reader)):
        key = groups.of_row[row]
        kind, name = groups.kinds[key][0], groups.names[key]
        if planned is None:
            continue
        if key in unknown:
            said = kind_of_text(text) if type(text := texts[row]) is str else ""
            kind = (
                said
                if said in (("inspect", "other") if planned else ("other",))
                else "repair"
                if planned
                else "failure"
            )
            name = f"{name} {_BY_TEXT[kind]}" if said == kind != "failure" and kind != "repair" else name
        elif says("adjusting", name):
            kind = "repair" if planned else "failure"
        elif planned:
            kind = "repair" if kind == "failure" and not says("failure", name) else kind
        elif kind in ("repair", "replace") and not says("preventive", name):
            kind = "failure"
        groups.split_off(row, f"{name}, {label}: {plain_text(planned)}".removeprefix(f"{BLANK}, "), kind)


def _by_texts(reader: Reader, groups: _Groups, unknown: set[str], texts: Sequence[Parsed[str]]) -> None:
    among_failures, flagged = about_failures(reader), bool(reader.of("breakdown"))
    rows = [row for row, key in enumerate(groups.of_row) if key in unknown and row not in reader.dropped]
    said: dict[Parsed[str], str] = {
        text: kind_of_text(text, among_failures) for text in {texts[row] for row in rows} if type(text) is str
    }
    votes = Counter(said.get(texts[row], "") for row in rows)
    if set(groups.names) == {BLANK}:
        logs_downtime = any(says("stoppage", column.header) for column in reader.of("duration_h"))
        plain = flagged or among_failures or logs_downtime or votes["failure"] >= _PLAINLY_FAILURES * len(rows)
        if not (flagged or among_failures or logs_downtime) and is_service_book(reader):
            groups.kinds[BLANK] = "repair", False
        else:
            groups.kinds[BLANK] = groups.kinds[BLANK][0], plain
    for row in rows:
        kind, key = said.get(texts[row]), groups.of_row[row]
        if kind and kind != groups.kinds[key][0] and not (flagged and kind == "failure"):
            name = _BY_TEXT[kind] if key == BLANK else f"{groups.names[key]} {_BY_TEXT[kind]}"
            groups.split_off(row, name, kind)


def _overrule_by_breakdowns(reader: Reader, kinds: list[str]) -> None:
    marks = first_filled([reader.read(column, read_flag) for column in reader.of("breakdown")] or [[]])
    changed = [row for row, mark in enumerate(marks) if usable(mark) and kinds[row] != "failure"]
    for row in changed:
        kinds[row] = "failure"
    if changed:
        reader.remarks.append(
            trn(
                "A row marked under “{column}” is a failure, whatever its code: {count:,} row.",
                "A row marked under “{column}” is a failure, whatever its code: {count:,} rows.",
                len(changed),
                column=reader.of("breakdown")[0].label,
            )
        )


def _codes(reader: Reader, groups: _Groups, texts: Sequence[Parsed[str]], kinds: Sequence[str]) -> list[TypeCode]:
    counts = Counter(key for row, key in enumerate(groups.of_row) if row not in reader.dropped)
    samples = _samples(reader, groups, texts)
    codes = [
        TypeCode(
            groups.names[key], rows, *groups.kinds[key], [text for text, _ in Counter(samples[key]).most_common(3)]
        )
        for key, rows in counts.most_common()
    ]
    untyped = next((code for code in codes if code.code == BLANK and not reader.of("type_code")), None)
    if untyped and not reader.of("breakdown"):
        _report_untyped(reader, untyped)
    if guessed := [f"{code.code} → {kind_words(code.kind)}" for code in codes if not code.sure and code is not untyped]:
        reader.remarks.append(tr("The kind of these type codes is a guess: {codes}.", codes=quoted(guessed, 20)))
    if (
        not reader.choices.kinds
        and not reader.doubts
        and not any(kind == "failure" for row, kind in enumerate(kinds) if row not in reader.dropped)
    ):
        reader.doubts.append(tr("No row was read as a failure, so no life can be fitted from these rows."))
    return codes


def _report_untyped(reader: Reader, untyped: TypeCode) -> None:
    if untyped.sure:
        text = trn(
            "No column gives the type of job, so {count:,} row was read as: {kind}.",
            "No column gives the type of job, so {count:,} rows were read as: {kind}.",
            untyped.rows,
            kind=kind_words(untyped.kind),
        )
        reader.remarks.append(text)
        return
    reader.doubts.append(
        trn(
            "Nothing shows what kind of job {count:,} row is, so it was read as: {kind}.",
            "Nothing shows what kind of job {count:,} rows are, so they were read as: {kind}.",
            untyped.rows,
            kind=kind_words(untyped.kind),
        )
    )
