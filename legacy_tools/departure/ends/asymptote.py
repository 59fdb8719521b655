"""The target on a hyperbola, by its C3 and the direction of its outgoing asymptote."""

from __future__ import annotations

import math
from collections.abc import Sequence

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ARRAYS, FLOATS, Array
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote, asymptote_direction
from legacy_tools.core.orbits.injection import velocity_towards
from legacy_tools.core.orbits.state import Orbit, State
from legacy_tools.core.vectors import Vector, direction, dot, east_and_north
from legacy_tools.departure.model.ends import Miss, Target
from legacy_tools.departure.model.scaling import Scaling

_DIRECTION_LIMIT_RAD = math.radians(1e-5)


class AsymptoteTarget(Target):
    """A flight may miss it by 1e-5° and 1e-5 km²/s², or by a millionth of a C3 above 10."""

    def __init__(self, wanted: Asymptote[float], mu_km3_s2: float, scaling: Scaling) -> None:
        self._wanted, self._mu_km3_s2 = wanted, mu_km3_s2
        self._c3 = wanted.c3_km2_s2 / scaling.speed_km_s**2
        self._v_infinity = math.sqrt(max(self._c3, 0.0))
        self.constants = self._c3, self._v_infinity, wanted.dla_rad

    @staticmethod
    def conditions(orbit: Orbit[SX], turn: SX, constants: Sequence[SX]) -> Sequence[SX]:
        """The miss in C3, and the asymptote's parts to the east and the north of the target."""
        c3, v_infinity, dla = constants
        outgoing = asymptote_direction(orbit, v_infinity)
        east, north = east_and_north(casadi, turn, dla)
        return [orbit.c3() - c3, dot(outgoing, east), dot(outgoing, north)]

    def velocity_from(
        self, position: Vector[Array], velocity: Vector[Array], long_way: bool
    ) -> Vector[Array]:
        return velocity_towards(ARRAYS, 1.0, position, self._v_infinity, self._outgoing, long_way)

    @property
    def _outgoing(self) -> Vector[Array]:
        return direction(ARRAYS, np.array(0.0), np.array(self._wanted.dla_rad))

    def reached(self, state_km: State[float]) -> Asymptote[float]:
        return asymptote(state_km, self._mu_km3_s2)

    @property
    def _c3_limit_km2_s2(self) -> float:
        c3_km2_s2 = self._wanted.c3_km2_s2
        return min(max(1e-5, 1e-6 * c3_km2_s2), 1e-2 * c3_km2_s2)

    def miss(self, state_km: State[float]) -> Miss:
        try:
            reached = self.reached(state_km)
        except InputError:
            return Miss(100.0, "the verification flight does not end on a hyperbola")
        c3_miss = abs(reached.c3_km2_s2 - self._wanted.c3_km2_s2)
        ends = (direction(FLOATS, each.rla_rad, each.dla_rad) for each in (reached, self._wanted))
        angle = 2 * math.asin(min(math.dist(*ends) / 2, 1))
        words = (
            f"the verification flight misses the target by {c3_miss:.1e} km^2/s^2 "
            f"and {math.degrees(angle):.1e} degrees"
        )
        if angle > math.pi / 2:  # the conditions also hold for the opposite direction
            return Miss(math.inf, words)
        return Miss(max(c3_miss / self._c3_limit_km2_s2, angle / _DIRECTION_LIMIT_RAD), words)
