"""Follow a tracked spacecraft to the earliest time at which it may ignite, and look ahead."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import InputError, NoSolutionError
from legacy_tools.core.numeric import TAU, Array
from legacy_tools.core.orbits.elements import period_s, state_to_elements
from legacy_tools.core.orbits.park_orbit import SAFE_ALTITUDE_KM
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.timescales import after, seconds_between, to_utc
from legacy_tools.optimal_control.path import subdivided

from .model.coast import states_along
from .model.force_model import ForceModel
from .tracked_orbit import TrackedOrbit
from .verify.spacecraft import Spacecraft

_MOST_REVOLUTIONS = 1000
_LONGEST_LOOK_AHEAD_S = 60 * DAY_S


class Outlook(NamedTuple):
    """A spacecraft at its earliest ignition, which is `wait_s` after its tracked state.

    It can coast on through the angle `reach`. If it would then fall, `fall` says when.
    """

    wait_s: float
    state: State[float]
    reach: float
    fall: str | None


def outlook(orbit: TrackedOrbit, forces: ForceModel, surface_km: float) -> Outlook:
    """Refuses a spacecraft that falls or escapes before it may ignite. `forces` are in km and s."""
    wait_s = seconds_between(orbit.epoch, orbit.earliest_ignition)
    revolution_s = period_s(state_to_elements(orbit.state, forces.mu), forces.mu) or math.inf
    if wait_s > _MOST_REVOLUTIONS * revolution_s:
        raise InputError(
            f"the wait for the first ignition is {wait_s / revolution_s:.0f} revolutions, and a "
            f"state is followed for at most {_MOST_REVOLUTIONS}"
        )

    def fall_at(time_s: float) -> str:
        when = to_utc(after(orbit.earliest_ignition, time_s)).isoformat()[:19]
        return f"the spacecraft falls to the ground at {when} UTC"

    spacecraft = Spacecraft(forces, components(orbit.state), -wait_s, mass_kg=1.0)
    times_s, positions = _path(forces, spacecraft, 0.0, surface_km)
    if np.linalg.norm(positions[-1]) < surface_km:
        raise NoSolutionError(f"{fall_at(times_s[-1])}, before it may ignite")
    state = spacecraft.state
    revolution_s = period_s(state_to_elements(state, forces.mu), forces.mu) or math.inf
    if revolution_s == math.inf:
        raise NoSolutionError("the spacecraft is already escaping when it may first ignite")

    horizon_s = min(1.5 * revolution_s, _LONGEST_LOOK_AHEAD_S)
    times_s, positions = _path(forces, spacecraft, horizon_s, surface_km)
    radii = np.linalg.norm(positions, axis=1)
    chords = np.linalg.norm(np.diff(positions / radii[:, np.newaxis], axis=0), axis=1)
    sweeps = np.append(0.0, np.cumsum(2 * np.arcsin(chords / 2)))
    if radii[-1] >= surface_km or sweeps[-1] > TAU:
        return Outlook(wait_s, state, min(float(sweeps[-1]), TAU), None)
    high_enough = np.flatnonzero(radii > surface_km + SAFE_ALTITUDE_KM)
    if len(high_enough) < 2:
        raise NoSolutionError(f"{fall_at(times_s[-1])}, before it can ignite")
    return Outlook(wait_s, state, float(sweeps[high_enough[-1]]), fall_at(times_s[-1]))


def _path(
    forces: ForceModel, spacecraft: Spacecraft, end_s: float, surface_km: float
) -> tuple[Array, Array]:
    """Closely spaced times and positions of a coast, which end at the first one underground."""
    arc = spacecraft.coast_until(end_s, surface_km)
    times_s = subdivided(arc.times_s, 8)
    positions = states_along(forces, arc, times_s)[:, :3]
    underground = np.flatnonzero(np.linalg.norm(positions, axis=1) < surface_km)
    count = underground[0] + 1 if len(underground) else len(times_s)
    return times_s[:count], positions[:count]
