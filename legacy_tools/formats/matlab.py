"""The assignments of a MATLAB script, read as data. Arithmetic is worked out and nothing is run."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .values import expected

_SIGNS: dict[type[ast.unaryop], float] = {ast.USub: -1.0, ast.UAdd: 1.0}
_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


class Statement(NamedTuple):
    """A statement and its last line. `comment` is the text that stands after it alone."""

    line: int
    code: str
    comment: str


def statements(lines: Sequence[str]) -> Iterator[Statement]:
    """Each statement of a script, with continued lines joined and block comments left out."""
    depth, pending = 0, ""
    for number, line in enumerate(lines, 1):
        depth = max(depth + (line == "%{") - (line == "%}"), 0)
        uncommented, *comment = re.split("[%#]", "" if depth else line, maxsplit=1)
        code, continued, _ = uncommented.partition("...")
        pending += code + " "
        if not continued:
            parts = re.split(r";|,(?=\s*\w+\s*=)", pending)
            codes = [part.strip() for part in parts if part.strip()]
            own_comment = "".join(comment) if len(codes) == 1 else ""
            yield from (Statement(number, each, own_comment) for each in codes)
            pending = ""


def evaluate(text: str, variables: Mapping[str, float]) -> float:
    """The value of numbers and `variables` joined by + - * / and ^. Raises `InputError`."""
    source = re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", text).replace("^", "**")
    try:
        return _value_of(ast.parse(source, mode="eval").body, variables)
    except (SyntaxError, KeyError, ArithmeticError, ValueError, RecursionError, MemoryError):
        raise expected("a number or plain arithmetic", text) from None


def _value_of(node: ast.expr, variables: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.Name(id=name):
            return variables[name]
        case ast.UnaryOp(op=sign, operand=operand):
            return _SIGNS[type(sign)] * _value_of(operand, variables)
        case ast.BinOp(left=left, op=operation, right=right):
            apply = _OPERATORS[type(operation)]
            return apply(_value_of(left, variables), _value_of(right, variables))
    raise SyntaxError
