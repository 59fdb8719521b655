"""A first guess with no help from the user: each impulse of a plan, spread out into a burn."""

from __future__ import annotations

import math

import numpy as np

from legacy_tools.core.numeric import ARRAYS, Array, centred
from legacy_tools.core.vectors import Vector, cross, orbit_axes
from legacy_tools.departure.model.dynamics import LONGITUDE, Dynamics, P, equinoctial_rows
from legacy_tools.departure.model.impulses import LEAST_MOMENTUM, ImpulsivePlan, VelocityChange
from legacy_tools.departure.model.phases import (
    BrakingBurn,
    BurnPhase,
    CoastPhase,
    LeftBurn,
    Phase,
    RightBurn,
)
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.steering import controls_for, yawed
from legacy_tools.optimal_control.path import subdivided

from .splitting import delta_v_spans

_BACKWARDS = -0.7
"""The usual controls serve a burn whose tangential part stays above this."""

_EVEN_MESH = np.linspace(0, 1, 5)
_SHARP_TURN_RAD = 0.8
_TURN_PER_INTERVAL_RAD = 0.2


def longest_arc(plan: ImpulsivePlan, dynamics: Dynamics) -> float:
    """About how far round the central body the longest burn goes, in rad."""
    return max(
        math.hypot(*cross(each.position, each.velocity_at(0.5)))
        / each.radius**2
        * dynamics.burn_time(*span)
        for each, span in zip(plan.impulses, delta_v_spans(plan), strict=True)
    )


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
    mesh, velocities, directions = _velocity_path(impulse)
    (x, y, z), (vx, vy, vz) = np.tile(impulse.position, (len(mesh), 1)).T, velocities.T
    states = equinoctial_rows(np.transpose([x, y, z, vx, vy, vz]))
    first = states[0, LONGITUDE] if longitude is None else longitude
    longitudes = first + np.append(0.0, np.cumsum(centred(np.diff(states[:, LONGITUDE]))))
    angular_rates = np.sqrt(states[:, P]) / impulse.radius**2
    states[:, LONGITUDE] = longitudes + angular_rates * dynamics.burn_time(*span) * (mesh - 0.55)

    axes = orbit_axes(ARRAYS, (x, y, z), (vx, vy, vz))
    radial, tangential, normal = (np.sum(directions.T * axis, axis=0) for axis in axes)
    kind, at_nodes = _steering((radial, tangential, normal))
    controls = np.transpose([np.interp(subdivided(mesh, 2), mesh, each) for each in at_nodes])
    return kind.through(mesh, states, controls, span, dynamics), float(longitudes[-1])


def _velocity_path(impulse: VelocityChange) -> tuple[Array, Array, Array]:
    """A burn's mesh, and a row for the velocity and for the direction of thrust at each node.

    The velocity changes along a straight line. If the plane turns far, the nodes follow that turn,
    and the line bends where it would come too near to having no angular momentum.
    """
    if impulse.turn < _SHARP_TURN_RAD:
        direction = np.divide(impulse.vector, impulse.delta_v)
        velocities = np.transpose(impulse.velocity_at(_EVEN_MESH))
        return _EVEN_MESH, velocities, np.tile(direction, (len(_EVEN_MESH), 1))

    up = np.divide(impulse.position, impulse.radius)
    line = np.transpose(impulse.velocity_at(np.linspace(0, 1, 2001)))
    climb = np.outer(line @ up, up)
    speeds = np.linalg.norm(line - climb, axis=1, keepdims=True)
    headings = (line - climb) / speeds
    least_speed = min(LEAST_MOMENTUM / impulse.radius, speeds[0, 0], speeds[-1, 0])
    path = climb + headings * np.maximum(speeds, least_speed)

    lengths = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1)))
    shares = lengths / lengths[-1]
    progress = 4 * shares + np.arccos((headings @ headings[0]).clip(-1, 1)) / _TURN_PER_INTERVAL_RAD
    count = 4 * (1 + int(impulse.turn / _SHARP_TURN_RAD))
    mesh = np.interp(np.linspace(0, progress[-1], count + 1), progress, shares)
    velocities, directions = (
        np.transpose([np.interp(mesh, shares, column) for column in rows.T])
        for rows in (path, np.gradient(path, shares, axis=0))
    )
    return mesh, velocities, directions / np.linalg.norm(directions, axis=1, keepdims=True)


def _steering(aim: Vector[Array]) -> tuple[type[BurnPhase], tuple[Array, Array]]:
    """The kind of burn whose controls suit these directions, and the controls for each."""
    if aim[1].min() > _BACKWARDS:
        return BurnPhase, controls_for(*aim)
    from_centre = {
        kind: yawed(aim, kind.centre[0], -kind.centre[1])
        for kind in (BurnPhase, BrakingBurn, LeftBurn, RightBurn)
    }
    kind = max(from_centre, key=lambda each: from_centre[each][1].min())
    return kind, controls_for(*from_centre[kind])
