"""Continuation: reach a hard task from an easy one, through a series of tasks between them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import ARRAYS, Array, Real
from legacy_tools.optimal_control.mesh import MOST_INTERVALS, refined
from legacy_tools.optimal_control.path import Path, subdivided

from .dynamics import inverse_radius
from .log import STANDARD
from .phases import LONGITUDE, RADIUS_ELEMENTS, Phase, Plan
from .runner import Runner
from .transcription import Task

_COARSE_MESH_TOLERANCE = 1e-4
_MOST_STEPS = 150
_NEWTON_TRIES = 3
"""After this many failures in a row, a step is left to IPOPT, which can pass where an optimum
ends and another takes over. Once IPOPT has been needed, Newton's method gets one try at a step."""

_MOST_IPOPT_FAILURES = 4


def continued(
    runner: Runner, what: str, plan: Plan, progress: float, task_at: Callable[[float], Task]
) -> Plan:
    """The coarse optimum of `task_at(1)`, from the plan that solves `task_at(progress)`.

    The step grows after an easy solve, and halves after a failure. Each guess lies on the secant
    through the last two solutions. `what` names the quantity that changes, for the user.
    """
    step, newton_tries, ipopt_failures = progress or 1.0, _NEWTON_TRIES, 0
    has_needed_ipopt = False
    earlier_plan, earlier_progress = None, 0.0
    for _ in range(_MOST_STEPS):
        if progress >= 1:
            return plan
        goal = min(progress + step, 1.0)
        task, meshes = task_at(goal), coarse_meshes(plan)
        if max(map(len, meshes)) > MOST_INTERVALS or ipopt_failures == _MOST_IPOPT_FAILURES:
            break
        guess, iterations_before = plan, runner.iterations
        if earlier_plan:
            ratio = (goal - progress) / (progress - earlier_progress)
            guess = _extrapolated(plan, earlier_plan, ratio)
        found = runner.by_newton(task, guess, meshes)
        if found and is_near(found, guess):
            earlier_plan, growth = plan, 2 if runner.iterations - iterations_before <= 8 else 1
        elif newton_tries > 1:
            found, newton_tries = None, newton_tries - 1
        else:
            found, has_needed_ipopt = runner.by_ipopt(task, plan, meshes), True
            if found and is_plausible(found, plan):
                earlier_plan, growth = None, 2
            else:
                found, ipopt_failures = None, ipopt_failures + 1

        verdict = "reached" if found else "missed"
        line = f"  continuation in {what}: {verdict} {goal:.1%} of the way"
        runner.log("control", STANDARD, line)
        if found:
            step = growth * (goal - progress)
            newton_tries = 1 if has_needed_ipopt else _NEWTON_TRIES
            earlier_progress, plan, progress = progress, found, goal
        else:
            step = (goal - progress) / 2
    raise NoSolutionError(f"the continuation in {what} stalled {progress:.1%} of the way")


def coarse_meshes(plan: Plan) -> list[Array]:
    """The plan's meshes, made finer where they are too coarse even for a guess."""
    return [refined(each.path.mesh, each.errors, _COARSE_MESH_TOLERANCE, 4) for each in plan.phases]


def is_near(plan: Plan, guess: Plan) -> bool:
    """Whether a solve kept to its branch, and did not leap to burns somewhere else."""
    for burn, guessed in zip(plan.burns, guess.burns, strict=True):
        shifts = burn.path.states[[0, -1], LONGITUDE] - guessed.path.states[[0, -1], LONGITUDE]
        if abs(shifts).max() > 1.5:
            return False
    return is_plausible(plan, guess)


def is_plausible(plan: Plan, guess: Plan) -> bool:
    """Whether a solution is a real departure, and no artefact of a mesh too coarse for it."""
    return 0.5 < plan.delta_v / guess.delta_v < 1.6 and plan.error < 0.02


def _extrapolated(plan: Plan, earlier: Plan, ratio: float) -> Plan:
    """The plan `ratio` times as far ahead as the earlier one is behind, if that is an orbit."""

    def ahead(now: Real, then: Real) -> Real:
        return now + ratio * (now - then)

    phases: list[Phase] = []
    for phase, earlier_phase in zip(plan.phases, earlier.phases, strict=True):
        path, old = phase.path, earlier_phase.path
        states = ahead(path.states, old.states_at(path.mesh))
        if min(states[:, 0].min(), inverse_radius(ARRAYS, *states.T[RADIUS_ELEMENTS]).min()) <= 0:
            return plan
        rates = ahead(path.rates, old.slopes_at(path.mesh))
        controls = ahead(path.controls, old.controls_at(subdivided(path.mesh, 2)))
        parameters = tuple(map(ahead, phase.parameters, earlier_phase.parameters))
        phases.append(
            replace(phase, path=Path(path.mesh, states, rates, controls), parameters=parameters)
        )
    guess = replace(
        plan,
        phases=tuple(phases),
        raan=ahead(plan.raan, earlier.raan),
        argper=ahead(plan.argper, earlier.argper),
    )
    return guess if all(burn.delta_v > 0 for burn in guess.burns) else plan
