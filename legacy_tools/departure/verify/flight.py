"""Fly a solution's controls from its origin to its target, and see where they lead.

The flight also times the coasts. Each lasts until the flight reaches the next burn's point of
ignition. A time taken from the collocation would do less well, since the period of a high ellipse
magnifies the least error in the burn before it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from legacy_tools.core.orbits.state import State, components
from legacy_tools.departure.model.coast import Arc
from legacy_tools.departure.model.force_model import ForceModel
from legacy_tools.departure.model.phases import BurnPhase
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.problem import Departure, duration_of

from .spacecraft import Segment, Spacecraft

_DATE_TOLERANCE_S = 1e-3
_MOST_FLIGHTS = 8


class FlightModel(NamedTuple):
    """The vehicle, and the forces in the user's frame and units.

    `known_state` is a time on the clock and a state, if the flight must start from just there.
    """

    departure: Departure
    scaling: Scaling
    forces: ForceModel
    known_state: tuple[float, State[float]] | None = None


class Flight(NamedTuple):
    """An arc for each phase, the wait before the first, and the end of the final coast."""

    forces: ForceModel
    wait: Arc
    arcs: list[Arc]
    final: State[float]
    final_mass_kg: float
    delta_v_km_s: float


def fly(model: FlightModel, trajectory: Trajectory, anchor: int, anchor_s: float) -> Flight | None:
    """The flight whose phase of index `anchor` starts at this time, or None if it breaks down."""
    start_s = trajectory.phases[0].clock_s_at_node(0) if anchor else anchor_s
    ignition_delay_s = trajectory.first_ignition_s - trajectory.phases[0].clock_s_at_node(0)
    for _ in range(_MOST_FLIGHTS):
        forces = model.forces.igniting_at(start_s + ignition_delay_s)
        try:
            flight = _flight(model._replace(forces=forces), trajectory, start_s)
        except ArithmeticError:
            return None
        late_s = float(flight.arcs[anchor].times_s[0]) - anchor_s
        if abs(late_s) < _DATE_TOLERANCE_S or not forces.is_dated:
            return flight
        start_s -= late_s
    return None


def _flight(model: FlightModel, trajectory: Trajectory, start_s: float) -> Flight:
    first_state = model.scaling.user_state(trajectory.phases[0].cartesian_at_node(0))
    time_s, state = model.known_state or (start_s, first_state)
    spacecraft = Spacecraft(model.forces, components(state), time_s, model.departure.mass_kg)
    wait, arcs = spacecraft.coast_until(start_s), []
    for phase in trajectory.phases:
        if isinstance(phase, BurnPhase):
            arcs.append(_burn(model, spacecraft, phase))
        else:
            goal = model.scaling.user_state(phase.cartesian_at_node(-1)).position_km
            arcs.append(spacecraft.coast_round_to(goal, phase.sweep))
    spacecraft.coast_until(spacecraft.time_s + model.departure.coast_s)
    return Flight(
        model.forces, wait, arcs, spacecraft.state, spacecraft.mass_kg, spacecraft.delta_v_km_s
    )


def _burn(model: FlightModel, spacecraft: Spacecraft, burn: BurnPhase) -> Arc:
    departure, path = model.departure, burn.path
    engine = departure.thrust_n / 1000, departure.flow_kg_s
    delta_vs = ((burn.parameters[0] + path.mesh * burn.delta_v) * model.scaling.speed_km_s).tolist()
    burnt_s = np.array([duration_of(departure, each) for each in delta_vs])
    times_s = spacecraft.time_s + (burnt_s - burnt_s[0])
    controls = path.controls * (1, model.scaling.mirror)
    centre = burn.centre[0], burn.centre[1] * model.scaling.mirror
    states = [spacecraft.cartesian]
    for k, seconds in enumerate(np.diff(burnt_s).tolist()):
        steering = controls[2 * k : 2 * k + 3].T.ravel().tolist()
        spacecraft.advance(
            Segment(*engine, delta_vs[k], delta_vs[k + 1], centre, steering), seconds
        )
        states.append(spacecraft.cartesian)
    spacecraft.time_s = float(times_s[-1])
    return Arc(times_s, np.array(states))
