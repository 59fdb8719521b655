"""Classical orbital elements to and from a state vector, for every conic and plane."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, Optional, cast

from legacy_tools.core.numeric import (
    FLOATS,
    ROUNDOFF,
    TAU,
    FloatOrArray,
    Namespace,
    Real,
    Value,
    constant,
    evaluate,
    wrap,
    wrap_any,
)
from legacy_tools.core.vectors import Vector, combine, scale

from .state import Components, State, checked_orbit, components, require_mu

if TYPE_CHECKING:

    class _Derivable(Generic[Value]):
        """Tells type checkers of a field that may be given as None, and never reads as None."""

        def __get__(self, record: object, owner: object) -> Value: ...
        def __set__(self, record: object, value: Value | None) -> None: ...

else:
    _Derivable = Optional


@dataclass(frozen=True)
class Elements(Generic[Value]):
    """Classical elements. Each field is a float, or an array with one entry per orbit.

    A hyperbola has a negative `sma_km`. A parabola has an infinite one, and is the only conic
    that needs `semiparameter_km`, which otherwise follows from the first two fields.
    """

    sma_km: Value
    eccentricity: Value
    inclination_rad: Value
    argper_rad: Value
    raan_rad: Value
    true_anomaly_rad: Value
    semiparameter_km: _Derivable[Value] = cast("_Derivable[Value]", None)  # noqa: RUF009

    def __post_init__(self) -> None:
        if self.semiparameter_km is None:
            (derived,) = evaluate(_semiparameter, self.sma_km, self.eccentricity)
            object.__setattr__(self, "semiparameter_km", derived)

    @property
    def arglat_rad(self) -> Value:
        """The argument of latitude, in [0, 2π)."""
        argper: FloatOrArray = self.argper_rad
        return cast("Value", wrap_any(argper + self.true_anomaly_rad))

    @property
    def periapsis_km(self) -> Value:
        """The least distance from the centre of the body."""
        return cast("Value", self.semiparameter_km / (1 + self.eccentricity))


def _semiparameter(xp: Namespace, sma: Real, eccentricity: Real) -> tuple[Real]:
    """p = a (1 - e²), in km."""
    return (sma * (1 - eccentricity) * (1 + eccentricity),)


def element_values(elements: Elements[Value]) -> tuple[Value, ...]:
    """The seven fields, in their order."""
    return (
        elements.sma_km,
        elements.eccentricity,
        elements.inclination_rad,
        elements.argper_rad,
        elements.raan_rad,
        elements.true_anomaly_rad,
        elements.semiparameter_km,
    )


def state_to_elements(state: State[Value], mu_km3_s2: Value | float) -> Elements[Value]:
    """The elements of a state: inclination in [0, π], the other angles in [0, 2π).

    An equatorial orbit gets RAAN 0 and a circular one argument of perigee 0, so the next angle
    counts from the x axis or from the node. A state with no orbit plane is refused.
    """
    return Elements(*evaluate(_elements, mu_km3_s2, *components(state)))


def _elements(xp: Namespace, mu: Real, *state: Real) -> tuple[Real, ...]:
    """The fields of `Elements`, in km and rad."""
    orbit = checked_orbit(xp, mu, *state)
    x, y, z = orbit.position
    hx, hy, hz = orbit.momentum
    h = xp.sqrt(orbit.momentum_squared)
    h_sin_i = xp.sqrt(hx * hx + hy * hy)

    equatorial = h_sin_i <= ROUNDOFF * h
    node_x: Real = xp.where(equatorial, h, -hy)
    node_y: Real = xp.where(equatorial, 0.0, hx)
    h_sin_i = xp.where(equatorial, 0.0, h_sin_i)
    past_node = (hz * (y * node_x - x * node_y) + z * h_sin_i * h_sin_i) / h
    arglat: Real = xp.atan2(past_node, x * node_x + y * node_y)

    e_cos = orbit.semiparameter / orbit.radius - 1
    e_sin = h * orbit.r_dot_v / (mu * orbit.radius)
    eccentricity = xp.sqrt(e_cos * e_cos + e_sin * e_sin)
    circular = eccentricity <= ROUNDOFF
    true_anomaly: Real = xp.where(circular, arglat, xp.atan2(e_sin, e_cos))

    c3 = orbit.c3()
    parabolic = abs(c3) * orbit.radius <= ROUNDOFF * mu
    return (
        xp.where(parabolic, math.inf, -mu / xp.where(parabolic, 1.0, c3)),
        xp.where(parabolic, 1.0, xp.where(circular, 0.0, eccentricity)),
        xp.atan2(h_sin_i, hz),
        wrap(arglat - true_anomaly),
        wrap(xp.atan2(node_y, node_x)),
        wrap(true_anomaly),
        orbit.semiparameter,
    )


def elements_to_state(elements: Elements[Value], mu_km3_s2: Value | float) -> State[Value]:
    """The state of a set of elements. Elements that name no point of a conic are refused."""
    return State(*evaluate(_state, mu_km3_s2, *element_values(elements)))


def _state(xp: Namespace, mu: Real, *elements: Real) -> Components[Real]:
    """The position in km and the velocity in km/s."""
    require_mu(xp, mu)
    check_elements(xp, *elements)
    _, eccentricity, inclination, argper, raan, anomaly, semiparameter = elements
    radial, tangential = plane_axes(xp, inclination, raan, argper + anomaly)
    e_cos, e_sin = eccentricity * xp.cos(anomaly), eccentricity * xp.sin(anomaly)
    return conic_state(xp, mu, semiparameter, e_cos, e_sin, radial, tangential)


def conic_state(
    xp: Namespace,
    mu: Real | float,
    p: Real,
    e_cos: Real,
    e_sin: Real,
    radial: Vector[Real],
    tangential: Vector[Real],
) -> Components[Real]:
    """Position and velocity, in the units of mu and the semiparameter p.

    `e_cos` and `e_sin` are the eccentricity times the cosine and sine of the true anomaly.
    """
    radius = p / (1 + e_cos)
    speed = xp.sqrt(mu / p)
    return scale(radius, radial) + combine(speed * e_sin, radial, speed * (1 + e_cos), tangential)


def plane_axes(
    xp: Namespace, inclination: Real, raan: Real, arglat: Real
) -> tuple[Vector[Real], Vector[Real]]:
    """The radial and tangential unit vectors at an argument of latitude. Angles are in rad."""
    sin_i = xp.sin(xp.fmin(inclination, math.pi - inclination))  # exactly 0 at 180°
    cos_i = xp.cos(inclination)
    node = (xp.cos(raan), xp.sin(raan), constant(0.0, like=raan))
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
    finite_sma: Real = xp.where(xp.isinf(sma), 0.0, sma)
    xp.require(
        abs(p - finite_sma * (1 - e * e)) <= 1e-9 * (p + xp.fabs(sma) * (1 + e * e)),
        "the semiparameter {:.15g} km is not a(1 - e²); give None to have it derived",
        p,
    )
    require_on_conic(xp, e, anomaly)


def require_on_conic(xp: Namespace, eccentricity: Real, true_anomaly: Real) -> None:
    """Refuse a true anomaly that an open orbit never reaches."""
    xp.require(
        1 + eccentricity * xp.cos(true_anomaly) > 0,
        "the true anomaly lies at or past the asymptote of an orbit of eccentricity {:.15g}",
        eccentricity,
    )


def check_one(elements: Elements[float]) -> None:
    """Refuse one set of elements if it names no point of a conic."""
    check_elements(FLOATS, *element_values(elements))


def is_closed(elements: Elements[float]) -> bool:
    """Whether one orbit is a circle or an ellipse."""
    return bool(0 < elements.sma_km < math.inf)


def closed_sma(xp: Namespace, sma: Real) -> Real:
    """The semimajor axis of a circle or an ellipse, and NaN for an open orbit."""
    return xp.where((sma > 0) & (sma < math.inf), sma, math.nan)


def ellipse_period_s(xp: Namespace, sma_km: Real, mu_km3_s2: Real | float) -> Real:
    """The period of an ellipse, by Kepler's third law."""
    return TAU * xp.sqrt(sma_km**3 / mu_km3_s2)


def period_s(elements: Elements[float], mu_km3_s2: float) -> float | None:
    """The period of one orbit, or None for an open one."""
    return ellipse_period_s(FLOATS, elements.sma_km, mu_km3_s2) if is_closed(elements) else None


def period_or_nan_s(elements: Elements[Value], mu_km3_s2: Value | float) -> Value:
    """The period of each orbit, and NaN for an open one."""

    def formula(xp: Namespace, sma: Real, mu: Real) -> tuple[Real]:
        return (ellipse_period_s(xp, closed_sma(xp, sma), mu),)

    return evaluate(formula, elements.sma_km, mu_km3_s2)[0]


def apoapsis_km(elements: Elements[float]) -> float | None:
    """The apoapsis radius of one orbit, or None for an open one."""
    return elements.sma_km * (1 + elements.eccentricity) if is_closed(elements) else None
