"""Impulsive injection from a park orbit to a departure hyperbola.

The formulas are those of lecture 11 of MIT's 16.346 Astrodynamics (2008).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from legacy_tools.core.constants import HYPER_SOCS
from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.numeric import (
    FLOATS,
    ROUNDOFF,
    TAU,
    Namespace,
    Real,
    require_single,
    wrap_any,
)
from legacy_tools.core.vectors import Vector, combine, cross, direction, dot, norm, subtract, unit

from .asymptotes import Asymptote
from .elements import Elements, conic_state, elements_to_state, plane_axes, state_to_elements
from .state import State, require_mu

_Each = TypeVar("_Each")


@dataclass(frozen=True)
class ParkOrbit:
    """The orbit that a departure starts from. The solvers choose its three angles."""

    sma_km: float
    eccentricity: float
    inclination_rad: float

    def __post_init__(self) -> None:
        require_single("a park orbit", *vars(self).values())
        if not (0 < self.sma_km < math.inf and 0 <= self.eccentricity < 1):
            raise InputError(
                f"a park orbit has a > 0 and 0 <= e < 1, not a = {self.sma_km:.15g} km "
                f"and e = {self.eccentricity:.15g}"
            )
        if not 0 <= self.inclination_rad <= math.pi:
            raise InputError(
                f"the inclination must be from 0 to π, not {self.inclination_rad:.15g}"
            )

    @property
    def semiparameter_km(self) -> float:
        return self.sma_km * (1 - self.eccentricity**2)

    @property
    def perigee_km(self) -> float:
        return self.sma_km * (1 - self.eccentricity)


@dataclass(frozen=True)
class Impulse:
    """One opportunity: the park orbit, and the states just before and after the impulse."""

    opportunity: int
    park: Elements
    before: State
    after: State

    @property
    def delta_v_vector_km_s(self) -> Vector:
        return subtract(self.after.velocity_km_s, self.before.velocity_km_s)

    @property
    def delta_v_km_s(self) -> float:
        return math.hypot(*self.delta_v_vector_km_s)


def check_target(target: Asymptote) -> None:
    require_single("an injection", *vars(target).values())
    if not 0 < target.c3_km2_s2 < math.inf:
        raise InputError(f"a hyperbola has a C3 above 0, not {target.c3_km2_s2:.15g}")
    if not (math.isfinite(target.rla_rad) and abs(target.dla_rad) <= math.pi / 2):
        raise InputError("the RLA must be a finite number, and the DLA lie within ±π/2")


def impulsive_injection(
    park: ParkOrbit,
    target: Asymptote,
    mu_km3_s2: float = HYPER_SOCS.mu_km3_s2,
    *,
    radius_km: float = HYPER_SOCS.radius_km,
) -> tuple[Impulse, ...]:
    """The least impulse for each opportunity.

    Two planes hold an asymptote within the orbit's reach: it lies on the southbound half of
    the first and the northbound half of the second, and the impulse is tangential, at perigee.
    Beyond that reach, and for an equatorial orbit, there is one opportunity. From an ellipse it
    may go the long way, down through a perigee, if that is above `radius_km`.
    """
    require_mu(FLOATS, mu_km3_s2)
    check_target(target)
    return tuple(
        next(
            impulse
            for impulse in impulses_in_plane(park, target, mu_km3_s2, number, raan)
            if not goes_the_long_way(impulse, target)
            or state_to_elements(impulse.after, mu_km3_s2).periapsis_km >= radius_km
        )
        for number, raan in enumerate(departure_planes(park, target), 1)
    )


def goes_the_long_way(impulse: Impulse, target: Asymptote) -> bool:
    """Whether the hyperbola sweeps more than half a turn from the impulse to the asymptote."""
    position, outgoing = (
        impulse.after.position_km,
        direction(FLOATS, target.rla_rad, target.dla_rad),
    )
    return bool(dot(cross(position, impulse.after.velocity_km_s), cross(position, outgoing)) < 0)


def selected(opportunities: Sequence[_Each], number: int | None) -> Sequence[_Each]:
    """The opportunity that was asked for, or all of them."""
    if number and number > len(opportunities):
        warn("this departure has one opportunity only, which is number 1")
        return opportunities
    return opportunities[number - 1 : number] if number else opportunities


def reach_rad(park: ParkOrbit) -> float:
    """The greatest declination in the park orbit's plane."""
    return min(park.inclination_rad, math.pi - park.inclination_rad)


def departure_planes(park: ParkOrbit, target: Asymptote) -> tuple[float, ...]:
    """The RAAN of the two planes that hold the asymptote, or of the one that comes nearest."""
    if reach_rad(park) < ROUNDOFF:
        return (0.0,)
    # hyperbola manual: sin(RLA - Ω) = tan DLA / tan i
    sine = math.tan(target.dla_rad) / math.tan(park.inclination_rad)
    if abs(target.dla_rad) > reach_rad(park) + ROUNDOFF:
        return (wrap_any(target.rla_rad - math.copysign(math.pi / 2, sine)),)
    offset = math.asin(min(max(sine, -1.0), 1.0))
    return wrap_any(target.rla_rad + math.pi + offset), wrap_any(target.rla_rad - offset)


def injection_velocity(
    xp: Namespace, mu: float, position: Vector, v_infinity: float, outgoing: Vector, way: int
) -> Vector:
    """The velocity at a position that leads to the unit vector `outgoing` at infinity.

    `way` is the sign of the root: 1 for the short way round, and -1 for the long way.
    """
    radial = unit(xp, position)
    # v = (D + v∞/2) i∞ + (D - v∞/2) ir, with D² = v₀² / (1 + cos θ) + v∞² / 4
    bisector = combine(1, radial, 1, outgoing)  # its square is 2 (1 + cos θ), free of cancellation
    d = xp.sqrt(2 * mu / (norm(xp, position) * dot(bisector, bisector)) + v_infinity**2 / 4)
    return combine(way * d, bisector, v_infinity / 2, subtract(outgoing, radial))


def pericenter_direction(
    mu: float, radius_km: float, v_infinity: float, outgoing: Vector, normal: Vector
) -> Vector:
    """Towards the pericenter of the hyperbola in the plane of `normal`."""
    # cos θ = -v₀² / (v₀² + v∞²); the asymptote is turned back through θ
    ratio = v_infinity**2 * radius_km / mu
    cosine, sine = -1 / (1 + ratio), math.sqrt(ratio * (2 + ratio)) / (1 + ratio)
    return combine(cosine, outgoing, -sine, cross(normal, outgoing))


def impulses_in_plane(
    park: ParkOrbit, target: Asymptote, mu: float, opportunity: int, raan: float
) -> list[Impulse]:
    """The locally least impulses from one plane, the least first.

    An ellipse can have several out of plane: a high burn turns the plane cheaply, a low one gains
    energy cheaply, and one on the way down can go the long way. From a circle that never pays.
    """
    outgoing = direction(FLOATS, target.rla_rad, target.dla_rad)
    node, apex = plane_axes(FLOATS, park.inclination_rad, raan, 0.0)
    normal, e, v_infinity = cross(node, apex), park.eccentricity, target.v_infinity_km_s

    def delta_v(way: int, arglat: Real, anomaly: Real = 0.0) -> Real:
        axes = plane_axes(np, park.inclination_rad, raan, arglat)
        e_cos, e_sin = e * np.cos(anomaly), e * np.sin(anomaly)
        state = conic_state(np, mu, park.semiparameter_km, e_cos, e_sin, *axes)
        velocity = injection_velocity(np, mu, state[:3], v_infinity, outgoing, way)
        return norm(np, subtract(velocity, state[3:]))

    def impulse(way: int, arglat: float, anomaly: float = 0.0) -> Impulse:
        argper = arglat - anomaly if e else 0.0
        angles = (wrap_any(argper), raan, wrap_any(arglat - argper))
        elements = Elements(park.sma_km, e, park.inclination_rad, *angles)
        before = elements_to_state(elements, mu)
        velocity = injection_velocity(FLOATS, mu, before.position_km, v_infinity, outgoing, way)
        return Impulse(opportunity, elements, before, State(*before.position_km, *velocity))

    if abs(dot(normal, outgoing)) < 10 * ROUNDOFF:
        towards = pericenter_direction(mu, park.perigee_km, v_infinity, outgoing, normal)
        return [impulse(1, math.atan2(dot(towards, apex), dot(towards, node)))]
    opposite = math.pi + math.atan2(dot(outgoing, apex), dot(outgoing, node))
    origins, ways = ([opposite, 0.0], (1, -1)) if e else ([opposite], (1,))
    found = [
        impulse(way, *place)
        for way in ways
        for place in _local_minima(partial(delta_v, way), origins)
    ]
    return sorted(found, key=lambda each: each.delta_v_km_s)


def _local_minima(cost: Callable[..., Real], origins: list[float]) -> list[list[float]]:
    """The distinct minima of a function of one or two angles: a grid, then ever finer ones."""
    count = 120
    steps = TAU * (np.arange(count) + 0.5) / count
    grid = np.meshgrid(*(origin + steps for origin in origins), indexing="ij")
    values = cost(*grid)
    lowest = np.ones(values.shape, dtype=bool)
    for shift in np.ndindex(*[3] * len(origins)):
        lowest &= values <= np.roll(values, np.subtract(shift, 1), axis=range(len(origins)))
    minima: list[list[float]] = []
    for index in np.flatnonzero(lowest)[np.argsort(values[lowest])][:4]:
        place = _zoom(cost, [float(axis.flat[index]) for axis in grid], TAU / count)
        if all(math.dist(np.cos(place), np.cos(other)) > 1e-2 for other in minima):
            minima.append(place)
    return minima


def _zoom(cost: Callable[..., Real], place: list[float], reach: float) -> list[float]:
    offsets = np.linspace(-1, 1, 17)
    for _ in range(200):
        grid = np.meshgrid(*(centre + reach * offsets for centre in place), indexing="ij")
        values = cost(*grid)
        best = np.unravel_index(np.argmin(values), values.shape)
        place = [float(axis[best]) for axis in grid]
        gained = values[best] < values.flat[values.size // 2] * (1 - 1e-14)
        if not (gained and {0, len(offsets) - 1} & set(best)):  # on the edge: walk on, as wide
            reach /= 4
        if reach < 1e-9:
            break
    return place
