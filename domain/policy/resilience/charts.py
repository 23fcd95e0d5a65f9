"""The radar of the four potentials, and the map of RPN against resilience."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from domain.core.project import Project
from domain.policy.resilience.assessment import HIGH_RPN, LOW_RPN, RESILIENT, STRATEGIES, Assessment
from domain.policy.resilience.survey import POTENTIALS
from domain.reports.charts import Axis, Chart, Guide, Series, Style
from domain.text.translation import tr

_ROUND = np.array([(-1, 1), (1, 1), (1, -1), (-1, -1), (-1, 1)], float)  # corners, where the names have room
_GREY = 5
_MOST_ON_RADAR, _MOST_LABELS = 4, 25


def radar_chart(chosen: Sequence[Assessment]) -> Chart | None:
    shown = [each for each in chosen if each.index is not None][:_MOST_ON_RADAR]
    if not shown:
        return None
    # Shaded squares for the rings, since lines would be taken for the potentials' own.
    series = [Series(Style.BAND, (-r, r), (r, r), y2=(-r, -r), look=_GREY) for r in (1.0, 0.5)]
    for look, each in enumerate(shown):
        x, y = _ROUND.T * [each.potentials[name] for name in (*POTENTIALS, "respond")]
        series += [
            Series(Style.LINE, x, y, each.id if len(shown) > 1 else "", look=look),
            Series(Style.POINTS, x, y, look=look),
        ]
    values = shown[0].potentials
    names = [f"{label} {values[name]:.2f}" if len(shown) == 1 else label for name, label in POTENTIALS.items()]
    series.append(Series(Style.TEXT, _ROUND[:4, 0] * 0.9, _ROUND[:4, 1] * 1.18, labels=names))
    title = (
        tr("Potentials of {mode}, from 0 to 1", mode=shown[0].id) if len(shown) == 1 else tr("Potentials, from 0 to 1")
    )
    reach = Axis(hidden=True, minimum=-1.35, maximum=1.35)
    return Chart(title, reach, reach, series, square=True)


def strategy_map(project: Project, found: Iterable[Assessment], focus: str | None = None) -> Chart | None:
    spots = defaultdict(list)
    for each in found:
        if each.rpn is not None and each.index is not None:
            spots[round(each.rpn), round(each.index, 3)].append(each.id)
    if not spots:
        return None
    low, high, resilient = (project.setting(setting) for setting in (LOW_RPN, HIGH_RPN, RESILIENT))
    middles = [low / 2, (low + high) / 2, (high + 1000) / 2]
    regions = [tr(strategy).capitalize() for strategy in (*STRATEGIES[::2], *STRATEGIES[1::2])]
    names = [", ".join(ids[:3]) + ("…" if len(ids) > 3 else "") for ids in spots.values()]
    series = [
        Series(
            Style.POINTS,
            [rpn for rpn, _ in spots],
            [index for _, index in spots],
            labels=names if len(spots) <= _MOST_LABELS else (),
            keys=[ids[0] for ids in spots.values()],
            tips=[
                tr("{modes}: RPN {rpn}, index {index}", modes=name, rpn=rpn, index=index)
                for name, (rpn, index) in zip(names, spots, strict=True)
            ],
        ),
        Series(Style.TEXT, middles * 2, [0.07] * 3 + [0.91] * 3, labels=regions),
    ]
    series += [
        Series(Style.POINTS, [rpn], [index], keys=[focus], look=1)
        for (rpn, index), ids in spots.items()
        if focus in ids
    ]
    guides = [Guide("", x=low), Guide("", x=high), Guide("", y=resilient)]
    x, y = Axis(tr("RPN"), minimum=0, maximum=1000), Axis(tr("Resilience index"), minimum=0, maximum=1)
    return Chart(tr("Risk against resilience"), x, y, series, guides)
