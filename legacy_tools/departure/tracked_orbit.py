"""The orbit of a tracked spacecraft, which takes the place of a park orbit."""

from __future__ import annotations

import math
from dataclasses import dataclass

import legacy_tools
from legacy_tools.core.constants import FULL_MODEL
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import require_single
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.park_orbit import ParkOrbit
from legacy_tools.core.orbits.state import State, components


@dataclass(frozen=True)
class TrackedOrbit(ParkOrbit):
    """The orbit of a spacecraft whose J2000 state is known at an instant. Use `from_state`.

    The spacecraft coasts from that state. It first ignites within the revolution that follows the
    state or, if that is later, `not_before`.
    """

    state: State[float]
    epoch: legacy_tools.Epoch[float]
    not_before: legacy_tools.Epoch[float] | None = None

    @classmethod
    def from_state(
        cls,
        state: State[float],
        epoch: legacy_tools.Epoch[float],
        not_before: legacy_tools.Epoch[float] | None = None,
    ) -> TrackedOrbit:
        """The orbit of one state about the Earth. A state that is already escaping is refused."""
        require_single("a tracked state", *components(state))
        require_instants(epoch, *filter(None, [not_before]))
        mu = FULL_MODEL.mu_km3_s2
        altitude_km = math.hypot(*state.position_km) - FULL_MODEL.radius_km
        if altitude_km < 0:
            raise InputError(f"the state is {-altitude_km:.6g} km below the ground")
        orbit = state_to_elements(state, mu)
        if orbit.eccentricity >= 1:
            c3 = -mu / orbit.sma_km
            raise InputError(f"the spacecraft is already escaping, with a C3 of {c3:.6g} km^2/s^2")
        return cls(
            orbit.sma_km, orbit.eccentricity, orbit.inclination_rad, state, epoch, not_before
        )

    @property
    def earliest_ignition(self) -> legacy_tools.Epoch[float]:
        from legacy_tools.core.time.timescales import seconds_between

        if self.not_before and seconds_between(self.epoch, self.not_before) > 0:
            return self.not_before
        return self.epoch


def require_instants(*instants: object) -> None:
    """Refuse what is not one instant."""
    for instant in instants:
        if not isinstance(instant, legacy_tools.Epoch):
            raise InputError(f"a date must be an Epoch, not {instant!r}")
        require_single("a date", instant.midnight_jd, instant.seconds)
