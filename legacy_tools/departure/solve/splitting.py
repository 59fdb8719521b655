"""Share a plan's impulses among the departure's burns, and estimate what the finite burns need."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise

import numpy as np

from legacy_tools.core.numeric import ARRAYS, TAU, Real
from legacy_tools.departure.model.dynamics import Dynamics
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan, VelocityChange

from .scaled_problem import ScaledProblem

_SHARES = np.linspace(0, 1, 200)


def with_loss(delta_v: Real, duration: Real, radius: Real) -> Real:
    """About what a burn of this duration needs, in place of an impulse at this radius.

    The loss is half of Robbins's bound (AIAA Journal, 1966). It levels off for long burns, as the
    optima of `tests/data` do.
    """
    loss = duration**2 / radius**3 / 48
    return delta_v * (1 + loss / (1 + 1.5 * loss))


def estimated_delta_v(plan: ImpulsivePlan, dynamics: Dynamics) -> float:
    """About what the plan needs if each impulse becomes one finite burn."""
    return sum(
        with_loss(impulse.delta_v, dynamics.burn_time(before, after), impulse.radius)
        for impulse, (before, after) in zip(plan.impulses, delta_v_spans(plan), strict=True)
    )


def delta_v_spans(plan: ImpulsivePlan) -> list[tuple[float, float]]:
    """The delta-v of the whole plan before and after each impulse."""
    return [*pairwise(accumulate((each.delta_v for each in plan.impulses), initial=0.0))]


def split(problem: ScaledProblem, plan: ImpulsivePlan) -> ImpulsivePlan:
    """The plan with an impulse for each burn. Each further burn goes where it saves most.

    The parts of an impulse are at one place, a revolution apart.
    """
    spare = problem.departure.burns - len(plan.impulses)
    if spare == 0:
        return plan
    early_shares = [_most_share_early(problem, impulse) for impulse in plan.impulses]

    def in_parts(counts: list[int]) -> ImpulsivePlan:
        impulses: list[VelocityChange] = []
        sweeps: list[float] = []
        for number, (impulse, count) in enumerate(zip(plan.impulses, counts, strict=True)):
            impulses += _parts(problem, impulse, count, early_shares[number])
            sweeps += [TAU] * (count - 1) + list(plan.sweeps[number : number + 1])
        return plan._replace(impulses=tuple(impulses), sweeps=tuple(sweeps))

    counts = [1] * len(plan.impulses)
    for _ in range(spare):
        choices = [[*counts[:n], counts[n] + 1, *counts[n + 1 :]] for n in range(len(counts))]
        counts = min(choices, key=lambda each: estimated_delta_v(in_parts(each), problem.dynamics))
    return in_parts(counts)


def _parts(
    problem: ScaledProblem, impulse: VelocityChange, count: int, early_share: float
) -> list[VelocityChange]:
    """Parts that last equally long, unless those before the last would exceed `early_share`."""
    exhausts = impulse.delta_v / problem.dynamics.exhaust_velocity
    whole = -math.expm1(-exhausts)  # as the others below, a fraction of the mass
    early = min(whole * (count - 1) / count, -math.expm1(-early_share * exhausts))
    early = max(early, min(count * problem.shortest_burn, whole / 2))
    shares = -np.log1p(-np.linspace(0, early, count)) / exhausts
    return [impulse.part(*each) for each in pairwise([*shares.tolist(), 1.0])]


def _most_share_early(problem: ScaledProblem, impulse: VelocityChange) -> float:
    """The share of an impulse up to which the limits allow a revolution before the rest of it."""
    x, y, z = (np.full(len(_SHARES), part) for part in impulse.position)
    orbits = Conic.through(ARRAYS, (x, y, z), impulse.velocity_at(_SHARES))
    revolution = np.full(len(_SHARES), TAU)
    clearances = [x for limit in problem.limits for x in limit.between_impulses(orbits, revolution)]
    outside = np.flatnonzero(np.min(clearances, axis=0) < -1e-6)
    return float(_SHARES[max(outside[0] - 1, 0)]) if len(outside) else 1.0
