"""From a coarse optimum to a verified one: refine the mesh, solve, estimate the error, and fly."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State
from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.log import DIAGNOSTIC, INTERPRETIVE, STANDARD, TERSE
from legacy_tools.departure.model.coast import coast
from legacy_tools.departure.model.ends import Miss
from legacy_tools.departure.model.limit import LocalOptimum
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import Formulation
from legacy_tools.departure.problem import Method, duration_of
from legacy_tools.departure.verify.flight import Flight, fly
from legacy_tools.optimal_control import schemes
from legacy_tools.optimal_control.mesh import (
    MOST_INTERVALS,
    intervals_needed,
    refined,
    trapezoidal_errors,
)
from legacy_tools.optimal_control.path import subdivided
from legacy_tools.optimal_control.schemes import COMPRESSED, TRAPEZOIDAL, Scheme

from .nlp_solver import NlpSolver
from .scaled_problem import ScaledProblem
from .tether import FIRM_TETHER, Tether

SCHEMES: dict[Method, Scheme] = {
    "trapezoidal": TRAPEZOIDAL,
    "separated-hermite-simpson": schemes.SEPARATED,
    "compressed-hermite-simpson": COMPRESSED,
    "runge-kutta": schemes.RUNGE_KUTTA,
}

_MOST_TRAPEZOIDS = 40
"""Where the phases would need more in all, a trapezoidal start moves up to Hermite-Simpson."""

_MOST_CORRECTIONS = 8

_FAR = 1000.0
"""Past this radius, undated forces change C3 by under 1e-10 km²/s², so the program stops there."""


class VerifiedOptimum(NamedTuple):
    """An optimum whose local error is within tolerance, and whose flight meets the target."""

    optimum: LocalOptimum
    flight: Flight
    refinements: int


def refine(problem: ScaledProblem, solver: NlpSolver, optimum: LocalOptimum) -> VerifiedOptimum:
    """Solve by the user's method, with the final coast, on ever finer meshes until it verifies."""
    settings, (formulation, trajectory) = solver.settings, optimum
    steps_s = _final_coast_steps(problem, trajectory)
    formulation = replace(formulation, coast_steps_s=steps_s, scheme=SCHEMES[settings.method])

    tether = formulation.constraint(Tether)
    if tether and tether.anchor is None:  # or each further solve would creep along the flat cost
        formulation = formulation.with_constraint(FIRM_TETHER._replace(anchor=trajectory))

    # The optimum that is given already shows which mesh the tolerance needs.
    first, meshes = 0, trajectory.meshes
    if settings.max_refinements > 0:
        solved_by, tolerance = optimum.formulation.scheme, settings.mesh_tolerance
        formulation, meshes = _next_meshes(solver, formulation, trajectory, solved_by, tolerance)
        first = int(sum(map(len, meshes)) > sum(map(len, trajectory.meshes)))
    for refinements in range(first, settings.max_refinements + 1):
        formulation, trajectory = optimum = _solved(
            problem, solver, formulation, trajectory, meshes
        )
        _log_mesh(problem, solver, optimum)
        scheme, tolerance = formulation.scheme, settings.mesh_tolerance
        shortfall = f"the local error is {trajectory.error:.1e} and the tolerance {tolerance:g}"
        if trajectory.error <= tolerance:
            flight = fly(problem.flight_model, trajectory, *problem.date.anchor(trajectory))
            ratio, shortfall = problem.target.miss(flight.final) if flight else _NO_FLIGHT
            solver.log("ode", TERSE, shortfall)
            if flight and ratio <= 1:
                if not problem.origin.holds(State(*flight.arcs[0].states[0].tolist())):
                    raise StartFailed("the verification flight does not start on the given orbit")
                return VerifiedOptimum(optimum, flight, refinements)
            if ratio == np.inf:
                raise StartFailed(shortfall)
            tolerance = trajectory.error / max(ratio, 2) ** (scheme.estimate_order / scheme.order)
        formulation, meshes = _next_meshes(solver, formulation, trajectory, scheme, tolerance)
    raise StartFailed(
        f"not converged at the limit of {settings.max_refinements} mesh refinements: {shortfall}"
    )


_NO_FLIGHT = Miss(100.0, "the verification flight does not come round to the last burn")


def _final_coast_steps(problem: ScaledProblem, trajectory: Trajectory) -> tuple[float, ...]:
    """The steps in seconds. Without forces there are none, since a conic stays on its target."""
    forces = trajectory.dynamics.forces
    if not forces.forces:
        return ()
    farthest = np.inf if forces.is_dated else _FAR
    duration_s = problem.departure.coast_s
    arc = coast(forces, trajectory.burnout, trajectory.burnout_s, duration_s, farthest)
    return tuple(np.diff(arc.times_s).tolist())


def _solved(
    problem: ScaledProblem,
    solver: NlpSolver,
    formulation: Formulation,
    guess: Trajectory,
    meshes: list[Array],
) -> LocalOptimum:
    """The optimum on these meshes, with its limits corrected to hold between the nodes."""
    optimum = _converged(solver, formulation, guess, meshes)
    for _ in range(_MOST_CORRECTIONS):
        formulation, trajectory = optimum
        if trajectory.error > solver.settings.mesh_tolerance:
            break
        for limit in problem.limits:
            formulation = limit.corrected(LocalOptimum(formulation, trajectory))
        if formulation == optimum.formulation:
            break
        optimum = _converged(solver, formulation, trajectory, trajectory.meshes)
    return optimum._replace(trajectory=problem.origin.tidied(optimum.trajectory))


def _converged(
    solver: NlpSolver, formulation: Formulation, guess: Trajectory, meshes: list[Array]
) -> LocalOptimum:
    """By Newton's method, then by IPOPT, and then by IPOPT on finer meshes.

    With several burns, patient Newton steps look for a nearer guess before IPOPT is tried.
    """
    found = solver.by_newton(formulation, guess, meshes, coarse=False)
    if found is None and len(guess.burns) > 1:
        nearer = solver.by_patient_newton(formulation, guess, meshes)
        if nearer:
            guess, found = nearer, solver.by_newton(formulation, nearer, meshes, coarse=False)
    found = found or solver.by_ipopt(formulation, guess, meshes, coarse=False)
    if found is None and max(map(len, meshes)) < MOST_INTERVALS / 2:
        meshes = [subdivided(mesh, 2) for mesh in meshes]
        if formulation.scheme is TRAPEZOIDAL:
            formulation = formulation.of_fourth_order()
        found = solver.by_ipopt(formulation, guess, meshes, coarse=False)
    if found is None:
        intervals = sum(len(mesh) - 1 for mesh in meshes)
        raise StartFailed(f"the optimiser did not converge on {intervals} intervals")
    return LocalOptimum(formulation, found)


def _next_meshes(
    solver: NlpSolver,
    formulation: Formulation,
    trajectory: Trajectory,
    solved_by: Scheme,
    tolerance: float,
) -> tuple[Formulation, list[Array]]:
    """The meshes that should meet a tolerance, and the formulation with the scheme for them."""
    errors = [phase.errors for phase in trajectory.phases]
    if formulation.scheme is TRAPEZOIDAL:
        own_errors = errors
        if solved_by is not TRAPEZOIDAL:
            own_errors = [trapezoidal_errors(phase.path) for phase in trajectory.phases]
        needed = sum(intervals_needed(e, tolerance, TRAPEZOIDAL.estimate_order) for e in own_errors)
        if needed > _MOST_TRAPEZOIDS:
            formulation = formulation.of_fourth_order()
            line = f"  {needed} trapezoidal intervals would be needed: moving up to"
            solver.log("control", STANDARD, f"{line} {formulation.scheme.title}")
            if solved_by is TRAPEZOIDAL:  # its errors say nothing of the new scheme's
                return formulation, trajectory.meshes
        else:
            errors = own_errors
    order = formulation.scheme.estimate_order
    needed = max(intervals_needed(each, tolerance, order) for each in errors)
    finest = max(map(len, trajectory.meshes))
    if needed > 10 * MOST_INTERVALS or (needed > MOST_INTERVALS and finest > MOST_INTERVALS / 2):
        raise StartFailed(
            f"more than {MOST_INTERVALS} intervals would be needed for a local error of "
            f"{tolerance:.1e}, to meet the mesh tolerance and pass verification"
        )
    pairs = zip(trajectory.meshes, errors, strict=True)
    return formulation, [refined(mesh, each, tolerance, order) for mesh, each in pairs]


def _log_mesh(problem: ScaledProblem, solver: NlpSolver, optimum: LocalOptimum) -> None:
    log, (formulation, trajectory) = solver.log, optimum
    errors = [error for phase in trajectory.phases for error in phase.errors.tolist()]
    duration_s = duration_of(problem.departure, trajectory.delta_v * problem.scaling.speed_km_s)
    summary = f"  {formulation.scheme.title} on {len(errors)} intervals"
    log("control", STANDARD, f"{summary}: local error {max(errors):.1e}, burn {duration_s:.6f} s")
    worst = f"    the worst interval is number {errors.index(max(errors)) + 1}"
    log("control", INTERPRETIVE, f"{worst}; the best has {min(errors):.1e}")
    mean = sum(errors) / len(errors)
    log("ode", STANDARD, f"  mean local error {mean:.1e} on {len(errors)} intervals")
    log("ode", INTERPRETIVE, f"  the final coast takes {len(formulation.coast_steps_s)} steps")
    for number, error in enumerate(errors, 1):
        log("ode", DIAGNOSTIC, f"    interval {number}: local error {error:.1e}")
