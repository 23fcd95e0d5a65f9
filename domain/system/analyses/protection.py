"""What the analysis `tree` adds where events are tested: the mean, the peak, the SIL band and the longest interval."""

from dataclasses import dataclass

import numpy as np

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.over_time import LONGEST_H, Grid, TooManyTests, longest_interval, routine_mean
from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.values import format_number
from domain.programme.intervals import every_words, span_words
from domain.system.analyses.exact_tables import CURVE, TARGET, TEST_INTERVALS, CurvePoint, IntervalRow
from domain.system.quantities import Quantities
from domain.system.tables import MISSION
from domain.system.wording import stretch
from domain.text.translation import tr

_SIL_LIMITS = (1e-1, 1e-2, 1e-3, 1e-4)  # IEC 61508, low demand: the mean must be below these for SIL 1 to 4
_MOST_POINTS = 1_500
_MOST_ALONE = 12  # events whose own longest interval is sought
_MOST_WORK = 3e8  # nodes times points, over all searches
_TRIES = 15  # in one search


def sil_of(mean: float) -> int:
    return sum(mean < limit for limit in _SIL_LIMITS)


@dataclass(frozen=True)
class Protection:
    project: Project
    found: Quantities
    circuit: Circuit
    grid: Grid
    progress: Progress

    def result(self) -> Result:
        project, grid, inputs = self.project, self.grid, self.found.inputs
        hours, formats, top = project.setting(MISSION), Formats.of(project), self.found.tree.used[-1]
        curve = inputs.top(self.circuit, grid.hours, self.progress)
        mean, peak = float(curve @ grid.weights), float(curve.max())
        try:
            routine = routine_mean(self.circuit, inputs.in_routine({}), hours, self.progress)
        except TooManyTests:
            routine = mean
        sil = sil_of(max(mean, routine))
        summary = {"mean_probability": mean, "peak_probability": peak, "sil": sil}
        findings = [
            tr(
                "The chance of “{top}” averages {mean} over {mission}, and peaks at {peak}.",
                top=top.description or top.id,
                mean=format_number(mean, 3),
                mission=stretch(hours, formats),
                peak=format_number(peak, 3),
            ),
            tr("For a function in low demand, that is the band of SIL {sil}.", sil=sil)
            if sil
            else tr("For a function in low demand, that meets no SIL: SIL 1 needs a mean below 0.1."),
        ]
        warnings = []
        if routine > 1.1 * mean or sil < sil_of(mean):
            warnings.append(
                tr(
                    "The mission does not hold whole test intervals of a settled routine. Over those, the mean is "
                    "{mean}, and the SIL band goes by that.",
                    mean=format_number(routine, 3),
                )
            )
        advice = self._advice(project.setting(TARGET) or _SIL_LIMITS[max(sil, 1) - 1])
        tables = [CURVE.holding(_points(grid.hours, curve)), *advice.tables]
        return Result(
            "",
            summary | dict(advice.summary),
            tables,
            [*warnings, *advice.warnings],
            [" ".join(findings), *advice.findings],
        )

    def _advice(self, target: float) -> Result:
        found, hours = self.found, self.project.setting(MISSION)
        tested = [number for number, each in enumerate(found.data) if each.component.tests]
        ordered = sum(not found.is_one_failure(event) for event in range(len(found.events)))
        work = _TRIES * max(2_000, min(len(self.grid.hours), 4_000)) * (self.circuit.size + 1_500 * ordered)
        searches = int(_MOST_WORK // work)

        def longest(stretched: list[int]) -> float | None:
            return longest_interval(self.circuit, found.inputs, stretched, target, hours, self.progress)

        self.progress.report(None, tr("Finding the longest test interval"))
        # A common cause is found by its members' tests, so a member's interval cannot be changed by itself.
        single = [n for n in tested if found.data[n].node.row >= 0 and not found.data[n].node.common_cause]
        try:
            if not searches:
                raise TooManyTests
            together = longest(tested)
            alone = {n: longest([n]) if len(tested) > 1 else together for n in single[: min(_MOST_ALONE, searches - 1)]}
        except TooManyTests:
            return Result("", warnings=[tr("The tree has too many gates or tests to seek the longest test interval.")])
        today = max(every for number in tested for every, _ in found.data[number].component.tests)
        rows = [
            IntervalRow(
                id=each.node.id,
                description=each.node.description,
                task=", ".join(each.tasks) or None,
                interval_h=each.component.test_h,
                together_h=together and (each.component.test_h or 0) * together / today,
                alone_h=alone.get(number),
            )
            for number in tested
            if (each := found.data[number]).node.row >= 0
        ]
        finding = _interval_finding(together, today, target, len({row.interval_h for row in rows}) == 1)
        summary = {"target_probability": target, "longest_test_h": together}
        return Result("", summary, [TEST_INTERVALS.holding(rows)], (), [finding])


def _interval_finding(longest: float | None, today: float, target: float, is_one_interval: bool) -> str:
    limit = format_number(target, 3)
    if longest is None:
        return tr("No test interval brings the mean below {limit}: even a daily test does not.", limit=limit)
    if longest >= LONGEST_H:
        return tr("The mean stays below {limit} even with {span} between tests.", limit=limit, span=span_words(longest))
    if is_one_interval:
        return tr(
            "To keep the mean below {limit}, leave at most {days} days between tests. Today they are {today}.",
            limit=limit,
            days=f"{int(longest / 24):,}",
            today=every_words(today),
        )
    return tr(
        "To keep the mean below {limit}, the test intervals may be at most {factor} times today's.",
        limit=limit,
        factor=format_number(int(100 * longest / today) / 100 or longest / today, 3),
    )


def _points(hours: np.ndarray, curve: np.ndarray) -> list[CurvePoint]:
    """A long curve keeps the lowest and the highest point of each short stretch."""
    stretches = np.array_split(np.arange(len(hours)), min(len(hours), _MOST_POINTS // 2))
    kept = sorted({int(each[pick(curve[each])]) for each in stretches for pick in (np.argmin, np.argmax)})
    return [CurvePoint(time_h=float(hours[point]), probability=float(curve[point])) for point in kept]
