"""Keep the burns of a solve near those of its guess, where the cost alone would let them wander.

Short burns cost the same however a delta-v is shared among them, and a burn that is next to
nothing costs the same anywhere. Newton's steps along such directions run wild.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from legacy_tools.departure.model.impulses import ImpulsivePlan
from legacy_tools.departure.model.phases import BurnPhase
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import Transcription
from legacy_tools.optimal_control.terms import Term


class Tether(NamedTuple):
    """A cost on the square of the change in the burns' sizes, the coasts and the orientation.

    The change counts from the `anchor`, or else from each solve's own guess.
    """

    weight: float
    anchor: Trajectory | None = None

    def impose(self, program: Transcription) -> None:
        nlp, anchor, angle_weight = program.nlp, self.anchor or program.guess, self.weight / 10
        orientation = [(anchor.raan, angle_weight), (anchor.argper, angle_weight)]
        nlp.add_cost(_CHANGE, [program.raan, program.argper], orientation)
        for phase, (_, _, parameters) in zip(anchor.phases, program.phases, strict=True):
            if isinstance(phase, BurnPhase):
                nlp.add_cost(_SIZE_CHANGE, parameters, (phase.delta_v, self.weight))
            else:
                nlp.add_cost(_CHANGE, parameters, (*phase.parameters, angle_weight))


LOOSE_TETHER = Tether(2e-3)
"""This is a hundredth of the cost's own curvature, for a burn that does any work."""

FIRM_TETHER = Tether(0.3)
"""For a solve that has to follow a change, and need not look for a better sharing."""


class PinnedBurns(NamedTuple):
    """Some burns, by their indices, keep their delta-v."""

    delta_vs: dict[int, float]

    @classmethod
    def of(cls, plan: ImpulsivePlan) -> PinnedBurns:
        """All but the last part of each split impulse."""
        pairs = enumerate(pairwise(plan.impulses))
        return cls({n: x.delta_v for n, (x, later) in pairs if x.position == later.position})

    def impose(self, program: Transcription) -> None:
        for number, delta_v in self.delta_vs.items():
            program.nlp.add_equalities(_SIZE, program.burns[number].parameters, delta_v)


_SIZE = Term(lambda before, after, size: [after - before - size], variables=2, constants=1)
_SIZE_CHANGE = Term(
    lambda before, after, size, weight: [weight * (after - before - size) ** 2], 2, 2
)
_CHANGE = Term(lambda value, guessed, weight: [weight * (value - guessed) ** 2], 1, 2)
