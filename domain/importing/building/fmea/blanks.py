"""An FMEA's blanks, which mostly mean "as above"."""

from domain.fmea.worksheet import SCORE_COLUMNS, Cause
from domain.importing.building.built import Filled
from domain.importing.building.reader import Reader, Texts, usable
from domain.importing.choices import Aspect
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Topic
from domain.text.translation import tr, trn

UNDER_ITEM = ("function", "mode", "effect", "end_effect", "cause", "prevention", "controls")


def fill_down(reader: Reader, levels: list[SourceColumn], texts: dict[SourceColumn, Texts], scores: Filled) -> None:
    """A blank takes the value above, unless something that it belongs to has changed on this row."""
    if not _means_as_above(reader, levels, texts):
        return
    modes, blocks = reader.of("mode"), reader.table.block_of
    owners = [*levels, *reader.of("function")]
    details = [column for name in UNDER_ITEM[2:] for column in reader.of(name)]
    # Where merged cells say "as above", a blank is only a blank.
    merged = any(column.spanned for column in (*levels, *modes))
    blanks_stay = [*reader.of("function"), *details] if merged else []
    filled, inheriting = 0, []
    for row in (row for row in range(1, len(blocks)) if blocks[row] is blocks[row - 1]):
        written = {name for name in UNDER_ITEM if any(texts[column][row] is not None for column in reader.of(name))}
        changed, taken = False, []
        for column in (*owners, *modes, *details):
            values = texts[column]
            if values[row] is None and not changed and column not in blanks_stay:
                values[row] = values[row - 1]
                taken += [] if values[row] is None else [column]
            elif column in owners:
                changed |= values[row] not in (None, values[row - 1])
        if not changed and not written & {"mode", "effect", "end_effect"}:
            _fill_scores(scores, row, same_cause=bool(reader.of("cause")) and "cause" not in written)
        if any(texts[column][row] != texts[column][row - 1] for column in modes) and set(taken) & set(details):
            inheriting.append(row)
        filled += len(taken)
    _report(reader, filled, inheriting)


def _means_as_above(reader: Reader, levels: list[SourceColumn], texts: dict[SourceColumn, Texts]) -> bool:
    levels = levels or reader.of("function")
    leading, blocks = [*levels, *reader.of("mode")], reader.table.block_of
    if not any(column.spanned or None in texts[column] for column in leading):
        return False
    kept = [row for row in range(len(blocks)) if row not in reader.dropped]
    telling = [*(levels[-1:] if len(levels) < 3 else []), *levels[:1], *reader.of("mode")]
    gaps = any(
        texts[c][row] is None and blocks[row] in c.positions for c in telling if c.profile.filled for row in kept
    )
    reason = (
        tr("its first columns have blanks under their values") if gaps else tr("each row names its own item and mode")
    )
    return reader.decide(Aspect.FILL_DOWN, "", "yes" if gaps else "no", reason) == "yes"


def _fill_scores(scores: Filled, row: int, same_cause: bool) -> None:
    """Severity belongs to the effect, and occurrence to the cause. A row with no score of its own gets none."""
    if any(scores[score][row] is not None for score in SCORE_COLUMNS[1:]):
        for score in (Cause.severity, Cause.occurrence) if same_cause else (Cause.severity,):
            if scores[score][row] is None:
                scores[score][row] = usable(scores[score][row - 1])


def _report(reader: Reader, filled: int, inheriting: list[int]) -> None:
    if filled:
        reader.remarks.append(
            trn(
                "Blank means “as above”: {count:,} cell took the value of the row above.",
                "Blank means “as above”: {count:,} cells took the value of the row above.",
                filled,
            )
        )
    if inheriting:
        first = reader.note_at(Topic.ODD, inheriting[0], None, "").where
        reader.remarks.append(
            trn(
                "{count:,} failure mode took an effect, cause or control from the mode above, the first in {first}.",
                "{count:,} failure modes took an effect, cause or control from the mode above, the first in {first}.",
                len(inheriting),
                first=first,
            )
        )
