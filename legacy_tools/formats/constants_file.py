"""The constants of an `om_constants.m`, which is read as data."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import InputError

from . import matlab
from .numbers import plain_number
from .remarks import units_named
from .stream import Stream
from .text import FileError
from .units import ANGULAR_RATE, GRAVITATIONAL_PARAMETER, LENGTH, Dimension, Unit, known_unit


class _Constant(NamedTuple):
    """An attribute of `Constants`, and the unit that it has there and in the file."""

    attribute: str
    dimension: Dimension | None = None
    unit: Unit = Unit("", 1.0)


CONSTANTS = {
    "mu": _Constant("mu_km3_s2", GRAVITATIONAL_PARAMETER, GRAVITATIONAL_PARAMETER.usual),
    "req": _Constant("radius_km", LENGTH, LENGTH.usual),
    "flat": _Constant("flattening"),
    "j2": _Constant("j2"),
    "omega": _Constant("rotation_rad_s", ANGULAR_RATE, known_unit(ANGULAR_RATE, "rad/s")),
}

_ANY_NAME = rf"(?<![\w.])({'|'.join(CONSTANTS)})\b"
_OTHER_ASSIGNMENT = rf"{_ANY_NAME}\s*(\([^=]*\)\s*|[-+*/^]|[\w\s,]*\]\s*)=(?!=)"
"""`mu(1) = ...`, `mu /= ...` or `[mu, req] = ...`."""


def assigned_in(name: str, defaults: Constants) -> tuple[Constants, dict[str, matlab.Statement]]:
    """The constants after the whole script, and the last statement that set each."""
    constants, variables = defaults, {"pi": math.pi}
    assignments = {}
    for statement in matlab.statements(Stream(name).lines()):
        if refusal := _why_not_data(statement.code):
            raise FileError(f"the file is read as data, so {refusal}", name, statement.line)
        match = re.fullmatch(r"(?:global\s+)?(\w+)\s*=\s*(.*)", statement.code)
        if not match:
            continue
        variable, constant = match[1], match[1].lower()
        try:
            value = variables[variable] = matlab.evaluate(match[2], variables)
            if constant in CONSTANTS:
                constants = replace(constants, **{CONSTANTS[constant].attribute: value})
                variables[constant], assignments[constant] = value, statement
        except InputError as error:
            if constant in CONSTANTS:
                raise FileError(f"{constant}: {error}", name, statement.line) from None
            variables.pop(variable, None)
    return constants, assignments


def _why_not_data(code: str) -> str:
    """What keeps a statement from being read or safely skipped, if anything does."""
    if re.match(r"(if|for|while|switch)\b", code):
        return "it cannot have branches or loops"
    is_declaration_or_text = code.startswith("function") or re.search("['\"]", code.split("=")[0])
    other = re.search(_OTHER_ASSIGNMENT, code[:500], re.IGNORECASE)
    if other and not is_declaration_or_text:
        return f'it can set {other[1]} only as "{other[1]} = ..."'
    return ""


def doubt_comment(constant: str, statement: matlab.Statement) -> str:
    """A doubt about a bare number whose comment names only another unit.

    MATLAB never read the comment, so like an annotation it changes nothing.
    """
    _, dimension, unit = CONSTANTS[constant]
    value = plain_number(statement.code.partition("=")[2].strip())
    named = units_named(f"({statement.comment})", dimension) if dimension and value else []
    if not value or not named or any(each.size == unit.size for each in named):
        return ""
    return (
        f"line {statement.line} is read as {constant} = {value:.12g} {unit.symbol}, "
        f"but its comment says {named[0].symbol}, "
        f"which would give {named[0].convert(value, unit):.12g} {unit.symbol}"
    )
