"""The target on an ellipse or a parabola, by its C3 and the direction of its apogee."""

from __future__ import annotations

import math

from legacy_tools.core.numeric import ARRAYS, FLOATS, Array
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote_direction
from legacy_tools.core.orbits.injection import velocity_towards_apogee
from legacy_tools.core.orbits.state import Orbit, State
from legacy_tools.core.vectors import Vector, angles

from .asymptote import AsymptoteTarget

LEAST_HYPERBOLIC_C3_KM2_S2 = 1e-4
"""Below this, an error in C3 too small to matter would swing a flight's own asymptote about."""


class ApogeeTarget(AsymptoteTarget):
    """The asymptote swings to the apogee as v∞ falls to 0, so its conditions hold here as they are.

    This also serves a hyperbola that is nearly a parabola, whose direction it takes at the
    target's v∞.
    """

    def velocity_from(
        self, position: Vector[Array], velocity: Vector[Array], long_way: bool
    ) -> Vector[Array]:
        c3, apogee = min(self._c3, 0.0), self._outgoing
        return velocity_towards_apogee(ARRAYS, 1.0, position, velocity, c3, apogee, long_way)

    def reached(self, state_km: State[float]) -> Asymptote[float]:
        orbit = Orbit(FLOATS, self._mu_km3_s2, state_km.position_km, state_km.velocity_km_s)
        v_infinity_km_s = math.sqrt(max(self._wanted.c3_km2_s2, 0.0))
        return Asymptote(orbit.c3(), *angles(FLOATS, asymptote_direction(orbit, v_infinity_km_s)))

    @property
    def _c3_limit_km2_s2(self) -> float:
        return 1e-5
