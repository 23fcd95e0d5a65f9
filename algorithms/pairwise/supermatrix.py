"""The limit of an ANP supermatrix, whose column j says how node j shares its priority among the rows."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Limit:
    matrix: np.ndarray  # the Cesaro limit of the weighted supermatrix's powers
    amounts: np.ndarray  # what each node ends with, before the clusters are brought to one size
    priorities: np.ndarray  # summing to 1 in each cluster that anything reaches
    drained: np.ndarray  # nodes at 0 because their priority flows away, in a cluster where others keep theirs
    loop_count: int  # closed groups of more than one node; they exchange nothing, so the start decides their shares


def limit_of(supermatrix: np.ndarray, clusters: np.ndarray) -> Limit:
    """`clusters` numbers each node's cluster. Priority starts at the goals, which nothing feeds, or else evenly."""
    size, sums = len(supermatrix), supermatrix.sum(axis=0)
    # A node that passes nothing on keeps what it gets, as the alternatives of a hierarchy do.
    step = supermatrix / np.where(sums > 0, sums, 1) + np.diag(sums == 0)
    reach = _reachable(step)
    lasting = ~(reach & ~reach.T).any(axis=0)
    goals = (supermatrix.sum(axis=1) == 0) & (sums > 0)
    start = (goals | (~reach[:, goals].any(axis=1) & (sums > 0))).astype(float)
    matrix = _cesaro_limit(step) * lasting[:, None]
    final = matrix @ start
    # Clusters that priority only passes through, such as a hierarchy's criteria, are weighed by how much passes.
    passing, through = np.flatnonzero(~lasting), np.zeros(size)
    through[passing] = np.linalg.solve(np.eye(len(passing)) - step[np.ix_(passing, passing)], start[passing])
    keeps = np.bincount(clusters, final)[clusters] > 0
    amounts = np.where(keeps, final, through)
    totals = np.bincount(clusters, amounts)[clusters]
    loops = {tuple(column) for column in reach.T[lasting] if column.sum() > 1}
    return Limit(matrix, amounts, amounts / np.where(totals > 0, totals, 1), keeps & ~lasting & ~goals, len(loops))


def _reachable(step: np.ndarray) -> np.ndarray:
    """[i, j] is whether priority can flow from j to i."""
    reach = (step > 0) | np.eye(len(step), dtype=bool)
    for _ in range(len(step).bit_length()):
        reach = reach.astype(float) @ reach > 0
    return reach


def _cesaro_limit(step: np.ndarray) -> np.ndarray:
    # Staying put half of the time removes any period and leaves the limit as it is, so plain squaring converges.
    power = (step + np.eye(len(step))) / 2
    for _ in range(64):
        previous, power = power, power @ power
        power /= power.sum(axis=0)
        if np.abs(power - previous).max() < 1e-15:
            break
    return power
