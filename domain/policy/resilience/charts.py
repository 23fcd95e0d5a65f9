"""The radar of the four potentials, and the map of RPN against resilience."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from domain.core.project import Project
from domain.policy.resilience.assessment import HIGH_RPN, LEVELS, LOW_RPN, RESILIENT, Assessment
from domain.policy.resilience.survey import POTENTIALS
from domain.reports.charts import Axis, Chart, Guide, Series, Style

_ROUND = np.array([(0, 1), (1, 0), (0, -1), (-1, 0), (0, 1)], float)
_MOST_ON_RADAR, _MOST_LABELS = 4, 25


def radar_chart(chosen: Sequence[Assessment]) -> Chart | None:
    shown = [each for each in chosen if each.index is not None][:_MOST_ON_RADAR]
    if not shown:
        return None
    web = np.concatenate([*(ring * _ROUND for ring in (0.5, 1)), _ROUND[[2, 3, 1]]])
    series = []
    for look, each in enumerate(shown):
        corners = _ROUND * np.array([each.potentials[name] for name in (*POTENTIALS, "respond")])[:, None]
        series.append(Series(Style.LINE, *corners.T, f"{each.id}: index {each.index:.3f}", look=look))
    values = shown[0].potentials
    names = [f"{label}\n{values[name]:.2f}" if len(shown) == 1 else label for name, label in POTENTIALS.items()]
    series.append(Series(Style.DASHED, *web.T, look=_MOST_ON_RADAR + 3))
    series.append(Series(Style.TEXT, *(_ROUND[:4] * (1.4, 1.22)).T, labels=names))
    x, y = Axis(hidden=True, minimum=-1.8, maximum=1.8), Axis(hidden=True, minimum=-1.45, maximum=1.45)
    return Chart("Potentials, with rings at 0.5 and 1", x, y, series, square=True)


def strategy_map(project: Project, found: Iterable[Assessment]) -> Chart | None:
    spots = defaultdict(list)
    for each in found:
        if each.rpn is not None and each.index is not None:
            spots[round(each.rpn), round(each.index, 3)].append(each.id)
    if not spots:
        return None
    low, high, resilient = (project.setting(setting) for setting in (LOW_RPN, HIGH_RPN, RESILIENT))
    middles = [low / 2, (low + high) / 2, (high + 1000) / 2]
    regions = [level.capitalize() for level in LEVELS] + [f"Resilient\n{level}" for level in LEVELS]
    names = [", ".join(ids[:3]) + "…" * (len(ids) > 3) for ids in spots.values()]
    series = [
        Series(
            Style.POINTS,
            *np.array(list(spots)).T,
            labels=names if len(spots) <= _MOST_LABELS else (),
            keys=[ids[0] for ids in spots.values()],
            tips=[f"{name}: RPN {rpn}, index {index}" for name, (rpn, index) in zip(names, spots, strict=True)],
        ),
        Series(Style.TEXT, middles * 2, [0.07] * 3 + [0.91] * 3, labels=regions),
    ]
    guides = [Guide("", x=low), Guide("", x=high), Guide("", y=resilient)]
    x, y = Axis("RPN", minimum=0, maximum=1000), Axis("Resilience index", minimum=0, maximum=1)
    return Chart("Risk against resilience", x, y, series, guides)
