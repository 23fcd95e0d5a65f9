"""Which assets fail more, or less, than their fellows."""

import numpy as np


def against_fellows(failures: np.ndarray, exposures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each asset's failures at the rate of the others, and the two-sided chance of a count so far from that."""
    from scipy.special import bdtr, bdtrc

    total, others = int(failures.sum()), exposures.sum() - exposures
    expected = (total - failures) * exposures / np.where(others > 0, others, np.inf)
    shares = np.clip(exposures / (exposures.sum() or 1.0), 0, 1)
    tails = np.minimum(bdtr(failures, total, shares), bdtrc(failures - 1, total, shares))
    return expected, np.where((others > 0) & (exposures > 0), np.minimum(2 * tails, 1.0), 1.0)
