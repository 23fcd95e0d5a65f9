"""Mapping a logbook, where several columns often compete for one field."""

from domain.importing.fields import Shape
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import LIKELY, SURE, Contest
from domain.importing.mapping.headers import OTHER, has_decoy, header_words, whole_match
from domain.importing.mapping.logbook.assets import determines, settle_asset
from domain.importing.mapping.logbook.kinds import settle_type
from domain.importing.mapping.logbook.times import settle_times
from domain.importing.notes import quoted
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.vocabulary import words
from domain.plant.logbook import KINDS
from domain.text.translation import phrase, tr, trn

_AMOUNTS = ("cost", "cost_part", "duration_h", "labour_h")
_DECISIVE = {
    "asset": phrase("the asset"),
    "start": phrase("the date"),
    "duration_h": phrase("the duration"),
    "cost": phrase("the cost"),
}


def map_logbook(contest: Contest) -> None:
    for column, bids in contest.bids.items():
        _adjust_times(column, bids)
        _adjust_words(column, bids)
        if contest.first("kind") or contest.first("type_code"):
            bids.pop("type_code", None)
    contest.award()
    settle_times(contest)
    _settle_cost(contest)
    settle_asset(contest)
    settle_type(contest)
    contest.award_by_header("cost", "duration_h")
    contest.award({"text": Shape.TEXT})
    wordy = [
        c for c in contest.free() if c.profile.length > 14 and c.profile.dates < 0.3 and OTHER not in contest.bids[c]
    ]
    contest.guess("text", max(wordy, key=lambda column: column.profile.length, default=None))
    _own_up(contest)


def _adjust_times(column: SourceColumn, bids: dict[str, float]) -> None:
    values = column.profile
    stopped = not words("stoppage").isdisjoint(header_words(column.header))
    if stopped and time_unit(column.header) and values.numbers > 0.5 and not has_decoy(column.header, words("whose")):
        unclaimed = not bids.keys() & {OTHER, "cost", "start_time", "end_time"}
        weight = LIKELY if has_decoy(column.header) else SURE
        bids["duration_h"] = max(bids.get("duration_h", 0), weight * unclaimed)
    if time_unit(column.header) and values.numbers > 0.5:
        bids.pop("asset", None)  # "Machine hours" is a meter
        if not bids and words("mending").intersection(header_words(column.header)) and not has_decoy(column.header):
            bids["duration_h"] = LIKELY
    amount = max(bids.get(name, 0) for name in _AMOUNTS)
    for moment, clock in (("start", "start_time"), ("end", "end_time")):
        if moment in bids and values.clock_like > 0.8 and values.dates < 0.2:
            bids[clock] = max(bids.get(clock, 0), bids[moment] * (0.95 if values.clocks else 0.8))
        if values.timed > 0.5 and bids.keys() & {"start", "end"}:
            bids.pop(clock, None)
        if bids.get(clock, 0) > amount and values.clock_like == 1 and values.length == 4 and not values.zeros:
            bids.pop("duration_h", None)  # 0830 under "Stop time"
        if values.numbers > 0.5 and amount > bids.get(clock, 0) and values.length < 4:
            bids.pop(clock, None)  # 2 under Hours is no time of day
    if "start" in bids and values.numbers > 0.5 and bids["start"] < 0.7:
        del bids["start"]  # an amount can pass for a spreadsheet's day number
    if "cost" in bids and values.money > 0.5:
        bids["cost"] += 0.05
    about_one = amount or any(map(str.isdigit, column.header))
    if about_one and values.numbers > 0.5 and bids.get("asset", 0) < LIKELY:
        bids.pop("asset", None)  # as in "Machine cost" and "Press 1"


def _adjust_words(column: SourceColumn, bids: dict[str, float]) -> None:
    values = column.profile
    if "kind" in bids and not {str(cell).lower() for cell in column.sample} <= {*KINDS, "none"}:
        del bids["kind"]
    elif "kind" in bids:
        bids["kind"] = 1.1
    if "mode_id" in bids and (values.length > 8 or values.numbered < 0.9):
        del bids["mode_id"]
    if "text" in bids:
        # SAP heads three columns Description; the job's own varies most.
        bids["text"] *= (0.8 + 0.2 * values.distinct) * (0.75 + 0.25 * min(1, 1.1 * values.filled))
        if values.kinds > 0.9 and values.distinct < 0.2:
            bids["text"] *= 0.8
        if values.numbered > 0.9 and values.spaced < 0.1:
            bids["text"] *= 0.6  # codes, not words
    if "breakdown" in bids and "text" in bids and values.numbered > 0.9 > values.numbers and not values.spaced:
        bids["component"] = LIKELY  # codes such as comp1 under "Failure"
    if values.dates - values.numbers > 0.5:
        bids.pop("order", None)
    if "component" in bids and values.numbers > 0.5:
        del bids["component"]
    if "type_code" in bids and values.kinds > 0.5:
        bids["type_code"] += 0.1
    if values.flags < 0.9 and bids.get("status", 1) < LIKELY:
        del bids["status"]  # "Done" is a status only if it is ticked
    for name in ("trade", "spare", "position", "asset_type", "meter"):
        if bids.get(name, 1) < LIKELY or (name != "meter" and values.money + values.dates - values.numbers > 0.5):
            bids.pop(name, None)
    if values.numbers > 0.5 and "cost_part" in bids:
        bids.pop("spare", None)
        bids.pop("labour_h", None)
    if values.flags < 0.9:
        bids.pop("breakdown", None)
        bids.pop("planned", None)


def _settle_cost(contest: Contest) -> None:
    parts = [c for c in contest.free() if contest.score(c, "cost_part", Shape.NUMBER) >= 0.55 and c.profile.filled]
    cost = contest.first("cost")
    worded = [part for part in parts if contest.bids[part]["cost_part"] > 0.7 or part.profile.money]
    if "cost" in contest.settled or (cost and cost.profile.filled and (not worded or _is_total(contest, cost, parts))):
        return
    if worded or len(parts) > 1:
        parts = sorted([*parts, cost] if cost and cost.profile.filled else parts, key=contest.position)
        contest.take_back("cost")
        for part in parts:
            contest.give("cost", part, 1)
        names = quoted(part.label for part in parts)
        contest.doubt(
            parts[0],
            trn(
                "No column gives a total, so the cost is only {names}.",
                "No column gives a total, so the cost is the sum of {names}.",
                len(parts),
                names=names,
            ),
        )
    else:
        contest.guess("cost", next((c for c in contest.free() if c.profile.money > 0.5 and not contest.bids[c]), None))


def _is_total(contest: Contest, cost: SourceColumn, parts: list[SourceColumn]) -> bool:
    """Its header says so, or it is never less than any part."""
    if "cost" in whole_match("logbook", cost.header):
        return True
    if "cost_part" in contest.bids[cost]:
        return False
    pairs = (pair for part in parts for pair in zip(cost.sample, part.sample, strict=True))
    return all(abs(read_number(a)) >= abs(read_number(b)) for a, b in pairs if is_number(a) and is_number(b))


def _own_up(contest: Contest) -> None:
    """Say where a field that results rest on went to a doubtful column, or to one of several."""
    for unused in contest.free() if contest.is_open("duration_h") else ():
        timed = time_unit(unused.header) and len(header_words(unused.header)) > 1 and unused.profile.numbers > 0.5
        if timed and not contest.bids[unused] and not has_decoy(unused.header):
            contest.doubt(
                unused, tr("“{unused}” may be the duration, but was kept as your own column.", unused=unused.label)
            )
    for name, what in _DECISIVE.items():
        column = contest.first(name)
        if column is None or name in contest.settled or len(contest.proposal.of(name)) > 1:
            continue
        score = contest.score(column, name)
        rivals = [c for c in contest.free() if c.profile.filled and contest.score(c, name) > max(0.6, score - 0.1)]
        if name == "asset":  # a code and a name for the same machines are no rivals
            rivals = [c for c in rivals if not (determines(c, column) and determines(column, c))]
        vague = name != "duration_h" and max(contest.proposal.weights[name], contest.bids[column].get(name, 0)) < 0.7
        if rivals:
            others = quoted(rival.label for rival in rivals)
            contest.doubt(
                column,
                tr(
                    "“{column}” was taken as {what}, rather than {others}.",
                    column=column.label,
                    what=tr(what),
                    others=others,
                ),
            )
        elif vague:
            contest.doubt(
                column,
                tr(
                    "No header plainly names {what}, so “{column}” was taken for it.",
                    what=tr(what),
                    column=column.label,
                ),
            )
