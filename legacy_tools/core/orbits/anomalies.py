"""Anomalies and times of flight, after lecture 11 of MIT's 16.346 Astrodynamics (2008).

The formulas take e - 1 as `excess`, since e itself loses that difference near a parabola.
"""

from __future__ import annotations

import math

from legacy_tools.core.numeric import TAU, Namespace, Real, centred, evaluate

from .elements import require_on_conic
from .state import require_mu


def true_to_hyperbolic_anomaly(true_anomaly_rad: Real, eccentricity: Real) -> Real:
    """H in rad, negative before periapsis. A true anomaly past the asymptote is refused."""

    def formula(xp: Namespace, anomaly: Real, e: Real) -> tuple[Real]:
        excess = _excess(xp, anomaly, e)
        require_on_conic(xp, e, anomaly)
        # 1 + e cos f, in a form that keeps its digits near f = 180°
        below = 2 * xp.cos(anomaly / 2) ** 2 + excess * xp.cos(anomaly)
        return (xp.asinh(xp.sqrt(excess * (e + 1)) * xp.sin(anomaly) / below),)

    return evaluate(formula, true_anomaly_rad, eccentricity)[0]


def hyperbolic_to_true_anomaly(hyperbolic_anomaly_rad: Real, eccentricity: Real) -> Real:
    """The true anomaly in rad, in (-π, π)."""
    return _of_excess(true_anomaly, hyperbolic_anomaly_rad, eccentricity)


def hyperbolic_to_mean_anomaly(hyperbolic_anomaly_rad: Real, eccentricity: Real) -> Real:
    """N = e sinh H - H in rad, never wrapped."""
    return _of_excess(mean_anomaly, hyperbolic_anomaly_rad, eccentricity)


def mean_to_hyperbolic_anomaly(mean_anomaly_rad: Real, eccentricity: Real) -> Real:
    """H in rad: the root of Kepler's hyperbolic equation, for any e above 1 and any N."""
    return _of_excess(solve_kepler, mean_anomaly_rad, eccentricity)


def hyperbolic_to_gudermannian(hyperbolic_anomaly_rad: Real) -> Real:
    """The anomaly ζ in rad, in (-π/2, π/2), for which tan ζ = sinh H."""

    def formula(xp: Namespace, h: Real) -> tuple[Real]:
        _require_finite(xp, h)
        return (gudermannian(xp, h),)

    return evaluate(formula, hyperbolic_anomaly_rad)[0]


def gudermannian_to_hyperbolic(gudermannian_rad: Real) -> Real:
    """H in rad from ζ."""

    def formula(xp: Namespace, zeta: Real) -> tuple[Real]:
        xp.require(abs(zeta) < math.pi / 2, "ζ must lie within ±π/2, not {:.15g}", zeta)
        return (xp.asinh(xp.tan(zeta)),)

    return evaluate(formula, gudermannian_rad)[0]


def _of_excess(formula: Real, anomaly: Real, eccentricity: Real) -> Real:
    return evaluate(lambda xp, x, e: (formula(xp, x, _excess(xp, x, e)),), anomaly, eccentricity)[0]


def _require_finite(xp: Namespace, anomaly: Real) -> None:
    xp.require(xp.isfinite(anomaly), "the anomaly is not a finite number")


def _excess(xp: Namespace, anomaly: Real, e: Real) -> Real:
    _require_finite(xp, anomaly)
    xp.require((e > 1) & (e < math.inf), "a hyperbola has an eccentricity above 1, not {:.15g}", e)
    return e - 1


def gudermannian(xp: Namespace, h: Real) -> Real:
    return 2 * xp.atan(xp.tanh(h / 2))


def true_anomaly(xp: Namespace, h: Real, excess: Real) -> Real:
    # tan(f/2) = √((e + 1)/(e - 1)) tanh(H/2)
    return 2 * xp.atan(xp.sqrt((excess + 2) / excess) * xp.tanh(h / 2))


def mean_anomaly(xp: Namespace, h: Real, excess: Real) -> Real:
    return _sinh_less_argument(xp, h) + excess * xp.sinh(h)


def radius_over_axis(xp: Namespace, h: Real, excess: Real) -> Real:
    """r / |a| = e cosh H - 1, which is also dN/dH."""
    return excess * xp.cosh(h) + 2 * xp.sinh(h / 2) ** 2


def _sinh_less_argument(xp: Namespace, x: Real) -> Real:
    """sinh x - x, by its series where the difference would cancel."""
    xp.require(abs(x) < 700, "the hyperbolic anomaly {:.15g} is too large", x)
    series = 1.0
    for n in range(19, 3, -2):
        series = 1 + series * x * x / (n * (n - 1))
    return xp.where(abs(x) < 1, series * x**3 / 6, xp.sinh(x) - x)


def solve_kepler(xp: Namespace, mean: Real, excess: Real) -> Real:
    """H from N. The equation is convex, so Newton's method falls to the root from above."""
    size = abs(mean)
    h = xp.minimum(xp.asinh(size / excess), 6 ** (1 / 3) * size ** (1 / 3))
    h = xp.minimum(h, xp.asinh((size + h) / (1 + excess)) * (1 + 1e-15))
    for _ in range(40):
        step = (mean_anomaly(xp, h, excess) - size) / radius_over_axis(xp, h, excess)
        h = h - step
        if xp.all(abs(step) <= 1e-11 * h):
            break
    return xp.copysign(h, mean)


def lagrange_time_of_flight(
    radius1_km: Real, radius2_km: Real, transfer_angle_rad: Real, sma_km: Real, mu_km3_s2: Real
) -> Real:
    """Seconds between two points of a hyperbola, by Lagrange's equation.

    The transfer angle runs from 0 to 2π in the direction of motion, and `sma_km` is negative.
    """
    return evaluate(_lagrange, radius1_km, radius2_km, transfer_angle_rad, sma_km, mu_km3_s2)[0]


def _lagrange(xp: Namespace, r1: Real, r2: Real, angle: Real, sma: Real, mu: Real) -> tuple[Real]:
    require_mu(xp, mu)
    xp.require((r1 > 0) & (r2 > 0), "both radii must be above 0")
    xp.require((angle >= 0) & (angle <= TAU), "the transfer angle must be from 0 to 2π")
    xp.require(sma < 0, "a hyperbola has a negative semimajor axis, not {:.15g} km", sma)
    chord = xp.sqrt((r1 - r2) ** 2 + 4 * r1 * r2 * xp.sin(angle / 2) ** 2)
    s = (r1 + r2 + chord) / 2
    # sinh²(α/2) = -s/2a and sinh²(β/2) = -(s - c)/2a, with s (s - c) = r1 r2 cos²(θ/2)
    alpha = 2 * xp.asinh(xp.sqrt(-s / (2 * sma)))
    beta = 2 * xp.asinh(xp.sqrt(-r1 * r2 / (2 * sma * s)) * xp.cos(angle / 2))
    swept = _sinh_less_argument(xp, alpha) - _sinh_less_argument(xp, beta)
    return (xp.sqrt(-(sma**3) / mu) * swept,)


def elliptic_mean_anomaly(true_anomaly_rad: float, eccentricity: float) -> float:
    """M in rad on an ellipse, in [-π, π]."""
    e, half = eccentricity, centred(true_anomaly_rad) / 2
    eccentric = 2 * math.atan2(math.sqrt(1 - e) * math.sin(half), math.sqrt(1 + e) * math.cos(half))
    return eccentric - e * math.sin(eccentric)


def elliptic_true_anomaly(mean_anomaly_rad: float, eccentricity: float) -> float:
    """The true anomaly in rad on an ellipse, in [-π, π]."""
    e, mean = eccentricity, centred(mean_anomaly_rad)
    eccentric = math.copysign(math.pi, mean)  # Newton's method converges from here for every e
    for _ in range(80):
        step = (eccentric - e * math.sin(eccentric) - mean) / (1 - e * math.cos(eccentric))
        eccentric -= step
        if abs(step) < 1e-13:
            break
    half = eccentric / 2
    return 2 * math.atan2(math.sqrt(1 + e) * math.sin(half), math.sqrt(1 - e) * math.cos(half))
