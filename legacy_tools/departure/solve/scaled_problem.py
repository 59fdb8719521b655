"""A departure as the optimiser is given it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from legacy_tools.departure.model.dynamics import Dynamics
from legacy_tools.departure.model.ends import Date, Origin, Target
from legacy_tools.departure.model.force_model import ForceModel
from legacy_tools.departure.model.impulses import ImpulsivePlan
from legacy_tools.departure.model.limit import Limit
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.transcription import Formulation
from legacy_tools.departure.problem import Departure
from legacy_tools.departure.verify.flight import FlightModel
from legacy_tools.optimal_control.schemes import COMPRESSED


@dataclass(frozen=True)
class ScaledProblem:
    """An origin and a target, under a force model, within limits.

    `dynamics` has no dated forces, and serves until the real `forces` are switched on.
    `shortest_burn` is the least fraction of the initial mass for each of several burns, in the
    first solves. Without `needs_search`, a single impulse is known to be the best start.
    """

    departure: Departure
    scaling: Scaling
    origin: Origin
    target: Target
    date: Date
    dynamics: Dynamics
    forces: ForceModel
    limits: tuple[Limit, ...]
    flight_model: FlightModel
    shortest_burn: float
    needs_search: bool

    def like(self, other: Formulation) -> Formulation:
        """This problem, with the scheme and the constraints that a like one has ended with."""
        dynamics = self.dynamics._replace(forces=self.forces)
        return replace(
            other, dynamics=dynamics, origin=self.origin, target=self.target, date=self.date
        )

    def first_formulation(self, plan: ImpulsivePlan) -> Formulation:
        """The departure that starts from a plan, without its dated forces and its final coast.

        The scheme is the one that most departures end with, so that its derivatives serve twice.
        """
        return Formulation(
            COMPRESSED,
            self.dynamics,
            self.origin,
            self.target,
            self.date,
            fixed_attitude=self.departure.steering == "fixed",
            constraints=tuple(x for limit in self.limits for x in limit.first_constraints(plan)),
        )
