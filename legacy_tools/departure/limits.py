"""Bring an optimum within the altitude floor and the bounds on the duration, if it breaks them.

Most optima break neither, and are found sooner without those constraints.
"""

from __future__ import annotations

import math
from dataclasses import replace

from legacy_tools.core.errors import NoSolutionError

from .altitude_floor import AltitudeFloor
from .canonical import Canonical
from .coarse import Optimum
from .constraints import DurationBounds
from .continuation import continued
from .feasibility import InfeasibleError
from .guess import SHORTEST_BURN
from .phases import Plan
from .problem import duration_of
from .runner import LimitError, Runner
from .transcription import Task


def above_floor(runner: Runner, optimum: Optimum) -> Optimum:
    """The optimum that keeps to the floor, found by raising the floor from under this one."""
    problem, (task, plan) = runner.problem, optimum
    radius, present = _floor_needed(problem, plan), task.constraint(AltitudeFloor)
    if radius is None and present and problem.departure.min_altitude_km is not None:
        radius = min(problem.radius_at(problem.departure.min_altitude_km), present.radius)
    if radius is None or (present and present.radius == radius):
        return optimum
    lowest = plan.lowest_radius

    def task_at(progress: float) -> Task:
        floor = radius - (1 - progress) * (radius - lowest)
        return task.with_constraint(AltitudeFloor(floor, problem.park.perigee_km))

    try:
        return Optimum(task_at(1.0), continued(runner, "the altitude floor", plan, 0.0, task_at))
    except LimitError:
        raise
    except NoSolutionError:
        raise NoSolutionError(
            f"the best path falls to an altitude of {problem.altitude_km(lowest):.1f} km, and none "
            f"was found that stays above {problem.altitude_km(radius):.4g} km"
        ) from None


def _floor_needed(problem: Canonical, plan: Plan) -> float | None:
    """The radius that the plan must be lifted to, if any.

    Without a floor from the user, a burn may dip as long as it stays off the ground.
    """
    if problem.departure.min_altitude_km is not None:
        radius = problem.radius_at(problem.departure.min_altitude_km)
        return radius if plan.lowest_radius < radius - 1e-6 / problem.length_km else None
    meets_ground = plan.lowest_radius < problem.radius_at(0.0)
    coasts_low = plan.lowest_radius_after_a_burnout < problem.safe_radius - 1e-3 / problem.length_km
    return problem.safe_radius if meets_ground or coasts_low else None


def durations_s(problem: Canonical, plan: Plan) -> list[float]:
    """The duration of each burn."""
    return [
        duration_of(problem.departure, after * problem.speed_km_s)
        - duration_of(problem.departure, before * problem.speed_km_s)
        for before, after in (burn.parameters for burn in plan.burns)
    ]


def within_durations(runner: Runner, optimum: Optimum, slack: float = 0.0) -> Optimum:
    """The optimum whose burns keep to their bounds, found by closing the bounds in on this one.

    A burn that is out by less than the fraction `slack` is let be. So is a single burn that is too
    long, as the optimum is already the shortest.
    """
    departure, (task, plan) = runner.problem.departure, optimum
    durations = durations_s(runner.problem, plan)
    lower_s = departure.min_duration_s
    upper_s = departure.max_duration_s if departure.burns > 1 else math.inf
    too_short = min(durations) < lower_s * (1 - slack - 1e-9)
    if not too_short and max(durations) <= upper_s * (1 + slack + 1e-9):
        return optimum
    burnt_per_second = departure.flow_kg_s / departure.mass_kg
    shortest, longest = min(durations) * burnt_per_second, max(durations) * burnt_per_second
    least = max(lower_s * burnt_per_second, SHORTEST_BURN if departure.burns > 1 else 0.0)
    most = min(upper_s * burnt_per_second, 1.0)

    def task_at(progress: float) -> Task:
        rest = 1 - progress
        bounds = least - rest * max(least - shortest, 0), most + rest * max(longest - most, 0)
        return task.with_constraint(DurationBounds(*bounds))

    try:
        excess = departure.burns * lower_s / sum(durations) - 1
        if excess > 0:
            task, plan = _pitched_up(runner, optimum, excess)
        return Optimum(task_at(1.0), continued(runner, "the duration", plan, 0.0, task_at))
    except LimitError:
        raise
    except NoSolutionError:
        raise _none_within_bounds(runner.problem, durations, too_short) from None


def _pitched_up(runner: Runner, optimum: Optimum, excess: float) -> Optimum:
    """The start for burns that must last longer, by the fraction `excess`, than the target needs.

    All such burns leave the same mass. The steering penalty picks the one that wastes the excess
    by pitching up, which also keeps it high. Its weight alone wastes only a part of the excess.
    """
    task, plan = optimum
    weight = 0.1 * plan.delta_v * math.sqrt(min(excess, 0.1)) / len(plan.burns)

    def task_at(progress: float) -> Task:
        return replace(task, steering_penalty=progress * weight)

    return Optimum(task_at(1.0), continued(runner, "the pitch", plan, 0.0, task_at))


def _none_within_bounds(
    problem: Canonical, durations: list[float], too_short: bool
) -> InfeasibleError:
    departure = problem.departure
    listed = ", ".join(f"{duration:.0f}" for duration in durations)
    need = (
        f"the burns need about {listed} s"
        if departure.burns > 1
        else f"the burn needs about {listed} s"
    )
    if too_short and max(durations) <= departure.max_duration_s:
        bound = f"lasts to the lower bound of {departure.min_duration_s:g} s"
    else:
        bound = f"keeps to the upper bound of {departure.max_duration_s:g} s"
    return InfeasibleError(f"{need}, and no departure was found that meets the target and {bound}")
