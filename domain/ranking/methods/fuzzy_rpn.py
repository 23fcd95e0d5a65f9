"""Fuzzy RPN by iso-surfaces and rules (Al-Refaie and Aljundi 2024)."""

from itertools import product

import numpy as np

from algorithms.fuzzy.triangles import centre
from algorithms.ranking.iso_surface import ORDERS, FuzzyRpn, fuzzy_rpn
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, factor_steps, step
from domain.ranking.panel.fuzzy_rules import INPUTS, RuleBase, rule_bases
from domain.ranking.wording import by_factor, figures, working
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr


def score(evidence: Evidence) -> Scoring:
    base, factors = rule_bases(evidence.project)["rpn"], evidence.mean(centre(evidence.meanings.triangle))
    result = fuzzy_rpn(factors, base.triangles, base.rules)

    def explain(mode: int) -> list[Listing]:
        return [by_factor(tr("Crisp values"), (tr("Out of 10"), factors[mode])), *_inference(result, base, mode)]

    steps = factor_steps("crisp", "Crisp {}", factors)
    steps |= {step(order.lower(), order): values for order, values in zip(ORDERS, result.surfaces.T, strict=True)}
    return Scoring(result.score, explain, steps)


def _inference(result: FuzzyRpn, base: RuleBase, mode: int) -> list[Listing]:
    matches = [degrees[mode] for degrees in result.matches]
    surfaces = [
        (
            name,
            ", ".join(f"{ORDERS[n]} {result.surfaces[mode, n]:.1f}" for n in (2 * leading, 2 * leading + 1)),
            figures(result.triangles[mode, leading]),
            ", ".join(f"{base.levels[n]} {matches[leading][n]:.2f}" for n in np.flatnonzero(matches[leading])),
        )
        for leading, name in enumerate(INPUTS["rpn"])
    ]
    fired = [
        (base.condition(rule), base.levels[base.rules[rule]], min(m[n] for m, n in zip(matches, rule, strict=True)))
        for rule in product(*(np.flatnonzero(degrees).tolist() for degrees in matches))
    ]
    strengths = result.strengths[mode]
    outputs = [(base.levels[n], strengths[n], base.triangles[n, 1]) for n in np.flatnonzero(strengths)]
    return [
        working(tr("Iso-surfaces"), (tr("Order"), tr("Values"), tr("Triangle"), tr("Matching levels")), surfaces),
        working(tr("Rules that fire"), ("If", tr("Then"), tr("Strength")), sorted(fired, key=lambda rule: -rule[2])),
        working(
            tr("Result"),
            (tr("Level"), tr("Strength"), tr("Peak")),
            [*outputs, (tr("Weighted mean"), "", result.score[mode])],
        ),
    ]


METHOD = Method(
    "fuzzy-rpn",
    "Fuzzy RPN",
    phrase("Rate in detail, and rank by rules"),
    phrase("A score out of 1,000 from rules that you can edit."),
    phrase("Use it with the nine sub-criteria, or the resilience policy."),
    phrase("Plain scores are taken directly as the crisp S, O and D."),
    "Fuzzy RPN",
    score,
    weighted=False,
    can_dip=True,
)
