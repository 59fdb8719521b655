"""From a coarse optimum to a verified one: solve, estimate the error, refine, and fly it."""

from __future__ import annotations

import math
from typing import NamedTuple

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import Real
from legacy_tools.optimal_control.collocation import COMPRESSED, TRAPEZOIDAL, Scheme
from legacy_tools.optimal_control.mesh import MOST_INTERVALS, intervals_needed, refined
from legacy_tools.optimal_control.path import subdivided

from .effort import DIAGNOSTIC, INTERPRETIVE, STANDARD, TERSE, Effort, LimitError
from .solution import Verification
from .trajectory import Trajectory
from .transcription import Burn, Task
from .verification import miss_ratio, misses, verify

_MOST_TRAPEZOIDS = 40
"""Where more would be needed, a trapezoidal start moves up to Hermite-Simpson."""

_FLOOR_SLACK_KM = 2e-3


class Refined(NamedTuple):
    trajectory: Trajectory
    verification: Verification
    scheme: Scheme
    error: float
    refinements: int


def refine(effort: Effort, task: Task, burn: Burn) -> Refined:
    """Refine until the local error is within tolerance and the flight meets the target."""
    mesh, limit = burn.path.mesh, effort.settings.max_refinements
    for refinements in range(limit + 1):
        task, trajectory = _solve(effort, task, burn, mesh)
        burn = trajectory.burn
        errors, tolerance = burn.errors(), effort.settings.mesh_tolerance
        _log_mesh(effort, task.scheme, trajectory, errors)
        shortfall = f"the local error is {errors.max():.1e} and the tolerance {tolerance:g}"
        if errors.max() <= tolerance:
            flown, ratio, shortfall = _flight(effort, trajectory)
            if flown and ratio <= 1:
                return Refined(trajectory, flown, task.scheme, float(errors.max()), refinements)
            tolerance = errors.max() / ratio ** (task.scheme.estimate_order / task.scheme.order)
        task, mesh = _next_mesh(effort, task, burn, tolerance, shortfall)
    raise LimitError(f"not converged at the limit of {limit} mesh refinements: {shortfall}")


def _solve(effort: Effort, task: Task, start: Burn, mesh: Real) -> tuple[Task, Trajectory]:
    """Solve on a mesh. A floor holds at the nodes, so it is lifted by what dips between them."""
    problem, wanted_km = effort.problem, effort.problem.departure.min_altitude_km
    task = task._replace(floor=task.floor and (task.floor[0], task.floor[0]))
    for _ in range(6):
        burn = effort.solve(task, start, mesh)
        if burn is None and len(mesh) < MOST_INTERVALS / 2:
            mesh = subdivided(mesh, 2)
            task = task._replace(scheme=COMPRESSED) if task.scheme is TRAPEZOIDAL else task
            burn = effort.solve(task, start, mesh)
        if burn is None:
            raise NoSolutionError(f"the optimiser did not converge on {len(mesh) - 1} intervals")
        trajectory, start = Trajectory(problem, burn, task.coast_steps), burn
        if wanted_km is None or task.floor is None:
            break
        floor, lifted = task.floor
        above_km = trajectory.lowest_altitude_km - wanted_km
        if above_km > -1e-6 and (lifted == floor or above_km < _FLOOR_SLACK_KM):
            break
        lifted = max(lifted + (_FLOOR_SLACK_KM / 2 - above_km) / problem.length_km, floor)
        task = task._replace(floor=(floor, lifted))
    return task, trajectory


def _flight(effort: Effort, trajectory: Trajectory) -> tuple[Verification | None, float, str]:
    """The verification, its miss over what is allowed, and that miss in words."""
    flown, target = verify(trajectory), trajectory.departure.target
    if flown is None:
        return None, 100.0, "the verification flight does not end on a hyperbola"
    c3_miss, angle = misses(flown.asymptote, target)
    words = (
        f"the verification flight misses the target by {c3_miss:.1e} km^2/s^2 "
        f"and {math.degrees(angle):.1e} degrees"
    )
    effort.log("ode", TERSE, words)
    if angle > math.pi / 2:
        raise NoSolutionError(words)
    return flown, miss_ratio(flown.asymptote, target), words


def _next_mesh(
    effort: Effort, task: Task, burn: Burn, tolerance: float, shortfall: str
) -> tuple[Task, Real]:
    errors, mesh = burn.errors(), burn.path.mesh
    needed = intervals_needed(errors, tolerance, task.scheme.estimate_order)
    if task.scheme is TRAPEZOIDAL and needed > _MOST_TRAPEZOIDS:
        effort.log(
            "control",
            STANDARD,
            f"  {needed} trapezoidal intervals would be needed: moving up to {COMPRESSED.title}",
        )
        return task._replace(scheme=COMPRESSED), mesh
    if needed > 10 * MOST_INTERVALS or (len(mesh) > MOST_INTERVALS / 2 and needed > MOST_INTERVALS):
        raise LimitError(f"more than {MOST_INTERVALS} intervals would be needed: {shortfall}")
    return task, refined(mesh, errors, tolerance, task.scheme.estimate_order)


def _log_mesh(effort: Effort, scheme: Scheme, trajectory: Trajectory, errors: Real) -> None:
    summary = f"  {scheme.title} on {len(errors)} intervals: local error {errors.max():.1e}"
    effort.log("control", STANDARD, f"{summary}, burn {trajectory.duration_s:.6f} s")
    worst_s = trajectory.node_times_s[errors.argmax()]
    where = f"    the worst interval begins at {worst_s:.3f} s; the best has {errors.min():.1e}"
    effort.log("control", INTERPRETIVE, where)
    effort.log(
        "ode", STANDARD, f"  mean local error {errors.mean():.1e} on {len(errors)} intervals"
    )
    effort.log("ode", INTERPRETIVE, f"  the coast takes {len(trajectory.coast_times_s) - 1} steps")
    for start_s, error in zip(trajectory.node_times_s, errors, strict=False):
        effort.log("ode", DIAGNOSTIC, f"    interval from {start_s:.3f} s: local error {error:.1e}")
