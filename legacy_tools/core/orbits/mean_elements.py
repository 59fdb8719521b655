"""Osculating to mean elements: Kozai's first-order short-period terms of J2 are taken out."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from legacy_tools.core.constants import CSYSTEMS, Constants
from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import (
    Condition,
    Namespace,
    Real,
    Value,
    centred,
    evaluate,
    warn_where,
    wrap_any,
)

from .anomalies import elliptic_mean_anomaly, elliptic_true_anomaly
from .elements import Elements, check_elements, element_values

_NEAR_CIRCULAR = 0.01
"""The eccentricity below which the terms in e and ω give way to those in e cos ω and e sin ω."""

_DIVERGES = "the mean elements do not converge: J2 is no small perturbation of this orbit"


def osculating_to_mean(
    elements: Elements[Value], constants: Constants = CSYSTEMS
) -> Elements[Value]:
    """The mean elements of an ellipse, with the true anomaly of the mean set.

    What is left is of order J2²: along a J2 orbit the mean semimajor axis varies by tens of metres.
    """
    strength = 1.5 * constants.j2 * constants.radius_km**2

    def formula(xp: Namespace, *osculating: Real) -> tuple[Real, ...]:
        return _mean_elements(xp, osculating, strength)

    mean = Elements(*evaluate(formula, *element_values(elements)))
    warn_where(
        elements.periapsis_km < constants.radius_km * (1 - constants.flattening),
        "the perigee is below the surface, where the mean elements lose their accuracy",
    )
    return mean


def _mean_elements(xp: Namespace, osculating: Sequence[Real], strength: float) -> tuple[Real, ...]:
    """The first six fields of `Elements`, in km and rad. `strength` is 1.5 J2 Re² in km²."""
    check_elements(xp, *osculating)
    a, e, i, argper, raan, true_anomaly, _ = osculating
    xp.require(
        (a > 0) & (a < math.inf), "mean elements exist only for an ellipse, and this orbit is open"
    )
    anomaly = elliptic_mean_anomaly(xp, true_anomaly, e)
    near_circular = e < _NEAR_CIRCULAR

    regular_set = (a, i, raan, anomaly + argper, e * xp.cos(argper), e * xp.sin(argper))
    *size_and_plane, arglat, x, y = _without_terms(
        xp, _near_circular_terms, regular_set, strength, rows=near_circular, least_e=-1
    )
    mean_argper: Real = xp.atan2(y, x)
    if_near_circular = (*size_and_plane, arglat - mean_argper, xp.hypot(x, y), mean_argper)

    classical_set = (a, i, raan, anomaly, e, argper)
    if_eccentric = _without_terms(
        xp, _eccentric_terms, classical_set, strength, rows=e >= _NEAR_CIRCULAR, least_e=0
    )

    a, i, raan, anomaly, e, argper = _chosen(xp, near_circular, if_near_circular, if_eccentric)
    true_anomaly = elliptic_true_anomaly(xp, anomaly, e)
    i = xp.minimum(xp.maximum(i, 0.0), math.pi)
    return a, e, i, wrap_any(argper), wrap_any(raan), wrap_any(true_anomaly)


def _without_terms(
    xp: Namespace,
    terms: Callable[[Namespace, Sequence[Real]], Sequence[Real]],
    osculating: Sequence[Real],
    strength: float,
    rows: Condition,
    least_e: float,
) -> Sequence[Real]:
    """Solve mean = osculating - terms(mean) by iteration, for the chosen rows alone.

    A set begins with a. Its fifth element is e or e cos ω, and must stay above `least_e`.
    """
    mean, pending = osculating, rows
    for _ in range(200):
        if not xp.any(pending):
            break
        better = [x - strength * term for x, term in zip(osculating, terms(xp, mean), strict=True)]
        is_ellipse = (better[0] > 0) & (better[4] > least_e) & (better[4] < 1)
        xp.require(is_ellipse | xp.logical_not(pending), _DIVERGES, error=NoSolutionError)
        moved: Condition = False
        for new, old in zip(better, mean, strict=True):
            moved = moved | (abs(new - old) > 1e-13 * xp.maximum(xp.fabs(new), 1))
        mean = _chosen(xp, pending, better, mean)
        pending = pending & is_ellipse & moved
    xp.require(xp.logical_not(pending), _DIVERGES, error=NoSolutionError)
    return mean


def _chosen(
    xp: Namespace, condition: Condition, yes: Sequence[Real], no: Sequence[Real]
) -> Sequence[Real]:
    return [xp.where(condition, first, second) for first, second in zip(yes, no, strict=True)]


def _near_circular_terms(xp: Namespace, elements: Sequence[Real]) -> Sequence[Real]:
    """The terms in a, i, Ω, M + ω, x = e cos ω and y = e sin ω, per unit of 1.5 J2 Re².

    They are of the first order in e, and in km and rad.
    """
    a, i, _, arglat, x, y = elements
    sin, cos = xp.sin, xp.cos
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


def _eccentric_terms(xp: Namespace, elements: Sequence[Real]) -> Sequence[Real]:
    """The terms in a, i, Ω, M, e and ω, in km and rad, per unit of 1.5 J2 Re²."""
    a, i, _, mean, e, w = elements
    sin, cos = xp.sin, xp.cos
    b = sin(i) ** 2 / 2
    f = elliptic_true_anomaly(xp, mean, e)
    e2 = e * e
    p = a * (1 - e2)
    s1, s2, s3, s4, s5 = (sin(n * f + 2 * w) for n in (1, 2, 3, 4, 5))
    back, cos_2u = sin(f - 2 * w), cos(2 * (w + f))
    potential = (a * (1 + e * cos(f)) / p) ** 3 * (1 / 3 - b + b * cos_2u)
    potential -= (1 / 3 - b) * xp.pow(1 - e2, -1.5)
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
    dmean = xp.sqrt(1 - e2) / e * (b * (harmonics - 3 * e / 4 * s4) - (1 - 3 * b) * sines)
    return da, di, draan, dmean / p**2, de, dw / p**2
