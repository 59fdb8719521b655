"""The plans of impulses from which the finite burns start, for each opportunity."""

from __future__ import annotations

import math
from typing import NamedTuple

from legacy_tools.departure.model.impulses import ImpulsivePlan

from .scaled_problem import ScaledProblem
from .splitting import estimated_delta_v, split

_NEGLIGIBLE = 2e-3
"""The share of a plan's delta-v under which an impulse does nothing that fewer could not."""


class Start(NamedTuple):
    """A plan with an impulse for each burn, and about what its finite burns will need.

    `places` is the number of impulses before any was split.
    """

    plan: ImpulsivePlan
    estimated_delta_v: float
    places: int


class Opportunity(NamedTuple):
    """An opportunity's number, and its distinct starts, the cheapest first."""

    opportunity: int
    starts: list[Start]


def opportunities(problem: ScaledProblem) -> list[Opportunity]:
    """Each opportunity of the origin, with its single impulses and what the search adds."""
    plans = problem.origin.single_impulses()
    if problem.needs_search:
        from .multistart import searched_plans  # an in-plane run does without it

        numbers = [*plans]
        # Near perigee, even an impulse of no size may serve, by letting the next one move further.
        negligible = _NEGLIGIBLE if problem.departure.apogee_burns else 0.0
        for plan in searched_plans(problem, fewest_impulses=2 if any(plans.values()) else 1):
            if min(each.delta_v for each in plan.impulses) > negligible * plan.delta_v:
                number = problem.origin.opportunity_of(plan)
                plans[number if number in numbers else numbers[0]].append(plan)
    return [Opportunity(number, _starts(problem, each)) for number, each in plans.items()]


def _starts(problem: ScaledProblem, plans: list[ImpulsivePlan]) -> list[Start]:
    starts = []
    for plan in plans:
        in_parts = split(problem, plan)
        starts.append(
            Start(in_parts, estimated_delta_v(in_parts, problem.dynamics), len(plan.impulses))
        )
    if not problem.needs_search:
        return starts
    distinct: list[Start] = []
    for start in sorted(starts, key=lambda each: each.estimated_delta_v):
        twins = [each for each in distinct if _are_alike(start, each)]
        if not twins or (start.places == 1 and all(each.places > 1 for each in twins)):
            distinct.append(start)
    return distinct


def _are_alike(start: Start, other: Start) -> bool:
    """Whether two starts cost the same, as mirror images do, or end with much the same impulse."""
    last, other_last = start.plan.impulses[-1], other.plan.impulses[-1]
    return math.isclose(start.estimated_delta_v, other.estimated_delta_v, rel_tol=1e-5) or (
        math.dist(last.position, other_last.position) < 0.05 * last.radius
        and math.dist(last.after, other_last.after) < 0.05 * math.hypot(*last.after)
        and math.isclose(start.estimated_delta_v, other.estimated_delta_v, rel_tol=3e-3)
    )
