"""Classical orbital elements to and from a state vector, for every conic and plane."""

from __future__ import annotations

import math
from dataclasses import dataclass

from legacy_tools.core.numeric import (
    FLOATS,
    ROUNDOFF,
    TAU,
    Namespace,
    Real,
    evaluate,
    wrap,
    wrap_any,
)
from legacy_tools.core.vectors import Vector, combine

from .state import State, checked_orbit, components, require_mu


@dataclass(frozen=True)
class Elements:
    """Classical elements. Each field is a float, or an array with one entry per orbit.

    A hyperbola has a negative `sma_km`. A parabola has an infinite one, and is the only conic
    that needs `semiparameter_km`, which otherwise follows from the first two fields.
    """

    sma_km: Real
    eccentricity: Real
    inclination_rad: Real
    argper_rad: Real
    raan_rad: Real
    true_anomaly_rad: Real
    semiparameter_km: Real = None

    def __post_init__(self) -> None:
        if self.semiparameter_km is None:
            (derived,) = evaluate(_semiparameter, self.sma_km, self.eccentricity)
            object.__setattr__(self, "semiparameter_km", derived)

    @property
    def arglat_rad(self) -> Real:
        """The argument of latitude, in [0, 2π)."""
        return wrap_any(self.argper_rad + self.true_anomaly_rad)

    @property
    def periapsis_km(self) -> Real:
        return self.semiparameter_km / (1 + self.eccentricity)


def _semiparameter(xp: Namespace, sma: Real, eccentricity: Real) -> tuple[Real]:
    return (sma * (1 - eccentricity) * (1 + eccentricity),)


def element_values(elements: Elements) -> tuple[Real, ...]:
    return tuple(vars(elements).values())


def state_to_elements(state: State, mu_km3_s2: Real) -> Elements:
    """The elements of a state: inclination in [0, π], the other angles in [0, 2π).

    An equatorial orbit gets RAAN 0 and a circular one argument of perigee 0, so the next angle
    counts from the x axis or from the node. A state with no orbit plane is refused.
    """
    return Elements(*evaluate(_elements, mu_km3_s2, *components(state)))


def _elements(xp: Namespace, mu: Real, *state: Real) -> tuple[Real, ...]:
    orbit = checked_orbit(xp, mu, *state)
    (x, y, z), (hx, hy, hz) = orbit.position, orbit.momentum
    momentum, tilt = xp.sqrt(orbit.momentum_squared), xp.sqrt(hx * hx + hy * hy)

    equatorial = tilt <= ROUNDOFF * momentum
    node_x, node_y = xp.where(equatorial, momentum, -hy), xp.where(equatorial, 0.0, hx)
    tilt = xp.where(equatorial, 0.0, tilt)
    past_node = (hz * (y * node_x - x * node_y) + z * tilt * tilt) / momentum
    arglat = xp.atan2(past_node, x * node_x + y * node_y)

    e_cos = orbit.semiparameter / orbit.radius - 1
    e_sin = momentum * orbit.r_dot_v / (mu * orbit.radius)
    eccentricity = xp.sqrt(e_cos * e_cos + e_sin * e_sin)
    circular = eccentricity <= ROUNDOFF
    true_anomaly = xp.where(circular, arglat, xp.atan2(e_sin, e_cos))

    c3 = orbit.c3()
    parabolic = abs(c3) * orbit.radius <= ROUNDOFF * mu
    return (
        xp.where(parabolic, math.inf, -mu / xp.where(parabolic, 1.0, c3)),
        xp.where(parabolic, 1.0, xp.where(circular, 0.0, eccentricity)),
        xp.atan2(tilt, hz),
        wrap(arglat - true_anomaly),
        wrap(xp.atan2(node_y, node_x)),
        wrap(true_anomaly),
        orbit.semiparameter,
    )


def elements_to_state(elements: Elements, mu_km3_s2: Real) -> State:
    """The state of a set of elements. Elements that name no point of a conic are refused."""
    return State(*evaluate(_state, mu_km3_s2, *element_values(elements)))


def _state(xp: Namespace, mu: Real, *elements: Real) -> tuple[Real, ...]:
    require_mu(xp, mu)
    check_elements(xp, *elements)
    _, eccentricity, inclination, argper, raan, anomaly, semiparameter = elements
    radial, tangential = plane_axes(xp, inclination, raan, argper + anomaly)
    e_cos, e_sin = eccentricity * xp.cos(anomaly), eccentricity * xp.sin(anomaly)
    return conic_state(xp, mu, semiparameter, e_cos, e_sin, radial, tangential)


def conic_state(
    xp: Namespace, mu: Real, p: Real, e_cos: Real, e_sin: Real, radial: Vector, tangential: Vector
) -> tuple[Real, ...]:
    """Position and velocity, from e times the cosine and sine of the true anomaly."""
    radius, speed = p / (1 + e_cos), xp.sqrt(mu / p)
    position = tuple(radius * axis for axis in radial)
    return position + combine(speed * e_sin, radial, speed * (1 + e_cos), tangential)


def plane_axes(xp: Namespace, inclination: Real, raan: Real, arglat: Real) -> tuple[Vector, Vector]:
    """The radial and tangential unit vectors at an argument of latitude."""
    sin_i = xp.sin(xp.minimum(inclination, math.pi - inclination))  # exactly 0 at 180°
    cos_i = xp.cos(inclination)
    node = (xp.cos(raan), xp.sin(raan), 0.0)
    apex = (-node[1] * cos_i, node[0] * cos_i, sin_i)
    cos_u, sin_u = xp.cos(arglat), xp.sin(arglat)
    return combine(cos_u, node, sin_u, apex), combine(-sin_u, node, cos_u, apex)


def check_elements(xp: Namespace, *elements: Real) -> None:
    """Refuse element values that name no point of a conic."""
    sma, e, inclination, argper, raan, anomaly, p = elements
    xp.require(xp.isfinite(argper + raan + anomaly), "an angle is not a finite number")
    xp.require(e >= 0, "the eccentricity must be 0 or more, not {:.15g}", e)
    xp.require(
        (inclination >= 0) & (inclination <= math.pi),
        "the inclination must be from 0 to π, not {:.15g} rad",
        inclination,
    )
    xp.require(
        (p > 0) & (p < math.inf),
        "semimajor axis {:.15g} km and eccentricity {:.15g} make no orbit: an ellipse has a > 0 "
        "and e < 1, a hyperbola a < 0 and e > 1, and a parabola needs its semiparameter",
        sma,
        e,
    )
    xp.require(
        abs(p - xp.where(xp.isinf(sma), 0.0, sma) * (1 - e * e))
        <= 1e-9 * (p + abs(sma) * (1 + e * e)),
        "the semiparameter {:.15g} km is not a(1 - e²); give None to have it derived",
        p,
    )
    require_on_conic(xp, e, anomaly)


def require_on_conic(xp: Namespace, eccentricity: Real, true_anomaly: Real) -> None:
    xp.require(
        1 + eccentricity * xp.cos(true_anomaly) > 0,
        "the true anomaly lies at or past the asymptote of an orbit of eccentricity {:.15g}",
        eccentricity,
    )


def is_closed(elements: Elements) -> bool:
    """Whether one orbit is a circle or an ellipse."""
    return bool(0 < elements.sma_km < math.inf)


def ellipse_period_s(xp: Namespace, sma_km: Real, mu_km3_s2: Real) -> Real:
    return TAU * xp.sqrt(sma_km**3 / mu_km3_s2)


def period_s(elements: Elements, mu_km3_s2: float) -> float | None:
    """The period of one orbit, or None for an open one."""
    return ellipse_period_s(FLOATS, elements.sma_km, mu_km3_s2) if is_closed(elements) else None


def apoapsis_km(elements: Elements) -> float | None:
    """The apoapsis radius of one orbit, or None for an open one."""
    return elements.sma_km * (1 + elements.eccentricity) if is_closed(elements) else None


def check_one(elements: Elements) -> None:
    check_elements(FLOATS, *element_values(elements))
