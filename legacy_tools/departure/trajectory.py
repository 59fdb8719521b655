"""A solved departure at any time, in the user's frame and units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ARRAYS, FLOATS, TAU, Array, centred
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
from legacy_tools.core.orbits.elements import apoapsis_km, state_to_elements
from legacy_tools.core.orbits.equinoctial import equinoctial_state
from legacy_tools.core.orbits.flybys import propagate_hyperbola
from legacy_tools.core.orbits.state import State, components

from .canonical import Canonical
from .coast import coast_step, states_after
from .guess import equinoctial_rows
from .phases import LONGITUDE, BurnPhase, Plan
from .problem import delta_v_of, j2_radius_squared
from .solution import Burn, Samples
from .steering import pitch_and_yaw, thrust_direction
from .verification import Leg


class Trajectory:
    """The last burn and the final coast are the optimiser's, which meet the target exactly.

    Earlier phases have the states of the verification flight, so that they agree with its times.
    """

    def __init__(
        self, problem: Canonical, plan: Plan, legs: Sequence[Leg], coast_steps: Sequence[float]
    ) -> None:
        self._problem, self._departure = problem, problem.departure
        self._burns: list[tuple[BurnPhase, Array]] = []
        self._coasts: list[Leg] = []
        for phase, leg in zip(plan.phases, legs, strict=True):
            if not isinstance(phase, BurnPhase):
                self._coasts.append(leg)
            elif phase is plan.phases[-1]:
                self._burns.append((phase, leg.times_s))
            else:
                self._burns.append((self._as_flown(phase, leg), leg.times_s))
        burnout_s = float(legs[-1].times_s[-1])
        self._end_s = burnout_s + self._departure.coast_s
        states = np.array(states_after(plan.burnout, coast_steps, problem.model.j2_radius_squared))
        times_s = burnout_s + problem.time_s * np.cumsum([0.0, *coast_steps])
        self._coasts.append(Leg(times_s, problem.to_user(states.T).T))

    def _as_flown(self, phase: BurnPhase, leg: Leg) -> BurnPhase:
        states = equinoctial_rows(self._problem.from_user(leg.states.T).T)
        planned = phase.path.states[:, LONGITUDE]
        states[:, LONGITUDE] = planned + centred(states[:, LONGITUDE] - planned)
        return phase.with_states(states)

    def asymptote(self) -> Asymptote[float]:
        """The asymptote at the end of the coast, or from where J2 no longer counts."""
        reached = asymptote(self._last_coast_state, self._departure.constants.mu_km3_s2)
        if reached.rla_rad > TAU - 1e-10:  # short of a full turn by the solver's tolerance alone
            return replace(reached, rla_rad=0.0)
        return reached

    @property
    def _last_coast_state(self) -> State[float]:
        return State(*self._coasts[-1].states[-1].tolist())

    def final_state(self) -> State[float]:
        """The state at the end of the final coast."""
        rest_s = self._end_s - float(self._coasts[-1].times_s[-1])
        if rest_s < 1e-6:
            return self._last_coast_state
        mu = self._departure.constants.mu_km3_s2
        return propagate_hyperbola(self._last_coast_state, rest_s, mu)

    def burns(self) -> tuple[Burn, ...]:
        """The figures of each burn."""
        return tuple(self._burn(phase, times_s) for phase, times_s in self._burns)

    def _burn(self, phase: BurnPhase, times_s: Array) -> Burn:
        problem, earth = self._problem, self._departure.constants
        burnout = problem.user_state(phase.cartesian_at_node(-1))
        apogee_km = None
        if phase is not self._burns[-1][0]:
            radius_km = apoapsis_km(state_to_elements(burnout, earth.mu_km3_s2))
            apogee_km = radius_km and radius_km - earth.radius_km
        pitch_rad = yaw_rad = None
        if self._departure.steering == "fixed":
            a, b = phase.path.controls[0].tolist()
            pitch_rad, yaw_rad = pitch_and_yaw(FLOATS, thrust_direction(a, problem.mirror * b))
        return Burn(
            start_s=float(times_s[0]),
            duration_s=float(times_s[-1] - times_s[0]),
            delta_v_km_s=phase.delta_v * problem.speed_km_s,
            apogee_km=apogee_km,
            pitch_rad=pitch_rad,
            yaw_rad=yaw_rad,
            ignition=problem.user_state(phase.cartesian_at_node(0)),
            burnout=burnout,
            mesh_times_s=tuple(times_s.tolist()),
        )

    def sample(self, times_s: ArrayLike) -> Samples:
        """The departure at some seconds after the first ignition. A burn includes both its ends."""
        times = np.atleast_1d(np.asarray(times_s, dtype=float))
        if times.ndim > 1 or not ((times >= 0) & (times <= self._end_s * (1 + 1e-12))).all():
            raise InputError(f"expected a list of times from 0 to {self._end_s:.15g} s")
        burnt_s = np.zeros(len(times))
        for _, nodes_s in self._burns:
            burnt_s += np.clip(times, nodes_s[0], nodes_s[-1]) - nodes_s[0]
        delta_v_km_s = delta_v_of(ARRAYS, self._departure, burnt_s)

        states, thrust = np.empty((6, len(times))), np.zeros((3, len(times)))
        coasting = np.full(len(times), True)
        for phase, nodes_s in self._burns:
            roundoff_s = 1e-15 * nodes_s[-1]
            within = (times >= nodes_s[0] - roundoff_s) & (times <= nodes_s[-1] + roundoff_s)
            states[:, within], thrust[:, within] = self._burning(phase, delta_v_km_s[within])
            coasting &= ~within
        if coasting.any():
            states[:, coasting] = self._coasting(times[coasting])
        mass_kg = self._departure.mass_kg - self._departure.flow_kg_s * burnt_s
        radial, tangential, normal = thrust
        return Samples(times, State(*states), mass_kg, (radial, tangential, normal), delta_v_km_s)

    def _burning(self, phase: BurnPhase, delta_v_km_s: Array) -> tuple[Array, Array]:
        """The states and thrust directions at some values of the delta-v so far."""
        fractions = (delta_v_km_s / self._problem.speed_km_s - phase.parameters[0]) / phase.delta_v
        cartesian = equinoctial_state(ARRAYS, 1.0, *phase.path.states_at(fractions).T)
        a, b = phase.path.controls_at(fractions).T
        thrust = thrust_direction(a, self._problem.mirror * b)
        return self._problem.to_user(np.array(cartesian)), np.array(thrust)

    def _coasting(self, times_s: Array) -> Array:
        """The states at some times in coasts, each by one step from the node before it."""
        nodes_s = np.concatenate([coast.times_s for coast in self._coasts])
        node_states = np.concatenate([coast.states for coast in self._coasts])
        node = np.searchsorted(nodes_s, times_s, "right") - 1
        since_s = times_s - nodes_s[node]
        far = (node == len(nodes_s) - 1) & (since_s > 1e-6)
        mu, j2 = self._departure.constants.mu_km3_s2, j2_radius_squared(self._departure)
        states = coast_step(node_states[node].T, since_s * ~far, mu, j2)
        if far.any():
            states[:, far] = components(
                propagate_hyperbola(self._last_coast_state, since_s[far], mu)
            )
        return states
