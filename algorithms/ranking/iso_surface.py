"""The fuzzy RPN of Al-Refaie and Aljundi (2024), from crisp S, O and D on a ten-point scale."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from algorithms.fuzzy.mamdani import fire, peak_mean
from algorithms.fuzzy.triangles import overlaps

ORDERS = tuple("".join(order) for order in permutations("SOD"))  # in pairs that share their first factor


@dataclass(frozen=True)
class FuzzyRpn:
    surfaces: np.ndarray  # (modes, 6), in the order of ORDERS
    triangles: np.ndarray  # (modes, leading factor, 3)
    matches: list[np.ndarray]  # for each leading factor, (modes, terms)
    strengths: np.ndarray  # (modes, terms)
    score: np.ndarray


def iso_surfaces(factors: np.ndarray) -> np.ndarray:
    first, second, third = np.moveaxis(factors[:, list(permutations(range(3)))], -1, 0)
    return 100 * (first - 1) + 10 * second + third - 10


def fuzzy_rpn(factors: np.ndarray, terms: np.ndarray, rules: np.ndarray) -> FuzzyRpn:
    surfaces = iso_surfaces(factors)
    pairs = surfaces.reshape(-1, 3, 2)
    triangles = np.stack([pairs.min(axis=2), pairs.mean(axis=2), pairs.max(axis=2)], axis=-1).clip(0, 1000)
    matches = [overlaps(triangles[:, leading], terms) for leading in range(3)]
    strengths = fire(matches, rules, len(terms))
    return FuzzyRpn(surfaces, triangles, matches, strengths, peak_mean(strengths, terms))
