"""From impulses to the optimum on a coarse mesh, by lowering the thrust to the real one."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from legacy_tools.core.numeric import FLOATS
from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.model.impulses import ImpulsivePlan
from legacy_tools.departure.model.limit import Continuation, LocalOptimum
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import Formulation
from legacy_tools.departure.problem import MASS_FLOOR, delta_v_of
from legacy_tools.optimal_control.path import subdivided

from .continuation import coarse_meshes, continued, is_near, is_plausible
from .guess import longest_arc, spread
from .nlp_solver import NlpSolver
from .scaled_problem import ScaledProblem
from .starts import Start
from .tether import LOOSE_TETHER, PinnedBurns, Tether

_FIRST_ARC_RAD = 1.0
"""The longest burn for which an impulse is a good enough guess."""


def from_impulses(
    problem: ScaledProblem, solver: NlpSolver, start: Start, insists: bool = True
) -> LocalOptimum:
    """The coarse optimum on a start's branch, without dated forces.

    Where the plane turns, the parts of a split impulse keep their sizes until the thrust is the
    real one. Otherwise one might collapse. Only a caller that `insists` gets IPOPT's slow help.
    """
    plan, formulation = start.plan, problem.first_formulation(start.plan)
    first = formulation
    if problem.needs_search:
        first = formulation = formulation.with_constraint(LOOSE_TETHER)
        if (pins := PinnedBurns.of(plan)).delta_vs:
            first = formulation.with_constraint(pins)
    optimum = _by_lowering_thrust(problem, solver, plan, first, insists)
    if first is not formulation:
        optimum = released(solver, optimum, formulation)
    guess = problem.origin.second_guess(optimum.trajectory, start.plan)
    return (guess and from_neighbour(solver, optimum.formulation, guess)) or optimum


def _by_lowering_thrust(
    problem: ScaledProblem,
    solver: NlpSolver,
    plan: ImpulsivePlan,
    formulation: Formulation,
    insists: bool,
) -> LocalOptimum:
    def formulation_at(progress: float) -> Formulation:
        """At progress 0 the thrust is infinite, and at 1 it is the real one."""
        return replace(formulation, dynamics=problem.dynamics.with_thrust_divided(progress))

    longest = min(1.0, _FIRST_ARC_RAD / longest_arc(plan, problem.dynamics))
    newton = solver.by_patient_newton if plan.sweeps else solver.by_newton
    solvers = (newton, solver.by_ipopt) if insists else (newton,)
    for solve, progress in product(solvers, (longest, longest / 4)):
        first = formulation_at(progress)
        guess = problem.origin.led_in(spread(plan, first.dynamics))
        found = solve(first, guess, guess.meshes)
        if found and plan.sweeps and not is_plausible(found, guess):  # a sharp turn has moved
            found = solve(first, found, coarse_meshes(found))
        if found and is_plausible(found, guess):
            return continued(solver, Continuation("thrust", formulation_at), found, progress)
    raise StartFailed("the optimiser found no burn near the impulsive one")


def released(solver: NlpSolver, optimum: LocalOptimum, looser: Formulation) -> LocalOptimum:
    """The optimum of a looser formulation or, if the solver loses its way, the last one reached.

    If it does not get there at once, a tether is let out step by step.
    """

    def improved(formulation: Formulation) -> LocalOptimum | None:
        guess = optimum.trajectory
        found = solver.by_patient_newton(formulation, guess, coarse_meshes(guess))
        if found and is_plausible(found, guess) and found.delta_v < guess.delta_v * 1.0001:
            return LocalOptimum(formulation, found)
        return None

    if at_once := improved(looser):
        return at_once
    for tether in (Tether(1.0), Tether(0.1), Tether(0.02), LOOSE_TETHER):
        if (nearer := improved(looser.with_constraint(tether))) is None:
            break
        optimum = nearer
    return optimum


def from_duration(problem: ScaledProblem, solver: NlpSolver, start: Start) -> list[LocalOptimum]:
    """A last attempt at a single burn, which finds one optimum or none.

    It is made all at once, at the real thrust and the user's guess for the duration.
    """
    departure, guess = problem.departure, spread(start.plan, problem.dynamics)
    longest_s = (1 - MASS_FLOOR) * departure.mass_kg / departure.flow_kg_s
    if 0 < (departure.duration_guess_s or 0) < longest_s:
        delta_v_km_s = delta_v_of(FLOATS, departure, departure.duration_guess_s or 0.0)
        burn = replace(guess.phases[0], parameters=(0.0, delta_v_km_s / problem.scaling.speed_km_s))
        guess = replace(guess, phases=(burn,))
    guess, formulation = problem.origin.led_in(guess), problem.first_formulation(start.plan)
    found = solver.by_ipopt(formulation, guess, [subdivided(mesh, 6) for mesh in guess.meshes])
    return [LocalOptimum(formulation, found)] if found and found.delta_v > 0 else []


def from_neighbour(
    solver: NlpSolver, formulation: Formulation, neighbour: Trajectory
) -> LocalOptimum | None:
    """The coarse optimum near that of a slightly different formulation, if there is one."""
    found = solver.by_newton(formulation, neighbour, coarse_meshes(neighbour))
    return LocalOptimum(formulation, found) if found and is_near(found, neighbour) else None
