"""The constraint that holds a path above a radius, between the nodes of its mesh too."""

from __future__ import annotations

from dataclasses import dataclass, replace

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import FLOATS
from legacy_tools.departure.model.dynamics import (
    LONGITUDE,
    RADIUS_ELEMENTS,
    SHAPE_ELEMENTS,
    inverse_perigee,
    inverse_radius,
    inverse_radius_slope,
)
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import PhaseVariables, Transcription
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Indices, Term

_LEVEL = 1e-6
"""A slope of 1 / r under this is as good as level."""

_SHORT_SWEEP = 5e-3
"""The coasts on either side hold up a burn this short. Its own intervals would vie with them."""

_LATER_MARGIN = 1e-7
"""This is mostly margin enough for the phases after the first burn, which saves a solve."""


@dataclass(frozen=True)
class Floor:
    """The path stays at or above `radius`. The first burn may dip `first_burn_allowance` under it.

    A program holds up an estimate of each interval's lowest point, and the osculating perigee of
    the final coast. The margins are added to the radius, and make up for the errors of those.
    """

    radius: float
    park_perigee: float
    first_burn_allowance: float = 0.0
    first_margin: float = 0.0
    later_margin: float = _LATER_MARGIN
    perigee_margin: float = 0.0

    def lowered_to(self, radius: float) -> Floor:
        return replace(self, radius=radius)

    def impose(self, program: Transcription) -> None:
        nlp, phases, guess = program.nlp, program.from_ignition, program.guess
        first_radius = self.radius - self.first_burn_allowance
        _hold_up(nlp, phases[0].nodes[1:], first_radius + self.first_margin)
        for phase in phases[1:]:
            if abs(phase.guess.sweep) > _SHORT_SWEEP:
                _hold_up(nlp, phase.nodes, self.radius + self.later_margin)
        if guess.ends_descending:
            shape = phases[-1].nodes[-1, SHAPE_ELEMENTS]
            nlp.add_inequalities(_PERIGEE_ABOVE, shape, self.radius + self.perigee_margin)
        if self.first_burn_allowance and len(phases) == 1:
            nlp.add_inequalities(_NODE_ABOVE, phases[0].nodes[-1, RADIUS_ELEMENTS], self.radius)
        self._hold_up_ignition(nlp, phases[0], first_radius)

    def _hold_up_ignition(self, nlp: Nlp, burn: PhaseVariables, radius: float) -> None:
        """No margin can stop a sag just after an ignition on the floor. The cubic of 1/r stays
        within its Bézier points, so holding up those of the first interval does."""
        first, second = burn.nodes[:2]
        nlp.add_inequalities(_BEZIER_ABOVE, [*second[RADIUS_ELEMENTS], first[LONGITUDE]], radius)
        if radius > self.park_perigee + 1e-11:  # or the park orbit is above the floor anyway
            nlp.add_inequalities(_NODE_ABOVE, first[RADIUS_ELEMENTS], radius)
            nlp.add_inequalities(
                _BEZIER_ABOVE, [*first[RADIUS_ELEMENTS], second[LONGITUDE]], radius
            )

    def worst_place(self, trajectory: Trajectory) -> tuple[float, float]:
        """The radius at which a path is lowest against its floor, and the floor there."""
        first = trajectory.burns[0].lowest_radius, self.radius - self.first_burn_allowance
        later = trajectory.lowest_radius_after_first_burn, self.radius
        return min(first, later, key=lambda place: place[0] - place[1])

    def shortfall(self, trajectory: Trajectory) -> float:
        """How far a path falls under the floor. It is below 0 for a path that is clear."""
        lowest, floor = self.worst_place(trajectory)
        return floor - lowest

    def corrected(self, trajectory: Trajectory, slack: float) -> Floor:
        """The floor whose margins should leave this solution from 0 to `slack` above the radius.

        That is this floor itself if the solution is there already, or is well clear.
        """

        def raised(margin: float, clearance: float) -> float:
            return margin + slack / 2 - clearance if clearance < -slack / 2000 else margin

        first, *later = (phase.lowest_radius - self.radius for phase in trajectory.from_ignition)
        first_margin = raised(self.first_margin, first + self.first_burn_allowance)
        later_margin = raised(self.later_margin, min(later, default=0.0))

        perigee_margin = self.perigee_margin
        if trajectory.ends_descending:
            p, f, g = trajectory.phases[-1].path.states[-1, SHAPE_ELEMENTS].tolist()
            perigee, lowest = 1 / inverse_perigee(FLOATS, p, f, g), trajectory.lowest_final_radius
            clearance = lowest - self.radius
            is_active = perigee < self.radius + perigee_margin + slack
            if clearance < -slack / 2000 or (is_active and clearance > slack):
                perigee_margin = perigee - lowest + slack / 2
        return replace(
            self,
            first_margin=first_margin,
            later_margin=later_margin,
            perigee_margin=perigee_margin,
        )


def _hold_up(nlp: Nlp, nodes: Indices, radius: float) -> None:
    ends = nodes[:, RADIUS_ELEMENTS]
    nlp.add_inequalities(_INTERVAL_ABOVE, np.hstack([ends[:-1], ends[1:]]), radius)


def _interval_above(*arguments: SX) -> list[SX]:
    """The lowest point between two nodes, where the slope of 1 / r passes through 0.

    Between them, 1 / r is that of the first node's conic, plus the cubic that joins the second's.
    """
    p, f, g, start, *next_node, floor = arguments
    end = next_node[-1]
    first_slope = inverse_radius_slope(casadi, p, f, g, start)
    last_slope = inverse_radius_slope(casadi, *next_node)
    falling, rising = casadi.fmax(first_slope, 0), casadi.fmax(-last_slope, 0)
    fraction = falling / (falling + rising + _LEVEL)

    gap = inverse_radius(casadi, *next_node) - inverse_radius(casadi, p, f, g, end)
    slope_gap = (last_slope - inverse_radius_slope(casadi, p, f, g, end)) * (end - start)
    cubic = fraction**2 * (gap * (3 - 2 * fraction) + slope_gap * (fraction - 1))
    on_conic = inverse_radius(casadi, p, f, g, start + fraction * (end - start))
    return [1 - floor * (on_conic + cubic)]


def _node_above(p: SX, f: SX, g: SX, longitude: SX, floor: SX) -> list[SX]:
    return [1 - floor * inverse_radius(casadi, p, f, g, longitude)]


def _perigee_above(p: SX, f: SX, g: SX, floor: SX) -> list[SX]:
    return [1 - floor * inverse_perigee(casadi, p, f, g)]


def _bezier_above(p: SX, f: SX, g: SX, longitude: SX, other_longitude: SX, floor: SX) -> list[SX]:
    """The Bézier point lies on a node's tangent, a third of the way to the other node."""
    rise = inverse_radius_slope(casadi, p, f, g, longitude) * (other_longitude - longitude) / 3
    return [1 - floor * (inverse_radius(casadi, p, f, g, longitude) + rise)]


_INTERVAL_ABOVE = Term(_interval_above, variables=8, constants=1)
_NODE_ABOVE = Term(_node_above, variables=4, constants=1)
_PERIGEE_ABOVE = Term(_perigee_above, variables=3, constants=1)
_BEZIER_ABOVE = Term(_bezier_above, variables=5, constants=1)
