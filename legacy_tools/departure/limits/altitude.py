"""The least altitude of a departure: when a path must be lifted, and to what."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from legacy_tools.core.numeric import Real
from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan
from legacy_tools.departure.model.limit import Continuation, Limit, LocalOptimum, Remedy
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import Constraint, Formulation

from .floor import Floor

_FLOOR_SLACK_KM = 2e-3


@dataclass(frozen=True)
class AltitudeLimit(Limit):
    """A path that passes too low is lifted to `floor`.

    It is too low if its first burn goes under the radius `first_burn_dip`, a later burn under
    `later_burn_dip`, or a coast under the floor itself. With `is_disturbed`, the forces move the
    perigees between the burns.
    """

    floor: Floor
    first_burn_dip: float
    later_burn_dip: float
    scaling: Scaling
    is_disturbed: bool

    def between_impulses(self, start: Conic[Real], sweep: Real) -> Sequence[Real]:
        return [start.lowest_radius_within(sweep) / self.floor.radius - 1]

    def after_impulses(self, start: Conic[Real]) -> Sequence[Real]:
        return [start.lowest_radius_ahead / self.floor.radius - 1]

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        """A path that comes down to a perigee has a floor from the start, or it would sink."""
        if not (plan.dives or (self.is_disturbed and plan.sweeps)):
            return []
        is_clear = plan.lowest_radius > self.floor.radius * (1 - 1e-5)
        return [self.floor if is_clear else self.floor.lowered_to(plan.lowest_radius)]

    def is_broken_by(self, trajectory: Trajectory) -> bool:
        """Whether a path is too low, by more than a millimetre in a burn or a metre in a coast."""
        metre = 1e-3 / self.scaling.length_km
        first, *later = (burn.lowest_radius + metre / 1000 for burn in trajectory.burns)
        return (
            first < self.first_burn_dip
            or any(radius < self.later_burn_dip for radius in later)
            or trajectory.lowest_radius_in_coasts + metre < self.floor.radius
        )

    def remedy(self, optimum: LocalOptimum, is_coarse: bool) -> Remedy | None:
        """The floor rises from under the optimum."""
        formulation, trajectory = optimum
        present = formulation.constraint(Floor)
        if present and present.radius == self.floor.radius:
            if not is_coarse and present.shortfall(trajectory) > 1e-3 / self.scaling.length_km:
                raise self._failure(trajectory)
            return None
        if not (present or self.is_broken_by(trajectory)):
            return None
        start = self.floor.radius - self.floor.shortfall(trajectory)

        def formulation_at(progress: float) -> Formulation:
            radius = self.floor.radius - (1 - progress) * (self.floor.radius - start)
            return formulation.with_constraint(self.floor.lowered_to(radius))

        return Remedy(
            [Continuation("the altitude floor", formulation_at)], self._failure(trajectory)
        )

    def corrected(self, optimum: LocalOptimum) -> Formulation:
        formulation, trajectory = optimum
        present = formulation.constraint(Floor)
        if present is None:
            return formulation
        slack = _FLOOR_SLACK_KM / self.scaling.length_km
        return formulation.with_constraint(present.corrected(trajectory, slack))

    def _failure(self, trajectory: Trajectory) -> StartFailed:
        lowest, floor = self.floor.worst_place(trajectory)
        return StartFailed(
            f"the best path falls to an altitude of {self.scaling.altitude_km(lowest):.1f} km, and "
            f"none was found that stays above {self.scaling.altitude_km(floor):.4g} km"
        )
