"""A solved departure at any time after its first ignition, in the user's frame and units."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ARRAYS, FLOATS, Array, Real, centred, require_plain
from legacy_tools.core.orbits.elements import apoapsis_km, state_to_elements
from legacy_tools.core.orbits.equinoctial import equinoctial_state
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.vectors import Vector
from legacy_tools.departure.model.coast import Arc, coast, joined, states_along
from legacy_tools.departure.model.dynamics import CLOCK, LONGITUDE, equinoctial_rows
from legacy_tools.departure.model.phases import BurnPhase
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.problem import Departure, delta_v_of
from legacy_tools.departure.solution import Burn, Samples
from legacy_tools.departure.steering import pitch_and_yaw
from legacy_tools.departure.verify.flight import Flight


class Timeline:
    """The last burn and the final coast are the optimiser's, which meet the target exactly.

    Earlier phases have the states of the verification flight, so that they agree with its times.
    `coasts` has all the coasts, on the departure's clock, which reads `ignition_s` at the first
    ignition. All other times count from that ignition.
    """

    def __init__(
        self, departure: Departure, scaling: Scaling, trajectory: Trajectory, flight: Flight
    ) -> None:
        self._departure, self._scaling, self.forces = departure, scaling, flight.forces
        self.ignition_s = float(flight.arcs[-len(trajectory.from_ignition)].times_s[0])
        self._burns: list[tuple[BurnPhase, Array]] = []
        coasts = [flight.wait]
        for phase, arc in zip(trajectory.phases, flight.arcs, strict=True):
            if isinstance(phase, BurnPhase):
                burn = phase if phase is trajectory.phases[-1] else self._as_flown(phase, arc)
                self._burns.append((burn, arc.times_s - self.ignition_s))
            else:
                coasts.append(arc)
        burnout = components(scaling.user_state(trajectory.burnout))
        coasts.append(coast(self.forces, burnout, flight.arcs[-1].times_s[-1], departure.coast_s))
        self.coasts = joined(coasts)
        self.start_s = float(flight.wait.times_s[0]) - self.ignition_s
        self.end_s = float(self._burns[-1][1][-1]) + departure.coast_s

    def _as_flown(self, phase: BurnPhase, arc: Arc) -> BurnPhase:
        states = phase.path.states.copy()
        states[:, :CLOCK] = equinoctial_rows(self._scaling.from_user(arc.states))
        planned = phase.path.states[:, LONGITUDE]
        states[:, LONGITUDE] = planned + centred(states[:, LONGITUDE] - planned)
        return phase.with_states(states)

    def final_state(self) -> State[float]:
        """The state at the end of the final coast."""
        return State(*self.coasts.states[-1].tolist())

    def burns(self) -> tuple[Burn, ...]:
        """The figures of each burn."""
        return tuple(self._burn(phase, times_s) for phase, times_s in self._burns)

    def _burn(self, phase: BurnPhase, times_s: Array) -> Burn:
        scaling = self._scaling
        ignition, burnout = (scaling.user_state(phase.cartesian_at_node(node)) for node in (0, -1))
        apogee_km = None
        if phase is not self._burns[-1][0]:
            radius_km = apoapsis_km(state_to_elements(burnout, self.forces.mu))
            apogee_km = radius_km and radius_km - scaling.surface_km
        pitch_rad = yaw_rad = None
        if self._departure.steering == "fixed":
            a, b = phase.path.controls[0].tolist()
            pitch_rad, yaw_rad = pitch_and_yaw(FLOATS, self._thrust_direction(phase, a, b))
        return Burn(
            start_s=float(times_s[0]),
            duration_s=float(times_s[-1] - times_s[0]),
            delta_v_km_s=phase.delta_v * scaling.speed_km_s,
            apogee_km=apogee_km,
            pitch_rad=pitch_rad,
            yaw_rad=yaw_rad,
            ignition=ignition,
            burnout=burnout,
            mesh_times_s=tuple(times_s.tolist()),
            altitude_km=math.hypot(*ignition.position_km) - scaling.surface_km,
        )

    def sample(self, times_s: ArrayLike) -> Samples:
        """The departure at some seconds after the first ignition. A burn includes both its ends."""
        require_plain(times_s)
        times = np.atleast_1d(np.asarray(times_s, dtype=float))
        first_s, last_s = self.start_s * (1 + 1e-12), self.end_s * (1 + 1e-12)
        if times.ndim > 1 or not ((times >= first_s) & (times <= last_s)).all():
            raise InputError(
                f"expected a list of times from {self.start_s:.15g} to {self.end_s:.15g} s"
            )
        burnt_s = np.zeros(len(times))
        for _, nodes_s in self._burns:
            burnt_s += np.clip(times, nodes_s[0], nodes_s[-1]) - nodes_s[0]
        delta_v_km_s = delta_v_of(ARRAYS, self._departure, burnt_s)

        states, thrust = np.empty((len(times), 6)), np.zeros((3, len(times)))
        coasting = np.full(len(times), True)
        for phase, nodes_s in self._burns:
            roundoff_s = 1e-15 * nodes_s[-1]
            within = (times >= nodes_s[0] - roundoff_s) & (times <= nodes_s[-1] + roundoff_s)
            states[within], thrust[:, within] = self._burning(phase, delta_v_km_s[within])
            coasting &= ~within
        if coasting.any():
            clock_s = times[coasting] + self.ignition_s
            states[coasting] = states_along(self.forces, self.coasts, clock_s)
        mass_kg = self._departure.mass_kg - self._departure.flow_kg_s * burnt_s
        radial, tangential, normal = thrust
        return Samples(times, State(*states.T), mass_kg, (radial, tangential, normal), delta_v_km_s)

    def _burning(self, phase: BurnPhase, delta_v_km_s: Array) -> tuple[Array, Array]:
        """The states and thrust directions at some values of the delta-v so far."""
        fractions = (delta_v_km_s / self._scaling.speed_km_s - phase.parameters[0]) / phase.delta_v
        cartesian = equinoctial_state(ARRAYS, 1.0, *phase.path.states_at(fractions).T[:CLOCK])
        a, b = phase.path.controls_at(fractions).T
        thrust = self._thrust_direction(phase, a, b)
        return self._scaling.to_user(np.transpose(cartesian)), np.array(thrust)

    def _thrust_direction(self, phase: BurnPhase, a: Real, b: Real) -> Vector[Real]:
        radial, tangential, normal = phase.thrust_direction(a, b)
        return radial, tangential, normal * self._scaling.mirror
