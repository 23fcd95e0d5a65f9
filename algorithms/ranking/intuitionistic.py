"""Interval-valued intuitionistic fuzzy ratings ([a, b], [c, d]), held as a last axis of four."""

import numpy as np

# Table 1 of Alijanzadeh et al. (2024), lowest first.
TEN_TERMS = np.array(
    [
        (0.10, 0.10, 0.90, 0.90),
        (0.15, 0.20, 0.60, 0.75),
        (0.25, 0.35, 0.50, 0.60),
        (0.35, 0.45, 0.40, 0.55),
        (0.50, 0.50, 0.50, 0.50),
        (0.45, 0.60, 0.15, 0.25),
        (0.60, 0.75, 0.10, 0.20),
        (0.75, 0.85, 0.05, 0.15),
        (0.90, 0.90, 0.10, 0.10),
        (0.99, 0.99, 0.01, 0.01),
    ]
)
_BLOCK = 1000  # cases at a time, which keeps the work in the processor's cache


def knowledge_score(ratings: np.ndarray) -> np.ndarray:
    a, b, c, d = np.moveaxis(ratings, -1, 0)
    return (a + b * (1 - a - c) + b + a * (1 - b - d)) / 2


def heronian_mean(ratings: np.ndarray, weights: np.ndarray, p: float = 1, q: float = 1) -> np.ndarray:
    """The power weighted Heronian mean of (cases, experts, 4). An expert whose weight in a case is 0 is absent."""
    blocks = (slice(start, start + _BLOCK) for start in range(0, len(ratings), _BLOCK))
    return np.concatenate(
        [_heronian_block(ratings[part].transpose(1, 2, 0).copy(), weights[part].T.copy(), p, q).T for part in blocks]
    )


def _heronian_block(ratings: np.ndarray, weights: np.ndarray, p: float, q: float) -> np.ndarray:
    """Here ratings are (experts, 4, cases) and weights (experts, cases)."""
    present = weights > 0
    count = present.sum(axis=0)
    # The sum takes in the expert's own rating, which is the 1 of 1 + T.
    support = present.astype(float)
    for i in range(1, len(ratings)):
        gaps = ratings[:i] - ratings[i]
        nearness = 1 - np.abs(gaps, out=gaps).sum(axis=1) / 4
        support[:i] += nearness * present[i]
        support[i] += (nearness * present[:i]).sum(axis=0)
    exponents = count * weights * support / (weights * support).sum(axis=0)
    # An absent expert's exponent is 0, which makes each of their factors below 1.
    parts = 1 - np.concatenate([1 - ratings[:, :2], ratings[:, 2:]], axis=1) ** exponents[:, None]
    first = parts**p
    second = first if p == q else parts**q
    logs = np.zeros(ratings.shape[1:])
    with np.errstate(divide="ignore"):
        for i in range(len(ratings)):
            factors = 1 - first[i] * second[i:]
            if p != q:  # taking each pair both ways keeps the experts' order out of the result
                factors = np.sqrt(factors * (1 - second[i] * first[i:]))
            logs += np.log(factors.prod(axis=0))
    mean = (-np.expm1(logs * 2 / (count * (count + 1)))) ** (1 / (p + q))
    return np.concatenate([mean[:2], 1 - mean[2:]])
