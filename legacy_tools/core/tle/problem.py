"""The equations of a TLE fit: six unknowns, and how far SGP4 then is from the given state."""

from __future__ import annotations

import math

import numpy as np
from sgp4.earth_gravity import wgs72

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FLOATS, TAU, Array, centred, wrap_any
from legacy_tools.core.orbits.anomalies import elliptic_mean_anomaly
from legacy_tools.core.orbits.elements import Elements, is_closed, state_to_elements
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch

from .lines import MeanElements
from .propagate import sgp4_model

MU_KM3_S2: float = wgs72.mu
EARTH_RADIUS_KM: float = wgs72.radiusearthkm
LEAST_ECCENTRICITY = 1e-6  # SGP4 raises a smaller one to this

MOTION, SHAPE, PLANE, LONGITUDE = 0, slice(1, 3), slice(3, 5), 5
"""Where each quantity lies among the unknowns."""

_BELOW_SURFACE = 6  # with this error code SGP4 still gives a state


def polar(size: float, angle_rad: float) -> tuple[float, float]:
    """The x and y of a vector in a plane."""
    return size * math.cos(angle_rad), size * math.sin(angle_rad)


class FitProblem:
    """The fit of one elliptic state, in unknowns that stay regular at e = 0 and on the equator.

    They are n/n₀, e cos ϖ, e sin ϖ, t cos Ω, t sin Ω and the mean longitude. Here n₀ is the state's
    own mean motion, ϖ the longitude of perigee, and t the tilt of the plane from the equator: i for
    a prograde state and π - i for a retrograde one.
    """

    def __init__(self, state: State[float], utc: Epoch[float], bstar: float) -> None:
        self.orbit = state_to_elements(state, MU_KM3_S2)
        if not is_closed(self.orbit):
            raise InputError(
                f"a TLE needs an ellipse, and this orbit is a parabola or a hyperbola "
                f"(eccentricity {self.orbit.eccentricity:.6g})"
            )
        self.target = np.array(components(state), dtype=float)
        self.utc = utc
        self.bstar = bstar
        self.motion_rad_s = math.sqrt(MU_KM3_S2 / self.orbit.sma_km**3)
        self.is_prograde = self.orbit.inclination_rad <= math.pi / 2
        self._node_sign = 1 if self.is_prograde else -1
        self.osculating = self._as_unknowns(self.orbit)

    def _as_unknowns(self, orbit: Elements[float]) -> Array:
        """Osculating elements, in the form of the unknowns."""
        motion = math.sqrt(MU_KM3_S2 / orbit.sma_km**3)
        perigee = orbit.argper_rad + self._node_sign * orbit.raan_rad
        anomaly = elliptic_mean_anomaly(FLOATS, orbit.true_anomaly_rad, orbit.eccentricity)
        tilt = orbit.inclination_rad if self.is_prograde else math.pi - orbit.inclination_rad
        shape, plane = polar(orbit.eccentricity, perigee), polar(tilt, orbit.raan_rad)
        return np.array([motion / self.motion_rad_s, *shape, *plane, perigee + anomaly])

    def mean_elements(self, unknowns: Array) -> MeanElements:
        """The elements that the unknowns stand for."""
        motion_ratio, f, g, h, k, longitude = unknowns.tolist()
        perigee, raan, tilt = math.atan2(g, f), math.atan2(k, h), math.hypot(h, k)
        return MeanElements(
            mean_motion_rev_day=motion_ratio * self.motion_rad_s * DAY_S / TAU,
            eccentricity=max(math.hypot(f, g), LEAST_ECCENTRICITY),
            inclination_rad=tilt if self.is_prograde else math.pi - tilt,
            argper_rad=wrap_any(perigee - self._node_sign * raan),
            raan_rad=wrap_any(raan),
            mean_anomaly_rad=wrap_any(longitude - perigee),
        )

    def state_of(self, elements: MeanElements, days: float = 0.0) -> Array:
        """SGP4's state in km and km/s, some days after the epoch. Infinite where SGP4 fails."""
        if elements.mean_motion_rev_day > 0 and elements.eccentricity < 1:
            model = sgp4_model(elements, self.utc, self.bstar)
            error, position, velocity = model.sgp4_tsince(1440 * days)
            if error in (0, _BELOW_SURFACE):
                return np.array(position + velocity)
        return np.full(6, math.inf)

    def miss_km(self, elements: MeanElements) -> Array:
        """SGP4's state less the given one, with the velocity divided by the mean motion."""
        miss: Array = self.state_of(elements) - self.target
        miss[3:] /= self.motion_rad_s
        return miss

    def state_residual_km(self, unknowns: Array) -> Array:
        """The `miss_km` of the unknowns."""
        return self.miss_km(self.mean_elements(unknowns))

    def element_residual(self, unknowns: Array) -> Array:
        """The osculating elements of SGP4's state less the given ones, in the unknowns' form.

        Unlike the miss in km, it is nearly linear in the unknowns even close to a parabola.
        """
        state = self.state_of(self.mean_elements(unknowns))
        if np.isfinite(state).all():
            reached = state_to_elements(State(*state.tolist()), MU_KM3_S2)
            if is_closed(reached) and reached.eccentricity < 1:
                residual: Array = self._as_unknowns(reached) - self.osculating
                residual[LONGITUDE] = centred(residual[LONGITUDE])
                return residual
        return np.full(6, math.inf)
