"""The ranking methods, in the order in which they are offered."""

from domain.ranking.methods import ap, consensus, copras, criticality, fuzzy_rpn, hl_fmea, ivif_swara, rpn, topsis

_SINGLE = tuple(module.METHOD for module in (rpn, ap, criticality, copras, topsis, hl_fmea, ivif_swara, fuzzy_rpn))
METHODS = {method.name: method for method in (*_SINGLE, consensus.over(_SINGLE))}
