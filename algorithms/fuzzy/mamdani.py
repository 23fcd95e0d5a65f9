"""Mamdani inference over triangular terms, for many cases at once.

AND is the minimum, rules combine by the maximum, and the centroid is integrated exactly. A rule base is an
integer array with an axis per input: `rules[i, j]` is the position of the output term for input terms i and j.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from algorithms.fuzzy.triangles import memberships


class Uncovered(ValueError):
    """A value lies in a gap between the terms, so no rule fires."""


def default_rules(term_count: int, input_count: int) -> np.ndarray:
    """Each rule's output is the mean of its inputs' positions, halves rounded up."""
    total = np.indices((term_count,) * input_count).sum(axis=0)
    return (2 * total + input_count) // (2 * input_count)


def infer(inputs: ArrayLike, terms: ArrayLike, rules: np.ndarray | None = None) -> np.ndarray:
    """The centroid for each row of `inputs`. Inputs and output share the terms, given lowest first."""
    triangles = np.asarray(terms, dtype=float)
    values = np.clip(np.asarray(inputs, dtype=float), triangles[:, 0].min(), triangles[:, 2].max())
    if rules is None:
        rules = default_rules(len(triangles), values.shape[1])
    return centroid(fire([memberships(column, triangles) for column in values.T], rules, len(triangles)), triangles)


def fire(degrees: Sequence[np.ndarray], rules: np.ndarray, output_count: int) -> np.ndarray:
    """Each output term's strength, as (cases, terms), from each input's (cases, terms) memberships."""
    strengths = np.zeros((len(degrees[0]), output_count))
    flat, firsts = strengths.ravel(), np.arange(0, strengths.size, output_count)
    for choice in product(*map(_touched_terms, degrees)):
        positions, heights = zip(*choice, strict=True)
        fired = firsts + rules[positions]
        flat[fired] = np.maximum(flat[fired], reduce(np.minimum, heights))
    if not strengths.any(axis=1).all():
        raise Uncovered("the terms leave a gap, in which no rule applies")
    return strengths


def _touched_terms(degrees: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each case's strongest term, its next strongest and so on. A value touches few terms, so few rules can fire."""
    most = np.count_nonzero(degrees, axis=1).max(initial=0)
    order = np.argsort(-degrees, axis=1)[:, :most]
    return list(zip(order.T.copy(), np.take_along_axis(degrees, order, axis=1).T.copy(), strict=True))


def peak_mean(strengths: np.ndarray, terms: np.ndarray) -> np.ndarray:
    return (strengths * terms[:, 1]).sum(axis=1) / strengths.sum(axis=1)


def centroid(strengths: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """The centre of area of the union of the terms, each cut off at its strength."""
    area, moment = np.zeros(len(strengths)), np.zeros(len(strengths))
    for left, right, edges in _stretches(terms):
        # Within a stretch the edges are nested, so each adds only the slice above the level that taller ones reach.
        reached = np.zeros(len(strengths))
        for term, at_left, at_right in edges:
            level = np.maximum(reached, strengths[:, term])
            for sign, cut in ((1, level), (-1, reached)):
                part_area, part_moment = _under_cut_edge(left, right, at_left, at_right, cut)
                area += sign * part_area
                moment += sign * part_moment
            reached = level
    # Terms of no width have no area.
    return np.divide(moment, area, out=peak_mean(strengths, terms), where=area > 0)


def _stretches(terms: np.ndarray) -> Iterator[tuple[float, float, list[tuple[int, float, float]]]]:
    """Stretches in which no two edges cross, with (term, left height, right height) of each edge, tallest first."""
    edges = [
        (term, foot, peak)
        for term, (low, peak, high) in enumerate(terms.tolist())
        for foot in (low, high)
        if foot != peak
    ]
    points = set(terms.ravel().tolist())
    for (_, foot, peak), (_, other_foot, other_peak) in combinations(edges, 2):
        run, other_run = peak - foot, other_peak - other_foot
        if run != other_run and 0 < (height := (other_foot - foot) / (run - other_run)) < 1:
            points.add(foot + height * run)
    for left, right in pairwise(sorted(points)):
        present = [
            (term, (left - foot) / (peak - foot), (right - foot) / (peak - foot))
            for term, foot, peak in edges
            if min(foot, peak) <= left and right <= max(foot, peak)
        ]
        yield left, right, sorted((edge for edge in present if edge[1] != edge[2]), key=lambda e: -(e[1] + e[2]))


def _under_cut_edge(
    left: float, right: float, at_left: float, at_right: float, cut: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Area and first moment under a sloping edge that is cut off at a level: a sloping part and a flat one."""
    (low_x, low_y), (high_x, high_y) = sorted(((left, at_left), (right, at_right)), key=lambda point: point[1])
    knee = low_x + np.clip((cut - low_y) / (high_y - low_y), 0, 1) * (high_x - low_x)
    start, top = np.minimum(cut, low_y), np.minimum(cut, high_y)
    sloping, flat = np.abs(knee - low_x), np.abs(high_x - knee)
    area = sloping * (start + top) / 2 + flat * top
    moment = sloping * (start * (2 * low_x + knee) + top * (low_x + 2 * knee)) / 6 + flat * top * (knee + high_x) / 2
    return area, moment
