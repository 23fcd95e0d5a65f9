"""A scale of terms as a chart."""

from collections.abc import Sequence

from domain.ranking.panel.scales import Scales, Term
from domain.ranking.tables import SCALE_USES
from domain.reports.charts import Axis, Chart, Series, Style
from domain.text.translation import tr


def scale_chart(scales: Scales, use: str) -> Chart | None:
    """Membership curves, intervals or bars, by the form that all of the scale's terms have."""
    terms, title = scales.terms(use), SCALE_USES[use]
    if not terms:
        return None
    if all(term.triangle for term in terms):
        return _triangles(title, terms, "RPN" if use == "fuzzy-rpn" else tr("Score"))
    x, names = list(range(len(terms))), Axis(tr("Term"), categories=[term.name for term in terms])
    if all(term.interval for term in terms):
        a, b, c, d = zip(*(term.interval or () for term in terms), strict=True)
        series = [
            *_ranges(tr("For a high risk"), [n - 0.12 for n in x], a, b, 0),
            *_ranges(tr("Against"), [n + 0.12 for n in x], c, d, 1),
        ]
        return Chart(title, names, Axis(tr("Degree"), minimum=0, maximum=1.05), series)
    if all(term.ratio for term in terms):
        return Chart(
            title, names, Axis(tr("Ratio"), log=True), [Series(Style.POINTS, x, [term.ratio or 1 for term in terms])]
        )
    scores = [term.as_score(scales.span) for term in terms]
    return Chart(title, names, Axis(tr("Score"), minimum=0, maximum=10), [Series(Style.BARS, x, scores)])


def _triangles(title: str, terms: Sequence[Term], unit: str) -> Chart:
    triangles = [term.triangle or () for term in terms]
    series = [Series(Style.LINE, triangle, (0, 1, 0)) for triangle in triangles]
    peaks = [triangle[1] for triangle in triangles]
    series.append(Series(Style.TEXT, peaks, [1.06] * len(terms), labels=[term.name for term in terms]))
    across = Axis(unit, minimum=0, maximum=1.02 * max(triangle[2] for triangle in triangles))
    return Chart(title, across, Axis(tr("Membership"), minimum=0, maximum=1.15), series)


def _ranges(name: str, x: Sequence[float], low: Sequence[float], high: Sequence[float], look: int) -> list[Series]:
    lines = [Series(Style.LINE, (at, at), ends, look=look) for at, *ends in zip(x, low, high, strict=True)]
    return [*lines, Series(Style.POINTS, [*x, *x], [*low, *high], name, look=look)]
