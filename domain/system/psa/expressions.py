"""The value of an Open-PSA expression. A random deviate gives its mean."""

import math
import operator
import statistics
from collections.abc import Callable
from functools import reduce
from typing import Any

from algorithms.system.events import Component
from domain.system.psa.notes import DEVIATE, FROZEN
from domain.system.psa.xml_reading import Element
from domain.text.translation import tr

TRUTH = {"true": True, "1": True, "false": False, "0": False}


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    """With three arguments, the first is the mean itself."""
    return math.exp(first + second**2 / 2) if level is None else first


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    return -math.expm1(-math.pow(max(0, time - shift) / scale, shape))


def _tested_and_repaired(rate: float, repair_rate: float, interval: float, first_test: float, time: float) -> float:
    """The chance of being down, if a test finds a hidden failure and its repair then takes time."""
    if min(rate, repair_rate, first_test) < 0 or interval <= 0:
        raise ValueError
    if time <= first_test:
        return -math.expm1(-rate * time)

    def step(hours: float) -> tuple[float, float]:
        """So long after a test, the chance is the first of these plus the second times the chance at that test."""
        gap, fresh = abs(repair_rate - rate), -math.expm1(-rate * hours)
        spread = -math.expm1(-gap * hours) / gap if gap else hours
        return fresh, 1 - repair_rate * math.exp(-min(rate, repair_rate) * hours) * spread - fresh

    periods, rest = divmod(time - first_test, interval)
    fresh, carried = step(interval)
    settled = fresh / (1 - carried) if carried < 1 else 0
    at_last_test = settled + (-math.expm1(-rate * first_test) - settled) * carried ** int(periods)
    fresh, carried = step(rest)
    return fresh + carried * at_last_test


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
    "periodic-test": _tested_and_repaired,
}
# The laws that an event can keep, so that it follows the mission time: their arguments before the time.
_LAWS = {
    "exponential": ("rate",),
    "GLM": ("probability", "rate", "repair_h"),
    "periodic-test": ("rate", "test_h", "first_test_h"),
}

Scope = tuple[str, ...]
Resolve = Callable[[Element, Scope], tuple[Element, Scope]]


class Expressions:
    """`resolve` turns a reference to a parameter into that parameter's expression."""

    def __init__(self, resolve: Resolve, mission_h: float) -> None:
        self._resolve, self._mission_h = resolve, mission_h
        self._known: dict[Element, tuple[float, set[str]] | None] = {}
        self.met: set[str] = set()  # the notes on the last event's data

    def event_cells(self, element: Element, scope: Scope) -> dict[str, Any]:
        self.met = set()
        element, scope = self._followed(element, scope)
        if _is_law(element) and self._followed(element.children[-1], scope)[0].tag == "system-mission-time":
            return self._law(element, scope)
        probability = self.value(element, scope)
        if not 0 <= probability <= 1:
            raise element.fault(tr("the probability {probability:g} is outside 0 to 1", probability=probability))
        return {"probability": probability}

    def _followed(self, element: Element, scope: Scope) -> tuple[Element, Scope]:
        seen = set()
        while element.tag == "parameter":
            if element in seen:
                raise element.fault(tr("the parameter “{name}” depends on itself", name=element.need("name")))
            seen.add(element)
            element, scope = self._resolve(element, scope)
        return element, scope

    def _law(self, element: Element, scope: Scope) -> dict[str, Any]:
        names = _LAWS[element.tag]
        cells: dict[str, Any] = {
            name: self.value(child, scope) for name, child in zip(names, element.children, strict=False)
        }
        if min(cells.values()) < 0 or cells.get("probability", 0) > 1 or cells.get("test_h") == 0:
            raise element.fault(tr("an argument of <{tag}> is out of range", tag=element.tag))
        if element.tag == "GLM":  # which gives a repair rate
            cells |= {"repair_h": 1 / cells["repair_h"] if cells["repair_h"] else None}
            cells |= {"probability": cells["probability"] or None}
        return cells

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
                return self._mission_h
            case "parameter":
                return self._parameter(element, scope)
            case "histogram":
                return self._histogram(element, scope)
            case "switch":
                return self._switch(element, scope)
        if _is_law(element):
            cells = self._law(element, scope)
            law = Component(cells.pop("probability", None) or 0, **cells)
            return law.unavailability(max(0.0, self._value(element.children[-1], scope)))
        if element.tag in _LAWS and (element.tag, size := len(element.children)) != ("periodic-test", 5):
            takes = "4 or 5" if element.tag == "periodic-test" else len(_LAWS[element.tag]) + 1
            raise element.fault(
                tr(
                    "<{tag}> with {size} arguments is not supported; it takes {takes}",
                    tag=element.tag,
                    size=size,
                    takes=takes,
                )
            )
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
        element, scope = self._resolve(reference, scope)
        if element not in self._known:
            self._known[element], outer, self.met = None, self.met, set()
            self._known[element] = (self._value(element, scope), self.met)
            self.met = outer
        if (known := self._known[element]) is None:
            raise reference.fault(tr("the parameter “{name}” depends on itself", name=reference.need("name")))
        self.met |= known[1]
        return known[0]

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
            raise element.fault(tr("<histogram> takes a lower bound, then bins of an upper bound and a weight"))
        edges = [self._value(bound, scope) for bound in (element.children[0], *(each.children[0] for each in bins))]
        weights = [self._value(each.children[1], scope) for each in bins]
        if sum(weights) <= 0:
            raise element.fault(tr("the bins of <histogram> have no weight"))
        return sum(weight * (edges[n] + edges[n + 1]) / 2 for n, weight in enumerate(weights)) / sum(weights)


def _is_law(element: Element) -> bool:
    return element.tag in _LAWS and len(element.children) == len(_LAWS[element.tag]) + 1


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
