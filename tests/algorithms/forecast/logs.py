"""Invented logs, as counts by asset and month."""

import numpy as np

KINDS = ("steady", "drifting", "bursty", "seasonal", "changing fleet")


def invented(kind, seed, assets=None, months=None):
    rng = np.random.default_rng([KINDS.index(kind), seed])
    assets, months = assets or int(np.exp(rng.uniform(np.log(5), np.log(450)))), months or int(rng.integers(12, 61))
    own = rng.lognormal(0, rng.uniform(0.3, 1.3), (assets, 1))
    rates = np.repeat(own / own.sum() * rng.uniform(15, 150), months, axis=1)
    if kind != "steady":
        rates *= np.exp(np.cumsum(rng.normal(0, 0.08, (assets, months)), axis=1))
    if kind == "drifting":
        rates *= np.exp(np.cumsum(rng.normal(rng.normal(0, 0.01), 0.06, months)))
    if kind == "bursty":
        rates *= rng.gamma(0.8, 1 / 0.8, (assets, months)) * rng.gamma(12, 1 / 12, months)
    if kind == "seasonal":
        rates *= 1 + rng.uniform(0.2, 0.6) * np.sin(np.arange(months) * np.pi / 6 + rng.uniform(0, 6))
    if kind == "changing fleet":
        joins, leaves = (
            rng.uniform(-2 * months, months, (assets, 1)),
            rng.uniform(0.3 * months, 3 * months, (assets, 1)),
        )
        rates *= (np.arange(months) >= joins) & (np.arange(months) < leaves)
    return rng.poisson(rates).astype(float)
