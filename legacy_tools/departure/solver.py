"""Solve a departure: each opportunity from its impulses to verified burns, then the better one."""

from __future__ import annotations

import math
from dataclasses import replace

from legacy_tools.core.errors import InputError, NoSolutionError
from legacy_tools.core.numeric import centred
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.impulsive import selected
from legacy_tools.core.orbits.park_orbit import departure_planes, opportunity_of

from . import coarse
from .advice import advise
from .altitude_floor import AltitudeFloor
from .canonical import Canonical
from .coarse import Optimum
from .feasibility import check_before
from .log import TERSE, Log
from .problem import Departure, SolverSettings, duration_of, propellant_of
from .refinement import SCHEMES, Verified
from .runner import LimitError, Runner
from .search import Best, best_verified, coarse_optima, nearest_miss
from .solution import FiniteBurn
from .starts import Starts, has_free_plane, starting_impulses
from .trajectory import Trajectory

_TIE = 2e-7
"""Final masses that differ by less than this fraction are equal within the mesh's error."""


class Planner:
    """Solves departures one after another. Each solution is the guess for a like departure."""

    def __init__(self, settings: SolverSettings, opportunity: int | None) -> None:
        if opportunity not in (None, 1, 2):
            raise InputError(f"the opportunity must be 1, 2 or None, not {opportunity!r}")
        self._settings, self._opportunity = settings, opportunity
        self._last: dict[int, tuple[Canonical, Optimum]] = {}

    def solve(self, departure: Departure, log: Log | None = None) -> FiniteBurn:
        """The verified departure that leaves the most mass, or `NoSolutionError` with the cause."""
        check_before(departure)
        problem = Canonical(departure)
        all_starts, least_impulse = starting_impulses(problem)
        solutions, failures, lost_delta_vs = [], [], []
        with Runner(problem, self._settings, log) as runner:
            for starts in selected(all_starts, self._opportunity):
                try:
                    verified, lost_delta_v = self._best(runner, starts)
                except LimitError:
                    raise
                except NoSolutionError as error:
                    failures.append(error)
                    continue
                lost_delta_vs.append(lost_delta_v)
                _log_result(runner, starts.opportunity, verified)
                solutions.append(_solution(problem, verified, starts.opportunity, least_impulse))
        if not solutions:
            raise nearest_miss(failures)
        best = _chosen(solutions)
        advise(best, failures, min(lost_delta_vs) * problem.speed_km_s)
        return best

    def _best(self, runner: Runner, starts: Starts) -> Best:
        """The best departure in one opportunity, from the last solution if that is alike."""
        problem, last = runner.problem, self._last.pop(starts.opportunity, None)
        plan = None
        if last and len(starts.impulses) == 1 and _are_neighbours(problem, last[0]):
            plan = coarse.from_neighbour(runner, coarse.coarse_task(problem), last[1].plan)
        optima = (
            [Optimum(coarse.coarse_task(problem), plan)] if plan else coarse_optima(runner, starts)
        )
        self._last[starts.opportunity] = problem, optima[0]
        return best_verified(runner, optima)


def _are_neighbours(problem: Canonical, last: Canonical) -> bool:
    """Whether the last optimum is on the branch that a fresh start would find.

    That is so for a small change of a target that the free plane holds. Near and beyond the
    inclination, optima merge and split, and only a fresh start gives what a single run gives.
    """
    now, then = problem.target, last.target
    inside = 0.9 * problem.park.inclination_rad - math.radians(1)
    return (
        has_free_plane(problem)
        and problem.departure.burns == 1
        and replace(last.departure, target=problem.departure.target) == problem.departure
        and max(abs(now.dla_rad), abs(then.dla_rad)) < inside
        and abs(now.dla_rad - then.dla_rad) < 0.1 * inside
        and abs(now.c3_km2_s2 - then.c3_km2_s2) < 0.1
    )


def _log_result(runner: Runner, number: int, verified: Verified) -> None:
    task, plan = verified.optimum
    asked = SCHEMES[runner.settings.method]
    moved = "" if task.scheme is asked else f" (moved up from {asked.title})"
    runner.log(
        "nlp",
        TERSE,
        f"opportunity {number}: converged, {task.scheme.title}{moved}, "
        f"{runner.iterations} iterations so far",
    )
    nodes = sum(len(burn.path.mesh) for burn in plan.burns)
    runner.log(
        "control",
        TERSE,
        f"opportunity {number}: {nodes} nodes{moved}, local error {plan.error:.1e} "
        f"after {verified.refinements} mesh refinements",
    )


def _solution(
    problem: Canonical, verified: Verified, opportunity: int, least_impulse: float
) -> FiniteBurn:
    departure, (task, plan) = problem.departure, verified.optimum
    floor = task.constraint(AltitudeFloor)
    trajectory = Trajectory(problem, plan, verified.flight.legs, verified.coast_steps)
    burns, delta_v_km_s = trajectory.burns(), plan.delta_v * problem.speed_km_s
    return FiniteBurn(
        departure=departure,
        opportunity=opportunity,
        final_mass_kg=departure.mass_kg - propellant_of(departure, delta_v_km_s),
        thrust_duration_s=duration_of(departure, delta_v_km_s),
        delta_v_km_s=delta_v_km_s,
        pitch_rad=burns[0].pitch_rad if len(burns) == 1 else None,
        yaw_rad=burns[0].yaw_rad if len(burns) == 1 else None,
        ignition=burns[0].ignition,
        burnout=burns[-1].burnout,
        final=trajectory.final_state(),
        asymptote=trajectory.asymptote(),
        verification=verified.flight.verification,
        lowest_altitude_km=problem.altitude_km(plan.lowest_radius),
        impulsive_delta_v_km_s=least_impulse * problem.speed_km_s,
        other_final_mass_kg=None,
        method=next(name for name, scheme in SCHEMES.items() if scheme is task.scheme),
        mesh_times_s=tuple(time_s for burn in burns for time_s in burn.mesh_times_s),
        mesh_error=plan.error,
        _trajectory=trajectory,
        burns=burns,
        is_lifted=floor is not None and plan.lowest_radius < floor.radius + 0.1 / problem.length_km,
    )


def _chosen(solutions: list[FiniteBurn]) -> FiniteBurn:
    """The one with more mass or, on a tie, the one nearer the user's RAAN."""
    if len(solutions) == 1:
        return solutions[0]
    departure = solutions[0].departure
    mu, most_kg = departure.constants.mu_km3_s2, max(each.final_mass_kg for each in solutions)
    raans = [state_to_elements(each.ignition, mu).raan_rad for each in solutions]
    tied = [n for n, each in enumerate(solutions) if each.final_mass_kg > most_kg * (1 - _TIE)]
    index = min(tied, key=lambda n: abs(centred(raans[n] - departure.raan_rad)))
    best, planes = solutions[index], departure_planes(departure.park, departure.target)
    if len(planes) == 2 and abs(centred(raans[0] - raans[1])) > 1e-3:
        return replace(best, other_final_mass_kg=solutions[1 - index].final_mass_kg)
    # There is one opportunity after all: number it as the impulsive report would.
    return replace(best, opportunity=opportunity_of(departure.park, departure.target, raans[index]))
