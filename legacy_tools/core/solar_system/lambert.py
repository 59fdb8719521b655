"""Lambert's problem on arrays: the conic that joins two points in a given time.

The variables are those of Lancaster and Blanchard, as Izzo uses them (Revisiting Lambert's
problem, 2015). λ holds the geometry. The unknown x is below 1 for an ellipse and above 1 for a
hyperbola, and within one revolution the scaled time T falls steadily as x grows.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import ARRAYS, TAU, Array, Namespace
from legacy_tools.core.vectors import Vector, add, combine, cross, dot, norm, scale, subtract

_LEAST_SINE = 1e-9
"""Nearer to a line than this, the rounding of the two points would choose the plane."""
_NEAR_PARABOLA = 0.01
_MOST_STEPS = 60


class Arc(NamedTuple):
    """The velocities at the two ends of a conic, and the angle that it sweeps."""

    start_velocity: Vector[Array]
    end_velocity: Vector[Array]
    angle_rad: Array


def lambert(
    xp: Namespace, mu: float, start: Vector[Array], end: Vector[Array], time: Array, pole: Array
) -> Arc:
    """The arcs of under one revolution that run anticlockwise as seen from the `pole`.

    The components and the times are arrays of one dimension, in any consistent units. `xp` refuses
    the pairs of points that lie in line with the centre.
    """
    start_radius, end_radius = norm(ARRAYS, start), norm(ARRAYS, end)
    start_unit, end_unit = scale(1 / start_radius, start), scale(1 / end_radius, end)
    normal = cross(start_unit, end_unit)
    sine = norm(ARRAYS, normal)
    xp.require(
        sine > _LEAST_SINE,
        "the two ends lie in line with the Sun, so the transfer has no plane",
        error=NoSolutionError,
    )
    way = np.where(dot(normal, tuple(pole)) < 0, -1.0, 1.0)
    normal = scale(way / sine, normal)

    # From the half angle, λ and σ keep their digits near 180° and near 0°.
    chord = norm(ARRAYS, subtract(end, start))
    semiperimeter = (start_radius + end_radius + chord) / 2
    mean_radius = np.sqrt(start_radius * end_radius)
    cos_half = way * norm(ARRAYS, add(start_unit, end_unit)) / 2
    sin_half = norm(ARRAYS, subtract(start_unit, end_unit)) / 2
    lam = mean_radius * cos_half / semiperimeter
    rho, sigma = (start_radius - end_radius) / chord, 2 * mean_radius * sin_half / chord

    x = _solve(lam, time * np.sqrt(2 * mu / semiperimeter) / semiperimeter)
    xp.require(np.isfinite(x), "Lambert's problem did not converge", error=NoSolutionError)
    y = np.sqrt(1 - lam * lam * (1 - x * x))
    gamma = np.sqrt(mu * semiperimeter / 2)
    less, more = gamma * (lam * y - x), gamma * (lam * y + x)
    momentum = gamma * sigma * (y + lam * x)

    def velocity(r_dot_v: Array, radius: Array, unit: Vector[Array]) -> Vector[Array]:
        return combine(r_dot_v / radius, unit, momentum / radius, cross(normal, unit))

    return Arc(
        velocity(less - rho * more, start_radius, start_unit),
        velocity(-less - rho * more, end_radius, end_unit),
        2 * np.arctan2(sin_half, cos_half) % TAU,
    )


def _solve(lam: Array, time: Array) -> Array:
    """x, or NaN. Newton's method works on log T against log(1 + x), which is nearly a line."""
    lam_cubed = lam * lam * lam
    log_time = np.log(time)
    log_at_0 = np.log(np.arccos(lam) + lam * np.sqrt(1 - lam * lam))
    log_at_1 = np.log(2 / 3 * (1 - lam_cubed))
    between = math.log(2) * (log_time - log_at_0) / (log_at_1 - log_at_0)
    guess = np.where(log_time > log_at_0, 2 / 3 * (log_at_0 - log_time), between)
    guess = np.where(log_time < log_at_1, math.log(2) + log_at_1 - log_time, guess)

    found = np.full(len(lam), np.nan)
    rows = np.arange(len(lam))
    low, high = np.full(len(lam), -np.inf), np.full(len(lam), np.inf)
    for _ in range(_MOST_STEPS):
        x = np.expm1(guess)
        value, slope = _time_and_slope(x, lam)
        excess = np.log(value) - log_time
        step = -excess * value / (slope * (1 + x))
        done = ~(abs(step) > 1e-8)  # what is left after such a step is its square
        found[rows[done]] = np.expm1((guess + step)[done])
        if done.all():
            break
        low, high = np.where(excess > 0, guess, low), np.where(excess > 0, high, guess)
        guess = guess + np.clip(step, -2, 2)
        guess = np.where((low < guess) & (guess < high), guess, (low + high) / 2)
        if done.any():
            rows, lam, log_time, guess, low, high = (
                each[~done] for each in (rows, lam, log_time, guess, low, high)
            )
    return found


def _time_and_slope(x: Array, lam: Array) -> tuple[Array, Array]:
    """T and dT/dx."""
    energy = 1 - x * x
    root = np.sqrt(abs(energy))
    y = np.sqrt(1 - lam * lam * energy)
    eta = y - lam * x
    psi = np.arctan2(eta * root, x * y + lam * energy)
    hyperbolic = energy < 0
    psi[hyperbolic] = np.arcsinh((eta * root)[hyperbolic])
    time = (psi / root - x + lam * y) / energy

    near = abs(x - 1) < _NEAR_PARABOLA
    if near.any():
        time[near] = _battins_series(x[near], lam[near], eta[near])
    slope = (3 * time * x - 2 + 2 * lam * lam * lam * x / y) / energy
    parabolic = abs(x - 1) < 1e-7
    slope[parabolic] = 0.4 * (lam[parabolic] ** 5 - 1)
    return time, slope


def _battins_series(x: Array, lam: Array, eta: Array) -> Array:
    """T near a parabola, by the hypergeometric series F(3, 1; 5/2; z)."""
    z = (1 - lam - x * eta) / 2
    series = np.ones_like(z)
    for n in reversed(range(11)):
        series = 1 + series * z * (3 + n) / (2.5 + n)
    return 2 / 3 * eta**3 * series + 2 * lam * eta
