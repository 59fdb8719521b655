"""Values that are absurd for the central body, and the unit that they are likely to be in.

Each `doubt_` function returns the text of a warning, or None. It takes values in km and s. Its
`unit` is the symbol of the length that the user's numbers were taken to be in.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from .lengths import ASTRONOMICAL_UNIT_KM, FOOT_KM, MILE_KM, NAUTICAL_MILE_KM
from .solar_system.bodies import BODIES, EARTH, SUN, Body, body_with

_LARGEST_MU_KM3_S2 = 2e11  # the Sun's is 1.3e11
_FASTEST_KM_S = 100.0  # a comet that meets the Earth head on has 72
_FASTEST_ANYWHERE_KM_S = 1000.0  # the escape speed at the Sun's surface is 618
_SIZES_KM = {
    "km": 1.0,
    "m": 1e-3,
    "ft": FOOT_KM,
    "nmi": NAUTICAL_MILE_KM,
    "mi": MILE_KM,
    "au": ASTRONOMICAL_UNIT_KM,
}
_USUAL_LENGTHS = ("km", "m", "ft")
_RARE_LENGTHS = ("nmi", "mi", "au")
_NAMES = {"m": "metres (m)", "ft": "feet (ft)", "nmi": "nautical miles", "mi": "miles"}

_FARTHEST_KM = {
    "Earth": 5e6,
    "Sun": 4e10,
    "Mercury": 2e6,
    "Venus": 5e6,
    "Moon": 1.5e6,
    "Mars": 3e6,
    "Jupiter": 6e7,
    "Saturn": 5.7e7,
    "Uranus": 6e7,
    "Neptune": 1e8,
    "Pluto": 4e6,
}
"""Each is past the body's sphere of influence and, where that allows, short of its radius in m."""


class Limits(NamedTuple):
    """The distances from the centre, and the speeds, that are not absurd."""

    nearest_km: float
    farthest_km: float
    fastest_km_s: float


def limits_for(mu_km3_s2: float) -> Limits:
    """The limits about the body that has this GM. About an unknown one, only the speed has any."""
    body = body_with(mu_km3_s2)
    if body is None:
        return Limits(0.0, math.inf, _FASTEST_ANYWHERE_KM_S)
    fastest_km_s = max(_FASTEST_KM_S, 1.5 * _escape_speed_km_s(body))
    return Limits(0.75 * body.mean_radius_km, _FARTHEST_KM[body.name], fastest_km_s)


def _escape_speed_km_s(body: Body) -> float:
    return math.sqrt(2 * body.mu_km3_s2 / body.mean_radius_km)


def doubt_state(
    radius_km: float, speed_km_s: float, mu_km3_s2: float, unit: str = "km"
) -> str | None:
    """One doubt about a state's distance from the centre and its speed."""
    doubts = (
        doubt_distance("distance", radius_km, mu_km3_s2, unit),
        doubt_speed("speed", speed_km_s, mu_km3_s2, unit),
    )
    if limits_for(mu_km3_s2).farthest_km < radius_km < _FARTHEST_KM[SUN.name] and not doubts[1]:
        return f"{doubts[0]} Or is the centre another body, such as the Sun?"
    return "; ".join(doubt for doubt in doubts if doubt) or None


def doubt_distance(name: str, distance_km: float, mu_km3_s2: float, unit: str = "km") -> str | None:
    """A doubt about a distance from the centre that lies deep in the body, or far beyond it."""
    body, limits = body_with(mu_km3_s2), limits_for(mu_km3_s2)
    if body is None or limits.nearest_km <= distance_km <= limits.farthest_km:
        return None
    stated = distance_km / _SIZES_KM[unit]
    symbols = _USUAL_LENGTHS if distance_km > limits.farthest_km else ("km", *_RARE_LENGTHS)
    likely = _fitting(stated, symbols, 0.99 * body.mean_radius_km, limits.farthest_km)
    if distance_km > limits.farthest_km:
        finding = f"is absurd for {body.called}"
    else:
        finding = f"lies deep inside {body.called}"
        likely += [f"{body.name} radii"] if 1 <= stated < 100 else []
    hint = _hint(likely) if likely or distance_km > limits.farthest_km else ": is it an altitude?"
    return f"the {name}, {stated:.6g} {unit}, {finding}{hint}"


def doubt_speed(name: str, speed_km_s: float, mu_km3_s2: float, unit: str = "km") -> str | None:
    """A doubt about a speed that nothing near the body has."""
    body, fastest_km_s = body_with(mu_km3_s2), limits_for(mu_km3_s2).fastest_km_s
    if not speed_km_s > fastest_km_s:
        return None
    stated = speed_km_s / _SIZES_KM[unit]
    typical_km_s = 2 * _escape_speed_km_s(body) if body else fastest_km_s
    lengths = _fitting(stated, _USUAL_LENGTHS, 0, typical_km_s)
    likely = [f"{each}/s" for each in lengths or _fitting(stated, _USUAL_LENGTHS, 0, fastest_km_s)]
    where = f" for {body.called}" if body else ""
    return f"the {name}, {stated:.6g} {unit}/s, is absurd{where}{_hint(likely)}"


def doubt_c3(c3_km2_s2: float) -> str | None:
    """A doubt about a departure energy that no rocket gives."""
    if not c3_km2_s2 > _FASTEST_KM_S**2:
        return None
    lengths = _fitting(math.sqrt(c3_km2_s2), ("m", "ft"), 0, _FASTEST_KM_S)
    likely = [f"{each}^2/s^2" for each in lengths]
    return f"a C3 of {c3_km2_s2:.6g} km^2/s^2 is absurd for a departure{_hint(likely)}"


def doubt_mu(mu_km3_s2: float, unit: str = "km") -> str | None:
    """A doubt about a GM that is a known body's in another unit, or larger than the Sun's."""
    if body_with(mu_km3_s2):
        return None
    stated = mu_km3_s2 / _SIZES_KM[unit] ** 3
    subject = f"the gravitational constant, {stated:.6g} {unit}^3/s^2,"
    for symbol in (*_USUAL_LENGTHS, "nmi", "mi"):
        body = body_with(stated * _SIZES_KM[symbol] ** 3)
        # In the rarer units, a moon's or an asteroid's GM could pass for a planet's by chance.
        if body and (symbol in _USUAL_LENGTHS or body.name == "Earth"):
            return f"{subject} is no known body's, but is that of {body.called} in {symbol}^3/s^2"
    if mu_km3_s2 > _LARGEST_MU_KM3_S2:
        return f"{subject} is larger than the Sun's{_hint(['m^3/s^2', 'ft^3/s^2'])}"
    return None


def doubt_body_radius(radius_km: float, mu_km3_s2: float) -> str | None:
    """A doubt about a body's radius that does not go with its GM, or is one in another unit."""
    body = body_with(mu_km3_s2)
    if body and _is_radius_of(body, radius_km):
        return None
    subject = f"the radius, {radius_km:.7g} km,"
    for symbol in (*_USUAL_LENGTHS, "nmi", "mi"):
        meant_km = radius_km * _SIZES_KM[symbol]
        candidates = BODIES if symbol == "km" else [body or EARTH]
        other = next((each for each in candidates if _is_radius_of(each, meant_km)), None)
        if other and symbol != "km":
            return f"{subject} is that of {other.called} in {_NAMES[symbol]}"
        if other and body:
            return f"{subject} is that of {other.called}, but mu is that of {body.called}"
        if other:
            return None
    return f"{subject} does not fit mu, which is that of {body.called}" if body else None


def _is_radius_of(body: Body, radius_km: float) -> bool:
    """Whether a radius is the body's. Saturn's equator lies 3.5% above its mean radius."""
    return math.isclose(radius_km, body.mean_radius_km, rel_tol=0.04)


def _fitting(stated: float, symbols: Sequence[str], low: float, high: float) -> list[str]:
    """The lengths in which a stated distance or speed would lie from `low` to `high`, in km."""
    return [each for each in symbols if low <= stated * _SIZES_KM[each] <= high]


def _hint(likely: list[str]) -> str:
    names = [_NAMES.get(symbol, symbol) for symbol in likely]
    return f": is it in {' or '.join(names)}?" if names else ": is its unit right?"
