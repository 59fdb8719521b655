"""The constants of an `om_constants.m`, with a word on those that it leaves out or gets wrong."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.plausibility import doubt_body_radius, doubt_mu, hint_at_convention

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


_CONSTANTS = {
    "mu": _Constant("mu_km3_s2", GRAVITATIONAL_PARAMETER, GRAVITATIONAL_PARAMETER.usual),
    "req": _Constant("radius_km", LENGTH, LENGTH.usual),
    "flat": _Constant("flattening"),
    "j2": _Constant("j2"),
    "omega": _Constant("rotation_rad_s", ANGULAR_RATE, known_unit(ANGULAR_RATE, "rad/s")),
}

_ANY_NAME = rf"(?<![\w.])({'|'.join(_CONSTANTS)})\b"
_OTHER_ASSIGNMENT = rf"{_ANY_NAME}\s*(\([^=]*\)\s*|[-+*/^]|[\w\s,]*\]\s*)=(?!=)"
"""`mu(1) = ...`, `mu /= ...` or `[mu, req] = ...`."""


def read_constants(name: str, defaults: Constants, unused: Collection[str] = ()) -> Constants:
    """The file's mu, req, flat, j2 and omega, in km and s. One that it lacks keeps its default.

    No note or warning is given about those that the caller leaves `unused`.
    """
    constants, assignments = _assigned(name, Stream(name).lines(), defaults)
    if not assignments:
        raise FileError(f"the file sets none of {', '.join(_CONSTANTS)}", name)
    used = [each for each in _CONSTANTS if each not in unused]
    stated = [each for each in used if each in assignments]
    kept = [each for each in used if each not in assignments]
    if kept:
        note(f"{name}: {_defaults_kept(kept, defaults)}")
    doubts = [
        *(_doubt_comment(each, assignments[each]) for each in stated),
        *_doubts_about_values(constants, defaults, stated, kept),
    ]
    if any(doubts):
        warn(f"{name}: {'; '.join(filter(None, doubts))}")
    return constants


def _assigned(
    name: str, lines: Sequence[str], defaults: Constants
) -> tuple[Constants, dict[str, matlab.Statement]]:
    """The constants after the whole script, and the last statement that set each."""
    constants, variables = defaults, {"pi": math.pi}
    assignments = {}
    for statement in matlab.statements(lines):
        if refusal := _why_not_data(statement.code):
            raise FileError(f"the file is read as data, so {refusal}", name, statement.line)
        match = re.fullmatch(r"(?:global\s+)?(\w+)\s*=\s*(.*)", statement.code)
        if not match:
            continue
        variable, constant = match[1], match[1].lower()
        try:
            value = variables[variable] = matlab.evaluate(match[2], variables)
            if constant in _CONSTANTS:
                constants = replace(constants, **{_CONSTANTS[constant].attribute: value})
                variables[constant], assignments[constant] = value, statement
        except InputError as error:
            if constant in _CONSTANTS:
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


def _value(constant: str, constants: Constants) -> float:
    return float(getattr(constants, _CONSTANTS[constant].attribute))


def _with_value(constant: str, constants: Constants) -> str:
    symbol = _CONSTANTS[constant].unit.symbol
    return f"{constant} = {_value(constant, constants):.12g} {symbol}".rstrip()


def _defaults_kept(kept: Sequence[str], defaults: Constants) -> str:
    values = ", ".join(_with_value(each, defaults) for each in kept)
    if len(kept) == 1:
        return f"{kept[0]} is not set, and keeps its default: {values}"
    return f"{', '.join(kept[:-1])} and {kept[-1]} are not set, and keep their defaults: {values}"


def _doubt_comment(constant: str, statement: matlab.Statement) -> str:
    """A doubt about a bare number whose comment names only another unit.

    MATLAB never read the comment, so like an annotation it changes nothing.
    """
    _, dimension, unit = _CONSTANTS[constant]
    value = plain_number(statement.code.partition("=")[2].strip())
    named = units_named(f"({statement.comment})", dimension) if dimension and value else []
    if not value or not named or any(each.size == unit.size for each in named):
        return ""
    return (
        f"line {statement.line} is read as {constant} = {value:.12g} {unit.symbol}, "
        f"but its comment says {named[0].symbol}, "
        f"which would give {named[0].convert(value, unit):.12g} {unit.symbol}"
    )


def _doubts_about_values(
    constants: Constants, defaults: Constants, stated: Sequence[str], kept: Sequence[str]
) -> list[str | None]:
    """Doubts about values in the wrong unit, and about values that belong to different bodies."""
    mu_km3_s2, radius_km = constants.mu_km3_s2, constants.radius_km
    doubts = [doubt_mu(mu_km3_s2), doubt_body_radius(radius_km, mu_km3_s2)]
    if math.isclose(mu_km3_s2, defaults.mu_km3_s2, rel_tol=0.05):
        shape_and_spin = [each for each in stated if each in ("flat", "j2", "omega")]
        doubts += [_doubt_for_the_earth(each, constants, defaults) for each in shape_and_spin]
    elif kept and not doubt_mu(mu_km3_s2):
        doubts.append(f"the Earth's defaults for {', '.join(kept)} do not fit this mu")
    return doubts


def _doubt_for_the_earth(constant: str, constants: Constants, defaults: Constants) -> str | None:
    """A doubt about a constant that is not within a factor of 2 of the Earth's, and is not 0."""
    ratio = _value(constant, constants) / _value(constant, defaults)
    if ratio == 0 or 0.5 <= ratio <= 2:
        return None
    hint = hint_at_convention(constant, ratio)
    earths = f"{_value(constant, defaults):.6g}"
    return f"{_with_value(constant, constants)} is far from the Earth's {earths}{hint}"
