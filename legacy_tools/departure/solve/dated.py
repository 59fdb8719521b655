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


def with_dated_forces(
    problem: ScaledProblem, solver: NlpSolver, undated: LocalOptimum
) -> LocalOptimum:
    """The optimum that this one becomes as the dated forces grow to their full strength."""

    def formulation_at(progress: float) -> Formulation:
        dynamics = problem.dynamics._replace(forces=replace(problem.forces, share=progress))
        return replace(undated.formulation, dynamics=dynamics)

    guess = with_clock(undated.trajectory, formulation_at(0.0).dynamics, problem.date)
    return continued(solver, Continuation("the dated forces", formulation_at), guess)


def by_detours(
    problem: ScaledProblem, solver: NlpSolver, undated: LocalOptimum
) -> list[LocalOptimum]:
    """Other optima under the dated forces, each reached under a stricter limit that then goes."""
    optima = []
    for way in (way for limit in problem.limits for way in limit.detours(undated)):
        with suppress(StartFailed):
            strict = with_dated_forces(problem, solver, continued(solver, way, undated.trajectory))
            looser = replace(strict.formulation, constraints=undated.formulation.constraints)
            optima.append(released(solver, strict, looser))
    return optima
