"""Osculating to mean elements: Kozai's first-order short-period terms of J2 are taken out."""

from __future__ import annotations

import math
from collections.abc import Callable
from math import cos, sin

from legacy_tools.core.constants import CSYSTEMS, Constants
from legacy_tools.core.errors import InputError, NoSolutionError, warn
from legacy_tools.core.numeric import centred, require_single, wrap_any

from .anomalies import elliptic_mean_anomaly, elliptic_true_anomaly
from .elements import Elements, check_one, is_closed

_Set = tuple[float, ...]
_NEAR_CIRCULAR = 0.01


def osculating_to_mean(elements: Elements, constants: Constants = CSYSTEMS) -> Elements:
    """The mean elements of one ellipse, with the true anomaly of the mean set.

    What is left is of order J2²: along a J2 orbit the mean semimajor axis varies by tens of metres.
    """
    require_single("osculating_to_mean", *vars(elements).values())
    check_one(elements)
    if not is_closed(elements):
        raise InputError("mean elements exist only for an ellipse, and this orbit is open")
    if elements.periapsis_km < constants.radius_km * (1 - constants.flattening):
        warn("the perigee is below the surface, where the mean elements lose their accuracy")
    strength = 1.5 * constants.j2 * constants.radius_km**2
    a, e, i, argper, raan, true_anomaly, _ = vars(elements).values()
    anomaly = elliptic_mean_anomaly(true_anomaly, e)
    if e < _NEAR_CIRCULAR:
        osculating = (a, i, raan, anomaly + argper, e * cos(argper), e * sin(argper))
        a, i, raan, arglat, x, y = _remove(_near_circular_terms, osculating, strength)
        e, argper = math.hypot(x, y), math.atan2(y, x)
        anomaly = arglat - argper
    else:
        a, i, raan, anomaly, e, argper = _remove(
            _eccentric_terms, (a, i, raan, anomaly, e, argper), strength
        )
    true_anomaly = elliptic_true_anomaly(anomaly, e)
    i = min(max(i, 0.0), math.pi)
    return Elements(a, e, i, wrap_any(argper), wrap_any(raan), wrap_any(true_anomaly))


def _remove(terms: Callable[..., _Set], osculating: _Set, strength: float) -> _Set:
    """Solve mean = osculating - terms(mean) by iteration."""
    mean = osculating
    for _ in range(200):
        last = mean
        mean = tuple(x - strength * d for x, d in zip(osculating, terms(*last), strict=True))
        least_e = 0 if terms is _eccentric_terms else -1
        if not (mean[0] > 0 and least_e < mean[4] < 1):
            break
        if all(abs(x - y) <= 1e-13 * max(1, abs(x)) for x, y in zip(mean, last, strict=True)):
            return mean
    raise NoSolutionError(
        "the mean elements do not converge: J2 is no small perturbation of this orbit"
    )


def _near_circular_terms(
    a: float, i: float, _raan: float, arglat: float, x: float, y: float
) -> _Set:
    """The terms in a, i, Ω, M + ω, e cos ω and e sin ω, per unit of 1.5 J2 Re²."""
    b = sin(i) ** 2 / 2
    c1, c2, c3, c4 = (cos(n * arglat) for n in (1, 2, 3, 4))
    s1, s2, s3, s4 = (sin(n * arglat) for n in (1, 2, 3, 4))
    even3, odd3 = x * c3 + y * s3, x * s3 - y * c3
    da = 2 * a * (b * c2 + (1 - 3.5 * b) * x * c1 + (1 - 2.5 * b) * y * s1 + 3.5 * b * even3)
    di = sin(2 * i) / 4 * (c2 - x * c1 + y * s1 + 7 / 3 * even3)
    draan = cos(i) * (s2 / 2 - 3.5 * x * s1 + 2.5 * y * c1 + 7 / 6 * odd3)
    darglat = -(1 - 5 * b) * s2 / 2 + (7 - 77 * b / 4) * x * s1 - (6 - 55 * b / 4) * y * c1
    darglat -= (7 / 6 - 77 * b / 12) * odd3
    dx = (1 - 2.5 * b) * c1 + 7 / 6 * b * c3 + (1.5 - 5 * b) * x * c2 + (2 - 3 * b) * y * s2
    dx += 17 / 4 * b * (x * c4 + y * s4)
    dy = (1 - 3.5 * b) * s1 + 7 / 6 * b * s3 + (1 - 6 * b) * x * s2 - (1.5 - 4 * b) * y * c2
    dy += 17 / 4 * b * (x * s4 - y * c4)
    return tuple(term / a**2 for term in (da, di, draan, darglat, dx, dy))


def _eccentric_terms(a: float, i: float, _raan: float, mean: float, e: float, w: float) -> _Set:
    """The terms in a, i, Ω, M, e and ω, per unit of 1.5 J2 Re²."""
    b, f, e2 = sin(i) ** 2 / 2, elliptic_true_anomaly(mean, e), e * e
    p = a * (1 - e2)
    s1, s2, s3, s4, s5 = (sin(n * f + 2 * w) for n in (1, 2, 3, 4, 5))
    back, cos_2u = sin(f - 2 * w), cos(2 * (w + f))
    potential = (a * (1 + e * cos(f)) / p) ** 3 * (1 / 3 - b + b * cos_2u)
    potential -= (1 / 3 - b) * (1 - e2) ** -1.5
    cosines = cos_2u + e * cos(f + 2 * w) + e / 3 * cos(3 * f + 2 * w)
    sines = (1 - e2 / 4) * sin(f) + e / 2 * sin(2 * f) + e2 / 12 * sin(3 * f)
    centre = centred(f - mean) + e * sin(f)

    da = 2 * potential / a
    de = ((1 - e2) * potential / e - b * cosines / (e * (1 - e2))) / a**2
    di = sin(2 * i) * cosines / (4 * p * p)
    draan = -cos(i) * (centre - s2 / 2 - e / 2 * s1 - e / 6 * s3) / p**2
    dw = (2 - 5 * b) * centre + (1 - 3 * b) * sines / e - (b / 2 + (0.5 - 15 * b / 8) * e2) * s1 / e
    dw += e * b / 8 * (back + s5) - (1 - 5 * b) * s2 / 2 + 3 * b / 4 * s4
    dw += (7 * b / 6 - e2 * (1 - 19 * b / 4) / 6) * s3 / e
    harmonics = (1 + 1.25 * e2) * s1 / 2 - e2 / 8 * (back + s5) - 7 / 6 * (1 - e2 / 28) * s3
    dmean = math.sqrt(1 - e2) / e * (b * (harmonics - 3 * e / 4 * s4) - (1 - 3 * b) * sines)
    return da, di, draan, dmean / p**2, de, dw / p**2
