"""The geometry of a whole hyperbolic pass, and motion along it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Generic

from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, Value, constant, evaluate, wrap
from legacy_tools.core.vectors import angles, combine, cross, dot, scale, unit

from . import anomalies
from .asymptotes import asymptote_direction, hyperbolic_c3
from .state import Components, State, checked_orbit, components


@dataclass(frozen=True)
class Flyby(Generic[Value]):
    """A hyperbolic pass, and the place on it. Anomalies and time are negative before periapsis.

    The incoming asymptote S is the direction of travel. T = S × z lies in the equator plane and
    R = S × T. Where S points at a pole they do not exist, and the two products with B are NaN.
    """

    periapsis_km: Value
    true_anomaly_infinity_rad: Value
    turn_angle_rad: Value
    incoming_ra_rad: Value
    incoming_dec_rad: Value
    b_magnitude_km: Value
    b_dot_t_km: Value
    b_dot_r_km: Value
    hyperbolic_anomaly_rad: Value
    gudermannian_rad: Value
    mean_anomaly_rad: Value
    time_from_periapsis_s: Value


class _Hyperbola(Generic[Real]):
    """The conic of a state, in the quantities that stay accurate near a parabola and far out.

    `axis` is |a| in km. An `anomaly` is the hyperbolic one, H, in rad.
    """

    def __init__(self, xp: Namespace, mu: Real, *state: Real) -> None:
        self.xp = xp
        self.orbit = checked_orbit(xp, mu, *state)
        c3 = hyperbolic_c3(xp, self.orbit)
        self.v_infinity = xp.sqrt(c3)
        self.axis = mu / c3
        self.mean_motion = self.v_infinity / self.axis
        self.b_over_a = xp.sqrt(self.orbit.semiparameter / self.axis)  # √(e² - 1)
        e = xp.sqrt(1 + self.b_over_a**2)
        self.e_minus_1 = self.b_over_a**2 / (e + 1)
        self.periapsis = self.axis * self.e_minus_1
        self.anomaly = xp.asinh(self.orbit.r_dot_v / (e * self.v_infinity * self.axis))

    def flyby_at(self, anomaly: Real) -> tuple[Real, ...]:
        """The fields of `Flyby`, in km, rad and s."""
        xp = self.xp
        incoming = scale(-1, asymptote_direction(self.orbit, -self.v_infinity))
        b_vector = scale(1 / self.v_infinity, cross(incoming, self.orbit.momentum))
        cos_dec = xp.hypot(incoming[0], incoming[1])
        cos_dec = xp.where(cos_dec > ROUNDOFF, cos_dec, math.nan)
        t_axis = (incoming[1] / cos_dec, -incoming[0] / cos_dec, constant(0.0, like=cos_dec))
        mean = anomalies.mean_anomaly(xp, anomaly, self.e_minus_1)
        return (
            self.periapsis,
            xp.atan2(self.b_over_a, -1.0),
            2 * xp.atan2(1.0, self.b_over_a),
            *angles(xp, incoming),
            self.axis * self.b_over_a,
            dot(b_vector, t_axis),
            dot(b_vector, cross(incoming, t_axis)),
            anomaly,
            anomalies.gudermannian(xp, anomaly),
            mean,
            mean / self.mean_motion,
        )

    def true_anomaly_at(self, anomaly: Real) -> Real:
        """The true anomaly in rad, in (-π, π)."""
        return anomalies.true_anomaly(self.xp, anomaly, self.e_minus_1)

    def anomaly_after(self, seconds: Real) -> Real:
        """H in rad, that many seconds after the state."""
        self.xp.require(self.xp.isfinite(seconds), "the time is not a finite number")
        mean_now = anomalies.mean_anomaly(self.xp, self.anomaly, self.e_minus_1)
        mean_then = mean_now + self.mean_motion * seconds
        return anomalies.solve_kepler(self.xp, mean_then, self.e_minus_1)

    def state_at(self, anomaly: Real) -> Components[Real]:
        """The position in km and the velocity in km/s."""
        xp = self.xp
        to_periapsis = unit(xp, self.orbit.eccentricity_vector())
        sideways = scale(self.b_over_a, cross(unit(xp, self.orbit.momentum), to_periapsis))
        x = self.periapsis - 2 * self.axis * xp.sinh(anomaly / 2) ** 2
        rate = self.v_infinity / anomalies.radius_over_axis(xp, anomaly, self.e_minus_1)
        position = combine(x, to_periapsis, self.axis * xp.sinh(anomaly), sideways)
        velocity = combine(
            -rate * xp.sinh(anomaly), to_periapsis, rate * xp.cosh(anomaly), sideways
        )
        return position + velocity


def flyby(state: State[Value], mu_km3_s2: Value | float) -> Flyby[Value]:
    """The pass that a hyperbolic state lies on."""

    def formula(xp: Namespace, mu: Real, *start: Real) -> tuple[Real, ...]:
        hyperbola = _Hyperbola(xp, mu, *start)
        return hyperbola.flyby_at(hyperbola.anomaly)

    return Flyby(*evaluate(formula, mu_km3_s2, *components(state)))


def propagate_hyperbola(
    state: State[Value], time_s: Value | float, mu_km3_s2: Value | float
) -> State[Value]:
    """The state `time_s` later on a two-body hyperbola; earlier if that is negative."""

    def formula(xp: Namespace, seconds: Real, mu: Real, *start: Real) -> Components[Real]:
        hyperbola = _Hyperbola(xp, mu, *start)
        return hyperbola.state_at(hyperbola.anomaly_after(seconds))

    return State(*evaluate(formula, time_s, mu_km3_s2, *components(state)))


def time_to_radius(
    state: State[Value], radius_km: Value | float, mu_km3_s2: Value | float
) -> Value:
    """Seconds until a hyperbola passes a radius outbound; negative if it has already passed."""

    def formula(xp: Namespace, radius: Real, mu: Real, *start: Real) -> tuple[Real]:
        hyperbola = _Hyperbola(xp, mu, *start)
        periapsis, axis, here = hyperbola.periapsis, hyperbola.axis, hyperbola.anomaly
        xp.require(
            (radius >= periapsis * (1 - ROUNDOFF)) & (radius < math.inf),
            "the orbit never has a radius of {:.15g} km: its periapsis is {:.15g} km",
            radius,
            periapsis,
        )
        height = xp.maximum(radius - periapsis, 0.0)
        there = 2 * xp.asinh(xp.sqrt(height / (2 * (axis + periapsis))))
        angle = xp.fabs(hyperbola.true_anomaly_at(there) - hyperbola.true_anomaly_at(here))
        seconds = anomalies.lagrange_time(xp, hyperbola.orbit.radius, radius, angle, -axis, mu)
        return (xp.copysign(seconds, there - here),)

    return evaluate(formula, radius_km, mu_km3_s2, *components(state))[0]


def flyby_after(
    state: State[Value], time_s: Value | float, mu_km3_s2: Value | float
) -> tuple[Value, State[Value], Value, Flyby[Value]]:
    """The time in s, and the state, the true anomaly in rad and the pass that much later.

    They all come from the first state's conic: far out, a state fixes its own conic poorly.
    """

    def formula(xp: Namespace, seconds: Real, mu: Real, *start: Real) -> tuple[Real, ...]:
        hyperbola = _Hyperbola(xp, mu, *start)
        anomaly = hyperbola.anomaly_after(seconds)
        true_anomaly = wrap(hyperbola.true_anomaly_at(anomaly))
        return seconds, true_anomaly, *hyperbola.state_at(anomaly), *hyperbola.flyby_at(anomaly)

    seconds, true_anomaly, *later = evaluate(formula, time_s, mu_km3_s2, *components(state))
    return seconds, State(*later[:6]), true_anomaly, Flyby(*later[6:])
