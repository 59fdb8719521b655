"""The geometry of a whole hyperbolic pass, and motion along it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from legacy_tools.core.numeric import ROUNDOFF, Namespace, Real, evaluate, wrap
from legacy_tools.core.vectors import angles, combine, cross, dot, scale, unit

from . import anomalies
from .asymptotes import Asymptote, asymptote, asymptote_direction, hyperbolic_c3
from .elements import Elements, state_to_elements
from .state import State, checked_orbit, components


@dataclass(frozen=True)
class Flyby:
    """A hyperbolic pass, and the place on it. Anomalies and time are negative before periapsis.

    The incoming asymptote S is the direction of travel. T = S × z lies in the equator plane and
    R = S × T. Where S points at a pole they do not exist, and the two products with B are NaN.
    """

    periapsis_km: Real
    true_anomaly_infinity_rad: Real
    turn_angle_rad: Real
    incoming_ra_rad: Real
    incoming_dec_rad: Real
    b_magnitude_km: Real
    b_dot_t_km: Real
    b_dot_r_km: Real
    hyperbolic_anomaly_rad: Real
    gudermannian_rad: Real
    mean_anomaly_rad: Real
    time_from_periapsis_s: Real


class _Hyperbola:
    """The conic of a state, in the quantities that stay accurate near a parabola and far out."""

    def __init__(self, xp: Namespace, mu: Real, *state: Real) -> None:
        self.xp, self.orbit = xp, checked_orbit(xp, mu, *state)
        c3 = hyperbolic_c3(xp, self.orbit)
        self.v_infinity, self.axis = xp.sqrt(c3), mu / c3
        self.motion = self.v_infinity / self.axis
        self.slope = xp.sqrt(self.orbit.semiparameter / self.axis)  # b / |a| = √(e² - 1)
        e = xp.sqrt(1 + self.slope**2)
        self.excess = self.slope**2 / (e + 1)
        self.periapsis = self.axis * self.excess
        self.anomaly = xp.asinh(self.orbit.r_dot_v / (e * self.v_infinity * self.axis))

    def place(self, anomaly: Real) -> tuple[Real, ...]:
        """The last four fields of `Flyby`."""
        mean = anomalies.mean_anomaly(self.xp, anomaly, self.excess)
        return anomaly, anomalies.gudermannian(self.xp, anomaly), mean, mean / self.motion

    def true_anomaly(self, anomaly: Real) -> Real:
        return anomalies.true_anomaly(self.xp, anomaly, self.excess)

    def anomaly_after(self, seconds: Real) -> Real:
        self.xp.require(self.xp.isfinite(seconds), "the time is not a finite number")
        mean = anomalies.mean_anomaly(self.xp, self.anomaly, self.excess) + self.motion * seconds
        return anomalies.solve_kepler(self.xp, mean, self.excess)

    def state(self, anomaly: Real) -> tuple[Real, ...]:
        xp = self.xp
        along = unit(xp, self.orbit.eccentricity_vector())
        across = scale(self.slope, cross(unit(xp, self.orbit.momentum), along))
        x = self.periapsis - 2 * self.axis * xp.sinh(anomaly / 2) ** 2
        rate = self.v_infinity / anomalies.radius_over_axis(xp, anomaly, self.excess)
        position = combine(x, along, self.axis * xp.sinh(anomaly), across)
        return position + combine(-rate * xp.sinh(anomaly), along, rate * xp.cosh(anomaly), across)


def flyby(state: State, mu_km3_s2: Real) -> Flyby:
    """The pass that a hyperbolic state lies on."""
    return Flyby(*evaluate(_flyby, mu_km3_s2, *components(state)))


def _flyby(xp: Namespace, *mu_and_state: Real) -> tuple[Real, ...]:
    conic = _Hyperbola(xp, *mu_and_state)
    incoming = scale(-1, asymptote_direction(conic.orbit, -conic.v_infinity))
    b = scale(1 / conic.v_infinity, cross(incoming, conic.orbit.momentum))
    across = xp.hypot(incoming[0], incoming[1])
    across = xp.where(across > ROUNDOFF, across, math.nan)
    t_axis = (incoming[1] / across, -incoming[0] / across, 0.0)
    return (
        conic.periapsis,
        xp.atan2(conic.slope, -1.0),
        2 * xp.atan2(1.0, conic.slope),
        *angles(xp, incoming),
        conic.axis * conic.slope,
        dot(b, t_axis),
        dot(b, cross(incoming, t_axis)),
        *conic.place(conic.anomaly),
    )


def propagate_hyperbola(state: State, time_s: Real, mu_km3_s2: Real) -> State:
    """The state `time_s` later on a two-body hyperbola; earlier if that is negative."""

    def formula(xp: Namespace, seconds: Real, *mu_and_state: Real) -> tuple[Real, ...]:
        conic = _Hyperbola(xp, *mu_and_state)
        return conic.state(conic.anomaly_after(seconds))

    return State(*evaluate(formula, time_s, mu_km3_s2, *components(state)))


def time_to_radius(state: State, radius_km: Real, mu_km3_s2: Real) -> Real:
    """Seconds until a hyperbola passes a radius outbound; negative if it has already passed."""
    return evaluate(_time_to_radius, radius_km, mu_km3_s2, *components(state))[0]


def _time_to_radius(xp: Namespace, radius: Real, *mu_and_state: Real) -> tuple[Real]:
    conic = _Hyperbola(xp, *mu_and_state)
    xp.require(
        (radius >= conic.periapsis * (1 - ROUNDOFF)) & (radius < math.inf),
        "the orbit never has a radius of {:.15g} km: its periapsis is {:.15g} km",
        radius,
        conic.periapsis,
    )
    height = xp.maximum(radius - conic.periapsis, 0.0)
    there = 2 * xp.asinh(xp.sqrt(height / (2 * (conic.axis + conic.periapsis))))
    angle = abs(conic.true_anomaly(there) - conic.true_anomaly(conic.anomaly))
    seconds = anomalies.lagrange_time_of_flight(
        conic.orbit.radius, radius, angle, -conic.axis, conic.orbit.mu
    )
    return (xp.copysign(seconds, there - conic.anomaly),)


@dataclass(frozen=True)
class Passage:
    """All that the hyperbola program reports of one state, or of an array of them."""

    mu_km3_s2: float
    state: State
    elements: Elements
    asymptote: Asymptote
    flyby: Flyby | None
    time_of_flight_s: Real = None


def passage(state: State, mu_km3_s2: float, *, with_flyby: bool = True) -> Passage:
    outgoing = asymptote(state, mu_km3_s2)
    geometry = flyby(state, mu_km3_s2) if with_flyby else None
    return Passage(mu_km3_s2, state, state_to_elements(state, mu_km3_s2), outgoing, geometry)


def passage_after(state: State, mu_km3_s2: float, time_s: Real) -> Passage:
    """The passage `time_s` later.

    What does not change comes from the first state: far out, a state fixes its conic poorly.
    """

    def formula(xp: Namespace, seconds: Real, *mu_and_state: Real) -> tuple[Real, ...]:
        conic = _Hyperbola(xp, *mu_and_state)
        anomaly = conic.anomaly_after(seconds)
        return seconds, conic.true_anomaly(anomaly), *conic.state(anomaly), *conic.place(anomaly)

    seconds, true_anomaly, *moved = evaluate(formula, time_s, mu_km3_s2, *components(state))
    geometry = evaluate(_flyby, mu_km3_s2, *components(state))[:-4]
    return Passage(
        mu_km3_s2,
        State(*moved[:6]),
        replace(state_to_elements(state, mu_km3_s2), true_anomaly_rad=wrap(true_anomaly)),
        asymptote(state, mu_km3_s2),
        Flyby(*geometry, *moved[6:]),
        seconds,
    )
