"""An `om_constants.m`, read as data: its assignments are worked out, and nothing is run."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import InputError
from legacy_tools.formats.annotated.layout import Lines

from .text import FileError, read_lines
from .values import expected

_FIELDS = {
    "mu": "mu_km3_s2",
    "req": "radius_km",
    "flat": "flattening",
    "j2": "j2",
    "omega": "rotation_rad_s",
}
_OPERATORS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def read_constants(name: str, defaults: Constants) -> Constants:
    """The file's mu, req, flat, j2 and omega. One that it leaves out keeps its default."""
    constants, known = defaults, {"pi": math.pi}
    for line, statement in _statements(read_lines(name)):
        if re.match(r"(if|for|while|switch)\b", statement):
            raise FileError(
                "the file is read as data, so it cannot have branches or loops", name, line
            )
        match = re.fullmatch(r"(\w+)\s*=\s*(.*)", statement)
        if not match:
            continue
        variable = match[1].lower() if match[1].lower() in _FIELDS else match[1]
        try:
            known[variable] = known[match[1]] = _value(match[2], known)
            if variable in _FIELDS:
                constants = replace(constants, **{_FIELDS[variable]: known[variable]})
        except InputError as error:
            if variable in _FIELDS:
                raise FileError(f"{variable}: {error}", name, line) from None
            known.pop(variable, None)
    if not known.keys() & _FIELDS.keys():
        raise FileError(f"the file sets none of {', '.join(_FIELDS)}", name)
    return constants


def _statements(lines: Lines) -> Iterator[tuple[int, str]]:
    """Each statement with its line, without comments and with continued lines joined."""
    depth, pending = 0, ""
    for number, line in enumerate(lines, 1):
        depth = max(depth + (line == "%{") - (line == "%}"), 0)
        code, continued, _ = re.split("[%#]", "" if depth else line)[0].partition("...")
        pending += code + " "
        if not continued:
            yield from ((number, each.strip()) for each in re.split(r";|,(?=\s*\w+\s*=)", pending))
            pending = ""


def _value(text: str, known: dict[str, float]) -> float:
    source = re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", text).replace("^", "**")
    try:
        return _evaluate(ast.parse(source, mode="eval").body, known)
    except (SyntaxError, KeyError, ArithmeticError, ValueError, RecursionError, MemoryError):
        raise expected("a number or plain arithmetic", text) from None


def _evaluate(node: ast.expr, known: dict[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.Name(id=variable):
            return known[variable]
        case ast.UnaryOp(op=sign, operand=operand):
            return float(_OPERATORS[type(sign)](_evaluate(operand, known)))
        case ast.BinOp(left=left, op=sign, right=right):
            return float(_OPERATORS[type(sign)](_evaluate(left, known), _evaluate(right, known)))
    raise SyntaxError
