"""A first guess with no help from the user: each impulse of a plan, spread out into a burn."""

from __future__ import annotations

import numpy as np

from legacy_tools.core.numeric import ARRAYS, FLOATS, centred
from legacy_tools.core.vectors import cross, dot, norm, orbit_axes, scale
from legacy_tools.departure.model.dynamics import LONGITUDE, Dynamics, equinoctial_rows
from legacy_tools.departure.model.impulses import ImpulsivePlan, VelocityChange
from legacy_tools.departure.model.phases import BrakingPhase, BurnPhase, CoastPhase, Phase
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.steering import controls_for
from legacy_tools.optimal_control.path import subdivided

from .splitting import delta_v_spans

_BACKWARDS = -0.6
"""A burn brakes if the least and the most of its tangential part add up to less than this."""

_SHARP_TURN_COSINE = 0.7
"""A burn that turns the plane by more than this gets twice the nodes."""


def longest_arc(plan: ImpulsivePlan, dynamics: Dynamics) -> float:
    """About how far round the central body the longest burn goes, in rad."""
    pairs = zip(plan.impulses, delta_v_spans(plan), strict=True)
    return max(_arc(impulse, span, dynamics) for impulse, span in pairs)


def spread(plan: ImpulsivePlan, dynamics: Dynamics) -> Trajectory:
    """A burn for each impulse, centred on its place."""
    phases: list[Phase] = []
    longitude = None
    for impulse, span, sweep in zip(
        plan.impulses, delta_v_spans(plan), (*plan.sweeps, 0.0), strict=True
    ):
        burn, longitude_after = _burn(impulse, span, dynamics, longitude)
        if phases:
            ends = phases[-1].path.states[-1], burn.path.states[0]
            phases.append(CoastPhase.between(*ends, dynamics))
        phases.append(burn)
        longitude = longitude_after + sweep
    return Trajectory(tuple(phases), plan.raan, plan.argper)


def _burn(
    impulse: VelocityChange, span: tuple[float, float], dynamics: Dynamics, longitude: float | None
) -> tuple[BurnPhase, float]:
    """The burn for an impulse at a true longitude, and the true longitude after that impulse."""
    planes = [cross(impulse.position, velocity) for velocity in (impulse.before, impulse.after)]
    turn_cosine = dot(*planes) / norm(FLOATS, planes[0]) / norm(FLOATS, planes[1])
    mesh = np.linspace(0, 1, 5 if turn_cosine > _SHARP_TURN_COSINE else 9)

    x, y, z = (np.full(len(mesh), part) for part in impulse.position)
    velocity = impulse.velocity_at(mesh)
    states = equinoctial_rows(np.transpose([x, y, z, *velocity]))
    first = states[0, LONGITUDE] if longitude is None else longitude
    longitudes = first + np.append(0.0, np.cumsum(centred(np.diff(states[:, LONGITUDE]))))
    states[:, LONGITUDE] = longitudes + _arc(impulse, span, dynamics) * (mesh - 0.55)

    along = scale(1 / impulse.delta_v, impulse.vector)
    aim = np.tensordot(orbit_axes(ARRAYS, (x, y, z), velocity), along, axes=(1, 0))
    radial, tangential, normal = aim
    kind = BrakingPhase if tangential.min() + tangential.max() < _BACKWARDS else BurnPhase
    points, at_nodes = subdivided(mesh, 2), controls_for(radial, tangential, normal, kind.sense)
    controls = np.transpose([np.interp(points, mesh, each) for each in at_nodes])
    return kind.through(mesh, states, controls, span, dynamics), float(longitudes[-1])


def _arc(impulse: VelocityChange, span: tuple[float, float], dynamics: Dynamics) -> float:
    angular_rate = (
        norm(FLOATS, cross(impulse.position, impulse.velocity_at(0.5))) / impulse.radius**2
    )
    return angular_rate * dynamics.burn_time(*span)
