"""The bounds on each burn's duration, and the floor on the final mass."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import casadi
from casadi import SX

from legacy_tools.departure.errors import InfeasibleError
from legacy_tools.departure.feasibility import check_delta_v
from legacy_tools.departure.model.impulses import ImpulsivePlan
from legacy_tools.departure.model.limit import Continuation, Limit, LocalOptimum, Remedy
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.transcription import Constraint, Formulation, Transcription
from legacy_tools.departure.problem import Departure
from legacy_tools.optimal_control.terms import Term

SHORTEST_BURN = 1e-5
"""The least fraction of the initial mass that one of several burns uses. A burn of no length
would leave its steering and its place undecided."""

_NEGLIGIBLE_BURN = 2e-3
_COARSE_SLACK = 0.01
"""The fraction by which a coarse optimum may break a bound, as the true one may not."""


def first_lower_bound(departure: Departure) -> float:
    """The least fraction of the initial mass for each of several burns, in the first solves.

    That is the user's bound if it is small. A larger one is brought in later, by continuation.
    """
    stated = departure.min_duration_s * departure.flow_kg_s / departure.mass_kg
    return min(max(stated, SHORTEST_BURN), _NEGLIGIBLE_BURN)


@dataclass(frozen=True)
class PropellantLimit(Limit):
    """An optimum burns least, so nothing helps if it needs too much mass, or too long in all."""

    departure: Departure
    scaling: Scaling

    def remedy(self, optimum: LocalOptimum, is_coarse: bool) -> Remedy | None:
        delta_v_km_s = optimum.delta_v * self.scaling.speed_km_s
        check_delta_v(self.departure, delta_v_km_s, slack=_COARSE_SLACK if is_coarse else 1e-9)
        return None


@dataclass(frozen=True)
class DurationLimit(Limit):
    """Each burn keeps to the departure's bounds on the duration."""

    departure: Departure
    scaling: Scaling

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [BurnSizes(first_lower_bound(self.departure))] if self.departure.burns > 1 else []

    def remedy(self, optimum: LocalOptimum, is_coarse: bool) -> Remedy | None:
        """The bounds close in on the optimum. A single burn that is too long cannot be shorter."""
        departure, (formulation, trajectory) = self.departure, optimum
        durations_s = [burn.duration * self.scaling.time_s for burn in trajectory.burns]
        lower_s = departure.min_duration_s
        upper_s = departure.max_duration_s if departure.burns > 1 else math.inf
        slack = 1e-9 + is_coarse * _COARSE_SLACK
        too_short = min(durations_s) < lower_s * (1 - slack)
        if not too_short and max(durations_s) <= upper_s * (1 + slack):
            return None

        continuations = []
        excess = departure.burns * lower_s / sum(durations_s) - 1
        if excess > 0:
            continuations.append(_pitching_up(optimum, excess))
            formulation = continuations[0].formulation_at(1.0)
        burnt_per_second = departure.flow_kg_s / departure.mass_kg
        shortest, longest = min(durations_s) * burnt_per_second, max(durations_s) * burnt_per_second
        least = max(lower_s * burnt_per_second, SHORTEST_BURN if departure.burns > 1 else 0.0)
        most = min(upper_s * burnt_per_second, 1.0)

        def formulation_at(progress: float) -> Formulation:
            rest = 1 - progress
            bounds = least - rest * max(least - shortest, 0), most + rest * max(longest - most, 0)
            return formulation.with_constraint(BurnSizes(*bounds))

        continuations.append(Continuation("the duration", formulation_at))
        return Remedy(continuations, self._failure(durations_s, too_short))

    def _failure(self, durations_s: list[float], too_short: bool) -> InfeasibleError:
        departure = self.departure
        listed = ", ".join(f"{duration_s:.0f}" for duration_s in durations_s)
        subject = "the burns need" if departure.burns > 1 else "the burn needs"
        if too_short and max(durations_s) <= departure.max_duration_s:
            bound = f"lasts to the lower bound of {departure.min_duration_s:g} s"
        else:
            bound = f"keeps to the upper bound of {departure.max_duration_s:g} s"
        return InfeasibleError(
            f"{subject} about {listed} s, and no departure was found that meets the target "
            f"and {bound}"
        )


class BurnSizes(NamedTuple):
    """Each burn uses from `least` to `most` of the initial mass, which bounds its duration."""

    least: float
    most: float = 1.0

    def impose(self, program: Transcription) -> None:
        constants = self.least, self.most, program.dynamics.exhaust_velocity
        delta_vs = [burn.parameters for burn in program.burns]
        program.nlp.add_inequalities(_WITHIN_BOUNDS, delta_vs, constants)


def _within_bounds(before: SX, after: SX, least: SX, most: SX, exhaust_velocity: SX) -> list[SX]:
    burnt = casadi.exp(-before / exhaust_velocity) - casadi.exp(-after / exhaust_velocity)
    return [burnt - least, most - burnt]


_WITHIN_BOUNDS = Term(_within_bounds, variables=2, constants=3)


class PitchUp(NamedTuple):
    """A cost for thrusting away from the zenith, whose controls are a = 1 and b = 0."""

    weight: float

    def impose(self, program: Transcription) -> None:
        program.add_steering_cost(_OFF_ZENITH, self.weight)


_OFF_ZENITH = Term(lambda a, b, weight: [weight * ((a - 1) ** 2 + b * b)], variables=2, constants=1)


def _pitching_up(optimum: LocalOptimum, excess: float) -> Continuation:
    """The way to burns that must last longer, by the fraction `excess`, than the target needs.

    All such burns leave the same mass. The cost picks the one that wastes the excess by pitching
    up, which also keeps it high. Its weight alone wastes only a part of the excess.
    """
    weight = 0.1 * optimum.delta_v * math.sqrt(min(excess, 0.1)) / len(optimum.trajectory.burns)

    def formulation_at(progress: float) -> Formulation:
        return optimum.formulation.with_constraint(PitchUp(progress * weight))

    return Continuation("the pitch", formulation_at)
