"""The ranking's charts. A mark's key is its mode's id, and `focus` is the id of the mode to pick out."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from domain.core.project import Project
from domain.core.values import format_number, format_percent
from domain.fmea.worksheet import FMEA
from domain.ranking.evidence import group_names
from domain.ranking.methods.consensus import Poll
from domain.ranking.pairwise.influence import mode_influence
from domain.ranking.ranked import Ranked
from domain.ranking.wording import mode_name
from domain.reports.charts import Axis, Chart, Guide, Series, Style
from domain.text.translation import tr

_MOST_BARS, _MOST_COMPARED, _MOST_ARROWS = 25, 15, 80
_IN_A_ROW, _MOST_IN_CELL = 3, 6  # marks, in a cell of the matrix
_FOCUS_LOOK, _RANGE_LOOK = 1, 21  # the second is grey, and a solid line


def _leading(result: Ranked, focus: str | None, count: int | None) -> tuple[np.ndarray, str]:
    """The top of the focused mode's group, with that mode too; and words for the group."""
    evidence, mode = result.evidence, result.position(focus)
    anchor = result.order[0] if mode is None else mode
    modes = result.order[evidence.groups[result.order] == evidence.groups[anchor]]
    group = group_names(evidence.project)[evidence.rows[anchor]]
    words = group or ""
    if count is None or len(modes) <= count:
        return modes, words
    shown = modes[:count] if anchor in modes[:count] else np.append(modes[:count], anchor)
    return shown, ", ".join(filter(None, (words, tr("top {count} of {total:,}", count=count, total=len(modes)))))


def _titled(title: str, scope: str) -> str:
    return f"{title}: {scope}" if scope else title


def _tips(project: Project, result: Ranked, modes: Sequence[int] | np.ndarray) -> list[str]:
    label, scores = result.method.score_label, result.scoring.scores
    return [
        tr(
            "{name}\nRank {rank:,}, {label} {score}",
            name=mode_name(project[FMEA], result.evidence.rows[mode]),
            rank=result.ranks[mode],
            label=label,
            score=format_number(scores[mode]),
        )
        for mode in modes
    ]


def pareto_chart(project: Project, result: Ranked, focus: str | None = None) -> Chart:
    modes, scope = _leading(result, focus, _MOST_BARS)
    everyone, scores = _leading(result, focus, None)[0], result.scoring.scores
    running = np.zeros(len(scores))
    running[everyone] = np.cumsum(scores[everyone]) / (scores[everyone].sum() or 1)
    ids, x = [result.evidence.ids[mode] for mode in modes], np.arange(len(modes))
    heights, tips = scores[modes] / (scores[modes[0]] or 1), _tips(project, result, modes)
    name = tr(
        "{score_label}, as a share of the highest ({scores})",
        score_label=result.method.score_label,
        scores=format_number(scores[modes[0]]),
    )
    series = [
        Series(Style.BARS, x, heights, name, y2=np.zeros(len(x)), keys=ids, tips=tips),
        Series(Style.LINE, x, running[modes], tr("Cumulative share"), look=2),
    ]
    if focus in ids:
        at = ids.index(focus)
        series.append(
            Series(
                Style.BARS, [at], [heights[at]], tr("Selected"), y2=[0], keys=[focus], tips=[tips[at]], look=_FOCUS_LOOK
            )
        )
    y = Axis(tr("Share"), percent=True, minimum=0, maximum=1.05)
    return Chart(_titled(tr("Pareto chart"), scope), Axis(tr("Failure mode"), categories=ids), y, series)


def _spots(count: int) -> list[tuple[float, float]]:
    """Centred rows of marks, above the cell's caption."""
    rows = ((0.28, _IN_A_ROW), (0.02, count - _IN_A_ROW)) if count > _IN_A_ROW else ((0.15, count),)
    sized = ((up, min(size, _IN_A_ROW)) for up, size in rows)
    return [(0.28 * (place - (size - 1) / 2), up) for up, size in sized for place in range(size)]


def risk_matrix(project: Project, result: Ranked, focus: str | None = None) -> Chart:
    evidence, top, chosen = result.evidence, int(result.evidence.tops[:, :2].max()), result.position(focus)
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    order = sorted(result.order.tolist(), key=lambda mode: mode != chosen)
    for mode, (severity, occurrence, _) in zip(order, evidence.whole_scores[order].tolist(), strict=True):
        cells[occurrence - 1, severity - 1].append(mode)
    spots = {
        mode: (x + across, y + down)
        for (x, y), modes in cells.items()
        for mode, (across, down) in zip(
            sorted(modes[:_MOST_IN_CELL], key=result.ranks.__getitem__), _spots(len(modes)), strict=False
        )
    }
    x, y = np.indices((top, top)).reshape(2, -1)
    series = [Series(Style.CELLS, x, y, y2=(x + 1) * (y + 1), look=3)]
    lead = 10 if not evidence.groups.any() else 1
    kinds = (
        (tr("Others"), [mode for mode in spots if result.ranks[mode] > lead and mode != chosen], 0),
        (
            tr("Top ten") if lead > 1 else tr("Ranked first"),
            [m for m in spots if result.ranks[m] <= lead and m != chosen],
            2,
        ),
        (tr("Selected: {focus}", focus=focus), [mode for mode in spots if mode == chosen], _FOCUS_LOOK),
    )
    for name, modes, look in kinds:
        if modes:
            across, up = np.array([spots[mode] for mode in modes]).T
            keys, tips = [evidence.ids[mode] for mode in modes], _tips(project, result, modes)
            series.append(Series(Style.POINTS, across, up, name, keys=keys, tips=tips, look=look))
    captions = [
        evidence.ids[m[0]] if len(m) == 1 and len(evidence.ids[m[0]]) < 7 else f"{len(m):,}" for m in cells.values()
    ]
    across, up = np.array(list(cells)).T
    series.append(Series(Style.TEXT, across, up - 0.3, labels=captions))
    scale = [str(score) for score in range(1, top + 1)]
    axes = Axis(tr("Occurrence"), categories=scale), Axis(tr("Severity"), categories=scale)
    return Chart(tr("Severity by occurrence, with each cell's count"), *axes, series, square=top > 5)


def influence_map(project: Project, focus: str | None = None) -> Chart | None:
    if not (found := mode_influence(project)):
        return None
    x, y, ids = found.influence.prominence, found.influence.relation, found.ids
    arrows, fmea = found.influence.arrows(found.threshold), project[FMEA]
    source, target = arrows[:_MOST_ARROWS].T
    threshold, most = format_number(found.threshold, 3), _MOST_ARROWS
    name = (
        tr("Total influence above {threshold} (the strongest {most})", threshold=threshold, most=most)
        if len(arrows) > most
        else tr("Total influence above {threshold}", threshold=threshold)
    )
    tips = [
        tr(
            "{name}\nProminence {x}, relation {y}",
            name=mode_name(fmea, fmea.find(key) or 0),
            x=format_number(a),
            y=format_number(b),
        )
        for key, a, b in zip(ids, x, y, strict=True)
    ]
    series = [
        Series(Style.ARROWS, x[source], y[source], name, x[target], y[target], look=2),
        Series(Style.POINTS, x, y, labels=ids, keys=ids, tips=tips, look=0),
    ]
    if focus in ids:
        at = ids.index(focus)
        series.append(
            Series(Style.POINTS, [x[at]], [y[at]], tr("Selected"), keys=[focus], tips=[tips[at]], look=_FOCUS_LOOK)
        )
    axes = Axis(tr("Prominence: influence given plus received")), Axis(tr("Relation: given less received"))
    return Chart(tr("Influence map (DEMATEL)"), *axes, series, [Guide(tr("Causes above, effects below"), y=0)])


def ranks_chart(project: Project, result: Ranked, poll: Poll, focus: str | None = None) -> Chart:
    modes, scope = _leading(result, focus, _MOST_COMPARED)
    ids, x = [result.evidence.ids[mode] for mode in modes], np.arange(len(modes))
    every = np.array([vote.ranks[modes] for vote in poll.votes])
    ranges = zip(x.tolist(), every.min(axis=0), every.max(axis=0), strict=True)
    series = [Series(Style.LINE, (at, at), ends, look=_RANGE_LOOK) for at, *ends in ranges]
    for number, (vote, ranks) in enumerate(zip(poll.votes, every, strict=True)):
        tips = [
            tr("{key}: rank {rank:,} by {title}", key=key, rank=rank, title=tr(vote.method.title))
            for key, rank in zip(ids, ranks.tolist(), strict=True)
        ]
        beside = x + 0.45 * ((number + 0.5) / len(every) - 0.5)
        series.append(Series(Style.POINTS, beside, ranks, tr(vote.method.title), keys=ids, tips=tips, look=number))
    guides = [Guide("", x=ids.index(focus))] if focus in ids else []
    # On a long sheet one far-off rank would otherwise press all the others against the top.
    is_long, worst = bool(every.max() > 50), max(5, every.max() * 1.1 + 0.5)
    y = Axis(
        tr("Rank (1 is the most critical)"), log=is_long, minimum=0.8 if is_long else 0.3, maximum=worst, reverse=True
    )
    across = Axis(tr("Failure mode, in order of {title}", title=tr(result.method.title)), categories=ids)
    return Chart(_titled(tr("Ranks across methods"), scope), across, y, series, guides)


def weights_chart(labels: Sequence[str], weights: Sequence[float]) -> Chart:
    bars = Series(Style.BARS, weights, range(len(labels)), labels=[format_percent(weight) for weight in weights])
    return Chart("", Axis(tr("Weight"), percent=True, minimum=0), Axis(categories=labels, reverse=True), [bars])
