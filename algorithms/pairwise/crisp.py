"""Priorities and consistency of a reciprocal comparison matrix, in which NaN is a missing judgement."""

from dataclasses import dataclass
from functools import cache

import numpy as np

ACCEPTABLE_RATIO = 0.1
SAATY_SCALE = np.concatenate([1 / np.arange(9, 1, -1), np.arange(1, 10)])
_RANDOM_INDEX = dict(enumerate((0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49), start=3))


@dataclass(frozen=True)
class Advice:
    """The judgement that agrees least with the rest, and the ratio that the rest imply."""

    row: int
    column: int
    ratio: float


def connected_groups(matrix: np.ndarray) -> list[list[int]]:
    """The items that chains of judgements join. Weights need them all in one group."""
    known, unseen, groups = ~np.isnan(matrix), set(range(len(matrix))), []
    while unseen:
        group = [min(unseen)]
        unseen.remove(group[0])
        for item in group:
            found = unseen.intersection(np.flatnonzero(known[item]).tolist())
            unseen -= found
            group.extend(found)
        groups.append(sorted(group))
    return groups


def principal_eigen(matrix: np.ndarray) -> tuple[float, np.ndarray]:
    """With gaps, Harker's form: as if each missing judgement agreed with the result."""
    filled = np.nan_to_num(matrix) + np.diag(np.isnan(matrix).sum(axis=1))
    values, vectors = np.linalg.eig(filled)
    largest = int(values.real.argmax())
    vector = np.abs(vectors[:, largest])
    return float(values[largest].real), vector / vector.sum()


def geometric_mean_weights(matrix: np.ndarray) -> np.ndarray:
    """Logarithmic least squares, which is the rows' geometric mean when nothing is missing."""
    known = ~np.isnan(matrix)
    laplacian = np.diag(known.sum(axis=1)) - known
    weights = np.exp(np.linalg.solve(laplacian + 1.0, np.nansum(np.log(matrix), axis=1)))
    return weights / weights.sum()


@cache
def random_index(size: int) -> float:
    """Saaty's value up to 10 items; above that, the mean index of seeded random matrices."""
    if size in _RANDOM_INDEX:
        return _RANDOM_INDEX[size]
    count = max(20, 200_000 // size**2)
    upper = np.triu(np.log(np.random.default_rng(size).choice(SAATY_SCALE, (count, size, size))), 1)
    matrices, vectors = np.exp(upper - upper.transpose(0, 2, 1)), np.full((count, size, 1), 1 / size)
    for _ in range(30):
        vectors = matrices @ (vectors / vectors.sum(axis=1, keepdims=True))
    return float((vectors.sum(axis=1).mean() - size) / (size - 1))


def consistency_ratio(matrix: np.ndarray) -> float:
    size = len(matrix)
    if size <= 2:
        return 0.0
    return max(0.0, round((principal_eigen(matrix)[0] - size) / ((size - 1) * random_index(size)), 12))


def judgement_to_change(matrix: np.ndarray) -> Advice:
    """For an inconsistent matrix. The suggested ratio is the nearest on Saaty's scale."""
    weights = geometric_mean_weights(matrix)
    errors = np.nan_to_num(np.abs(np.log(matrix * weights / weights[:, None])))
    row, column = divmod(int(np.triu(errors.round(9), 1).argmax()), len(matrix))
    others = matrix.copy()
    others[row, column] = others[column, row] = np.nan
    implied = geometric_mean_weights(others)
    nearest = np.abs(np.log(SAATY_SCALE * implied[column] / implied[row])).argmin()
    return Advice(row, column, float(SAATY_SCALE[nearest]))
