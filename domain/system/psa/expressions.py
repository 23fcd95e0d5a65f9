"""The value of an Open-PSA expression. A random deviate gives its mean."""

import math
import operator
import statistics
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

from algorithms.system.events import Component
from domain.system.psa.notes import DEVIATE, FROZEN, HISTOGRAM, UNIT
from domain.system.psa.xml_reading import Element
from domain.text.translation import phrase, tr

_BINS = phrase("by the specification, a histogram's bins hold values and not weights")
TRUTH = {"true": True, "1": True, "false": False, "0": False}


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    """With three arguments, the first is the mean itself."""
    return math.exp(first + second**2 / 2) if level is None else first


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    return -math.expm1(-math.pow(max(0, time - shift) / scale, shape))


_DEVIATES: dict[str, Callable[..., float]] = {
    "uniform-deviate": lambda low, high: (low + high) / 2,
    "normal-deviate": lambda mean, _sd: mean,
    "lognormal-deviate": _lognormal,
    "gamma-deviate": lambda shape, scale: shape * scale,
    "beta-deviate": lambda alpha, beta: alpha / (alpha + beta),
}
_UNARY = ("acos", "asin", "atan", "ceil", "cos", "cosh", "exp", "floor", "log10", "sin", "sinh", "sqrt", "tan", "tanh")
_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in (*_UNARY, "pow")},
    **_DEVIATES,
    "log": lambda value: math.log(value),
    "pi": lambda: math.pi,
    "abs": abs,
    "neg": operator.neg,
    "add": lambda *values: reduce(operator.add, values),
    "sub": lambda *values: reduce(operator.sub, values),
    "mul": lambda *values: reduce(operator.mul, values),
    "div": lambda *values: reduce(operator.truediv, values),
    "mod": math.fmod,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "mean": lambda *values: statistics.fmean(values),
    "not": operator.not_,
    "and": lambda *values: all(values),
    "or": lambda *values: any(values),
    "eq": operator.eq,
    "df": operator.ne,
    "lt": operator.lt,
    "gt": operator.gt,
    "leq": operator.le,
    "geq": operator.ge,
    "ite": lambda test, then, otherwise: then if test else otherwise,
    "Weibull": _weibull,
}
# The laws that an event can keep, so that it follows the mission time: their arguments before the time.
_LAWS = {
    ("exponential", 2): ("rate",),
    ("GLM", 4): ("probability", "rate", "repair_h"),
    ("periodic-test", 4): ("rate", "test_h", "first_test_h"),
    ("periodic-test", 5): ("rate", "test_repair_h", "test_h", "first_test_h"),
}
_YEAR_H = 8760.0
# Each unit's length of time in hours, and the power of time that it measures.
_UNITS = {"hours": (1.0, 1), "years": (_YEAR_H, 1), "hours-1": (1.0, -1), "years-1": (_YEAR_H, -1), "fit": (1e9, -1)}

Scope = tuple[str, ...]
Resolve = Callable[[Element, Scope], tuple[Element, Scope, str | None]]


class Expressions:
    """`resolve` turns a reference to a parameter into that parameter's expression, with its unit.

    An expression is worked out in one unit of time, to which all that declares another is converted.
    """

    def __init__(self, resolve: Resolve, mission_h: float) -> None:
        self._resolve, self._mission_h, self._unit_h = resolve, mission_h, 1.0
        self._known: dict[tuple[Element, float], tuple[float, set[str]] | None] = {}
        self.met: set[str] = set()  # the notes on the last event's data

    def event_cells(self, element: Element, scope: Scope) -> dict[str, Any]:
        self.met, self._unit_h = set(), self._unit_of(element, scope)
        if self._unit_h != 1:
            self.met.add(UNIT)
        if (cells := self._kept_law(element, scope)) is None:
            cells = {"probability": (probability := self.value(element, scope))}
            if not 0 <= probability <= 1:
                message = tr("the probability {probability:g} is outside 0 to 1", probability=probability)
                raise element.fault(" ".join([message, *([f"({tr(_BINS)})"] if HISTOGRAM in self.met else [])]))
            cells |= self._error_factor(element, scope)
        self._unit_h = 1.0
        if "error_factor" in cells:
            self.met.discard(DEVIATE)
        return cells

    def _unit_of(self, element: Element, scope: Scope) -> float:
        """That of its mission time; without one, years if all the units that it declares are in years."""
        clocks, units, waiting, seen = set(), set(), [(element, scope)], set()
        for element, scope in waiting:
            if element.tag == "system-mission-time":
                clocks.add(element.attributes.get("unit"))
            elif element.tag == "parameter":
                body, inner, unit = self._resolve(element, scope)
                units.add(unit)
                if body not in seen and (unit not in _UNITS or body.tag == "system-mission-time"):
                    seen.add(body)
                    waiting.append((body, inner))
            waiting += ((child, scope) for child in element.children)
        declared = {_UNITS[unit][0] for unit in clocks or units if unit in _UNITS}
        return _YEAR_H if declared == {_YEAR_H} else 1.0

    def _followed(self, element: Element, scope: Scope) -> tuple[Element, Scope]:
        seen = set()
        while element.tag == "parameter":
            if element in seen:
                raise element.fault(tr("the parameter “{name}” depends on itself", name=element.need("name")))
            seen.add(element)
            element, scope, _ = self._resolve(element, scope)
        return element, scope

    def _kept_law(self, element: Element, scope: Scope) -> dict[str, Any] | None:
        """The cells of a law of the mission time, or of a fixed share of one."""
        element, scope = self._followed(element, scope)
        if element.tag == "mul" and len(element.children) == 2:
            for number, law in (element.children, element.children[::-1]):
                inner = self._followed(law, scope)
                if self._followed(number, scope)[0].tag == "float" and _is_law(inner[0]):
                    share, cells = self.value(number, scope), self._kept_law(*inner)
                    return cells | {"share": share} if cells and 0 <= share <= 1 else None
        if not _is_law(element) or self._followed(element.children[-1], scope)[0].tag != "system-mission-time":
            return None
        return self._law(element, scope) | self._error_factor(element.children[int(element.tag == "GLM")], scope)

    def _error_factor(self, element: Element, scope: Scope) -> dict[str, float]:
        element, scope = self._followed(element, scope)
        if element.tag != "lognormal-deviate":
            return {}
        spread, *level = (self.value(child, scope) for child in element.children[1:])
        if level and not (spread >= 1 and 0.5 < level[0] < 1):
            return {}
        normal = statistics.NormalDist()
        sigma = math.log(spread) / normal.inv_cdf(level[0]) if level else spread
        return {"error_factor": round(math.exp(sigma * normal.inv_cdf(0.95)), 9)} if 0 < sigma < 4 else {}

    def _law(self, element: Element, scope: Scope) -> dict[str, Any]:
        names, unit_h = _LAWS[element.tag, len(element.children)], self._unit_h
        given = {name: self.value(child, scope) for name, child in zip(names, element.children, strict=False)}
        if min(given.values()) < 0 or given.get("probability", 0) > 1 or given.get("test_h") == 0:
            raise element.fault(tr("an argument of <{tag}> is out of range", tag=element.tag))
        cells: dict[str, Any] = {name: value * unit_h for name, value in given.items()} | {
            "rate": given["rate"] / unit_h
        }
        for name in given.keys() & {"repair_h", "test_repair_h"}:  # the file gives a repair rate
            cells[name] = unit_h / given[name] if given[name] else None
        if given.get("test_repair_h") == 0:  # found, and never mended
            return {"rate": cells["rate"]}
        return cells | ({"probability": given["probability"] or None} if "probability" in given else {})

    def value(self, element: Element, scope: Scope) -> float:
        try:
            return self._value(element, scope)
        except RecursionError:
            raise element.fault(tr("the expression is nested too deeply")) from None

    def _value(self, element: Element, scope: Scope) -> float:
        match element.tag:
            case "float" | "int" | "bool":
                return _number(element)
            case "system-mission-time":
                self.met.add(FROZEN)
                return self._mission_h / self._unit_h
            case "parameter":
                return self._parameter(element, scope)
            case "histogram":
                return self._histogram(element, scope)
            case "switch":
                return self._switch(element, scope)
        if _is_law(element):
            cells = self._law(element, scope)
            law = Component(cells.pop("probability", None) or 0, **cells)
            return law.unavailability(max(0.0, self._unit_h * self._value(element.children[-1], scope)))
        if sizes := [str(size) for tag, size in _LAWS if tag == element.tag]:
            message = tr(
                "<{tag}> with {size} arguments is not supported; it takes {sizes}",
                tag=element.tag,
                size=len(element.children),
                sizes=tr(" or ").join(sizes),
            )
            raise element.fault(message)
        if element.tag not in _OPERATIONS:
            raise element.fault(tr("the expression <{tag}> is not supported", tag=element.tag))
        if element.tag in _DEVIATES:
            self.met.add(DEVIATE)
        arguments = [self._value(child, scope) for child in element.children]
        try:
            if math.isfinite(result := float(_OPERATIONS[element.tag](*arguments))):
                return result
        except (ArithmeticError, TypeError, ValueError):
            pass
        raise element.fault(
            tr(
                "<{tag}> has no value for the arguments ({value})",
                tag=element.tag,
                value=", ".join(f"{x:g}" for x in arguments),
            )
        )

    def _parameter(self, reference: Element, scope: Scope) -> float:
        element, scope, unit = self._resolve(reference, scope)
        own_h, power = _UNITS.get(unit or "", (self._unit_h, 0))
        if (key := (element, own_h)) not in self._known:
            outer = self.met, self._unit_h
            self._known[key], self.met, self._unit_h = None, set(), own_h
            self._known[key] = (self._value(element, scope), self.met)
            self.met, self._unit_h = outer
        if (known := self._known[key]) is None:
            raise reference.fault(tr("the parameter “{name}” depends on itself", name=reference.need("name")))
        self.met |= known[1] | ({UNIT} if power and own_h != 1 else set())
        return known[0] * (own_h / self._unit_h) ** power

    def _switch(self, element: Element, scope: Scope) -> float:
        cases = element.children[:-1]
        if not element.children or any(each.tag != "case" or len(each.children) != 2 for each in cases):
            raise element.fault(tr("<switch> takes cases of a condition and a value, then a default value"))
        holding = (each.children[1] for each in cases if self._value(each.children[0], scope))
        return self._value(next(holding, element.children[-1]), scope)

    def _histogram(self, element: Element, scope: Scope) -> float:
        self.met.add(DEVIATE)
        bins = element.children[1:]
        if not bins or any(len(each.children) != 2 for each in bins):
            raise element.fault(tr("<histogram> takes a lower bound, then bins of an upper bound and a value"))
        edges = [self._value(bound, scope) for bound in (element.children[0], *(each.children[0] for each in bins))]
        values = [self._value(each.children[1], scope) for each in bins]
        if any(low >= high for low, high in pairwise(edges)):
            raise element.fault(tr("the bounds of <histogram> do not rise"))
        spans = list(zip(values, pairwise(edges), strict=True))
        mean = sum(value * (high - low) for value, (low, high) in spans) / (edges[-1] - edges[0])
        if not math.isclose(mean * sum(values), sum(value * (low + high) / 2 for value, (low, high) in spans)):
            self.met.add(HISTOGRAM)
        return mean


def _is_law(element: Element) -> bool:
    return (element.tag, len(element.children)) in _LAWS


def _number(element: Element) -> float:
    text = element.need("value")
    try:
        if math.isfinite(number := float(TRUTH[text.lower()] if element.tag == "bool" else text)):
            return number
    except (KeyError, ValueError):
        pass
    if element.tag == "bool":
        raise element.fault(tr("“{text}” is not a truth value", text=text))
    if "," in text:
        raise element.fault(tr("“{text}” is not a number; write it with a decimal point", text=text))
    raise element.fault(tr("“{text}” is not a number", text=text))
