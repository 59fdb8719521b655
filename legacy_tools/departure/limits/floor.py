"""The constraint that holds a path above a radius, between the nodes of its mesh too."""

from __future__ import annotations

from dataclasses import dataclass, replace

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import ARRAYS, FLOATS, Array
from legacy_tools.departure.model.dynamics import (
    LONGITUDE,
    RADIUS_ELEMENTS,
    SHAPE_ELEMENTS,
    inverse_perigee,
    inverse_radius,
    inverse_radius_slope,
)
from legacy_tools.departure.model.phases import CoastPhase, Phase
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import PhaseVariables, Transcription
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Term

_DISTINCT_PERIGEE = 0.005
"""Below this eccentricity J2 has a say in where an orbit is lowest, so its perigee is no guide."""


@dataclass(frozen=True)
class Floor:
    """The path stays at or above `radius`. The first burn may dip `first_burn_allowance` under it.

    A program can only hold up the nodes, and the osculating perigees that a coast passes. The
    margins are added to the radius for those. They make up for the sag between the nodes of each
    phase, and for what the forces do to a perigee. `perigee_margin` is that of the final coast.
    """

    radius: float
    park_perigee: float
    first_burn_allowance: float = 0.0
    phase_margins: tuple[float, ...] = ()
    perigee_margin: float = 0.0

    def lowered_to(self, radius: float) -> Floor:
        return replace(self, radius=radius)

    def impose(self, program: Transcription) -> None:
        nlp, phases, guess = program.nlp, program.from_ignition, program.guess
        radii = self._radii(guess)
        for phase, radius, margin in zip(phases, radii, self._margins(guess), strict=True):
            nlp.add_inequalities(_NODE_ABOVE, phase.nodes[1:, RADIUS_ELEMENTS], radius + margin)
            for node in _nodes_at_perigee(phase.guess, phase.collocation.mesh):
                shape = phase.nodes[node, SHAPE_ELEMENTS]
                nlp.add_inequalities(_PERIGEE_ABOVE, shape, radius + margin)
        if guess.ends_descending:
            shape = phases[-1].nodes[-1, SHAPE_ELEMENTS]
            nlp.add_inequalities(_PERIGEE_ABOVE, shape, self.radius + self.perigee_margin)
        if self.first_burn_allowance:
            nlp.add_inequalities(_NODE_ABOVE, phases[0].nodes[-1, RADIUS_ELEMENTS], self.radius)
        self._hold_up_ignition(nlp, phases[0], radii[0])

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

    def _radii(self, trajectory: Trajectory) -> list[float]:
        """The floor of each phase from the first ignition on."""
        later = [self.radius] * (len(trajectory.from_ignition) - 1)
        return [self.radius - self.first_burn_allowance, *later]

    def _margins(self, trajectory: Trajectory) -> tuple[float, ...]:
        return self.phase_margins or (0.0,) * len(trajectory.from_ignition)

    def worst_place(self, trajectory: Trajectory) -> tuple[float, float]:
        """The radius at which a path is lowest against its floor, and the floor there."""
        lowest = [phase.lowest_radius for phase in trajectory.from_ignition]
        places = [*zip(lowest, self._radii(trajectory), strict=True)]
        places.append((trajectory.lowest_final_radius, self.radius))
        return min(places, key=lambda place: place[0] - place[1])

    def shortfall(self, trajectory: Trajectory) -> float:
        """How far a path falls under the floor. It is below 0 for a path that is clear."""
        lowest, floor = self.worst_place(trajectory)
        return floor - lowest

    def corrected(self, trajectory: Trajectory, slack: float) -> Floor:
        """The floor whose margins should leave this solution from 0 to `slack` above the radius.

        That is this floor itself if the solution is there already, or is well clear.
        """
        margins = []
        rows = trajectory.from_ignition, self._radii(trajectory), self._margins(trajectory)
        for phase, radius, margin in zip(*rows, strict=True):
            clearance = phase.lowest_radius - radius
            if clearance < -slack / 2000 or (margin > 0 and clearance > slack):
                margin = max(margin + slack / 2 - clearance, 0.0)
            margins.append(margin)

        perigee_margin = self.perigee_margin
        if trajectory.ends_descending:
            p, f, g = trajectory.phases[-1].path.states[-1, SHAPE_ELEMENTS].tolist()
            perigee, lowest = 1 / inverse_perigee(FLOATS, p, f, g), trajectory.lowest_final_radius
            clearance = lowest - self.radius
            is_active = perigee < self.radius + perigee_margin + slack
            if clearance < -slack / 2000 or (is_active and clearance > slack):
                perigee_margin = perigee - lowest + slack / 2
        phase_margins = tuple(margins) if any(margins) else ()
        return replace(self, phase_margins=phase_margins, perigee_margin=perigee_margin)


def _nodes_at_perigee(phase: Phase, mesh: Array) -> list[int]:
    """The node of the mesh nearest to each perigee that a coast passes. A burn has none.

    With only the nodes held up, the optimiser would slide them apart and dip between them.
    """
    if not isinstance(phase, CoastPhase):
        return []
    p, f, g, longitude = phase.path.states_at(mesh).T[RADIUS_ELEMENTS]
    slopes = inverse_radius_slope(ARRAYS, p, f, g, longitude)
    passes = (slopes[:-1] > 0) & (slopes[1:] <= 0) & (np.hypot(f, g)[1:] > _DISTINCT_PERIGEE)
    return [int(n + (slopes[n] > -slopes[n + 1])) for n in np.flatnonzero(passes)]


def _node_above(p: SX, f: SX, g: SX, longitude: SX, floor: SX) -> list[SX]:
    return [1 - floor * inverse_radius(casadi, p, f, g, longitude)]


def _perigee_above(p: SX, f: SX, g: SX, floor: SX) -> list[SX]:
    return [1 - floor * inverse_perigee(casadi, p, f, g)]


def _bezier_above(p: SX, f: SX, g: SX, longitude: SX, other_longitude: SX, floor: SX) -> list[SX]:
    """The Bézier point lies on a node's tangent, a third of the way to the other node."""
    rise = inverse_radius_slope(casadi, p, f, g, longitude) * (other_longitude - longitude) / 3
    return [1 - floor * (inverse_radius(casadi, p, f, g, longitude) + rise)]


_NODE_ABOVE = Term(_node_above, variables=4, constants=1)
_PERIGEE_ABOVE = Term(_perigee_above, variables=3, constants=1)
_BEZIER_ABOVE = Term(_bezier_above, variables=5, constants=1)
