"""The origin at a dated state, from which the spacecraft coasts to its first ignition."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from legacy_tools.core.numeric import FLOATS, TAU, Array
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.park_orbit import ParkOrbit
from legacy_tools.core.orbits.state import State, components, position_and_velocity
from legacy_tools.core.vectors import angle_about, cross
from legacy_tools.departure.model.dynamics import CLOCK, LONGITUDE, equinoctial_rows
from legacy_tools.departure.model.impulses import ImpulsivePlan
from legacy_tools.departure.model.phases import CoastPhase
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Indices

from .park_orbit import ParkOrigin


class TrackedOrigin(ParkOrigin):
    """A park orbit that is held in every way, and a coast along it of at most the angle `reach`."""

    def __init__(
        self,
        state_km: State[float],
        reach: float,
        peril: str | None,
        target: Asymptote[float],
        scaling: Scaling,
    ) -> None:
        orbit = state_to_elements(state_km, scaling.mu_km3_s2)
        park = ParkOrbit(orbit.sma_km, orbit.eccentricity, orbit.inclination_rad)
        super().__init__(park, target, scaling, orbit.raan_rad, orbit.argper_rad)
        self._reach, self.peril, self._anomaly = reach, peril, orbit.true_anomaly_rad
        self._state = scaling.from_user(np.array(components(state_km)))
        (self._elements,) = equinoctial_rows(self._state[np.newaxis])

    def single_impulses(self) -> dict[int, list[ImpulsivePlan]]:
        position, velocity = position_and_velocity(self._state.tolist())
        momentum = cross(position, velocity)

        def is_within_reach(plan: ImpulsivePlan) -> bool:
            ahead = angle_about(FLOATS, momentum, position, plan.impulses[0].position)
            return ahead % TAU <= self._reach

        found = super().single_impulses()
        return {number: [*filter(is_within_reach, plans)] for number, plans in found.items()}

    @property
    def angle_ranges(self) -> list[tuple[float, float]]:
        return [(self._anomaly + 0.01 * self._reach, self._anomaly + 1.01 * self._reach)]

    def impose(
        self, nlp: Nlp, first_node: Indices, raan: int, argper: int, guess: Trajectory
    ) -> None:
        guessed = float(guess.phases[0].path.states[0, LONGITUDE])
        nlp.fix(first_node[:CLOCK], self._start_near(guessed))

    def led_in(self, guess: Trajectory) -> Trajectory:
        """The middle of the first burn comes within a revolution."""
        burn = guess.phases[0]
        middle = float(burn.path.states[:, LONGITUDE].mean())
        return self._with_coast_from(middle - math.pi, guess)

    def second_guess(self, optimum: Trajectory, start: ImpulsivePlan) -> Trajectory | None:
        """An ignition before the state, or over a revolution after it, moves by a revolution."""
        coast, *later = optimum.phases
        if 0 <= coast.sweep <= TAU or self._reach < TAU:
            return None
        ignition = float(coast.path.states[-1, LONGITUDE])
        return self._with_coast_from(ignition - math.pi, replace(optimum, phases=tuple(later)))

    def holds(self, state_km: State[float]) -> bool:
        """The flight starts from the tracked state itself."""
        return True

    def tidied(self, optimum: Trajectory) -> Trajectory:
        return optimum

    def _with_coast_from(self, longitude: float, guess: Trajectory) -> Trajectory:
        burn = guess.phases[0]
        coast = CoastPhase.between(self._start_near(longitude), burn.path.states[0], burn.dynamics)
        return Trajectory((coast, *guess.phases), guess.raan, guess.argper)

    def _start_near(self, longitude: float) -> Array:
        """The state's elements, with as many whole turns as bring it near a true longitude."""
        start: Array = self._elements.copy()
        start[LONGITUDE] += TAU * round((longitude - start[LONGITUDE]) / TAU)
        return start
