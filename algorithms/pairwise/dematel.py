"""DEMATEL: total influence, direct and through others, from a matrix of direct influence of row on column."""

from dataclasses import dataclass

import numpy as np


class EndlessInfluence(ValueError):
    """I - X is singular: some group passes all of its influence round for ever."""


@dataclass(frozen=True)
class Influence:
    total: np.ndarray

    @property
    def given(self) -> np.ndarray:
        return self.total.sum(axis=1)

    @property
    def received(self) -> np.ndarray:
        return self.total.sum(axis=0)

    @property
    def prominence(self) -> np.ndarray:
        return self.given + self.received

    @property
    def relation(self) -> np.ndarray:
        """Positive for a net cause, negative for a net effect."""
        return self.given - self.received

    def arrows(self, threshold: float) -> np.ndarray:
        """The (source, target) pairs whose total influence is above the threshold, strongest first."""
        pairs = np.argwhere((self.total > threshold) & ~np.eye(len(self.total), dtype=bool))
        return pairs[np.argsort(-self.total[pairs[:, 0], pairs[:, 1]], kind="stable")]


def dematel(direct: np.ndarray) -> Influence:
    largest = max(direct.sum(axis=0).max(), direct.sum(axis=1).max())
    identity = np.eye(len(direct))
    try:
        total = np.linalg.inv(identity - direct / (largest or 1)) - identity
    except np.linalg.LinAlgError:
        raise EndlessInfluence from None
    # Rounding usually hides an exact singularity behind huge entries.
    if not np.abs(total).max() < 1e9:
        raise EndlessInfluence
    return Influence(np.where(total > 1e-14, total, 0.0))
