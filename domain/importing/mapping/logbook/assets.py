"""Choosing the column, or the two, that name a logbook's asset."""

from domain.importing.fields import Shape
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import LIKELY, SURE, Contest
from domain.importing.mapping.headers import header_words, whole_match
from domain.importing.mapping.profile import fit
from domain.importing.vocabulary import words
from domain.text.folding import phrase_of
from domain.text.translation import tr

_FEW_ROWS = 12


def settle_asset(contest: Contest) -> None:
    if "asset" not in contest.settled:
        _stand_in(contest)
        named = filter(_like_names, (c for c in contest.free() if max(contest.bids[c].values(), default=0) < 0.6))
        contest.guess("asset", max(named, key=_name_likeness, default=None))
        _tell_machines_apart(contest)
    if (asset := contest.first("asset")) and (location := contest.first("location")):
        # Only a maintenance system books work to a place as it does to a machine.
        booked = contest.first("order") or contest.bids[location].get("location", 0) >= LIKELY
        if asset.profile.filled == 1 or not booked:
            contest.take_back("location")
    if asset:
        _find_description(contest, asset)


def _stand_in(contest: Contest) -> None:
    """A place or a description names the asset where no column plainly does."""
    asset = contest.first("asset")
    if asset and asset.profile.filled and contest.proposal.weights["asset"] >= 0.7:
        return
    weak = not asset or not asset.profile.filled
    for least in (0.7, 0) if weak else (0.7,):
        for name in ("location", "asset_description", *(("trade", "component") if weak and not least else ())):
            column = contest.first(name)
            if name == "trade" and column and "asset" not in contest.bids[column]:
                continue  # but a work centre may be a machine
            if column and column.profile.filled and name not in contest.settled and contest.bids[column][name] > least:
                contest.take_back(name, "asset")
                contest.give("asset", column, 0.5 if name in ("trade", "component") else contest.bids[column][name])
                return


def _like_names(column: SourceColumn) -> bool:
    values = column.profile
    repeats = values.distinct < 0.8 or len(column.cells) < _FEW_ROWS
    named = values.numbers < 0.5 and values.kinds < 0.5 and values.flags < 0.5 and values.durations < 0.5
    return repeats and named and values.length < 25 and fit(Shape.NAME, values) > 0.9


def _name_likeness(column: SourceColumn) -> tuple[bool, bool, float]:
    values = column.profile
    return values.distinct < 1, values.numbered > 0.5, values.distinct - values.length / 100


def _pairs(first: SourceColumn, second: SourceColumn) -> set[tuple[str, str]]:
    both = {(a, b) for a, b in zip(first.sample, second.sample, strict=True) if a and b}
    return {(phrase_of(str(a)), phrase_of(str(b))) for a, b in both}


def determines(first: SourceColumn, second: SourceColumn) -> bool:
    """Whether each value of the first column comes with one value of the second."""
    pairs = _pairs(first, second)
    return len({pair[0] for pair in pairs}) == len(pairs)


def _tell_machines_apart(contest: Contest) -> None:
    asset = contest.first("asset")
    if asset is None:
        return
    for rival in (column for column in contest.free() if contest.bids[column].get("asset", 0) >= SURE):
        if determines(asset, rival) or rival.profile.filled < 0.9 * asset.profile.filled:
            continue
        name, number = sorted((asset, rival), key=lambda column: column.profile.numbers)
        if determines(rival, asset):  # "Lathe" beside CNC-01 and CNC-02
            contest.proposal.columns["asset"] = [rival]
            return
        if number.profile.numbers > 0.9 > name.profile.numbers and number.profile.length < 3:
            contest.proposal.columns["asset"] = [name, number]
            contest.doubt(
                name,
                tr(
                    "An asset is “{name}” and “{number}” together, since neither tells the machines apart.",
                    name=name.label,
                    number=number.label,
                ),
            )
            return
    for line in (c for c in contest.free() if words("line").intersection(header_words(c.header))):
        pairs = _pairs(asset, line)
        if len(pairs) > 1.3 * len({name for name, _ in pairs}) and line.profile.distinct < 0.8:
            contest.doubt(
                line,
                tr(
                    "The same “{asset}” comes with several values of “{line}”. If those are different machines, read "
                    "both columns as the asset.",
                    asset=asset.label,
                    line=line.label,
                ),
            )
            return


def _find_description(contest: Contest, asset: SourceColumn) -> None:
    """SAP puts the equipment's name beside its number, headed Description or not at all."""
    beside = contest.beside(asset)
    if (
        beside
        and beside in contest.free()
        and (other := contest.first("asset_description"))
        and other.parts == beside.parts
    ):
        contest.take_back("asset_description")  # the first of the two describes the place
        if contest.is_open("asset_description"):
            contest.give("asset_description", beside)
    if not beside or not contest.is_open("asset_description") or beside.profile.numbers > 0.5:
        return
    use = contest.proposal.field_of(beside)
    describes = not beside.parts or "description" in whole_match("assets", beside.parts[-1])
    if use not in ("", "text") or use in contest.settled or not describes:
        return
    pairs = _pairs(asset, beside)
    repeats = 1 < len(pairs) <= 0.75 * sum(cell is not None for cell in beside.sample)
    if repeats and determines(asset, beside) and len({name for _, name in pairs}) > len(pairs) / 2:
        contest.take_back(use)
        contest.give("asset_description", beside)
