"""Dynamic factor weights and SWARA (Alijanzadeh et al. 2024)."""

import numpy as np


def weighting_constant(fixed: np.ndarray, beta: float) -> float:
    """Lambda: what brings detection's weight down to its floor when S and O are at their worst."""
    others = fixed[0] + fixed[1]
    floor = beta * others / 2
    return float(fixed[2] * (1 - floor) / (floor * others))


def largest_beta(fixed: np.ndarray) -> float:
    """The beta at which lambda is 1 and the weights stay fixed."""
    return float(2 * fixed[2] / (fixed[0] + fixed[1]))


def dynamic_weights(scores: np.ndarray, fixed: np.ndarray, constant: float) -> np.ndarray:
    """Each item's weights, from its scores in 0-1. Neither S nor O falls below its fixed weight."""
    weights = fixed * constant ** (scores * (1, 1, 0))
    weights /= weights.sum(axis=1, keepdims=True)
    shortfall = np.maximum(fixed[:2] - weights[:, :2], 0)
    weights[:, :2] += shortfall - shortfall[:, ::-1]
    return weights


def swara_weights(risks: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Each item's weight is the one before it over 1 + the drop in risk; they sum to 1 in each group."""
    order = np.lexsort((-risks, groups))
    opens_group = np.diff(groups[order], prepend=-1) != 0
    decay = np.cumsum(np.log1p(np.where(opens_group, 0, -np.diff(risks[order], prepend=0))))
    weights = np.empty(len(risks))
    weights[order] = np.exp(np.maximum.accumulate(decay * opens_group) - decay)
    return weights / np.bincount(groups, weights)[groups]
