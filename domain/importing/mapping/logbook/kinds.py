"""Choosing the columns that tell a job's kind: by their values, since a "Type" may hold Pump and Motor."""

from domain.core.values import plain_text
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import LIKELY, Contest
from domain.importing.mapping.headers import OTHER
from domain.importing.mapping.logbook.assets import determines
from domain.importing.parsing.codes import kind_of_code
from domain.importing.vocabulary import says, vocabulary, words
from domain.text.folding import phrase_of

_FEW_ROWS = 30


def settle_type(contest: Contest) -> None:
    if "type_code" in contest.settled or contest.first("kind"):
        return
    flag = _planned_flag(contest)
    code = contest.first("type_code")
    lent = [
        c
        for name in ("status", "text")
        if name not in contest.settled and (c := contest.first(name)) and _can_lend(contest, name, c)
    ]
    coded = [c for c in (*contest.free(), *lent) if _holds_kinds(c) and OTHER not in contest.bids[c] and c is not flag]
    if flag and (coded or code not in (None, flag) or not flag.profile.kinds):
        contest.take_back(contest.proposal.field_of(flag))
        contest.give("planned", flag, LIKELY)
    elif flag and flag is not code:
        coded.append(flag)
    code = contest.first("type_code")
    if code and code.profile.kinds < 0.3:
        plain = [c for c in coded if c.profile.kinds > 0.8 and (c.profile.distinct < 0.5 or len(c.cells) < _FEW_ROWS)]
        vague = not code.profile.kinds and (not code.profile.filled or contest.bids[code]["type_code"] < LIKELY)
        of_the_asset = _classes_assets(contest, code)
        if plain or vague or of_the_asset:
            contest.take_back("type_code")
        if of_the_asset and contest.is_open("asset_type"):
            contest.give("asset_type", code)
    if coded and contest.is_open("type_code") and not contest.first("breakdown"):
        best = max(coded, key=lambda column: column.profile.kinds)
        contest.take_back(contest.proposal.field_of(best))
        contest.guess("type_code", best)


def _can_lend(contest: Contest, field: str, column: SourceColumn) -> bool:
    """A description that is only a list of codes, where another column can be the description."""
    return field == "status" or (contest.bids[column].get("text", 0) < LIKELY and bool(contest.best("text")))


def _said(column: SourceColumn) -> set[str]:
    return {phrase_of(plain_text(cell)) for cell in set(column.sample) - {None}} - {""}


def _planned_flag(contest: Contest) -> SourceColumn | None:
    """A column of nothing but "Scheduled" and "Not scheduled", or their initials."""
    if not contest.is_open("planned"):
        return None
    for column in (*contest.proposal.of("type_code"), *contest.free()):
        said = (
            _said(column)
            if column.profile.filled and column.profile.length < 20 and not column.profile.numbers
            else set()
        )
        if said & words("is_unplanned") and said <= words("is_planned") | words("is_unplanned"):
            initials = max(map(len, said)) < 3
            if not initials or says("is_planned", column.header) or "type_code" in contest.bids[column]:
                return column
    return None


def _holds_kinds(column: SourceColumn) -> bool:
    """Departments such as Production and Quality are kinds of stop too, but only beside some that are maintenance."""
    values = column.profile
    known = values.kinds + values.trades > 0.8 and values.kinds > 0 and values.asides < 0.9
    if not (known and values.length < 25 and values.filled > 0.5):
        return False
    # "Service, Team A" has a known word, but is whom the call went to.
    said = _said(column)
    return (
        bool(said & vocabulary().kinds.keys())
        or len(set(map(kind_of_code, said))) > 1
        or "failure" in map(kind_of_code, said)
    )


def _classes_assets(contest: Contest, column: SourceColumn) -> bool:
    asset = contest.first("asset")
    if asset is None or column.profile.kinds + column.profile.trades or len(_said(column)) < 2:
        return False
    return len(column.sample) >= 2 * len(_said(asset)) and determines(asset, column)
