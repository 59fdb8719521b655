"""Modified equinoctial elements (Walker, Ireland and Owens, 1985)."""

from __future__ import annotations

import math
from dataclasses import dataclass

from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, evaluate, wrap, wrap_any
from legacy_tools.core.vectors import combine

from .elements import Elements, check_elements, conic_state, element_values, require_on_conic


@dataclass(frozen=True)
class Equinoctial:
    """Modified equinoctial elements. Each field is a float, or an array with one per orbit."""

    semiparameter_km: Real
    f: Real
    g: Real
    h: Real
    k: Real
    true_longitude_rad: Real


def elements_to_equinoctial(elements: Elements) -> Equinoctial:
    """The equinoctial set, with true longitude in [0, 2π). Refused at inclination π."""
    return Equinoctial(*evaluate(_checked_equinoctial, *element_values(elements)))


def _checked_equinoctial(xp: Namespace, *elements: Real) -> tuple[Real, ...]:
    check_elements(xp, *elements)
    _, eccentricity, inclination, argper, raan, anomaly, semiparameter = elements
    xp.require(
        inclination < math.pi - ROUNDOFF,
        "modified equinoctial elements do not exist at an inclination of 180 degrees",
    )
    shape = shape_and_tilt(xp, eccentricity, inclination, raan + argper, raan)
    return semiparameter, *shape, wrap_any(raan + argper + anomaly)


def shape_and_tilt(
    xp: Namespace, eccentricity: Real, inclination: Real, perigee_longitude: Real, raan: Real
) -> tuple[Real, Real, Real, Real]:
    """The elements f, g, h and k."""
    tilt = xp.tan(inclination / 2)
    f, g = eccentricity * xp.cos(perigee_longitude), eccentricity * xp.sin(perigee_longitude)
    return f, g, tilt * xp.cos(raan), tilt * xp.sin(raan)


def equinoctial_to_elements(equinoctial: Equinoctial) -> Elements:
    """The classical set, with the ranges and conventions of `state_to_elements`."""
    return Elements(*evaluate(_classical, *vars(equinoctial).values()))


def _classical(xp: Namespace, p: Real, *rest: Real) -> tuple[Real, ...]:
    f, g, h, k, longitude = rest
    xp.require(xp.isfinite(p + f + g + h + k + longitude), "an element is not a finite number")
    xp.require(p > 0, "the semiparameter must be above 0, not {:.15g} km", p)
    e, tilt = xp.hypot(f, g), xp.hypot(h, k)
    raan = xp.where(tilt > 0, xp.atan2(k, h), 0.0)
    perigee_longitude = xp.where(e > 0, xp.atan2(g, f), raan)
    parabolic = abs(e - 1) <= ROUNDOFF
    sma = xp.where(parabolic, math.inf, p / xp.where(parabolic, 1.0, (1 - e) * (1 + e)))
    e = xp.where(parabolic, 1.0, e)
    anomaly = wrap_any(longitude - perigee_longitude)
    require_on_conic(xp, e, anomaly)
    return sma, e, 2 * xp.atan(tilt), wrap(perigee_longitude - raan), wrap(raan), anomaly, p


def equinoctial_state(xp: Namespace, mu: Real, p: Real, *rest: Real) -> tuple[Real, ...]:
    """The six state components of p, f, g, h, k and L. Branch-free."""
    f, g, h, k, longitude = rest
    size = 1 + h * h + k * k
    f_axis = (1 + h * h - k * k, 2 * h * k, -2 * k)
    g_axis = (2 * h * k, 1 - h * h + k * k, 2 * h)
    cos_l, sin_l = xp.cos(longitude), xp.sin(longitude)
    radial = combine(cos_l / size, f_axis, sin_l / size, g_axis)
    tangential = combine(-sin_l / size, f_axis, cos_l / size, g_axis)
    return conic_state(xp, mu, p, f * cos_l + g * sin_l, f * sin_l - g * cos_l, radial, tangential)
