"""The ranking methods, in the order in which they are offered."""

from domain.ranking.methods import ap, consensus, copras, criticality, fuzzy_rpn, hl_fmea, ivif_swara, rpn, topsis

SINGLE_METHODS = tuple(
    module.METHOD for module in (rpn, ap, criticality, copras, topsis, hl_fmea, ivif_swara, fuzzy_rpn)
)
METHODS = {method.name: method for method in (*SINGLE_METHODS, consensus.over(SINGLE_METHODS))}
