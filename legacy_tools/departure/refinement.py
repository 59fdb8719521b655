"""From a coarse optimum to a verified one: refine the mesh, solve, estimate the error, and fly."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.park_orbit import ParkOrbit, is_circular, is_equatorial
from legacy_tools.optimal_control import schemes
from legacy_tools.optimal_control.mesh import (
    MOST_INTERVALS,
    intervals_needed,
    refined,
    trapezoidal_errors,
)
from legacy_tools.optimal_control.path import subdivided
from legacy_tools.optimal_control.schemes import COMPRESSED, TRAPEZOIDAL, Scheme

from .altitude_floor import AltitudeFloor
from .coarse import Optimum
from .coast import final_coast_steps
from .constraints import AsymptoteConstraint
from .log import DIAGNOSTIC, INTERPRETIVE, STANDARD, TERSE
from .phases import Plan
from .problem import Method, duration_of
from .runner import LimitError, Runner
from .transcription import Task
from .verification import Flight, fly, miss_ratio, misses

SCHEMES: dict[Method, Scheme] = {
    "trapezoidal": TRAPEZOIDAL,
    "separated-hermite-simpson": schemes.SEPARATED,
    "compressed-hermite-simpson": COMPRESSED,
    "runge-kutta": schemes.RUNGE_KUTTA,
}

_MOST_TRAPEZOIDS = 40
"""Where the phases would need more in all, a trapezoidal start moves up to Hermite-Simpson."""

_FLOOR_SLACK_KM = 2e-3
_MOST_FLOOR_CORRECTIONS = 8


class Verified(NamedTuple):
    """An optimum whose local error is within tolerance, and whose flight meets the target."""

    optimum: Optimum
    flight: Flight
    coast_steps: tuple[float, ...]
    refinements: int


def refine(runner: Runner, optimum: Optimum) -> Verified:
    """Solve by the user's method, with the final coast, on ever finer meshes until it verifies."""
    problem, settings = runner.problem, runner.settings
    task, plan = optimum
    coast = problem.departure.coast_s / problem.time_s
    steps = final_coast_steps(plan.burnout, coast, problem.model.j2_radius_squared)
    target = AsymptoteConstraint(problem.target.v_infinity_km_s, problem.target.dla_rad, steps)
    task = replace(task.with_constraint(target), scheme=SCHEMES[settings.method])

    # The optimum that is given already shows which mesh the tolerance needs.
    first, meshes = 0, plan.meshes
    if settings.max_refinements > 0:
        task, meshes = _next_meshes(
            runner, task, plan, optimum.task.scheme, settings.mesh_tolerance
        )
        first = int(sum(map(len, meshes)) > sum(map(len, plan.meshes)))
    for refinements in range(first, settings.max_refinements + 1):
        task, plan = _solved(runner, task, plan, meshes)
        _log_mesh(runner, task.scheme, plan, len(steps))
        tolerance = settings.mesh_tolerance
        shortfall = f"the local error is {plan.error:.1e} and the tolerance {tolerance:g}"
        if plan.error <= tolerance:
            flight = fly(problem, plan, sum(steps) * problem.time_s)
            ratio, shortfall = _judged(runner, flight)
            if flight and ratio <= 1:
                return Verified(Optimum(task, plan), flight, steps, refinements)
            tolerance = plan.error / ratio ** (task.scheme.estimate_order / task.scheme.order)
        task, meshes = _next_meshes(runner, task, plan, task.scheme, tolerance)
    raise LimitError(
        f"not converged at the limit of {settings.max_refinements} mesh refinements: {shortfall}"
    )


def _solved(runner: Runner, task: Task, guess: Plan, meshes: list[Array]) -> Optimum:
    """The optimum on these meshes, with the margins that make its floor hold between the nodes."""
    task, plan = _converged(runner, task, guess, meshes)
    for _ in range(_MOST_FLOOR_CORRECTIONS):
        floor = task.constraint(AltitudeFloor)
        if floor is None or plan.error > runner.settings.mesh_tolerance:
            break
        corrected = floor.corrected(plan, _FLOOR_SLACK_KM / runner.problem.length_km)
        if corrected == floor:
            break
        task, plan = _converged(runner, task.with_constraint(corrected), plan, plan.meshes)
    return Optimum(task, _with_exact_zeros(plan, runner.problem.park))


def _with_exact_zeros(plan: Plan, park: ParkOrbit) -> Plan:
    """The solver leaves a circle with an eccentricity of 1e-12 or so, which would give it a perigee
    in a random place. It leaves an equatorial orbit a random node in the same way."""
    first, *later = plan.phases
    zeros = [1, 2] * is_circular(park) + [3, 4] * is_equatorial(park)  # f, g and h, k
    if not zeros:
        return plan
    states = first.path.states.copy()
    states[0, zeros] = 0.0
    return replace(plan, phases=(first.with_states(states), *later))


def _converged(runner: Runner, task: Task, guess: Plan, meshes: list[Array]) -> Optimum:
    """By Newton's method, then by IPOPT, and then by IPOPT on finer meshes.

    With several burns, patient Newton steps look for a nearer guess before IPOPT is tried.
    """
    plan = runner.by_newton(task, guess, meshes, coarse=False)
    if plan is None and len(guess.burns) > 1:
        nearer = runner.by_patient_newton(task, guess, meshes)
        if nearer:
            guess, plan = nearer, runner.by_newton(task, nearer, meshes, coarse=False)
    plan = plan or runner.by_ipopt(task, guess, meshes, coarse=False)
    if plan is None and max(map(len, meshes)) < MOST_INTERVALS / 2:
        meshes = [subdivided(mesh, 2) for mesh in meshes]
        if task.scheme is TRAPEZOIDAL:
            task = replace(task, scheme=COMPRESSED)
        plan = runner.by_ipopt(task, guess, meshes, coarse=False)
    if plan is None:
        intervals = sum(len(mesh) - 1 for mesh in meshes)
        raise NoSolutionError(f"the optimiser did not converge on {intervals} intervals")
    return Optimum(task, plan)


def _judged(runner: Runner, flight: Flight | None) -> tuple[float, str]:
    """The flight's miss over what is allowed, and that miss in words."""
    if flight is None:
        return 100.0, "the verification flight does not end on a hyperbola"
    reached, target = flight.verification.asymptote, runner.problem.departure.target
    c3_miss, angle = misses(reached, target)
    words = (
        f"the verification flight misses the target by {c3_miss:.1e} km^2/s^2 "
        f"and {math.degrees(angle):.1e} degrees"
    )
    runner.log("ode", TERSE, words)
    if angle > math.pi / 2:  # the constraint on the asymptote also holds for its opposite
        raise NoSolutionError(words)
    return miss_ratio(reached, target), words


def _next_meshes(
    runner: Runner, task: Task, plan: Plan, solved_by: Scheme, tolerance: float
) -> tuple[Task, list[Array]]:
    """The meshes that should meet a tolerance, and the task with the scheme to use on them."""
    errors = [phase.errors for phase in plan.phases]
    if task.scheme is TRAPEZOIDAL:
        own_errors = errors
        if solved_by is not TRAPEZOIDAL:
            own_errors = [trapezoidal_errors(phase.path) for phase in plan.phases]
        needed = sum(intervals_needed(e, tolerance, TRAPEZOIDAL.estimate_order) for e in own_errors)
        if needed > _MOST_TRAPEZOIDS:
            line = f"  {needed} trapezoidal intervals would be needed: moving up to"
            runner.log("control", STANDARD, f"{line} {COMPRESSED.title}")
            task = replace(task, scheme=COMPRESSED)
            if solved_by is TRAPEZOIDAL:  # its errors say nothing of the new scheme's
                return task, plan.meshes
        else:
            errors = own_errors
    order = task.scheme.estimate_order
    needed = max(intervals_needed(each, tolerance, order) for each in errors)
    finest = max(map(len, plan.meshes))
    if needed > 10 * MOST_INTERVALS or (needed > MOST_INTERVALS and finest > MOST_INTERVALS / 2):
        raise LimitError(
            f"more than {MOST_INTERVALS} intervals would be needed for a local error of "
            f"{tolerance:.1e}, to meet the mesh tolerance and pass verification"
        )
    pairs = zip(plan.meshes, errors, strict=True)
    return task, [refined(mesh, each, tolerance, order) for mesh, each in pairs]


def _log_mesh(runner: Runner, scheme: Scheme, plan: Plan, coast_steps: int) -> None:
    problem, log = runner.problem, runner.log
    errors = [error for phase in plan.phases for error in phase.errors.tolist()]
    duration_s = duration_of(problem.departure, plan.delta_v * problem.speed_km_s)
    summary = f"  {scheme.title} on {len(errors)} intervals: local error {max(errors):.1e}"
    log("control", STANDARD, f"{summary}, burn {duration_s:.6f} s")
    worst = f"    the worst interval is number {errors.index(max(errors)) + 1}"
    log("control", INTERPRETIVE, f"{worst}; the best has {min(errors):.1e}")
    mean = sum(errors) / len(errors)
    log("ode", STANDARD, f"  mean local error {mean:.1e} on {len(errors)} intervals")
    log("ode", INTERPRETIVE, f"  the final coast takes {coast_steps} steps")
    for number, error in enumerate(errors, 1):
        log("ode", DIAGNOSTIC, f"    interval {number}: local error {error:.1e}")
