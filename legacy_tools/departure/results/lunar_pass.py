"""How near a dated departure comes to the Moon, on its way out as well as between its burns."""

from __future__ import annotations

import math

import numpy as np

from legacy_tools.core.errors import NoSolutionError, warn
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.elements import period_s, state_to_elements
from legacy_tools.core.solar_system.bodies import EARTH, MOON, body_named
from legacy_tools.core.solar_system.ephemeris import DE421, tdb_seconds
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.departure.model.coast import Arc, coast, states_along
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.optimal_control.path import subdivided

from .timeline import Timeline

_BEYOND_THE_MOON_KM = 500_000.0
_LONGEST_WAY_OUT_S = 15 * DAY_S


def check_lunar_pass(solution: FiniteBurn, timeline: Timeline) -> None:
    """Warn of a pass through the Moon's sphere of influence, and refuse one through the Moon."""
    departure, forces = solution.departure, timeline.forces
    ephemeris, zero_tdb_s = departure.ephemeris or DE421, tdb_seconds(departure.dated_instant())

    def nearest_km(times_s: Array, positions_km: Array) -> float:
        moon_km = ephemeris.position_km(MOON, EARTH, zero_tdb_s + times_s)
        return float(np.linalg.norm(positions_km - moon_km, axis=0).min())

    times_s = subdivided(timeline.coasts.times_s, 4)
    samples = timeline.sample(
        np.clip(times_s - timeline.ignition_s, timeline.start_s, timeline.end_s)
    )
    distance_km = nearest_km(times_s, np.array(samples.state.position_km))
    if distance_km < MOON.mean_radius_km:
        raise NoSolutionError("the path of the best departure goes through the Moon")

    if solution.cruise is None:
        way_out = _way_out(solution, timeline)
        times_s = subdivided(way_out.times_s, 4)
        positions_km = states_along(forces, way_out, times_s)[:, :3].T
        distance_km = min(distance_km, nearest_km(times_s, positions_km))
    elif not _is_for_the_moon(solution):
        distance_km = min(distance_km, solution.cruise.moon_distance_km)

    if distance_km < MOON.mean_radius_km:
        warn("after the final coast, the path goes through the Moon")
    elif distance_km < MOON.sphere_of_influence_km and not _is_for_the_moon(solution):
        warn(
            f"the path passes {distance_km:,.0f} km from the Moon's centre, within its sphere of "
            "influence, where small errors grow and the orbit changes much"
        )


def _is_for_the_moon(solution: FiniteBurn) -> bool:
    return solution.cruise is not None and body_named(solution.cruise.body) is MOON


def _way_out(solution: FiniteBurn, timeline: Timeline) -> Arc:
    """The coast from the final state until it is past the Moon's orbit, or past its apogee."""
    revolution_s = period_s(
        state_to_elements(solution.final, timeline.forces.mu), timeline.forces.mu
    )
    duration_s = min(0.6 * (revolution_s or math.inf), _LONGEST_WAY_OUT_S)
    end_s, state = timeline.coasts.times_s[-1], timeline.coasts.states[-1].tolist()
    return coast(timeline.forces, state, end_s, duration_s, _BEYOND_THE_MOON_KM)
