"""Weibull, exponential and lognormal on the same data, compared by AICc."""

from dataclasses import dataclass

from algorithms.life.fitting import fit_scale
from algorithms.life.lognormal import Lognormal, fit_lognormal
from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull


@dataclass(frozen=True)
class Rival:
    name: str
    law: Weibull | Lognormal
    log_likelihood: float
    aicc: float | None  # None where there are too few observations for it


def compare_laws(stretches: Stretches, weibull: Weibull | None, lives: bool) -> list[Rival]:
    """Those that can be fitted, best first. A lognormal describes `lives`, and not a system that is patched."""
    rows = stretches.timed
    size = float(rows.count.sum()) if lives else rows.failures

    def rival(name: str, law: Weibull | Lognormal, parameters: int) -> Rival:
        fit = law.log_likelihood(rows) if isinstance(law, Weibull) else law.log_likelihood
        spare = size - parameters - 1
        return Rival(name, law, fit, 2 * parameters * size / spare - 2 * fit if spare > 0 else None)

    laws = (
        ("exponential", fit_scale(rows, 1.0), 1),
        ("weibull", weibull, 2),
        ("lognormal", fit_lognormal(rows) if lives else None, 2),
    )
    rivals = [rival(name, law, parameters) for name, law, parameters in laws if law]
    return sorted(rivals, key=lambda each: (each.aicc is None, each.aicc or 0.0))
