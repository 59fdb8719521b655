"""From a coarse optimum without dates to those under the dated forces."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.model.clock import with_clock
from legacy_tools.departure.model.limit import Continuation, LocalOptimum
from legacy_tools.departure.model.transcription import Formulation

from .coarse import released
from .continuation import continued
from .nlp_solver import NlpSolver
from .scaled_problem import ScaledProblem
from .tether import FIRM_TETHER, LOOSE_TETHER


def with_dated_forces(
    problem: ScaledProblem, solver: NlpSolver, undated: LocalOptimum
) -> LocalOptimum:
    """The optimum that this one becomes as the dated forces grow to their full strength."""
    return _released(solver, _grown(problem, solver, undated), undated)


def by_detours(
    problem: ScaledProblem, solver: NlpSolver, undated: LocalOptimum
) -> list[LocalOptimum]:
    """Other optima under the dated forces, each reached under a stricter limit that then goes."""
    optima = []
    for way in (way for limit in problem.limits for way in limit.detours(undated)):
        with suppress(StartFailed):
            strict = _grown(problem, solver, continued(solver, way, undated.trajectory))
            optima.append(_released(solver, strict, undated))
    return optima


def _grown(problem: ScaledProblem, solver: NlpSolver, undated: LocalOptimum) -> LocalOptimum:
    """The early coasts of several burns hardly change the cost, but they set the dates of the
    later ones. So they are tethered while the forces grow."""
    formulation = undated.formulation
    if problem.departure.burns > 1:
        formulation = formulation.with_constraint(FIRM_TETHER)

    def formulation_at(progress: float) -> Formulation:
        dynamics = problem.dynamics._replace(forces=replace(problem.forces, share=progress))
        return replace(formulation, dynamics=dynamics).of_fourth_order()

    guess = with_clock(undated.trajectory, formulation_at(0.0).dynamics, problem.date)
    return continued(solver, Continuation("the dated forces", formulation_at), guess)


def _released(solver: NlpSolver, dated: LocalOptimum, undated: LocalOptimum) -> LocalOptimum:
    """The dated optimum under no more constraints than the undated one has."""
    if len(dated.trajectory.burns) == 1:
        return dated
    looser = replace(dated.formulation, constraints=undated.formulation.constraints)
    return released(solver, dated, looser.with_constraint(LOOSE_TETHER))
