"""The limit on the apogees between burns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from legacy_tools.core.numeric import Real
from legacy_tools.departure.model.dynamics import SHAPE_ELEMENTS
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan
from legacy_tools.departure.model.limit import Continuation, Limit, LocalOptimum
from legacy_tools.departure.model.transcription import Constraint, Formulation, Transcription
from legacy_tools.optimal_control.terms import Term

_MARGIN = 3e-8
"""The error of a flown apogee grows as its square. This keeps it on the right side of its limit."""

_LOWER_SHARES = (0.8, 0.55)
"""Lower apogees meet the Moon at other times, and farther off."""


@dataclass(frozen=True)
class ApogeeLimit(Limit):
    """Each burn but the last leaves an ellipse whose apogee is within `radius`.

    Beyond the radius `disturbed`, dated forces may make a lower apogee the better one.
    """

    radius: float
    disturbed: float

    def between_impulses(self, start: Conic[Real], sweep: Real) -> Sequence[Real]:
        return [1 - start.eccentricity - start.semiparameter / self.radius]

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [self]

    def impose(self, program: Transcription) -> None:
        shapes = [burn.nodes[-1, SHAPE_ELEMENTS] for burn in program.burns[:-1]]
        program.nlp.add_inequalities(_UNDER_LIMIT, shapes, self.radius - _MARGIN * self.radius**2)

    def detours(self, optimum: LocalOptimum) -> Sequence[Continuation]:
        shapes = (burn.path.states[-1, SHAPE_ELEMENTS] for burn in optimum.trajectory.burns[:-1])
        highest = max(float(p / (1 - (f * f + g * g) ** 0.5)) for p, f, g in shapes)

        def formulation_at(share: float, progress: float) -> Formulation:
            lower = replace(self, radius=highest * share**progress)
            return optimum.formulation.with_constraint(lower)

        shares = _LOWER_SHARES if highest > self.disturbed else ()
        return [Continuation("the apogee", partial(formulation_at, share)) for share in shares]


def _under_limit(p: Real, f: Real, g: Real, radius: Real) -> list[Real]:
    """p / (1 - e) <= radius, in a form that is smooth for a circle and for a parabola."""
    return [(1 - p / radius) ** 2 - f * f - g * g]


_UNDER_LIMIT = Term(_under_limit, variables=3, constants=1)
