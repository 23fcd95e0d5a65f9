"""What keeps failing, by the logbook: where to look on an inspection, and which causes are worth removing."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache

from domain.core.columns import Column, Kind
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.life.log import read_log
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.rules import assignments
from domain.schedule.tables import money
from domain.text.folding import phrase_of
from domain.text.wording import name_some

REPEATS = TableSpec(
    "repeat_failures",
    "Failures logged most often",
    (
        Column("what", "Component, or the logbook's words", width=36),
        Column("assets", "Mostly on", width=30),
        Column("rows", "Times logged", Kind.INTEGER),
        Column("duration_h", "Logged downtime", Kind.NUMBER, "h"),
        money("cost", "Logged cost"),
    ),
)
_LEAST_REPEATS = 2
_MOST_LISTED = 6


def _labelled(project: Project, assets: Collection[str]) -> Iterator[tuple[str, int, str]]:
    """Each failure row with its asset, and with its component or else its description as first spelt."""
    log, texts, components = read_log(project), project[LOGBOOK]["text"], assignments(project).components
    spelt: dict[str, str] = {}
    phrase = cache(phrase_of)
    for asset, rows in log.rows_of.items():
        for row in rows[log.kinds[rows] == "failure"].tolist() if asset in assets else ():
            label = components[row] or texts[row]
            if label and phrase(label):
                yield asset, row, spelt.setdefault(phrase(label), " ".join(label.split()).rstrip("."))


def _commonest(labels: Iterable[str], most: int) -> list[tuple[str, int]]:
    return [(label, count) for label, count in Counter(labels).most_common(most) if count >= _LEAST_REPEATS]


def repeats_table(project: Project, assets: Collection[str]) -> Table:
    logbook, rows_of = project[LOGBOOK], defaultdict(list)
    for _, row, label in _labelled(project, assets):
        rows_of[label].append(row)

    def total(column: str, rows: list[int]) -> float | None:
        return sum(logbook[column][row] or 0.0 for row in rows) or None

    found = []
    for label, count in _commonest((label for label, rows in rows_of.items() for _ in rows), _MOST_LISTED):
        rows = rows_of[label]
        worst = [name for name, _ in Counter(logbook["asset"][row] for row in rows).most_common(3)]
        amounts = {column: total(column, rows) for column in ("duration_h", "cost")}
        found.append({"what": label, "assets": name_some(worst), "rows": count, **amounts})
    return Table.from_rows(REPEATS, found)


def repeats_by_asset(project: Project, assets: Collection[str]) -> dict[str, str]:
    """Such as "Seal (7×), Bearing (3×)"."""
    labels = defaultdict(list)
    for asset, _, label in _labelled(project, assets):
        labels[asset].append(label)
    return {
        asset: ", ".join(f"{label} ({count:,}×)" for label, count in _commonest(own, 2))
        for asset, own in labels.items()
    }
