"""One opportunity's best departure, among the optima that its starts lead to."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from legacy_tools.departure.errors import InfeasibleError, StartFailed, nearest_miss
from legacy_tools.departure.model.limit import LocalOptimum

from . import coarse, dated
from .continuation import continued
from .guess import longest_arc
from .nlp_solver import NlpSolver
from .refinement import VerifiedOptimum, refine
from .scaled_problem import ScaledProblem
from .starts import Start

_COARSE_ERROR = 2e-4
"""The relative error that the delta-v of a coarse optimum may have."""

_ESTIMATE_ERROR = 0.03
_ROUGH_ESTIMATE_ERROR = 0.3
"""How far over its optimum a start's estimate may be. It is rough for long burns, and for burns
that must keep near perigee, as a finite burn reaches where an impulse may not be."""

_LONG_ARC_RAD = 1.5

_DATED_CHANGE = 0.01
"""The share of the delta-v by which dated forces may favour one optimum over another."""

_DATED_LOSS = 2e-3
"""If dated forces add more than this share to the best delta-v, detours are worth trying."""

_ENOUGH_STARTS = 4
_MOST_STARTS = 10


class Optima(NamedTuple):
    """Distinct coarse optima, the best first, and the least delta-v of one that was lost.

    A start or an optimum is lost if the optimiser fails on it, though it breaks no limit.
    """

    found: list[LocalOptimum]
    lost_delta_v: float = math.inf


def coarse_optima(problem: ScaledProblem, solver: NlpSolver, starts: Sequence[Start]) -> Optima:
    """The optima without dated forces. Once there is one, a searched start gets less patience."""
    optima: list[LocalOptimum] = []
    failures: list[StartFailed] = []
    lost_delta_v = math.inf
    tried: list[Start] = []
    for start in starts:
        is_extra = problem.needs_search and bool(optima)
        if len(tried) == _MOST_STARTS:
            break
        if is_extra and not _is_worth_trying(problem, start, optima, tried):
            continue
        tried.append(start)
        try:
            optima.append(coarse.from_impulses(problem, solver, start, insists=not is_extra))
        except StartFailed as error:
            failures.append(error)
            if problem.needs_search:
                lost_delta_v = min(lost_delta_v, start.estimated_delta_v * (1 + _ESTIMATE_ERROR))
    if not optima and starts and problem.departure.burns == 1:
        optima = coarse.from_duration(problem, solver, starts[0])
    if not optima:
        raise failures[0] if failures else StartFailed("no impulses meet the target and the limits")
    return Optima(_distinct(optima), lost_delta_v)


def _is_worth_trying(
    problem: ScaledProblem, start: Start, optima: list[LocalOptimum], tried: list[Start]
) -> bool:
    """A few starts are, and the cheapest with each number of places, if they may be better."""
    is_long = longest_arc(start.plan, problem.dynamics) > _LONG_ARC_RAD
    is_rough = is_long or not problem.departure.apogee_burns
    error = _ROUGH_ESTIMATE_ERROR if is_rough else _ESTIMATE_ERROR
    may_be_better = start.estimated_delta_v < min(each.delta_v for each in optima) * (1 + error)
    return may_be_better and (
        len(tried) < _ENOUGH_STARTS or all(each.places != start.places for each in tried)
    )


def dated_optima(problem: ScaledProblem, solver: NlpSolver, undated: Optima) -> Optima:
    """What the best coarse optima become under the dated forces, the best first."""
    optima: list[LocalOptimum] = []
    failures, lost_delta_v = [], undated.lost_delta_v
    for optimum in undated.found:
        if optima and optimum.delta_v > min(x.delta_v for x in optima) * (1 + _DATED_CHANGE):
            break
        is_first = not optima
        try:
            optima.append(dated.with_dated_forces(problem, solver, optimum))
        except StartFailed as error:
            failures.append(error)
            lost_delta_v = min(lost_delta_v, optimum.delta_v * (1 + _DATED_CHANGE))
        if is_first and not (optima and optima[0].delta_v < optimum.delta_v * (1 + _DATED_LOSS)):
            optima += dated.by_detours(problem, solver, optimum)
    if not optima:
        raise failures[0]
    return Optima(_distinct(optima), lost_delta_v)


def _distinct(optima: list[LocalOptimum]) -> list[LocalOptimum]:
    """The optima in order of their delta-v, with those left out that repeat an earlier one."""
    kept: list[LocalOptimum] = []
    for optimum in optima:
        if not any(math.isclose(optimum.delta_v, each.delta_v, rel_tol=2e-5) for each in kept):
            kept.append(optimum)
    return sorted(kept, key=lambda each: each.delta_v)


def best_verified(
    problem: ScaledProblem, solver: NlpSolver, optima: Optima
) -> tuple[VerifiedOptimum, float]:
    """The best departure, and the least delta-v that was lost on the way to it.

    A limit can only add to a cost, so few optima need finishing.
    """
    best, failures, lost_delta_v = None, [], optima.lost_delta_v
    # Several burns take long to finish, and have many optima that differ by less than the error.
    margin = _COARSE_ERROR if problem.departure.burns == 1 else -_COARSE_ERROR
    for optimum in optima.found:
        if best and optimum.delta_v > best.optimum.delta_v * (1 + margin):
            break
        try:
            verified = finished(problem, solver, _within_limits(problem, solver, optimum, True))
        except StartFailed as error:
            failures.append(error)
            if not isinstance(error, InfeasibleError):
                lost_delta_v = min(lost_delta_v, optimum.delta_v)
            continue
        if best is None or verified.optimum.delta_v < best.optimum.delta_v:
            best = verified
    if best is None:
        raise nearest_miss(failures)
    return best, lost_delta_v


def finished(problem: ScaledProblem, solver: NlpSolver, optimum: LocalOptimum) -> VerifiedOptimum:
    """Refine an optimum until it verifies, and again if that makes it break a limit."""
    for _ in range(3):
        verified = refine(problem, solver, optimum)
        optimum = _within_limits(problem, solver, verified.optimum, is_coarse=False)
        if optimum is verified.optimum:
            return verified
    raise StartFailed("the optimiser found no departure that keeps to all of its limits")


def _within_limits(
    problem: ScaledProblem, solver: NlpSolver, optimum: LocalOptimum, is_coarse: bool
) -> LocalOptimum:
    """The optimum that the limits' remedies lead to, which is this one if it breaks none."""
    has_moved = False
    for limit in problem.limits:
        if remedy := limit.remedy(optimum, is_coarse or has_moved):
            try:
                for way in remedy.continuations:
                    optimum, has_moved = continued(solver, way, optimum.trajectory), True
            except StartFailed:
                raise remedy.failure from None
    return optimum
