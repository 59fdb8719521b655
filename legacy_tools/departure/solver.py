"""Solve a departure: each opportunity from its impulse to a verified burn, then the better one."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import TypeVar

from legacy_tools.core.errors import InputError, NoSolutionError, warn
from legacy_tools.core.numeric import FLOATS, centred
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.impulsive import (
    Impulse,
    departure_planes,
    impulsive_injection,
    selected,
)
from legacy_tools.optimal_control.collocation import COMPRESSED, SCHEMES

from . import feasibility, guess
from .canonical import Canonical
from .coast import plan_steps
from .dynamics import pitch_and_yaw
from .effort import TERSE, Effort, LimitError, Log
from .problem import Departure, SolverSettings, delta_v_of
from .refinement import Refined, refine
from .solution import FiniteBurn
from .trajectory import Trajectory
from .transcription import Burn, Task

_In = TypeVar("_In")
_Out = TypeVar("_Out")

LOW_ALTITUDE_KM = 100.0
_J2_SWAY_KM = 30.0
"""How far J2 can take the real perigee from that of the conic at burnout."""

_TIE = 2e-7
"""Final masses that differ by less than this fraction are equal within the mesh's error."""


class Planner:
    """Solves departures one after another, starting each from the last where that is near."""

    def __init__(self, settings: SolverSettings, opportunity: int | None) -> None:
        if opportunity not in (None, 1, 2):
            raise InputError(f"the opportunity must be 1, 2 or None, not {opportunity!r}")
        self._settings, self._opportunity = settings, opportunity
        self._last: dict[int, tuple[Canonical, Burn]] = {}

    def solve(self, departure: Departure, log: Log | None = None) -> FiniteBurn:
        problem, earth = Canonical(departure), departure.constants
        impulse_km_s = impulsive_injection(
            departure.park, departure.target, earth.mu_km3_s2, radius_km=earth.radius_km
        )[0].delta_v_km_s
        feasibility.check_before(departure)
        starts = selected(guess.starting_impulses(problem), self._opportunity)

        def solve_one(impulses: list[Impulse]) -> FiniteBurn:
            number = impulses[0].opportunity
            refined = _best_finished(effort, self._coarse_burns(effort, impulses))
            _log_result(effort, number, refined)
            return _solution(refined, number, impulse_km_s)

        failures: list[NoSolutionError] = []
        with Effort(problem, self._settings, log) as effort:
            best = _chosen(list(_successes(solve_one, starts, failures)))
        for failure in failures:
            warn(f"only opportunity {best.opportunity} has a solution; in the other, {failure}")
        if best.thrust_duration_s < departure.min_duration_s * (1 + 1e-9):
            warn("the burn is held to the lower bound on its duration, and wastes propellant")
        if best.lowest_altitude_km < LOW_ALTITUDE_KM - 1e-3:
            warn(f"the departure dips to an altitude of {best.lowest_altitude_km:.1f} km")
        return best

    def _coarse_burns(self, effort: Effort, impulses: list[Impulse]) -> list[Burn]:
        """The coarse optima of one opportunity, the best first."""
        problem, number = effort.problem, impulses[0].opportunity
        last, burn = self._last.pop(number, None), None
        if last and _are_neighbours(problem, last[0]):
            burn = guess.from_neighbour(effort, last[1])
        try:
            found = _successes(lambda impulse: guess.from_impulse(effort, impulse), impulses, [])
            burns = [burn] if burn else sorted(found, key=lambda each: each.delta_v)
        except NoSolutionError as error:
            burn = (
                None if isinstance(error, LimitError) else guess.from_duration(effort, impulses[0])
            )
            if burn is None:
                raise
            burns = [burn]
        self._last[number] = problem, burns[0]
        return burns


def _successes(
    work: Callable[[_In], _Out], inputs: Iterable[_In], failures: list[NoSolutionError]
) -> Iterator[_Out]:
    """The results of the inputs that have one. If none has, the nearest miss is raised."""
    tried = 0
    for each in inputs:
        tried += 1
        try:
            yield work(each)
        except LimitError:
            raise
        except NoSolutionError as error:
            failures.append(error)
    if len(failures) == tried:
        raise min(failures, key=lambda error: getattr(error, "delta_v_km_s", math.inf))


def _are_neighbours(problem: Canonical, last: Canonical) -> bool:
    """Whether the last optimum is on the branch that a fresh start would find.

    That is so for a small change within the orbit's reach. Near and beyond the edge, the
    optima merge and split, and only a fresh start gives what a single run gives.
    """
    now, then = problem.target, last.target
    inside = 0.9 * problem.park.inclination_rad - math.radians(1)
    return bool(
        replace(last.departure, target=problem.departure.target) == problem.departure
        and max(abs(now.dla_rad), abs(then.dla_rad)) < inside
        and abs(now.dla_rad - then.dla_rad) < 0.1 * inside
        and abs(now.c3_km2_s2 - then.c3_km2_s2) < 0.1
    )


def _best_finished(effort: Effort, burns: list[Burn]) -> Refined:
    """The burns come best first. A floor can only add to a cost, so few need finishing."""
    found: list[Refined] = []

    def may_be_better(burn: Burn) -> bool:
        return all(burn.delta_v <= each.trajectory.burn.delta_v * (1 - 1e-4) for each in found)

    for refined in _successes(partial(_finished, effort), takewhile(may_be_better, burns), []):
        found.append(refined)  # one by one, for `may_be_better` to see
    return min(found, key=lambda each: each.trajectory.duration_s)


def _finished(effort: Effort, burn: Burn) -> Refined:
    """Bring in the floor, the lower bound and the coast, then refine by the user's method."""
    problem, departure = effort.problem, effort.problem.departure
    lowest_km = burn.lowest_radius() * problem.length_km - departure.constants.radius_km
    if departure.min_altitude_km is None and lowest_km < -_J2_SWAY_KM:
        feasibility.check_altitude(departure, lowest_km)
    feasibility.check_delta_v(departure, burn.delta_v * problem.speed_km_s, slack=0.01)
    task = Task(COMPRESSED, problem.engine)
    if departure.min_altitude_km is not None:
        floor = (departure.constants.radius_km + departure.min_altitude_km) / problem.length_km
        burn, task = guess.raised(effort, burn, floor), task._replace(floor=(floor, floor))
    refined = _refined(effort, task, burn)
    if refined.trajectory.duration_s < departure.min_duration_s:
        least = delta_v_of(departure, departure.min_duration_s) / problem.speed_km_s
        task = _with_coast(problem, task, burn)._replace(delta_v=least, waste=1.0)
        refined = _refined(effort, task, _lengthened(effort, refined.trajectory, task))
    feasibility.check_delta_v(departure, refined.trajectory.delta_v_km_s)
    feasibility.check_altitude(departure, refined.trajectory.lowest_altitude_km)
    return refined


def _lengthened(effort: Effort, optimum: Trajectory, task: Task) -> Burn:
    try:
        return guess.lengthened(effort, optimum.burn, task)
    except LimitError:
        raise
    except NoSolutionError:
        raise NoSolutionError(
            f"the burn needs about {optimum.duration_s:.0f} s, and none was found that meets the "
            f"target and lasts to the lower bound of {optimum.departure.min_duration_s:g} s"
        ) from None


def _with_coast(problem: Canonical, task: Task, burn: Burn) -> Task:
    duration = problem.departure.coast_s / problem.time_s
    steps = plan_steps(burn.burnout(), duration, problem.engine.j2_radius_squared)
    return task._replace(coast_steps=tuple(steps))


def _refined(effort: Effort, task: Task, burn: Burn) -> Refined:
    task = _with_coast(effort.problem, task, burn)
    return refine(effort, task._replace(scheme=SCHEMES[effort.settings.method]), burn)


def _log_result(effort: Effort, number: int, refined: Refined) -> None:
    asked, trajectory = SCHEMES[effort.settings.method], refined.trajectory
    moved = "" if refined.scheme is asked else f" (moved up from {asked.title})"
    effort.log(
        "nlp",
        TERSE,
        f"opportunity {number}: converged, {refined.scheme.title}{moved}, "
        f"{effort.iterations} iterations so far",
    )
    effort.log(
        "control",
        TERSE,
        f"opportunity {number}: {len(trajectory.node_times_s)} nodes{moved}, local error "
        f"{refined.error:.1e} after {refined.refinements} mesh refinements",
    )


def _solution(refined: Refined, opportunity: int, impulse_km_s: float) -> FiniteBurn:
    trajectory, departure = refined.trajectory, refined.trajectory.departure
    burnout = trajectory.sample(trajectory.duration_s)
    radial, tangential, normal = (float(part[0]) for part in burnout.thrust_direction)
    attitude = pitch_and_yaw(FLOATS, (radial, tangential, normal))
    pitch, yaw = attitude if departure.steering == "fixed" else (None, None)
    return FiniteBurn(
        departure=departure,
        opportunity=opportunity,
        final_mass_kg=float(burnout.mass_kg[0]),
        thrust_duration_s=trajectory.duration_s,
        delta_v_km_s=trajectory.delta_v_km_s,
        pitch_rad=pitch,
        yaw_rad=yaw,
        ignition=trajectory.state_at(0.0),
        burnout=trajectory.state_at(trajectory.duration_s),
        final=trajectory.state_at(trajectory.end_s),
        asymptote=trajectory.asymptote(),
        verification=refined.verification,
        lowest_altitude_km=trajectory.lowest_altitude_km,
        impulsive_delta_v_km_s=impulse_km_s,
        other_final_mass_kg=None,
        method=refined.scheme.method,
        mesh_times_s=tuple(trajectory.node_times_s.tolist()),
        mesh_error=refined.error,
        _trajectory=trajectory,
    )


def _chosen(solutions: list[FiniteBurn]) -> FiniteBurn:
    """The one with more mass; on a tie, the one nearer the user's RAAN."""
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
    distances = [round(abs(centred(raans[index] - plane)), 6) for plane in planes]
    return replace(best, opportunity=distances.index(min(distances)) + 1)
