"""Anomalies and times of flight, after lecture 11 of MIT's 16.346 Astrodynamics (2008).

On a hyperbola, f is the true anomaly, H the hyperbolic anomaly, N the mean anomaly and ζ the
Gudermannian of H. The formulas take e - 1, since e itself loses that difference near a parabola.
"""

from __future__ import annotations

import math

from legacy_tools.core.numeric import (
    TAU,
    Namespace,
    Number,
    Real,
    centred,
    constant,
    evaluate,
    wrap,
)

from .elements import require_on_conic
from .state import require_mu


def true_to_hyperbolic_anomaly(true_anomaly_rad: Number, eccentricity: Number | float) -> Number:
    """H in rad, negative before periapsis. A true anomaly past the asymptote is refused."""

    def formula(xp: Namespace, f: Real, e: Real) -> tuple[Real]:
        _require_hyperbola(xp, f, e)
        require_on_conic(xp, e, f)
        return (xp.asinh(xp.sqrt((e - 1) * (e + 1)) * xp.sin(f) / _one_plus_e_cos(xp, f, e)),)

    return evaluate(formula, true_anomaly_rad, eccentricity)[0]


def hyperbolic_to_true_anomaly(
    hyperbolic_anomaly_rad: Number, eccentricity: Number | float
) -> Number:
    """The true anomaly in rad, in (-π, π)."""

    def formula(xp: Namespace, h: Real, e: Real) -> tuple[Real]:
        _require_hyperbola(xp, h, e)
        return (true_anomaly(xp, h, e - 1),)

    return evaluate(formula, hyperbolic_anomaly_rad, eccentricity)[0]


def hyperbolic_to_mean_anomaly(
    hyperbolic_anomaly_rad: Number, eccentricity: Number | float
) -> Number:
    """N = e sinh H - H in rad, never wrapped."""

    def formula(xp: Namespace, h: Real, e: Real) -> tuple[Real]:
        _require_hyperbola(xp, h, e)
        return (mean_anomaly(xp, h, e - 1),)

    return evaluate(formula, hyperbolic_anomaly_rad, eccentricity)[0]


def mean_to_hyperbolic_anomaly(mean_anomaly_rad: Number, eccentricity: Number | float) -> Number:
    """H in rad: the root of Kepler's hyperbolic equation, for any e above 1 and any N."""

    def formula(xp: Namespace, mean: Real, e: Real) -> tuple[Real]:
        _require_hyperbola(xp, mean, e)
        return (solve_kepler(xp, mean, e - 1),)

    return evaluate(formula, mean_anomaly_rad, eccentricity)[0]


def hyperbolic_to_gudermannian(hyperbolic_anomaly_rad: Number) -> Number:
    """The anomaly ζ in rad, in (-π/2, π/2), for which tan ζ = sinh H."""

    def formula(xp: Namespace, h: Real) -> tuple[Real]:
        _require_finite(xp, h)
        return (gudermannian(xp, h),)

    return evaluate(formula, hyperbolic_anomaly_rad)[0]


def gudermannian_to_hyperbolic(gudermannian_rad: Number) -> Number:
    """H in rad from ζ."""

    def formula(xp: Namespace, zeta: Real) -> tuple[Real]:
        xp.require(abs(zeta) < math.pi / 2, "ζ must lie within ±π/2, not {:.15g}", zeta)
        return (xp.asinh(xp.tan(zeta)),)

    return evaluate(formula, gudermannian_rad)[0]


def _one_plus_e_cos(xp: Namespace, f: Real, e: Real) -> Real:
    """1 + e cos f, in a form that keeps its digits near f = 180°."""
    return 2 * xp.cos(f / 2) ** 2 + (e - 1) * xp.cos(f)


def _require_finite(xp: Namespace, anomaly: Real) -> None:
    xp.require(xp.isfinite(anomaly), "the anomaly is not a finite number")


def _require_hyperbola(xp: Namespace, anomaly: Real, e: Real) -> None:
    _require_finite(xp, anomaly)
    xp.require((e > 1) & (e < math.inf), "a hyperbola has an eccentricity above 1, not {:.15g}", e)


def gudermannian(xp: Namespace, h: Real) -> Real:
    """ζ in rad, from tan(ζ/2) = tanh(H/2)."""
    return 2 * xp.atan(xp.tanh(h / 2))


def true_anomaly(xp: Namespace, h: Real, e_minus_1: Real) -> Real:
    """f in rad, from tan(f/2) = √((e + 1)/(e - 1)) tanh(H/2)."""
    return 2 * xp.atan(xp.sqrt((e_minus_1 + 2) / e_minus_1) * xp.tanh(h / 2))


def mean_anomaly(xp: Namespace, h: Real, e_minus_1: Real) -> Real:
    """N in rad, by Kepler's equation N = e sinh H - H."""
    return _sinh_minus_argument(xp, h) + e_minus_1 * xp.sinh(h)


def radius_over_axis(xp: Namespace, h: Real, e_minus_1: Real) -> Real:
    """r / |a| = e cosh H - 1, which is also dN/dH."""
    return e_minus_1 * xp.cosh(h) + 2 * xp.sinh(h / 2) ** 2


def _sinh_minus_argument(xp: Namespace, x: Real) -> Real:
    """sinh x - x, by its series where the difference would cancel."""
    xp.require(abs(x) < 700, "the hyperbolic anomaly {:.15g} is too large", x)
    series = constant(1.0, like=x)
    for n in range(19, 3, -2):
        series = 1 + series * x * x / (n * (n - 1))
    return xp.where(abs(x) < 1, series * x**3 / 6, xp.sinh(x) - x)


def solve_kepler(xp: Namespace, mean: Real, e_minus_1: Real) -> Real:
    """H in rad from N.

    The equation is convex, so Newton's method falls to the root from any upper bound of it.
    """
    size = xp.fabs(mean)
    h = xp.minimum(xp.asinh(size / e_minus_1), 6 ** (1 / 3) * xp.pow(size, 1 / 3))
    h = xp.minimum(h, xp.asinh((size + h) / (1 + e_minus_1)) * (1 + 1e-15))
    for _ in range(40):
        step = (mean_anomaly(xp, h, e_minus_1) - size) / radius_over_axis(xp, h, e_minus_1)
        h = h - step
        if not xp.any(abs(step) > 1e-11 * h):
            break
    return xp.copysign(h, mean)


def lagrange_time_of_flight(
    radius1_km: Number | float,
    radius2_km: Number | float,
    transfer_angle_rad: Number,
    sma_km: Number | float,
    mu_km3_s2: Number | float,
) -> Number:
    """Seconds between two points of a hyperbola, by Lagrange's equation.

    The transfer angle runs from 0 to 2π in the direction of motion, and `sma_km` is negative.
    """

    def formula(xp: Namespace, r1: Real, r2: Real, angle: Real, sma: Real, mu: Real) -> tuple[Real]:
        require_mu(xp, mu)
        xp.require((r1 > 0) & (r2 > 0), "both radii must be above 0")
        xp.require((angle >= 0) & (angle <= TAU), "the transfer angle must be from 0 to 2π")
        xp.require(sma < 0, "a hyperbola has a negative semimajor axis, not {:.15g} km", sma)
        return (lagrange_time(xp, r1, r2, angle, sma, mu),)

    return evaluate(formula, radius1_km, radius2_km, transfer_angle_rad, sma_km, mu_km3_s2)[0]


def lagrange_time(
    xp: Namespace, r1: Real, r2: Real, angle: Real, sma: Real, mu: Real | float
) -> Real:
    """The time in s from radius r1 to radius r2 on a hyperbola, through a transfer angle."""
    chord = xp.sqrt((r1 - r2) ** 2 + 4 * r1 * r2 * xp.sin(angle / 2) ** 2)
    s = (r1 + r2 + chord) / 2
    # sinh²(α/2) = -s/2a and sinh²(β/2) = -(s - c)/2a, with s (s - c) = r1 r2 cos²(θ/2)
    alpha = 2 * xp.asinh(xp.sqrt(-s / (2 * sma)))
    beta = 2 * xp.asinh(xp.sqrt(-r1 * r2 / (2 * sma * s)) * xp.cos(angle / 2))
    swept = _sinh_minus_argument(xp, alpha) - _sinh_minus_argument(xp, beta)
    return xp.sqrt(-(sma**3) / mu) * swept


def true_to_mean_anomaly(true_anomaly_rad: Number, eccentricity: Number | float) -> Number:
    """The mean anomaly in rad: in [0, 2π) on an ellipse, N on a hyperbola, NaN on a parabola."""

    def formula(xp: Namespace, f: Real, e: Real) -> tuple[Real]:
        on_ellipse = wrap(elliptic_mean_anomaly(xp, f, xp.minimum(e, 1.0)))
        if xp.all(e < 1):
            return (on_ellipse,)
        denominator = _one_plus_e_cos(xp, f, e)
        on_hyperbola = (e > 1) & (denominator > 0)
        sinh_h = xp.sqrt(xp.maximum((e - 1) * (e + 1), 0.0)) * xp.sin(f)
        h = xp.asinh(sinh_h / xp.where(on_hyperbola, denominator, math.inf))
        on_open_orbit = xp.where(on_hyperbola, mean_anomaly(xp, h, e - 1), math.nan)
        return (xp.where(e < 1, on_ellipse, on_open_orbit),)

    return evaluate(formula, true_anomaly_rad, eccentricity)[0]


def mean_to_true_anomaly(mean_anomaly_rad: Number, eccentricity: Number | float) -> Number:
    """The true anomaly in rad, in [0, 2π). On a hyperbola the mean anomaly is N, never wrapped."""

    def formula(xp: Namespace, mean: Real, e: Real) -> tuple[Real]:
        _require_finite(xp, mean)
        xp.require(e >= 0, "the eccentricity must be 0 or more, not {:.15g}", e)
        xp.require(abs(e - 1) > 0, "a parabola has no mean anomaly: give its true anomaly")
        # Both are computed for each entry, the one that does not apply with a harmless stand-in.
        on_ellipse = elliptic_true_anomaly(xp, mean, xp.where(e < 1, e, 0.0))
        e_minus_1: Real = xp.where(e > 1, e - 1, 1.0)
        on_hyperbola = true_anomaly(xp, solve_kepler(xp, mean, e_minus_1), e_minus_1)
        return (wrap(xp.where(e < 1, on_ellipse, on_hyperbola)),)

    return evaluate(formula, mean_anomaly_rad, eccentricity)[0]


def elliptic_mean_anomaly(xp: Namespace, true_anomaly_rad: Real, e: Real) -> Real:
    """The mean anomaly on an ellipse in rad, in [-π, π]."""
    half = centred(true_anomaly_rad) / 2
    eccentric: Real = 2 * xp.atan2(xp.sqrt(1 - e) * xp.sin(half), xp.sqrt(1 + e) * xp.cos(half))
    return eccentric - e * xp.sin(eccentric)


def elliptic_true_anomaly(xp: Namespace, mean_anomaly_rad: Real, e: Real) -> Real:
    """The true anomaly on an ellipse in rad, in [-π, π]."""
    mean = centred(mean_anomaly_rad)
    eccentric = xp.copysign(math.pi, mean)  # Newton's method converges from here for every e
    for _ in range(80):
        step = (eccentric - e * xp.sin(eccentric) - mean) / (1 - e * xp.cos(eccentric))
        eccentric = eccentric - step
        if not xp.any(abs(step) >= 1e-13):
            break
    half = eccentric / 2
    return 2 * xp.atan2(xp.sqrt(1 + e) * xp.sin(half), xp.sqrt(1 - e) * xp.cos(half))
