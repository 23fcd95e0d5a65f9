"""The formulas that PIPE allows for a rate or a weight, as far as they are a number times one place's tokens."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping

Term = tuple[float, str | None]  # a number, and the place whose tokens multiply it
_TOKENS = re.compile(r"#\(\s*([^,()]+?)\s*(?:,[^()]*)?\)")
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def read_formula(text: str, parameters: Mapping[str, str]) -> Term | None:
    """None if it is anything else."""
    try:
        number, place = _read(text, parameters)
    except (ArithmeticError, MemoryError, RecursionError, SyntaxError, ValueError):
        return None
    return (number, place) if math.isfinite(number) else None


def _read(text: str, parameters: Mapping[str, str]) -> Term:
    if (text := text.strip()) in parameters:
        return _read(parameters[text], parameters)
    try:
        return float(text), None
    except ValueError:
        return _term(ast.parse(_TOKENS.sub(lambda found: repr(found[1]), text), mode="eval").body, parameters)


def _term(node: ast.expr, parameters: Mapping[str, str]) -> Term:
    match node:
        case ast.Constant(value=str(name)):
            return 1.0, name
        case ast.Constant(value=int(number) | float(number)):
            return float(number), None
        case ast.Name(id=name) if name in parameters:
            return _read(name, parameters)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            (first, place), (second, other) = _term(left, parameters), _term(right, parameters)
            is_linear = {ast.Mult: not (place and other), ast.Div: not other}.get(type(operation), place == other)
            if is_linear:
                return _OPERATIONS[type(operation)](first, second), place or other
    raise ValueError
