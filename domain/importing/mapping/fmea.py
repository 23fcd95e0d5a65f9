"""Mapping an FMEA sheet, which may score each row twice and name its item on several levels."""

import re
from itertools import combinations, pairwise
from math import prod

from domain.fmea.worksheet import SCORES
from domain.importing.fields import Shape
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import ENOUGH, LIKELY, Contest
from domain.importing.mapping.headers import all_words, header_match, whole_match
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.vocabulary import words
from domain.text.translation import tr

_RATED = (*SCORES, "rpn")
_MOST_FACTORS_TRIED, _ROWS_MULTIPLIED = 8, 30
_WORDED = ("subsystem", "item", "function", "mode", "effect", "cause")
_PRODUCT = re.compile(r"[^\W\d](?:[ _][xX][ _]| ?[×*] ?)[^\W\d]")  # such as Severity x Occurrence


def map_fmea(contest: Contest) -> None:
    for column, following in pairwise(contest.columns):
        if _only_numbers(column, following):
            bids = contest.bids[column]
            contest.bids[following].update({name: bids.pop(name) for name in _WORDED if name in bids})
    for column, bids in contest.bids.items():
        _adjust_bids(column, bids)
    _weak_bids(contest)
    likeliest = {column: max(_RATED, key=bids.__getitem__) for column, bids in contest.bids.items()}
    for name in _RATED:
        _first_and_revised(contest, name, [column for column in contest.free() if likeliest[column] == name])
    contest.award()
    _factors_of_rpn(contest)
    _function_as_item(contest)
    for name in ("controls", "effect", "action"):
        _join_more(contest, name)
    _item_levels(contest)
    if contest.first("mode") is None and contest.first("severity"):
        wordy = (c for c in contest.free() if c.profile.length > 8 and not c.profile.numbers and not contest.bids[c])
        contest.guess("mode", next(wordy, None))


def _function_as_item(contest: Contest) -> None:
    """A header such as "Component function" is the function beside a column of items, and else the item."""
    function = contest.first("function")
    if function and contest.is_open("item") and "function" not in contest.settled and "item" in contest.bids[function]:
        contest.take_back("function")
        contest.give("item", function, contest.bids[function]["item"])


def _is_revised(column: SourceColumn) -> bool:
    return column.header.endswith(("'", "’", "*")) or not words("revised").isdisjoint(_words(column.header))


def _words(header: str) -> list[str]:
    return all_words(f"{header[:-1]} 2" if header[-1:] == "2" else header)


def _weak_bids(contest: Contest) -> None:
    """What a vague header such as N or "Next higher level" means depends on its neighbours."""
    for column, bids in contest.bids.items():
        left, right = (contest.bids[c] if (c := contest.beside(column, step)) else {} for step in (-1, 1))
        if "id" in bids and any(bids[name] for name in SCORES):
            scored = any(side.get(name) for side in (left, right) for name in _RATED) and "°" not in column.header
            bids.update(dict.fromkeys(("id",) if scored else SCORES, 0))
        worded = contest.beside(column)
        coded = "mode" in bids and column.profile.numbered > 0.9 and not column.profile.spaced
        if coded and worded and worded.profile.spaced > 0.5 and max(right.values(), default=0) < LIKELY:
            bids["id"], right["mode"] = bids.pop("mode") * (column.profile.distinct > 0.9), 1
        if (
            "action" in bids
            and "item" in bids
            and any(contest.bids[c].get("mode", 0) > 0.9 for c in contest.columns[: contest.position(column)])
        ):
            del bids["item"]  # a "Task" after the failure mode is its remedy
        if "subsystem" in bids and min(left.get("effect", 0), right.get("effect", 0)) > 0.8:
            bids["effect"] = bids.pop("subsystem")


def _only_numbers(column: SourceColumn, following: SourceColumn) -> bool:
    """An RCM worksheet has 1, 2 or A, B under each header, and the words in the next column, which has none."""
    unheaded = following.parts in ((), column.parts)
    return unheaded and 0 < column.profile.length < 5 < following.profile.length


def _adjust_bids(column: SourceColumn, bids: dict[str, float]) -> None:
    values = column.profile
    if (column.parts and values.numbers > 0.5) or (not values.filled and column.parts):
        # "New S", "S2", "Sev (initial)": what is left once such words are gone.
        found = [w for w in _words(column.parts[-1].rstrip("1")) if w not in words("revised") | words("initial")]
        for name, weight in header_match("fmea", " ".join(found)).items():
            if name in _RATED:
                bids[name] = max(bids.get(name, 0), weight)
                if weight == 1:  # S and D are linking words too, so "New D" also matches "New S"
                    bids.update({f"revised_{other}": 0 for other in _RATED if other != name})
    for name in _RATED:
        bids[name] = max(bids.pop(f"revised_{name}", 0), bids.get(name, 0))
    first, *rest = all_words(column.header) or [""]
    if rest and "rpn" in whole_match("fmea", first):
        factors = {name: w for name, w in whole_match("fmea", " ".join(rest)).items() if name in SCORES}
        bids.update(factors | {"rpn": 0} if factors else {})  # "RPN Severity" is a factor of the RPN
    if "repeat_h" in bids and values.intervals > 0.5:
        bids.update(dict.fromkeys(SCORES, 0))
    elif bids.get("repeat_h", 1) < LIKELY:
        del bids["repeat_h"]
    if bids.get("other", 0) > bids.get("item", 0):
        bids.pop("item", None)
    if _PRODUCT.search(column.header):
        bids.update(dict.fromkeys(SCORES, 0))
    if "controls" in bids and not words("optimisation").isdisjoint(all_words(" ".join(column.parts[:-1]))):
        bids["action"] = bids.pop("controls")  # the form words the new measures as it does the present ones
    if values.filled and values.numbers < 0.5:
        bids["rpn"] = 0
    if values.filled and values.distinct < 0.8:
        bids.pop("id", None)
    if values.scores > 0.8:
        for name in ("effect", "controls", "cause", "mode"):
            bids.pop(name, None)
    if "due" in bids and values.filled and values.dates < 0.5:
        del bids["due"]
    if "item" in bids and values.numbers > 0.9:
        # Under "Item" many sheets only count their rows.
        bids["id"] = 0.6 * (values.distinct > 0.9)
        bids["item"] *= 0.5


def _first_and_revised(contest: Contest, name: str, named: list[SourceColumn]) -> None:
    """Of two columns for one score, the revised one says so, or else comes second."""
    rivals = [column for column in named if contest.score(column, name) >= ENOUGH]
    plain = sorted((c for c in rivals if not _is_revised(c)), key=lambda c: -_merit(contest, c, name))[:2]
    revised = [column for column in rivals if _is_revised(column)]
    if len(plain) == 2 and not revised:
        same = plain[0].parts[-1:] == plain[1].parts[-1:] or contest.bids[plain[1]][name] > 0.9
        if same and plain[1].profile.scores + (not plain[1].profile.filled) + (name == "rpn") > 0.5:
            plain.sort(key=lambda column: (-round(column.profile.filled + 0.2), contest.position(column)))
            revised = [plain[1]]
    if plain and revised and _by_several_people(contest, [plain[0], revised[0]]):
        revised = []
        if name == SCORES[0]:
            contest.doubt(
                plain[0], tr("Several people seem to have scored each row. The first one's scores were taken.")
            )
    if not plain and contest.is_open(name) and revised and revised[0].profile.filled > 0.8:
        plain, revised = revised[:1], revised[1:]
    for column in contest.columns:
        weight = contest.bids[column].pop(name, 0)
        if column in plain[:1]:
            contest.bids[column][name] = weight
        elif column in revised[:1]:
            contest.bids[column][f"revised_{name}"] = weight


def _factors_of_rpn(contest: Contest) -> None:
    """Scores under unknown headers show themselves by giving the stated RPN."""
    rpn, lacking = contest.first("rpn"), [name for name in SCORES if contest.is_open(name)]
    if rpn is None or not lacking:
        return
    known = [column for name in SCORES for column in contest.proposal.of(name)]
    spare = [*contest.free(), *(() if "id" in contest.settled else contest.proposal.of("id"))]
    spare = sorted((column for column in spare if column.profile.scores > 0.9), key=contest.position)
    for chosen in combinations(spare[:_MOST_FACTORS_TRIED], len(lacking)):
        rows = zip(*(column.sample[:_ROWS_MULTIPLIED] for column in (rpn, *known, *chosen)), strict=True)
        numbers = [list(map(read_number, row)) for row in rows if all(map(is_number, row))]
        if sum(stated == prod(factors) for stated, *factors in numbers) > max(1, 0.8 * len(numbers)):
            for name, column in zip(lacking, chosen, strict=True):
                contest.take_back(contest.proposal.field_of(column))
                contest.guess(name, column)
            return


def _by_several_people(contest: Contest, pair: list[SourceColumn]) -> bool:
    """S1, S2 and S3, or scores under "Expert 1" and "Expert 2"."""
    third = pair[1].header.endswith("2") and any(c.header == f"{pair[1].header[:-1]}3" for c in contest.columns)
    return third or all(words("rater").intersection(_words(column.header)) for column in pair)


def _merit(contest: Contest, column: SourceColumn, name: str) -> float:
    return round(contest.score(column, name), 1)


def _join_more(contest: Contest, name: str) -> None:
    """Prevention and detection controls are one field, and so are local and end effects."""
    first = contest.first(name)
    if first is None or name in contest.settled:
        return
    for column in contest.free():
        bids = contest.bids[column]
        least = 0.9 if name == "action" else 0.6
        if contest.score(column, name, Shape.TEXT) >= least and column.profile.filled and bids.get("other", 0) < 0.8:
            contest.give(name, column)
    contest.proposal.columns[name].sort(key=contest.position)


def _item_levels(contest: Contest) -> None:
    """Levels below the subsystem are joined into the item, and one above it names the asset."""
    if "item" in contest.settled:
        return
    item = contest.first("item")
    for column in contest.free():
        bids, values = contest.bids[column], column.profile
        if not values.filled or values.numbers > 0.5:
            continue
        if bids.get("sub_item", 0) > 0.8:
            contest.give("item", column)
        elif item and bids.get("item", 0) > 0.8 and header_match("logbook", column.header).get("asset", 0) > 0.9:
            if contest.is_open("asset"):
                contest.give("asset", column)
        elif (
            item
            and bids.get("item", 0) > 0.8
            and contest.is_open("subsystem")
            and values.distinct < item.profile.distinct
        ):
            contest.give("subsystem", column)
    if item is None and not contest.first("item") and (system := contest.first("subsystem")):
        lower = [c for c in contest.free() if contest.bids[c].get("subsystem", 0) > 0.8 and c.profile.filled]
        if lower:
            contest.give("item", lower[-1])
        elif "subsystem" not in contest.settled:
            contest.take_back("subsystem")
            contest.give("item", system)
