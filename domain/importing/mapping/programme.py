"""Mapping a PM list."""

from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import LIKELY, SURE, Contest
from domain.importing.mapping.headers import OTHER
from domain.importing.mapping.logbook.assets import determines
from domain.importing.parsing.intervals import likeliest_interval
from domain.importing.parsing.marks import are_marks, frequency_in, frequency_run, needs_marks
from domain.importing.parsing.periods import period_run
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import words
from domain.text.folding import phrase_of
from domain.text.translation import tr


def map_programme(contest: Contest) -> None:
    _marks(contest)
    stop_columns = [column for column in contest.free() if contest.bids[column].get("needs_stop", 0) >= SURE]
    for column in contest.free():
        _adjust(column, contest.bids[column])
    contest.award()
    _code_and_name(contest)
    asset, area = contest.first("asset"), contest.first("area")
    if (
        asset
        and area
        and contest.first("id")
        and contest.is_open("location")
        and "area" not in contest.settled
        and asset.profile.filled < area.profile.filled
    ):
        contest.take_back("area")
        contest.give("location", area)  # a system books a task to a place as it does to a machine
    for column in contest.free() if contest.first("interval") and "interval" not in contest.settled else ():
        if contest.score(column, "interval") >= 0.6 and column.profile.filled:
            contest.give("interval", column)  # such as months beside kilometres
    if not any(map(contest.first, ("per_year", "frequency_mark", "planner_mark", "interval_h"))):
        worded = filter(_holds_intervals, (c for c in contest.free() if OTHER not in contest.bids[c]))
        contest.guess("interval", max(worded, key=lambda column: column.profile.intervals, default=None))
    for column in filter(_holds_states, contest.free()):
        if contest.is_open("needs_stop"):
            contest.give("needs_stop", column)
    for column in stop_columns if contest.is_open("needs_stop") else ():
        if column in contest.free():
            said = tr(
                "Column “{column}” does not say yes or no, so it was only kept, and no task is known to need a stop.",
                column=column.label,
            )
            contest.doubt(column, said)
    for column in contest.free() if contest.first("last_done") and "last_done" not in contest.settled else ():
        if contest.score(column, "last_done") >= LIKELY:
            contest.give("last_done", column)  # this visit beside the one before
    _settle_text(contest)
    if not any(map(contest.first, ("asset", "location", "asset_description", "asset_type", "component"))):
        _area_as_asset(contest)


def _marks(contest: Contest) -> None:
    columns = contest.free()
    heads = [column.parts[-1] if column.parts else "" for column in columns]
    if contest.is_open("planner_mark"):
        for position in period_run(heads):
            contest.give("planner_mark", columns[position], 1)
    if contest.is_open("frequency_mark"):
        columns = contest.free()
        run = frequency_run([column.parts[-1] if column.parts else "" for column in columns])
        marked = columns[run.start : run.stop]
        if not needs_marks([c.parts[-1] for c in marked]) or are_marks([cell for c in marked for cell in c.sample]):
            # A chart may go on after a gap, or after a column such as "As required".
            more = [c for c in columns if marked and c.parts and frequency_in(c.parts[-1]) and are_marks(c.sample)]
            for column in (column for column in columns if column in marked or column in more):
                contest.give("frequency_mark", column, 1)


def _holds_intervals(column: SourceColumn) -> bool:
    """A and B, or H and M, are as likely a class."""
    values = column.profile
    return values.intervals > 0.6 and (values.length > 1.2 or (values.intervals == 1 and len(set(column.sample)) > 3))


def _holds_states(column: SourceColumn) -> bool:
    said = {phrase_of(str(cell)) for cell in set(column.sample) - {None}} if column.profile.length < 25 else set()
    return bool(said & words("stopped")) and said <= words("stopped") | words("in_operation")


def _adjust(column: SourceColumn, bids: dict[str, float]) -> None:
    values = column.profile
    coded = values.numbered > 0.9 and values.spaced < 0.1
    if "text" in bids and coded and values.distinct > 0.9:
        bids["id"] = bids.pop("text")
    if OTHER in bids or (values.numbers > 0.9 and values.length < 4):
        bids.pop("id", None)  # it only counts the rows
    units = list(map(_is_unit, set(column.sample) - {None})) if "interval_unit" in bids else []
    if units and (values.numbered > 0.2 or sum(units) <= len(units) / 2):
        del bids["interval_unit"]
    elif "interval_unit" in bids:
        bids.pop("asset", None)
    if _holds_states(column) and bids.keys() & {"status", "needs_stop"}:
        bids.clear()
        bids["needs_stop"] = 1
    elif "needs_stop" in bids and values.filled and values.flags < 0.8:
        del bids["needs_stop"]
    if "text" in bids:
        # SAP heads several columns Description; the task's own is the wordiest.
        bids["text"] *= 0.85 + 0.1 * values.spaced + 0.05 * values.distinct
    if values.intervals > 0.8 and values.length < 15 and not values.flags:
        for name in ("text", "kind", "duration_h") if "duration_h" not in bids or not values.durations else ():
            bids.pop(name, None)
    for name in ("asset", "component", "trade", "area", "point"):
        if name in bids and values.numbers > 0.5 and bids[name] < LIKELY:
            del bids[name]  # "Item" only counts the rows


def _is_unit(cell: RawCell) -> bool:
    return bool(likeliest_interval(f"2 {cell}"))


def _code_and_name(contest: Contest) -> None:
    """Of a tag and a name, the one that tells more machines apart is the asset, and the other describes it."""
    asset = contest.first("asset")
    if asset is None or "asset" in contest.settled:
        return
    numbers = contest.proposal.of("id") if "id" not in contest.settled else []
    for rival in (*contest.free(), *numbers):
        values = rival.profile
        tagged = contest.bids[rival].get("asset", 0) > 0.6 or (
            rival in numbers and contest.beside(asset, -1) is rival and contest.bids[rival]["id"] < LIKELY
        )
        if not tagged or values.filled < 0.9 * asset.profile.filled or not determines(rival, asset):
            continue
        if values.numbered > max(0.9, asset.profile.numbered) and (rival not in numbers or values.distinct < 1):
            contest.take_back("asset", contest.proposal.field_of(rival), "asset_description")
            contest.give("asset", rival, SURE)
            contest.give("asset_description", asset)
            return


def _settle_text(contest: Contest) -> None:
    if any(map(contest.first, ("text", "point"))) or "text" in contest.settled:
        return
    steps, asset = contest.first("steps"), contest.first("asset")
    if asset and "asset" not in contest.settled and "text" in contest.bids[asset] and not steps:
        contest.take_back("asset")
        contest.give("text", asset, LIKELY)  # a maker's chart lists its tasks under "Item"
        return
    wordy = [c for c in contest.free() if c.profile.spaced > 0.5 and not contest.bids[c] and not c.profile.dates]
    if steps and "steps" not in contest.settled:
        contest.take_back("steps")
        contest.give("text", steps, LIKELY)
    else:
        contest.guess("text", max(wordy, key=lambda column: column.profile.length, default=None))


def _area_as_asset(contest: Contest) -> None:
    area = contest.first("area")
    if area and "area" not in contest.settled and contest.is_open("asset") and len(set(area.sample) - {None}) > 1:
        contest.take_back("area")
        contest.give("asset", area)
        contest.doubt(
            area,
            tr(
                "No header plainly names {what}, so “{column}” was taken for it.",
                what=tr("the asset"),
                column=area.label,
            ),
        )
