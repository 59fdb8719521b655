"""Modified equinoctial elements (Walker, Ireland and Owens, 1985)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Generic

from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, Value, evaluate, wrap, wrap_any
from legacy_tools.core.vectors import Matrix, combine

from .elements import Elements, check_elements, conic_state, element_values, require_on_conic
from .state import Components


@dataclass(frozen=True)
class Equinoctial(Generic[Value]):
    """Modified equinoctial elements. Each field is a float, or an array with one per orbit."""

    semiparameter_km: Value
    f: Value
    g: Value
    h: Value
    k: Value
    true_longitude_rad: Value


def elements_to_equinoctial(elements: Elements[Value]) -> Equinoctial[Value]:
    """The equinoctial set, with true longitude in [0, 2π). Refused at inclination π."""
    return Equinoctial(*evaluate(_equinoctial, *element_values(elements)))


def _equinoctial(xp: Namespace, *elements: Real) -> tuple[Real, ...]:
    """The fields of `Equinoctial`, in km and rad."""
    check_elements(xp, *elements)
    _, eccentricity, inclination, argper, raan, anomaly, semiparameter = elements
    xp.require(
        inclination < math.pi - ROUNDOFF,
        "modified equinoctial elements do not exist at an inclination of 180 degrees",
    )
    f, g, h, k = shape_and_tilt(xp, eccentricity, inclination, raan + argper, raan)
    return semiparameter, f, g, h, k, wrap_any(raan + argper + anomaly)


def shape_and_tilt(
    xp: Namespace, eccentricity: Real, inclination: Real, perigee_longitude: Real, raan: Real
) -> tuple[Real, Real, Real, Real]:
    """The elements f and g, which give the shape, and h and k, which give the plane."""
    tan_half_i = xp.tan(inclination / 2)
    return (
        eccentricity * xp.cos(perigee_longitude),
        eccentricity * xp.sin(perigee_longitude),
        tan_half_i * xp.cos(raan),
        tan_half_i * xp.sin(raan),
    )


def equinoctial_to_elements(equinoctial: Equinoctial[Value]) -> Elements[Value]:
    """The classical set, with the ranges and conventions of `state_to_elements`."""
    classical = evaluate(
        _classical,
        equinoctial.semiparameter_km,
        equinoctial.f,
        equinoctial.g,
        equinoctial.h,
        equinoctial.k,
        equinoctial.true_longitude_rad,
    )
    return Elements(*classical)


def _classical(
    xp: Namespace, p: Real, f: Real, g: Real, h: Real, k: Real, longitude: Real
) -> tuple[Real, ...]:
    """The fields of `Elements`, in km and rad."""
    xp.require(xp.isfinite(p + f + g + h + k + longitude), "an element is not a finite number")
    xp.require(p > 0, "the semiparameter must be above 0, not {:.15g} km", p)
    e = xp.hypot(f, g)
    tan_half_i = xp.hypot(h, k)
    raan: Real = xp.where(tan_half_i > 0, xp.atan2(k, h), 0.0)
    perigee_longitude: Real = xp.where(e > 0, xp.atan2(g, f), raan)
    parabolic = abs(e - 1) <= ROUNDOFF
    sma: Real = xp.where(parabolic, math.inf, p / xp.where(parabolic, 1.0, (1 - e) * (1 + e)))
    e = xp.where(parabolic, 1.0, e)
    anomaly = wrap_any(longitude - perigee_longitude)
    require_on_conic(xp, e, anomaly)
    return sma, e, 2 * xp.atan(tan_half_i), wrap(perigee_longitude - raan), wrap(raan), anomaly, p


def equinoctial_state(
    xp: Namespace, mu: Real | float, p: Real, f: Real, g: Real, h: Real, k: Real, longitude: Real
) -> Components[Real]:
    """Position and velocity, in the units of mu and p. It takes symbols too."""
    cos_l, sin_l = xp.cos(longitude), xp.sin(longitude)
    radial, tangential, _ = equinoctial_axes(h, k, cos_l, sin_l)
    return conic_state(xp, mu, p, f * cos_l + g * sin_l, f * sin_l - g * cos_l, radial, tangential)


def equinoctial_axes(h: Real, k: Real, cos_l: Real, sin_l: Real) -> Matrix[Real]:
    """The radial, tangential and normal unit vectors at a true longitude L."""
    s2 = 1 + h * h + k * k
    f_axis = (1 + h * h - k * k, 2 * h * k, -2 * k)  # both axes have the length s²
    g_axis = (2 * h * k, 1 - h * h + k * k, 2 * h)
    radial = combine(cos_l / s2, f_axis, sin_l / s2, g_axis)
    tangential = combine(-sin_l / s2, f_axis, cos_l / s2, g_axis)
    return radial, tangential, (2 * k / s2, -2 * h / s2, (2 - s2) / s2)
