"""The search for one opportunity's best departure, among the optima that its starts lead to."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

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

_Start = TypeVar("_Start")

_COARSE_ERROR = 2e-4
"""The relative error that the delta-v of a coarse optimum may have."""


def coarse_optima(runner: Runner, starts: Starts) -> list[Optimum]:
    """The distinct coarse optima of one opportunity, the best first."""
    optima, failures = _successes(partial(coarse.from_impulse, runner), starts.impulses)
    if runner.problem.departure.burns == 1:
        optima = optima or coarse.from_duration(runner, starts.impulses[0])
    elif not (optima and is_nearly_in_plane(runner.problem, starts)):
        for share in (3 / 4, 1 / 2):
            attempt = partial(coarse.from_shorter_burns, runner, share=share)
            optima += _successes(attempt, starts.impulses)[0]
        optima, too_low = _successes(partial(limits.above_floor, runner), _distinct(optima))
        failures = too_low + failures
        optima += _from_one_burn_fewer(runner, starts, optima)
    if not optima:
        raise failures[0]
    return _distinct(optima)


def _from_one_burn_fewer(runner: Runner, starts: Starts, rivals: list[Optimum]) -> list[Optimum]:
    """The optimum near the best one with a burn fewer, unless a rival already beats that.

    Burns that turn the plane have many local optima. With this start among the others, one more
    burn cannot do worse.
    """
    departure = runner.problem.departure
    fewer = runner.for_problem(Canonical(replace(departure, burns=departure.burns - 1)))
    runner.log("control", STANDARD, f"  trying one burn fewer than {departure.burns}")
    try:
        lifted, _ = _successes(partial(limits.above_floor, fewer), coarse_optima(fewer, starts))
        if not lifted:
            return []
        best = _distinct(lifted)[0]
        if any(each.plan.delta_v < best.plan.delta_v * (1 - _COARSE_ERROR) for each in rivals):
            return []
        return [coarse.from_fewer_burns(runner, best)]
    except LimitError:
        raise
    except NoSolutionError:
        return []


def _successes(
    attempt: Callable[[_Start], Optimum], starts: Sequence[_Start]
) -> tuple[list[Optimum], list[NoSolutionError]]:
    """The optima that the starts lead to, and the failures of the others."""
    optima, failures = [], []
    for start in starts:
        try:
            optima.append(attempt(start))
        except LimitError:
            raise
        except NoSolutionError as error:
            failures.append(error)
    return optima, failures


def _distinct(optima: list[Optimum]) -> list[Optimum]:
    """The optima in order of their delta-v, with those left out that repeat an earlier one."""
    kept: list[Optimum] = []
    for optimum in optima:
        delta_v = optimum.plan.delta_v
        if not any(math.isclose(delta_v, each.plan.delta_v, rel_tol=2e-5) for each in kept):
            kept.append(optimum)
    return sorted(kept, key=lambda each: each.plan.delta_v)


class Best(NamedTuple):
    """A verified departure, and the least delta-v of a coarse optimum that the optimiser lost.

    An optimum that breaks one of the user's limits does not count as lost.
    """

    verified: Verified
    lost_delta_v: float


def best_verified(runner: Runner, optima: list[Optimum]) -> Best:
    """The coarse optima come best first. A limit can only add to a cost, so few need finishing."""
    best, failures, lost_delta_v = None, [], math.inf
    for optimum in optima:
        if best and optimum.plan.delta_v > best.optimum.plan.delta_v * (1 + _COARSE_ERROR):
            break
        try:
            verified = _verified(runner, optimum)
        except LimitError:
            raise
        except NoSolutionError as error:
            failures.append(error)
            if not isinstance(error, InfeasibleError):
                lost_delta_v = min(lost_delta_v, optimum.plan.delta_v)
            continue
        if best is None or verified.optimum.plan.delta_v < best.optimum.plan.delta_v:
            best = verified
    if best is None:
        raise nearest_miss(failures)
    return Best(best, lost_delta_v)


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
