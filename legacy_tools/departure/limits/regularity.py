"""Keep a burn that turns the orbit round away from the singularities of its elements."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from legacy_tools.departure.model.dynamics import H, K, P
from legacy_tools.departure.model.impulses import (
    LEAST_MOMENTUM,
    MOST_INCLINATION_RAD,
    ImpulsivePlan,
)
from legacy_tools.departure.model.limit import Limit
from legacy_tools.departure.model.transcription import Constraint, Transcription
from legacy_tools.optimal_control.terms import Term


class RegularElements(Limit):
    """The angular momentum stays clear of 0, where pitch and yaw have no meaning either, and the
    inclination stays clear of 180°."""

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [self] if any(impulse.turn > 1 for impulse in plan.impulses) else []

    def impose(self, program: Transcription) -> None:
        nodes = np.vstack([burn.nodes[1:, [P, H, K]] for burn in program.burns])
        bounds = LEAST_MOMENTUM**2, np.tan(MOST_INCLINATION_RAD / 2) ** 2
        program.nlp.add_inequalities(_REGULAR, nodes, bounds)


_REGULAR = Term(lambda p, h, k, least, most: [p - least, 1 - (h * h + k * k) / most], 3, 2)
