"""Continuation: reach a hard formulation from an easy one, through a series between them."""

from __future__ import annotations

from dataclasses import replace

from legacy_tools.core.numeric import ARRAYS, Array, Real
from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.log import STANDARD
from legacy_tools.departure.model.dynamics import LONGITUDE, RADIUS_ELEMENTS, P, inverse_radius
from legacy_tools.departure.model.limit import Continuation, LocalOptimum
from legacy_tools.departure.model.phases import Phase
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.optimal_control.mesh import MOST_INTERVALS, refined
from legacy_tools.optimal_control.path import Path, subdivided

from .nlp_solver import NlpSolver

_COARSE_MESH_TOLERANCE = 1e-4
_MOST_STEPS = 150
_NEWTON_TRIES = 3
"""After this many failures in a row, a step is left to IPOPT, which can pass where an optimum
ends and another takes over. Once IPOPT has been needed, Newton's method gets one try at a step."""

_MOST_IPOPT_FAILURES = 4


def continued(
    solver: NlpSolver, way: Continuation, trajectory: Trajectory, progress: float = 0.0
) -> LocalOptimum:
    """The coarse optimum at the end of a way, from the trajectory that is optimal at `progress`.

    The step grows after an easy solve, and halves after a failure. Each guess lies on the secant
    through the last two solutions.
    """
    step, newton_tries, ipopt_failures = progress or 1.0, _NEWTON_TRIES, 0
    has_needed_ipopt = False
    earlier, earlier_progress = None, 0.0
    for _ in range(_MOST_STEPS):
        if progress >= 1:
            return LocalOptimum(way.formulation_at(1.0), trajectory)
        goal = min(progress + step, 1.0)
        formulation, meshes = way.formulation_at(goal), coarse_meshes(trajectory)
        if max(map(len, meshes)) > MOST_INTERVALS or ipopt_failures == _MOST_IPOPT_FAILURES:
            break
        guess, iterations_before = trajectory, solver.iterations
        if earlier:
            ratio = (goal - progress) / (progress - earlier_progress)
            guess = _extrapolated(trajectory, earlier, ratio)
        found = solver.by_newton(formulation, guess, meshes)
        if found and is_near(found, guess):
            earlier, growth = trajectory, 2 if solver.iterations - iterations_before <= 8 else 1
        elif newton_tries > 1:
            found, newton_tries = None, newton_tries - 1
        else:
            found, has_needed_ipopt = solver.by_ipopt(formulation, trajectory, meshes), True
            if found and is_plausible(found, trajectory):
                earlier, growth = None, 2
            else:
                found, ipopt_failures = None, ipopt_failures + 1

        verdict = "reached" if found else "missed"
        line = f"  continuation in {way.what}: {verdict} {goal:.1%} of the way"
        solver.log("control", STANDARD, line)
        if found:
            step = growth * (goal - progress)
            newton_tries = 1 if has_needed_ipopt else _NEWTON_TRIES
            earlier_progress, trajectory, progress = progress, found, goal
        else:
            step = (goal - progress) / 2
    raise StartFailed(f"the continuation in {way.what} stalled {progress:.1%} of the way")


def coarse_meshes(trajectory: Trajectory) -> list[Array]:
    """A trajectory's meshes, made finer where they are too coarse even for a guess."""
    return [refined(x.path.mesh, x.errors, _COARSE_MESH_TOLERANCE, 4) for x in trajectory.phases]


def is_near(found: Trajectory, guess: Trajectory) -> bool:
    """Whether a solve kept to its branch, and did not leap to burns somewhere else."""
    for burn, guessed in zip(found.burns, guess.burns, strict=True):
        shifts = burn.path.states[[0, -1], LONGITUDE] - guessed.path.states[[0, -1], LONGITUDE]
        if abs(shifts).max() > 1.5:
            return False
    return is_plausible(found, guess)


def is_plausible(found: Trajectory, guess: Trajectory) -> bool:
    """Whether a solution is a real departure, and no artefact of a mesh too coarse for it."""
    return 0.5 < found.delta_v / guess.delta_v < 1.6 and found.error < 0.02


def _extrapolated(latest: Trajectory, earlier: Trajectory, ratio: float) -> Trajectory:
    """The trajectory `ratio` times as far ahead as the earlier one is behind, if it is an orbit."""

    def ahead(now: Real, then: Real) -> Real:
        return now + ratio * (now - then)

    phases: list[Phase] = []
    for phase, earlier_phase in zip(latest.phases, earlier.phases, strict=True):
        path, old = phase.path, earlier_phase.path
        states = ahead(path.states, old.states_at(path.mesh))
        if min(states[:, P].min(), inverse_radius(ARRAYS, *states.T[RADIUS_ELEMENTS]).min()) <= 0:
            return latest
        rates = ahead(path.rates, old.slopes_at(path.mesh))
        controls = ahead(path.controls, old.controls_at(subdivided(path.mesh, 2)))
        parameters = tuple(map(ahead, phase.parameters, earlier_phase.parameters))
        phases.append(
            replace(phase, path=Path(path.mesh, states, rates, controls), parameters=parameters)
        )
    guess = replace(
        latest,
        phases=tuple(phases),
        raan=ahead(latest.raan, earlier.raan),
        argper=ahead(latest.argper, earlier.argper),
    )
    return guess if all(burn.delta_v > 0 for burn in guess.burns) else latest
