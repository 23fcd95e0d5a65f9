"""COPRAS and TOPSIS on sum-normalised columns (Gopal and Panchal 2021). Each group of rows is scored on its own."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Copras:
    raising: np.ndarray  # the sum over the factors that raise the score
    lowering: np.ndarray
    significance: np.ndarray
    score: np.ndarray  # 100 for the top of each group


@dataclass(frozen=True)
class Topsis:
    top: np.ndarray  # the ideal point of each row's group
    bottom: np.ndarray
    from_top: np.ndarray
    from_bottom: np.ndarray
    score: np.ndarray


def _of_group(operation: np.ufunc, values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """For each row, the sum, greatest or least of its group."""
    order = np.argsort(groups, kind="stable")
    _, starts, position = np.unique(groups[order], return_index=True, return_inverse=True)
    result = np.empty_like(values)
    result[order] = operation.reduceat(values[order], starts)[position]
    return result


def normalised(matrix: np.ndarray, groups: np.ndarray) -> np.ndarray:
    return matrix / _of_group(np.add, matrix, groups)


def copras(weighted: np.ndarray, raises: np.ndarray, groups: np.ndarray) -> Copras:
    raising, lowering = weighted[:, raises].sum(axis=1), weighted[:, ~raises].sum(axis=1)
    significance = raising
    if lowering.all():
        inverses = _of_group(np.add, 1 / lowering, groups)
        significance = raising + _of_group(np.add, lowering, groups) / (lowering * inverses)
    return Copras(raising, lowering, significance, 100 * (significance / _of_group(np.maximum, significance, groups)))


def topsis(weighted: np.ndarray, raises: np.ndarray, groups: np.ndarray) -> Topsis:
    """Where all of a group are alike, each is as near the top as the bottom: 0.5."""
    highest, lowest = _of_group(np.maximum, weighted, groups), _of_group(np.minimum, weighted, groups)
    top, bottom = np.where(raises, highest, lowest), np.where(raises, lowest, highest)
    from_top, from_bottom = np.linalg.norm(weighted - top, axis=1), np.linalg.norm(weighted - bottom, axis=1)
    span = from_top + from_bottom
    score = np.divide(from_bottom, span, out=np.full(len(span), 0.5), where=span > 1e-12 * highest.sum(axis=1))
    return Topsis(top, bottom, from_top, from_bottom, score)
