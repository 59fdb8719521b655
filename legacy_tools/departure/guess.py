"""A coarse optimum, found without help: start from the impulse, and walk the thrust down."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import ROUNDOFF, Real, centred
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.equinoctial import elements_to_equinoctial
from legacy_tools.core.orbits.impulsive import (
    Impulse,
    departure_planes,
    goes_the_long_way,
    impulses_in_plane,
)
from legacy_tools.core.orbits.state import State
from legacy_tools.core.vectors import combine, cross, dot, norm, orbit_axes, scale
from legacy_tools.optimal_control.collocation import COMPRESSED
from legacy_tools.optimal_control.mesh import MOST_INTERVALS, refined
from legacy_tools.optimal_control.path import Path, subdivided

from .canonical import Canonical
from .dynamics import controls_for, inverse_radius
from .effort import STANDARD, Effort
from .problem import delta_v_of, duration_of
from .transcription import Burn, Task

_FIRST_MESH = np.linspace(0, 1, 9)
_COARSE_TOLERANCE = 1e-4
_FIRST_ARC_RAD = 1.0
"""The longest burn for which the impulse is a good enough guess."""

_MERGING_RAD = math.radians(5)
_MOST_STEPS, _MOST_SETBACKS, _LEAST_STEP = 150, 7, 1e-3


def starting_impulses(problem: Canonical) -> list[list[Impulse]]:
    """For each opportunity, the impulses worth starting from.

    Where the two planes merge, J2 can leave an optimum on each side: start from both.
    """
    park, target = problem.park, problem.target
    planes = departure_planes(park, target)
    beyond = abs(target.dla_rad) - park.inclination_rad
    nearest = _nearest_raan(problem)
    merging = beyond < math.radians(1) and math.cos(planes[0] - nearest) > math.cos(_MERGING_RAD)
    if merging and park.inclination_rad >= ROUNDOFF:
        side = math.copysign(_MERGING_RAD, target.dla_rad)
        planes = (nearest - side, nearest + side)
    found = [impulses_in_plane(park, target, 1.0, n, raan) for n, raan in enumerate(planes, 1)]
    return [_promising(impulses, target) for impulses in found]


def _promising(impulses: list[Impulse], target: Asymptote) -> list[Impulse]:
    """The long way may prove too low, so the measure is the best of the short way."""
    short = next(each for each in impulses if not goes_the_long_way(each, target))
    return [each for each in impulses if each.delta_v_km_s < 1.3 * short.delta_v_km_s]


def _nearest_raan(problem: Canonical) -> float:
    """The RAAN at which the two planes merge."""
    return -math.copysign(math.pi / 2, problem.target.dla_rad)


def _impulse_as_burn(problem: Canonical, impulse: Impulse, thrust_share: float) -> Burn:
    """The impulse spread along the mesh, and about its place as a burn at that much slowness."""
    spent, delta_v = subdivided(_FIRST_MESH, 2), impulse.delta_v_km_s
    position, kick = impulse.before.position_km, impulse.delta_v_vector_km_s
    velocity = combine(1, impulse.before.velocity_km_s, spent, kick)
    equinoctial = elements_to_equinoctial(state_to_elements(State(*position, *velocity), 1.0))
    states = np.transpose(list(vars(equinoctial).values()))[::2]
    aim = [dot(axis, scale(1 / delta_v, kick)) for axis in orbit_axes(np, position, velocity)]
    controls = np.transpose(controls_for(*aim))
    if problem.departure.steering == "fixed":
        controls[:] = controls.mean(axis=0)
    arc = thrust_share * _arc_rad(problem, impulse)
    states[:, 5] = np.unwrap(states[:, 5]) + arc * (_FIRST_MESH - 0.55)
    engine = problem.engine._replace(slowness=thrust_share * problem.engine.slowness)
    park = impulse.park
    burn = Burn(Path(*[None] * 4), delta_v, park.raan_rad + park.argper_rad, park.raan_rad, engine)
    return burn.with_nodes(_FIRST_MESH, states, controls)


def _arc_rad(problem: Canonical, impulse: Impulse) -> float:
    """About how far round the Earth the real burn would go, at the impulse's radius."""
    position = impulse.before.position_km
    velocity = combine(0.5, impulse.before.velocity_km_s, 0.5, impulse.after.velocity_km_s)
    rate = norm(math, cross(position, velocity)) / dot(position, position)
    seconds = duration_of(problem.departure, impulse.delta_v_km_s * problem.speed_km_s)
    return float(rate * seconds / problem.time_s)


def from_impulse(effort: Effort, impulse: Impulse) -> Burn:
    """The coarse optimum on this impulse's branch."""
    problem = effort.problem

    def task_at(share: float) -> Task:
        return Task(COMPRESSED, problem.engine._replace(slowness=share * problem.engine.slowness))

    share = min(1.0, _FIRST_ARC_RAD / _arc_rad(problem, impulse))
    for _ in range(4):
        start = _impulse_as_burn(problem, impulse, share)
        burn = effort.solve(task_at(share), start, _FIRST_MESH)
        if burn and _is_near(burn, start):
            return _on_own_side(effort, _walk(effort, "thrust", burn, share, task_at), impulse)
        share /= 4
    raise NoSolutionError("the optimiser found no burn near the impulsive one")


def _on_own_side(effort: Effort, burn: Burn, impulse: Impulse) -> Burn:
    """Near the merging of the planes, a burn can slide over to the other opportunity on the way
    down in thrust, although the real thrust has an optimum on each side. Look for it."""
    problem = effort.problem
    wanted, offset = (
        centred(raan - _nearest_raan(problem)) for raan in (impulse.park.raan_rad, burn.raan)
    )
    if (
        abs(wanted) < _MERGING_RAD / 2
        or wanted * offset > 0
        or problem.park.inclination_rad < ROUNDOFF
    ):
        return burn
    turn = math.copysign(max(1.5 * abs(offset), 2 * _MERGING_RAD), wanted) - offset
    slip = turn * (1 - math.cos(problem.park.inclination_rad))  # keeps the burn where it is
    states = burn.path.states + np.array([0, 0, 0, 0, 0, slip])
    for pair, angle in ((slice(1, 3), slip), (slice(3, 5), turn)):
        cos, sin = math.cos(angle), math.sin(angle)
        states[:, pair] = states[:, pair] @ [[cos, sin], [-sin, cos]]
    start = burn._replace(
        raan=burn.raan + turn, perigee_longitude=burn.perigee_longitude + slip, shape=None
    )
    return (
        from_neighbour(effort, start.with_nodes(burn.path.mesh, states, burn.path.controls)) or burn
    )


def from_duration(effort: Effort, impulse: Impulse) -> Burn | None:
    """A last attempt: all at once, at the real thrust and the user's guess for the duration."""
    problem = effort.problem
    if not problem.departure.duration_guess_s:
        return None
    delta_v = delta_v_of(problem.departure, problem.departure.duration_guess_s) / problem.speed_km_s
    start = _impulse_as_burn(problem, impulse, 1.0)._replace(delta_v=min(delta_v, 10.0))
    return effort.solve(Task(COMPRESSED, problem.engine), start, subdivided(_FIRST_MESH, 3))


def from_neighbour(effort: Effort, neighbour: Burn) -> Burn | None:
    """From the coarse optimum of a nearby target, if that leads to a nearby burn."""
    burn = effort.solve(Task(COMPRESSED, effort.problem.engine), neighbour, neighbour.path.mesh)
    return burn if burn and _is_near(burn, neighbour) else None


def raised(effort: Effort, burn: Burn, floor: float) -> Burn:
    """The optimum that stays above a radius, by lifting the floor from under the free one."""
    lowest = burn.lowest_radius()
    if lowest >= floor:
        return burn

    def task_at(share: float) -> Task:
        radius = lowest + share * (floor - lowest)
        return Task(COMPRESSED, burn.engine, floor=(radius, radius))

    return _walk(effort, "altitude floor", burn, 0.0, task_at)


def lengthened(effort: Effort, burn: Burn, task: Task) -> Burn:
    """A burn of the task's delta-v, which is more than the optimum needs.

    Any such burn has the same final mass. This one wastes the excess by pitching up, which
    also keeps it high. The weight on that first moves it off the optimum, where the
    constraints are singular for a fixed length.
    """
    assert task.delta_v is not None
    nudge = 0.1 * burn.delta_v * math.sqrt(min(task.delta_v / burn.delta_v - 1, 0.1))
    free = task._replace(delta_v=None)
    nudged = _walk(effort, "pitch", burn, 0.0, lambda share: free._replace(waste=share * nudge))
    gap = task.delta_v - nudged.delta_v

    def task_at(share: float) -> Task:
        return task._replace(delta_v=nudged.delta_v + share * gap)

    return _walk(effort, "duration", nudged._replace(shape=None), 0.0, task_at)


def _is_near(burn: Burn, start: Burn) -> bool:
    """Whether a solve kept to its branch, and did not leap to a burn somewhere else."""
    shift = burn.path.states[[0, -1], 5] - start.path.states[[0, -1], 5]
    return bool(abs(shift).max() < 1.5 and 0.5 < burn.delta_v / start.delta_v < 1.6)


def _walk(
    effort: Effort, what: str, burn: Burn, share: float, task_at: Callable[[float], Task]
) -> Burn:
    """Continuation from `share` to 1. The step grows after an easy solve, and halves on a failure.

    Each solve starts from the last one's multipliers, and from a secant through the last two.
    """
    step, setbacks = share or 1.0, 0
    before: tuple[float, Burn] | None = None
    for _ in range(_MOST_STEPS):
        if share >= 1:
            return burn
        reach, spent = min(share + step, 1.0), effort.iterations
        start = (
            _extrapolated(burn, before[1], (reach - share) / (share - before[0]))
            if before
            else burn
        )
        mesh, errors = burn.path.mesh, burn.errors()
        if errors.max() > _COARSE_TOLERANCE:
            mesh = refined(mesh, errors, _COARSE_TOLERANCE, COMPRESSED.estimate_order)
        found = effort.solve(task_at(reach), start, mesh) if len(mesh) < MOST_INTERVALS else None
        accepted = found is not None and _is_near(found, start)
        verdict = "reached" if accepted else "missed"
        effort.log(
            "control", STANDARD, f"  continuation in {what}: {verdict} {reach:.1%} of the way"
        )
        if found and accepted:
            step, setbacks = (reach - share) * (2 if effort.iterations - spent <= 10 else 1), 0
            before, burn, share = (share, burn), found, reach
        else:
            step, setbacks = (reach - share) / 2, setbacks + 1
            if setbacks > _MOST_SETBACKS or step < _LEAST_STEP * share:
                break
    raise NoSolutionError(f"the continuation in {what} stalled {share:.1%} of the way")


def _extrapolated(burn: Burn, before: Burn, ratio: float) -> Burn:
    def ahead(now: Real, then: Real) -> Real:
        return now + ratio * (now - then)

    path, old = burn.path, before.path
    states = ahead(path.states, old.states_at(path.mesh))
    if not (states[:, 0].min() > 0 and inverse_radius(np, states.T).min() > 0):
        return burn
    return burn._replace(
        path=Path(
            path.mesh,
            states,
            ahead(path.rates, old.slopes_at(path.mesh)),
            ahead(path.controls, old.controls_at(subdivided(path.mesh, 2))),
        ),
        delta_v=max(ahead(burn.delta_v, before.delta_v), burn.delta_v / 2),
        perigee_longitude=ahead(burn.perigee_longitude, before.perigee_longitude),
        raan=ahead(burn.raan, before.raan),
    )
