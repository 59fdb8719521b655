"""Where several burns may be: the angles between them, and how near to perigee they must come."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import casadi
from casadi import SX

from legacy_tools.core.numeric import ARRAYS, TAU, Real
from legacy_tools.departure.model.dynamics import (
    LONGITUDE,
    RADIUS_ELEMENTS,
    SHAPE_ELEMENTS,
    inverse_perigee,
    inverse_radius,
)
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan
from legacy_tools.departure.model.limit import Limit
from legacy_tools.departure.model.transcription import Constraint, Transcription
from legacy_tools.optimal_control.terms import Term

_LONGEST_COAST = TAU + math.pi / 2


@dataclass(frozen=True)
class Spacing(Limit):
    """The middles of two burns are at least `least_apart`, and a coast parts them.

    A coast covers at most a revolution and a quarter.
    """

    least_apart: float
    shortest_coast: float

    def between_impulses(self, start: Conic[Real], sweep: Real) -> Sequence[Real]:
        return [sweep - max(self.least_apart, 5 * self.shortest_coast), _LONGEST_COAST - sweep]

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [self]

    def impose(self, program: Transcription) -> None:
        ends = [burn.nodes[[0, -1], LONGITUDE] for burn in program.burns]
        longitudes = [[*earlier, *later] for earlier, later in pairwise(ends)]
        program.nlp.add_inequalities(_SPACING, longitudes, (self.least_apart, self.shortest_coast))


ONE_IN_EACH_REVOLUTION = Spacing(least_apart=TAU - math.pi / 2, shortest_coast=0.1)
ANYWHERE = Spacing(least_apart=0.0, shortest_coast=0.01)


def _spacing(
    ignition: SX, burnout: SX, next_ignition: SX, next_burnout: SX, least_apart: SX, shortest: SX
) -> list[SX]:
    apart = (next_ignition + next_burnout - ignition - burnout) / 2
    coast = next_ignition - burnout
    return [apart - least_apart, _LONGEST_COAST - coast, coast - shortest]


_SPACING = Term(_spacing, variables=4, constants=2)


@dataclass(frozen=True)
class NearPerigee(Limit):
    """Each burn but the first comes within `ratio` times the perigee radius that it starts with.

    It does so at its ignition or, if the guess has that far out, at the guess's lowest node.
    """

    ratio: float

    def between_impulses(self, start: Conic[Real], sweep: Real) -> Sequence[Real]:
        return [self.ratio * (1 + start.after(sweep).e_cos) - (1 + start.eccentricity)]

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        return [self]

    def impose(self, program: Transcription) -> None:
        for burn in program.burns[1:]:
            p, f, g, longitude = burn.guess.path.states_at(burn.collocation.mesh).T[RADIUS_ELEMENTS]
            perigee = 1 / inverse_perigee(ARRAYS, p, f, g)[0]
            radii = 1 / inverse_radius(ARRAYS, p, f, g, longitude)
            node = 0 if radii[0] < 0.8 * self.ratio * perigee else radii.argmin()
            variables = [*burn.nodes[0, SHAPE_ELEMENTS], *burn.nodes[node, RADIUS_ELEMENTS]]
            program.nlp.add_inequalities(_NEAR_PERIGEE, variables, self.ratio)


def _near_perigee(p: SX, f: SX, g: SX, *arguments: SX) -> list[SX]:
    """r <= ratio p / (1 + e), in a form that is smooth for a circle."""
    *node, ratio = arguments
    return [(ratio * p * inverse_radius(casadi, *node) - 1) ** 2 - f * f - g * g]


_NEAR_PERIGEE = Term(_near_perigee, variables=7, constants=1)
