"""The common-cause groups of an Open-PSA file: the chance that just these members fail, and from one cause."""

import math
from collections.abc import Callable, Sequence
from itertools import combinations

from domain.system.psa.xml_reading import Element
from domain.text.translation import tr

GROUP = "define-CCF-group"
_FIRST_LEVEL = {"beta-factor": 2, "MGL": 2, "alpha-factor": 1, "phi-factor": 1}
_PARTS = ("label", "attributes", "members", "distribution", "factors", "factor")
_MOST_CAUSES = 1023  # every set of ten members

Value = Callable[[Element], float]


def group_members(group: Element) -> list[Element]:
    for part in group.children:
        if part.tag not in _PARTS:
            raise part.fault(tr("<{tag}> is not supported in a common-cause group", tag=part.tag))
    members = [member for part in group.children if part.tag == "members" for member in part.children]
    if len(members) < 2:
        raise group.fault(tr("the common-cause group “{name}” needs two members or more", name=group.need("name")))
    return members


def group_causes(group: Element, members: Sequence[str], value: Value) -> tuple[Element, dict[tuple[str, ...], float]]:
    """The expression of a member's probability, and each cause's share of it, by the members that it fails."""
    size, model = len(members), group.need("model")
    if model not in _FIRST_LEVEL:
        raise group.fault(tr("the common-cause model “{model}” is not supported", model=model))
    distributions = [part for part in group.children if part.tag == "distribution"]
    if len(distributions) != 1:
        raise group.fault(tr("the common-cause group “{name}” needs one <distribution>", name=group.need("name")))
    if len(distributions[0].children) != 1:
        raise distributions[0].fault(tr("<distribution> takes one expression"))
    shares = _shares(model, _factors(group, model, size, value), size)
    if sum(math.comb(size, level) for level in shares) > _MOST_CAUSES:
        raise group.fault(
            tr(
                "the common-cause group “{name}” has over {most_causes:,} causes to draw",
                name=group.need("name"),
                most_causes=_MOST_CAUSES,
            )
        )
    causes = {failing: share for level, share in shares.items() for failing in combinations(members, level)}
    return distributions[0].children[0], causes


def _fraction(holder: Element, value: Value) -> float:
    if len(holder.children) != 1:
        raise holder.fault(tr("<{tag}> takes one expression", tag=holder.tag))
    if not 0 <= (number := value(holder.children[0])) <= 1:
        raise holder.fault(tr("the {tag} {number:g} is outside 0 to 1", tag=holder.tag, number=number))
    return number


def _factors(group: Element, model: str, size: int, value: Value) -> dict[int, float]:
    """By level: how many members fail together. A factor that states none follows the one before it."""
    listed = [factor for part in group.children if part.tag == "factors" for factor in part.children]
    listed += (part for part in group.children if part.tag == "factor")
    first, factors = size if model == "beta-factor" else _FIRST_LEVEL[model], {}
    level = first - 1
    for factor in listed:
        level = factor.whole("level") if "level" in factor.attributes else level + 1
        factors[level] = _fraction(factor, value)
    if not listed or max(factors) > size or sorted(factors) != list(range(first, first + len(listed))):
        if first == size:
            raise group.fault(
                tr("a group of {size} in the {model} model takes one factor for level {size}", size=size, model=model)
            )
        raise group.fault(
            tr(
                "a group of {size} in the {model} model takes one factor for each level from {first} up, to "
                "{size} at most",
                size=size,
                model=model,
                first=first,
            )
        )
    if model == "phi-factor" and not math.isclose(sum(factors.values()), 1, abs_tol=1e-4):
        raise group.fault(tr("the phi factors do not add up to 1"))
    if model == "alpha-factor" and not any(factors.values()):
        raise group.fault(tr("the alpha factors are all 0"))
    return factors


def _shares(model: str, factors: dict[int, float], size: int) -> dict[int, float]:
    """By level, the share of a member's total probability that one set of so many members has."""
    if model == "beta-factor":
        return {1: 1 - factors[size], size: factors[size]}
    if model == "phi-factor":
        return factors
    if model == "alpha-factor":
        mean = sum(level * factor for level, factor in factors.items())
        parts = {level: level * factor / mean for level, factor in factors.items()}
    else:
        parts = {
            level: math.prod(factors[lower] for lower in range(2, level + 1)) * (1 - factors.get(level + 1, 0))
            for level in range(1, max(factors) + 1)
        }
    return {level: part / math.comb(size - 1, level - 1) for level, part in parts.items()}
