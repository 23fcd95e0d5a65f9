"""Each asset's present failure rate, as every candidate way of fading and pooling would have seen it in each month."""

from dataclasses import dataclass

import numpy as np

HALF_LIVES = np.array([1.5, 3, 6, 12, 24, 60, 1000])  # months
PULLS = np.array([0.0, 0.3, 1, 3, 10, 100])  # the months of its fellows' record that are added to an asset's own
_LEAVES_A_MONTH = 0.006  # the chance that an asset is taken out of service, before its silence is weighed
_LEAST_SEASON = 7.0  # an F ratio that about one log in fifty reaches with no season
_LUMPINESS = 2.0  # failures that come together: a silence must be so many times longer to mean the same


@dataclass(frozen=True)
class Record:
    counts: np.ndarray  # [asset, month]
    watched: np.ndarray  # [month]: the share of it that the log covers
    fellows: np.ndarray  # [asset]: the number of its group of like assets

    @property
    def months(self) -> int:
        return len(self.watched)


def candidate_rates(record: Record, cut: int, season: np.ndarray) -> np.ndarray:
    """[half-life, pull, asset]: failures in an average month, from the months before `cut`.

    An asset that has not failed yet gets 0 here: see `newcomers`.
    """
    counts, watched = record.counts[:, :cut], (record.watched * season)[:cut]
    known = counts.any(axis=1)
    rates = np.zeros((len(HALF_LIVES), len(PULLS), len(counts)))
    if not known.any():
        return rates
    counts = counts[known]
    exposure, in_service = _service(counts, watched)
    seen, months = _faded(counts, exposure)
    usual = _fellows_rates(
        seen * in_service, months * in_service, np.unique(record.fellows[known], return_inverse=True)[1]
    )
    pulled = (seen[:, None] + PULLS[:, None] * usual[:, None]) / (months[:, None] + PULLS[:, None] + 1e-12)
    rates[:, :, known] = pulled * in_service
    return rates


def _faded(counts: np.ndarray, exposure: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """[half-life, asset]: failures and months, the older counting for less.

    An asset that fails seldom needs a longer memory to tell drift from chance: as the inverse root of its rate, by
    the steady gain of a Kalman filter.
    """
    rate = (counts.sum(axis=1) + 0.5) / (exposure.sum(axis=1) + 0.5)
    typical = rate @ rate / rate.sum()
    kept = 0.5 ** (np.sqrt(rate / typical) / HALF_LIVES[:, None])
    seen, months = np.zeros_like(kept), np.zeros_like(kept)
    for month in range(counts.shape[1]):
        seen, months = seen * kept + counts[:, month], months * kept + exposure[:, month]
    return seen, months


def _service(counts: np.ndarray, watched: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The months in which each asset was there to fail, and the chance that it still is.

    A silence at either end is weighed against the asset's own rate, as in the models of lapsed customers.
    """
    totals = counts.sum(axis=0)
    # While the whole logbook is all but silent, one asset's silence says nothing about that asset.
    usual = totals[-24:].sum() / watched[-24:].sum()
    busy = np.minimum(watched, 2 * totals / max(usual, 1e-12))
    early, late, first = _presence(counts, busy)
    exposure = np.where(np.arange(len(watched)) < first[:, None], early[:, None], 1.0) * watched
    return exposure, late * _presence(totals[None, :], watched)[1]


def _presence(counts: np.ndarray, clock: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each row, the chance that it was there before its first failure and after its last; and that first month."""
    failed, until = counts > 0, np.append(0, np.cumsum(clock))
    first, last = failed.argmax(axis=1), len(clock) - 1 - failed[:, ::-1].argmax(axis=1)
    lumps, active = counts.sum(axis=1) / _LUMPINESS, np.maximum(until[last + 1] - until[first], 3)

    def there(silence: np.ndarray) -> np.ndarray:
        by_chance = (active / (active + silence)) ** lumps
        return by_chance / (by_chance + _LEAVES_A_MONTH * np.minimum(silence, 24))

    return there(until[first]), there(until[-1] - until[last + 1]), first


def _fellows_rates(seen: np.ndarray, months: np.ndarray, group: np.ndarray) -> np.ndarray:
    """The rate of each asset's group, itself pulled toward the plant's by one asset's worth at most.

    The more the groups differ, the less: a pallet truck learns nothing from the production lines.
    """
    failures, watched = (np.array([np.bincount(group, row) for row in values]) for values in (seen, months))
    watched = watched + 1e-12
    usual = (failures.sum(axis=1) / watched.sum(axis=1))[:, None]
    # By the moments of a gamma prior: the groups' scatter, less what chance gives.
    scatter = np.average((failures / watched - usual) ** 2, axis=1, weights=watched / np.bincount(group))[:, None]
    between = np.maximum(scatter - usual / months.mean(axis=1, keepdims=True).clip(1e-12), 1e-12)
    borrowed = np.minimum(months.mean(axis=1, keepdims=True), usual / between)
    return ((failures + borrowed * usual) / (watched + borrowed))[:, group]


def newcomers(record: Record, cut: int) -> float:
    """Failures a month of assets that have not failed yet, from those that first failed in the last third."""
    counts, since = record.counts[:, :cut], cut - max(1, min(12, cut // 3))
    if since < 2:
        return 0.0
    new = ~counts[:, :since].any(axis=1)
    # One new machine that fails weekly says less about the next than ten that failed once.
    failures = np.minimum(counts[new, since:].sum(axis=1), 3).sum()
    return float(failures / record.watched[since:cut].sum() * since / cut)


def seasons(record: Record, cut: int, ahead: int) -> np.ndarray:
    """A factor for each month up to `cut + ahead`: a yearly wave, as far as it stands out from the noise."""
    flat = np.ones(max(record.months, cut + ahead))
    if cut < 20:
        return flat
    months = np.arange(max(0, cut - 72), cut)
    level = np.sqrt(record.counts[:, months].sum(axis=0) / np.maximum(record.watched[months], 0.1) + 0.375)

    def wave(at: np.ndarray) -> np.ndarray:
        return np.column_stack([np.cos(at * np.pi / 6), np.sin(at * np.pi / 6)])

    drift = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(months)), len(months) // 18)
    terms = np.column_stack([wave(months), drift])
    fitted = np.linalg.lstsq(terms, level, rcond=None)[0]
    noise = level - terms @ fitted
    # Drift leaves runs in the noise, and a run looks like a piece of a wave.
    runs = max(0.0, float(noise[1:] @ noise[:-1] / (noise @ noise + 1e-12)))
    variance = noise @ noise / (len(months) - terms.shape[1]) * (1 + runs) / (1 - runs)
    strength = fitted[:2] @ fitted[:2] * len(months) / 4 / (variance + 1e-12)
    if strength <= _LEAST_SEASON:
        return flat
    factors = np.maximum(1 + wave(np.arange(len(flat))) @ fitted[:2] * (1 - 2 / strength) / level.mean(), 0.2) ** 2
    return factors / factors[:12].mean()
