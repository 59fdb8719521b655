"""A solved burn and its coast, at any time, in the user's frame and units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import TAU, Real
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
from legacy_tools.core.orbits.equinoctial import equinoctial_state
from legacy_tools.core.orbits.flybys import propagate_hyperbola
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.vectors import norm
from legacy_tools.optimal_control.path import subdivided

from .canonical import Canonical
from .coast import coast_step, fly_steps, least_radius_ahead
from .dynamics import thrust_direction
from .problem import delta_v_of, duration_of
from .solution import Samples
from .transcription import Burn


class Trajectory:
    def __init__(self, problem: Canonical, burn: Burn, coast_steps: Sequence[float]) -> None:
        self.problem, self.burn, self.departure = problem, burn, problem.departure
        self.delta_v_km_s = burn.delta_v * problem.speed_km_s
        self.node_times_s = np.array(
            [duration_of(self.departure, spent * self.delta_v_km_s) for spent in burn.path.mesh]
        )
        self.duration_s = float(self.node_times_s[-1])
        self.end_s = self.duration_s + self.departure.coast_s
        self.coast_times_s = self.duration_s + problem.time_s * np.cumsum([0.0, *coast_steps])
        self._coast = np.array(
            fly_steps(burn.burnout(), coast_steps, burn.engine.j2_radius_squared)
        )

    def asymptote(self) -> Asymptote:
        """An RLA that falls short of a full turn by the solver's tolerance alone is 0."""
        last = self.problem.user_state(self._coast[-1].tolist())  # past it, J2 no longer counts
        reached = asymptote(last, self.departure.constants.mu_km3_s2)
        return replace(reached, rla_rad=0.0) if reached.rla_rad > TAU - 1e-10 else reached

    def sample(self, times_s: Real) -> Samples:
        times = np.atleast_1d(np.asarray(times_s, dtype=float))
        if times.ndim > 1 or not ((times >= 0) & (times <= self.end_s * (1 + 1e-12))).all():
            raise InputError(f"expected a list of times from 0 to {self.end_s:.15g} s")
        burning = times <= self.duration_s
        burnt_s = np.minimum(times, self.duration_s)
        delta_v = np.array([delta_v_of(self.departure, seconds) for seconds in burnt_s.tolist()])
        spent = delta_v / self.delta_v_km_s
        states = np.array(equinoctial_state(np, 1.0, *self.burn.path.states_at(spent).T))
        if not burning.all():
            states[:, ~burning] = self._coast_states(times[~burning])
        radial, tangential, normal = thrust_direction(*self.burn.path.controls_at(spent).T)
        return Samples(
            times,
            self.problem.user_state(list(states)),
            self.departure.mass_kg - self.departure.flow_kg_s * burnt_s,
            (burning * radial, burning * tangential, burning * self.problem.sense * normal),
            delta_v,
        )

    def _coast_states(self, times_s: Real) -> Real:
        index = np.searchsorted(self.coast_times_s, times_s, "right") - 1
        since = (times_s - self.coast_times_s[index]) / self.problem.time_s
        far = (index == len(self._coast) - 1) & (since > 1e-6)
        j2 = self.burn.engine.j2_radius_squared
        states = np.array(coast_step(np, self._coast[index].T, since * ~far, j2))
        if far.any():
            states[:, far] = components(
                propagate_hyperbola(State(*self._coast[-1]), since[far], 1.0)
            )
        return states

    def state_at(self, time_s: float) -> State:
        return State(*(float(values[0]) for values in components(self.sample(time_s).state)))

    @cached_property
    def lowest_altitude_km(self) -> float:
        """Over the equatorial radius, from ignition on: a perigee after the coast counts too."""
        times = subdivided(np.concatenate([self.node_times_s, self.coast_times_s[1:]]), 4)
        for _ in range(3):
            radii = norm(np, self.sample(np.minimum(times, self.end_s)).state.position_km)
            low = int(radii.argmin())
            times = np.linspace(times[max(low - 1, 0)], times[min(low + 1, len(times) - 1)], 33)
        ahead = least_radius_ahead(self._coast[-1].tolist(), self.burn.engine.j2_radius_squared)
        lowest = min(float(radii[low]), ahead * self.problem.length_km)
        return lowest - self.departure.constants.radius_km
