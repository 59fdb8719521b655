"""The manual's bounds on a fixed attitude."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.numeric import Real
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan
from legacy_tools.departure.model.limit import Limit
from legacy_tools.departure.model.transcription import Constraint, Transcription
from legacy_tools.departure.steering import thrust_direction, yawed
from legacy_tools.optimal_control.terms import Term


class ForwardThrust(Limit):
    """Pitch and yaw are within ±90°, so that no burn takes angular momentum away."""

    def at_impulse(self, before: Conic[Real], after: Conic[Real]) -> Sequence[Real]:
        return [after.semiparameter - before.semiparameter]

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [self]

    def impose(self, program: Transcription) -> None:
        attitudes = [burn.collocation.controls[0] for burn in program.burns]
        centres = [burn.centre for burn in program.guess.burns]
        program.nlp.add_inequalities(_TANGENTIAL_THRUST, attitudes, centres)


_TANGENTIAL_THRUST = Term(lambda a, b, *centre: [yawed(thrust_direction(a, b), *centre)[1]], 2, 2)
