"""The search for one opportunity's best departure, among the optima that its starts lead to."""

from __future__ import annotations

import math
from dataclasses import replace

from legacy_tools.core.errors import NoSolutionError

from . import coarse, limits
from .altitude_floor import AltitudeFloor
from .canonical import Canonical
from .coarse import Optimum
from .feasibility import InfeasibleError, check_delta_v
from .log import STANDARD
from .refinement import Verified, refine
from .runner import LimitError, Runner
from .starts import Starts, is_nearly_in_plane

_COARSE_ERROR = 2e-4
"""The relative error that the delta-v of a coarse optimum may have."""


def best_of_split(runner: Runner, starts: Starts) -> Verified:
    """The best departure from these starts, which is no worse than the best with a burn fewer.

    Burns that turn the plane have many local optima. So the departure is also solved with one burn
    fewer, and if that does better, it gets a burn added and starts the optimiser again.
    """
    own: Verified | NoSolutionError
    try:
        own = best_verified(runner, coarse_optima(runner, starts))
    except LimitError:
        raise
    except NoSolutionError as error:
        own = error
    is_settled = isinstance(own, Verified | InfeasibleError)
    is_settled = is_settled and is_nearly_in_plane(runner.problem, starts)
    if runner.problem.departure.burns > 1 and not is_settled:
        to_beat = own.optimum.plan.delta_v if isinstance(own, Verified) else math.inf
        own = _from_one_burn_fewer(runner, starts, to_beat) or own
    if isinstance(own, NoSolutionError):
        raise own
    return own


def _from_one_burn_fewer(runner: Runner, starts: Starts, to_beat: float) -> Verified | None:
    """A departure with less delta-v than `to_beat`, if the best with a burn fewer leads to one."""
    departure = runner.problem.departure
    fewer = Canonical(replace(departure, burns=departure.burns - 1))
    runner.log(
        "control", STANDARD, f"  trying {fewer.departure.burns} in place of {departure.burns} burns"
    )
    try:
        shorter = best_of_split(runner.for_problem(fewer), starts).optimum
        if shorter.plan.delta_v >= to_beat:
            return None
        found = _verified(runner, coarse.from_fewer_burns(runner, shorter))
    except NoSolutionError:
        return None
    return found if found.optimum.plan.delta_v < to_beat else None


def coarse_optima(runner: Runner, starts: Starts) -> list[Optimum]:
    """The distinct coarse optima that the starts lead to, the best first."""
    optima: list[Optimum] = []
    failures = []
    for impulse in starts.impulses:
        try:
            found = coarse.from_impulse(runner, impulse)
        except LimitError:
            raise
        except NoSolutionError as error:
            failures.append(error)
            continue
        if not any(math.isclose(found.plan.delta_v, x.plan.delta_v, rel_tol=2e-5) for x in optima):
            optima.append(found)
    if not optima:
        last_attempt = coarse.from_duration(runner, starts.impulses[0])
        if last_attempt is None:
            raise failures[0]
        optima.append(last_attempt)
    return sorted(optima, key=lambda each: each.plan.delta_v)


def best_verified(runner: Runner, optima: list[Optimum]) -> Verified:
    """The coarse optima come best first. A limit can only add to a cost, so few need finishing."""
    best, failures = None, []
    for optimum in optima:
        if best and optimum.plan.delta_v > best.optimum.plan.delta_v * (1 + _COARSE_ERROR):
            break
        try:
            verified = _verified(runner, optimum)
        except LimitError:
            raise
        except NoSolutionError as error:
            failures.append(error)
            continue
        if best is None or verified.optimum.plan.delta_v < best.optimum.plan.delta_v:
            best = verified
    if best is None:
        raise nearest_miss(failures)
    return best


def _verified(runner: Runner, optimum: Optimum) -> Verified:
    """Bring a coarse optimum within its limits and refine it, and again if that breaks a limit."""
    problem, departure = runner.problem, runner.problem.departure
    check_delta_v(departure, optimum.plan.delta_v * problem.speed_km_s, slack=0.01)
    optimum = limits.above_floor(runner, optimum)
    optimum = limits.within_durations(runner, optimum, slack=0.01)
    for _ in range(3):
        verified = refine(runner, optimum)
        check_delta_v(departure, verified.optimum.plan.delta_v * problem.speed_km_s)
        optimum = limits.within_durations(runner, limits.above_floor(runner, verified.optimum))
        if optimum is verified.optimum:
            break
    plan, floor = verified.optimum.plan, verified.optimum.task.constraint(AltitudeFloor)
    if floor and plan.lowest_radius < floor.radius - 1e-3 / problem.length_km:
        raise NoSolutionError(
            f"the departure falls to {problem.altitude_km(plan.lowest_radius):.3f} km, and the "
            f"least altitude is {problem.altitude_km(floor.radius):.6g} km"
        )
    if optimum is not verified.optimum:
        raise NoSolutionError("the optimiser found no departure that keeps to all of its limits")
    return verified


def nearest_miss(failures: list[NoSolutionError]) -> NoSolutionError:
    """The failure that says most: that of the cheapest departure to break a limit, if any."""
    infeasible = [error for error in failures if isinstance(error, InfeasibleError)]
    return min(infeasible, key=lambda error: error.delta_v_km_s, default=failures[0])
