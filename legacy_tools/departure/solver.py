"""Solve a departure: pose it, take each opportunity from impulses to verified burns, and choose."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.impulsive import selected

from .errors import StartFailed, nearest_miss
from .feasibility import check_before
from .log import TERSE, Log, Progress
from .model.limit import LocalOptimum
from .model.trajectory import Trajectory
from .posing import are_neighbours, pose
from .problem import Departure, SolverSettings
from .results.finite_burn import chosen, finite_burn
from .results.timeline import Timeline
from .solution import FiniteBurn
from .solve import coarse, optimiser
from .solve.nlp_solver import NlpSolver
from .solve.optimiser import Optima
from .solve.refinement import SCHEMES, VerifiedOptimum
from .solve.scaled_problem import ScaledProblem
from .solve.starts import Opportunity, opportunities

_STAGES = 3
"""For each opportunity: the coarse optima, the dated forces, and the refinement."""


class Solved(NamedTuple):
    """A solution, with what led to it and what went wrong beside it.

    `failures` are those of the other opportunity. `lost_delta_v_km_s` is that of the best coarse
    optimum that could not be finished, or infinity.
    """

    solution: FiniteBurn
    problem: ScaledProblem
    optimum: LocalOptimum
    timeline: Timeline
    failures: tuple[StartFailed, ...] = ()
    lost_delta_v_km_s: float = math.inf


class Solver:
    """Solves departures one after another. Each solution is the guess for a like departure."""

    def __init__(self, settings: SolverSettings) -> None:
        self.settings = settings
        self._last: dict[int, tuple[Departure, Trajectory]] = {}

    def solve(
        self,
        departure: Departure,
        number: int | None,
        log: Log | None = None,
        progress: Progress | None = None,
    ) -> Solved:
        """The verified departure that leaves the most mass, in one opportunity or in the better."""
        if departure.launch and number is None:
            from .launch import only_opportunity_from_site  # loads ERFA

            number = only_opportunity_from_site(departure)
        problem = pose(departure)
        try:
            check_before(departure)
            return self._solve(problem, number, log, progress or (lambda done, total: None))
        except StartFailed as error:
            if problem.origin.peril:
                raise StartFailed(f"{problem.origin.peril}, and {error}") from None
            raise

    def _solve(
        self, problem: ScaledProblem, number: int | None, log: Log | None, progress: Progress
    ) -> Solved:
        nlp_solver, wanted = NlpSolver(self.settings, log), selected(opportunities(problem), number)
        solved, failures, lost_delta_v = [], [], math.inf
        for index, opportunity in enumerate(wanted):
            done, total = 1 + _STAGES * index, 1 + _STAGES * len(wanted)
            try:
                progress(done, total)
                optima = self._coarse_optima(problem, nlp_solver, opportunity)
                progress(done + 1, total)
                if problem.forces.is_dated:
                    optima = optimiser.dated_optima(problem, nlp_solver, optima)
                progress(done + 2, total)
                verified, lost = optimiser.best_verified(problem, nlp_solver, optima)
            except StartFailed as error:
                failures.append(error)
                continue
            lost_delta_v = min(lost_delta_v, lost)
            _log_result(nlp_solver, opportunity.opportunity, verified)
            solved.append(_solved(problem, verified, opportunity.opportunity))
        if not solved:
            raise nearest_miss(failures)
        index, solution = chosen([each.solution for each in solved])
        return solved[index]._replace(
            solution=solution,
            failures=tuple(failures),
            lost_delta_v_km_s=lost_delta_v * problem.scaling.speed_km_s,
        )

    def _coarse_optima(
        self, problem: ScaledProblem, nlp_solver: NlpSolver, opportunity: Opportunity
    ) -> Optima:
        """From the last departure's optimum if that is alike, and otherwise from the impulses."""
        number, starts = opportunity
        last, optimum = self._last.pop(number, None), None
        if last and len(starts) == 1 and are_neighbours(problem, last[0]):
            formulation = problem.first_formulation(starts[0].plan)
            optimum = coarse.from_neighbour(nlp_solver, formulation, last[1])
        optima = (
            Optima([optimum]) if optimum else optimiser.coarse_optima(problem, nlp_solver, starts)
        )
        self._last[number] = problem.departure, optima.found[0].trajectory
        return optima

    def retargeted(self, solved: Solved, target: Asymptote[float], log: Log | None) -> Solved:
        """The same departure for a nearby target, on the same branch and, if it serves, mesh."""
        number = solved.solution.opportunity
        departure = replace(solved.problem.departure, target=target)
        problem = pose(departure)
        check_before(departure)
        guess = solved.optimum._replace(formulation=problem.like(solved.optimum.formulation))
        try:
            verified = optimiser.finished(problem, NlpSolver(self.settings, log), guess)
        except StartFailed:
            return self.solve(departure, number, log)
        moved = _solved(problem, verified, number)
        change_km_s = moved.solution.delta_v_km_s - solved.solution.delta_v_km_s
        lost_km_s = solved.lost_delta_v_km_s + change_km_s
        return moved._replace(failures=solved.failures, lost_delta_v_km_s=lost_km_s)


def _solved(problem: ScaledProblem, verified: VerifiedOptimum, number: int) -> Solved:
    trajectory = verified.optimum.trajectory
    timeline = Timeline(problem.departure, problem.scaling, trajectory, verified.flight)
    solution = finite_burn(problem, verified, number, timeline)
    return Solved(solution, problem, verified.optimum, timeline)


def _log_result(nlp_solver: NlpSolver, number: int, verified: VerifiedOptimum) -> None:
    formulation, trajectory = verified.optimum
    asked = SCHEMES[nlp_solver.settings.method]
    moved = "" if formulation.scheme is asked else f" (moved up from {asked.title})"
    nlp_solver.log(
        "nlp",
        TERSE,
        f"opportunity {number}: converged, {formulation.scheme.title}{moved}, "
        f"{nlp_solver.iterations} iterations so far",
    )
    nodes = sum(len(burn.path.mesh) for burn in trajectory.burns)
    nlp_solver.log(
        "control",
        TERSE,
        f"opportunity {number}: {nodes} nodes{moved}, local error {trajectory.error:.1e} "
        f"after {verified.refinements} mesh refinements",
    )
