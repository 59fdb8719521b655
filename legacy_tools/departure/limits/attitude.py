"""The manual's bounds on a fixed attitude."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.numeric import Real
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan
from legacy_tools.departure.model.limit import Limit
from legacy_tools.departure.model.transcription import Constraint, Transcription
from legacy_tools.departure.steering import thrust_direction
from legacy_tools.optimal_control.terms import Term


class ForwardThrust(Limit):
    """Pitch and yaw are within ±90°, so that no burn takes angular momentum away."""

    def at_impulse(self, before: Conic[Real], after: Conic[Real]) -> Sequence[Real]:
        return [after.semiparameter - before.semiparameter]

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [self]

    def impose(self, program: Transcription) -> None:
        attitudes = [burn.collocation.controls[0] for burn in program.burns]
        program.nlp.add_inequalities(_TANGENTIAL_THRUST, attitudes)


_TANGENTIAL_THRUST = Term(lambda a, b: [thrust_direction(a, b)[1]], variables=2)
