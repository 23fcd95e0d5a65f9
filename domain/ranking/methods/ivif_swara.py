"""Interval-valued intuitionistic fuzzy SWARA with dynamic weights (Alijanzadeh et al. 2024)."""

import numpy as np

from algorithms.ranking.intuitionistic import heronian_mean, knowledge_score
from algorithms.ranking.swara import dynamic_weights, largest_beta, swara_weights, weighting_constant
from domain.core.columns import Kind
from domain.core.errors import InputError
from domain.core.memo import remembered_by_row
from domain.core.project import setting_place
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, factor_steps, step
from domain.ranking.settings import WEIGHTS_FROM, number
from domain.ranking.wording import by_factor, in_steps
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr, trn

BETA = number(
    "beta",
    "Floor of D's weight (β)",
    0.25,
    "Detection's weight never falls below this share of the mean of the other two.",
    above=0,
    maximum=1,
)
CRITICAL_LIMIT = number("critical_limit", "Critical limit", 0.6, "A risk above this is critical.", minimum=0, maximum=1)
P, Q = (
    number(f"heronian_{n}", f"Heronian {n}", 1.0, "Higher leans to the higher ratings.", minimum=0.1, maximum=5)
    for n in "pq"
)
_pool = remembered_by_row(heronian_mean)


def _constant(evidence: Evidence) -> float:
    fixed, beta = evidence.weights, evidence.project.setting(BETA)
    if not fixed[2] or not fixed[:2].any():
        cause = tr("dynamic weights move weight from detection to the other two, so neither side's may be 0")
        raise InputError(cause, setting_place(WEIGHTS_FROM))
    if beta > largest_beta(fixed) + 1e-12:
        cause = tr(
            "with these weights it may be at most {fixed:.4g}, or detection's would have to rise",
            fixed=largest_beta(fixed),
        )
        raise InputError(cause, setting_place(BETA))
    return weighting_constant(fixed, beta)


def score(evidence: Evidence) -> Scoring:
    project, constant = evidence.project, _constant(evidence)
    codes, shares = (a.transpose(0, 2, 1).reshape(-1, a.shape[1]) for a in (evidence.codes, evidence.shares()))
    raters = codes.any(axis=0)
    ratings = evidence.meanings.interval.take(codes[:, raters], axis=0)
    pooled = _pool(ratings, shares[:, raters], p=project.setting(P), q=project.setting(Q)).reshape(-1, 3, 4)
    scores = knowledge_score(pooled)
    weights = dynamic_weights(scores, evidence.weights, constant)
    risks = (weights * scores).sum(axis=1)
    swara, limit = swara_weights(risks, evidence.groups), project.setting(CRITICAL_LIMIT)
    critical = risks.round(12) > limit

    def explain(mode: int) -> list[Listing]:
        factors = by_factor(
            tr("Ratings and weights"),
            (tr("Heronian mean: for"), (f"[{a:.4f}, {b:.4f}]" for a, b in pooled[mode, :, :2])),
            (tr("Heronian mean: against"), (f"[{c:.4f}, {d:.4f}]" for c, d in pooled[mode, :, 2:])),
            (tr("Score K"), scores[mode]),
            (tr("Fixed weight"), evidence.weights),
            (tr("Dynamic weight (λ = {constant:.4f})", constant=constant), weights[mode]),
        )
        lines = (
            (tr("Risk: the sum of weight × K"), risks[mode]),
            (tr("SWARA weight"), swara[mode]),
            (tr("Above the critical limit, {limit:g}", limit=limit), "yes" if critical[mode] else "no"),
        )
        return [factors, in_steps(tr("Result"), *lines)]

    steps = factor_steps("k", "K of {}", scores) | factor_steps("weight", "Weight of {}", weights)
    steps |= {step("swara_weight", "SWARA weight"): swara, step("critical", "Critical", Kind.BOOLEAN): critical}
    count = int(critical.sum())
    finding = trn(
        "The critical limit of {limit:g} is passed by {count:,} mode: {names}.",
        "The critical limit of {limit:g} is passed by {count:,} modes: {names}.",
        count,
        limit=limit,
        names=evidence.named(np.argsort(-risks, kind="stable")[:count]),
    )
    if not count:
        finding = tr("No mode passes the critical limit of {limit:g}.", limit=limit)
    return Scoring(risks, explain, steps, {"lambda": constant, "critical": count}, findings=[finding])


METHOD = Method(
    "ivif-swara",
    "IVIF-SWARA",
    phrase("Never let detection excuse a grave failure"),
    phrase("The worse a mode's severity or occurrence, the more they count."),
    phrase("Use it to mark off the critical few."),
    phrase(
        "Plain scores of 1 to 10 become the ten interval terms in order, from “Extremely low” to “Absolutely high”."
    ),
    "Risk",
    score,
    (BETA, CRITICAL_LIMIT, P, Q),
    can_dip=True,
)
