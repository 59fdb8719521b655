"""The constants of `--constants`, with a word on those that the file leaves out or gets wrong."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import note, warn
from legacy_tools.core.plausibility import doubt_body_radius, doubt_mu
from legacy_tools.formats.constants_file import CONSTANTS, assigned_in, doubt_comment
from legacy_tools.formats.text import FileError


def read_constants(name: str, defaults: Constants, unused: Collection[str] = ()) -> Constants:
    """The file's mu, req, flat, j2 and omega, in km and s. One that it lacks keeps its default.

    No note or warning is given about those that the caller leaves `unused`.
    """
    constants, assignments = assigned_in(name, defaults)
    if not assignments:
        raise FileError(f"the file sets none of {', '.join(CONSTANTS)}", name)
    used = [each for each in CONSTANTS if each not in unused]
    stated = [each for each in used if each in assignments]
    kept = [each for each in used if each not in assignments]
    if kept:
        note(f"{name}: {_defaults_kept(kept, defaults)}")
    doubts = [
        *(doubt_comment(each, assignments[each]) for each in stated),
        *_doubts_about_values(constants, defaults, stated, kept),
    ]
    if any(doubts):
        warn(f"{name}: {'; '.join(filter(None, doubts))}")
    return constants


def _value(constant: str, constants: Constants) -> float:
    return float(getattr(constants, CONSTANTS[constant].attribute))


def _with_value(constant: str, constants: Constants) -> str:
    symbol = CONSTANTS[constant].unit.symbol
    return f"{constant} = {_value(constant, constants):.12g} {symbol}".rstrip()


def _defaults_kept(kept: Sequence[str], defaults: Constants) -> str:
    values = ", ".join(_with_value(each, defaults) for each in kept)
    if len(kept) == 1:
        return f"{kept[0]} is not set, and keeps its default: {values}"
    return f"{', '.join(kept[:-1])} and {kept[-1]} are not set, and keep their defaults: {values}"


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
    hint = _hint_at_convention(constant, ratio)
    earths = f"{_value(constant, defaults):.6g}"
    return f"{_with_value(constant, constants)} is far from the Earth's {earths}{hint}"


def _hint_at_convention(constant: str, ratio: float) -> str:
    """The likely cause of an `omega` or a `j2` that is `ratio` times the Earth's, or nothing."""
    if constant == "omega" and math.isclose(ratio, math.degrees(1), rel_tol=0.01):
        return ": is it in deg/s?"
    if constant == "j2" and (ratio < 0 or math.isclose(ratio, 1 / math.sqrt(5), rel_tol=0.01)):
        return ": is it C20, or normalised?"
    return ""
