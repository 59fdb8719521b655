"""Search a park orbit for the points from which one impulse reaches an asymptote most cheaply."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from legacy_tools.core.numeric import (
    ARRAYS,
    FLOATS,
    ROUNDOFF,
    TAU,
    Array,
    Namespace,
    Real,
    centred,
    constant,
    wrap_any,
)
from legacy_tools.core.vectors import Vector, cross, direction, dot, norm, subtract

from .asymptotes import Asymptote
from .elements import Elements, conic_state, elements_to_state, plane_axes
from .injection import perigee_direction, velocity_towards, velocity_towards_apogee
from .park_orbit import ParkOrbit, is_circular
from .state import Orbit, State, position_and_velocity

_GRID_POINTS = {1: 360, 2: 90}
"""The number of grid points round each angle, by the number of angles that are searched."""

_MOST_MINIMA = 4
_SAME_MINIMUM_RAD = 0.3


@dataclass(frozen=True)
class Impulse:
    """One opportunity: the park orbit, and the states just before and after the impulse."""

    opportunity: int
    park: Elements[float]
    before: State[float]
    after: State[float]

    @property
    def delta_v_vector_km_s(self) -> Vector[float]:
        """The change of the ECI velocity."""
        return subtract(self.after.velocity_km_s, self.before.velocity_km_s)

    @property
    def delta_v_km_s(self) -> float:
        """The size of the change of the velocity."""
        return math.hypot(*self.delta_v_vector_km_s)


class Minimum(NamedTuple):
    """A locally least impulse: its size, the angles that the search varies, and its way round."""

    delta_v: float
    angles: Sequence[float]
    long_way: bool


def lowest_radius_ahead(xp: Namespace, orbit: Orbit[Real]) -> Real:
    """The perigee radius if the state is descending, and otherwise its own radius."""
    return xp.where(orbit.r_dot_v < 0, orbit.periapsis(), orbit.radius)


@dataclass(frozen=True)
class ImpulseSearch:
    """The impulses from a park orbit to a target that stay above the radius `floor`.

    The point of the impulse is searched for, and so is `raan` or `argper` if it is None. One of
    the two must be given. Any consistent units serve.
    """

    park: ParkOrbit
    target: Asymptote[float]
    mu: float
    raan: float | None
    argper: float | None = None
    floor: float = 0.0

    def minima(self) -> list[Minimum]:
        """The locally least impulses to within a few degrees, the least first.

        An ellipse can have several: a high impulse turns the plane cheaply, a low one gains
        energy cheaply, and one on the way down can go the long way. From a circle that never pays.
        """
        if self._tangential:
            return [self._tangential]
        ways = [False] if is_circular(self.park) else [False, True]
        return sorted(minimum for long_way in ways for minimum in self._grid_minima(long_way))

    @property
    def is_exact(self) -> bool:
        """Whether `minima` has the exact answer already, as it does in plane."""
        return self._tangential is not None

    def refined(self, minimum: Minimum) -> Minimum:
        """The exact minimum near one from `minima`."""
        if self.is_exact:
            return minimum
        from scipy.optimize import minimize  # takes longer to load than an in-plane run lasts

        def relative_delta_v(angles: Array) -> float:
            delta_v, _ = self._cost_and_clearance(FLOATS, angles.tolist(), minimum.long_way)
            return float(delta_v / minimum.delta_v)

        def clearance(angles: Array) -> float:
            return float(self._cost_and_clearance(FLOATS, angles.tolist(), minimum.long_way)[1])

        found = minimize(
            relative_delta_v,
            np.array(minimum.angles),
            method="SLSQP",
            jac="3-point",
            bounds=[(angle - 1, angle + 1) for angle in minimum.angles],
            constraints=[{"type": "ineq", "fun": clearance}],
            tol=1e-15,
        )
        if not (found.fun <= 1 and clearance(found.x) > -1e-9):
            return minimum
        return Minimum(found.fun * minimum.delta_v, found.x.tolist(), minimum.long_way)

    def impulse(self, minimum: Minimum, opportunity: int) -> Impulse:
        """The park orbit's elements and the two states at a minimum."""
        raan, arglat, anomaly = self._orientation(minimum.angles)
        argper = 0.0 if is_circular(self.park) else arglat - anomaly
        shape = self.park.sma_km, self.park.eccentricity, self.park.inclination_rad
        elements = Elements(*shape, wrap_any(argper), wrap_any(raan), wrap_any(arglat - argper))
        before = elements_to_state(elements, self.mu)
        velocity = self._velocity_after(
            FLOATS, before.position_km, before.velocity_km_s, minimum.long_way
        )
        return Impulse(opportunity, elements, before, State(*before.position_km, *velocity))

    @cached_property
    def _outgoing(self) -> Vector[float]:
        return direction(FLOATS, self.target.rla_rad, self.target.dla_rad)

    @property
    def _angle_count(self) -> int:
        perigee_is_free = self.argper is None and not is_circular(self.park)
        return 2 if self.raan is None or perigee_is_free else 1

    def _orientation(self, angles: Sequence[Real]) -> tuple[Real, Real, Real]:
        """The RAAN, the argument of latitude and the true anomaly that searched angles stand for.

        The first angle is the argument of latitude. A second is the RAAN or the true anomaly.
        """
        arglat = angles[0]
        raan = angles[1] if self.raan is None else constant(self.raan, like=arglat)
        if self.argper is not None:
            return raan, arglat, arglat - self.argper
        return raan, arglat, angles[1] if len(angles) == 2 else constant(0.0, like=arglat)

    def _velocity_after(
        self, xp: Namespace, position: Vector[Real], before: Vector[Real], long_way: bool
    ) -> Vector[Real]:
        x, y, z = (constant(part, like=position[0]) for part in self._outgoing)
        c3, v_infinity = self.target.c3_km2_s2, self.target.v_infinity_km_s
        if c3 <= 0:
            return velocity_towards_apogee(xp, self.mu, position, before, c3, (x, y, z), long_way)
        return velocity_towards(xp, self.mu, position, v_infinity, (x, y, z), long_way)

    def _cost_and_clearance(
        self, xp: Namespace, angles: Sequence[Real], long_way: bool
    ) -> tuple[Real, Real]:
        """The delta-v, and the path's least height over the floor in semiparameters."""
        raan, arglat, anomaly = self._orientation(angles)
        p, e = constant(self.park.semiparameter_km, like=arglat), self.park.eccentricity
        axes = plane_axes(xp, constant(self.park.inclination_rad, like=arglat), raan, arglat)
        state = conic_state(xp, self.mu, p, e * xp.cos(anomaly), e * xp.sin(anomaly), *axes)
        position, before = position_and_velocity(state)
        after = self._velocity_after(xp, position, before, long_way)
        lowest = lowest_radius_ahead(xp, Orbit(xp, self.mu, position, after))
        return norm(xp, subtract(after, before)), (lowest - self.floor) / p

    @cached_property
    def _tangential(self) -> Minimum | None:
        """The impulse along the velocity at perigee, if the plane and the perigee allow it."""
        if self.raan is None or (self.argper is not None and not is_circular(self.park)):
            return None
        node, apex = plane_axes(FLOATS, self.park.inclination_rad, self.raan, 0.0)
        normal, v_infinity = cross(node, apex), math.sqrt(max(self.target.c3_km2_s2, 0.0))
        if abs(dot(normal, self._outgoing)) >= 10 * ROUNDOFF:
            return None
        perigee = perigee_direction(
            self.mu, self.park.perigee_km, v_infinity, self._outgoing, normal
        )
        angles = [math.atan2(dot(perigee, apex), dot(perigee, node)), 0.0][: self._angle_count]
        delta_v, _ = self._cost_and_clearance(FLOATS, angles, long_way=False)
        return Minimum(delta_v, angles, long_way=False)

    def _grid_minima(self, long_way: bool) -> list[Minimum]:
        count = _GRID_POINTS[self._angle_count]
        steps = TAU * (np.arange(count) + 0.5) / count
        # The delta-v has a pole opposite the asymptote: keep that between two grid points.
        node, apex = plane_axes(FLOATS, self.park.inclination_rad, self.raan or 0.0, 0.0)
        opposite = math.pi + math.atan2(dot(self._outgoing, apex), dot(self._outgoing, node))
        axes = [opposite + steps, steps][: self._angle_count]
        grid = np.meshgrid(*axes, indexing="ij", sparse=True)
        with np.errstate(all="ignore"):
            delta_v, clearance = self._cost_and_clearance(ARRAYS, grid, long_way)
        costs = np.where(clearance >= -ROUNDOFF, delta_v, np.inf)

        minima: list[Minimum] = []
        for place in _lowest_among_neighbours(costs):
            angles = [float(axis[index]) for axis, index in zip(axes, place, strict=True)]
            if all(_distance(angles, other.angles) > _SAME_MINIMUM_RAD for other in minima):
                minima.append(Minimum(float(costs[place]), angles, long_way))
            if len(minima) == _MOST_MINIMA:
                break
        return minima


def _lowest_among_neighbours(costs: Array) -> list[tuple[int, ...]]:
    """The places of the local minima of a grid that wraps round, the least first."""
    lowest = np.isfinite(costs)
    for shift in itertools.product((-1, 0, 1), repeat=costs.ndim):
        lowest &= costs <= np.roll(costs, shift, axis=tuple(range(costs.ndim)))
    places = np.argwhere(lowest)[np.argsort(costs[lowest])]
    return [tuple(place) for place in places.tolist()]


def _distance(angles: Sequence[float], others: Sequence[float]) -> float:
    return max(abs(centred(angle - other)) for angle, other in zip(angles, others, strict=True))
