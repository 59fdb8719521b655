"""The constraint that keeps a departure above a radius. Units are canonical."""

from __future__ import annotations

from dataclasses import dataclass, replace

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import ARRAYS, FLOATS, Array
from legacy_tools.optimal_control.terms import Term

from .dynamics import inverse_perigee, inverse_radius, inverse_radius_slope
from .phases import LONGITUDE, RADIUS_ELEMENTS, CoastPhase, Phase, Plan
from .transcription import Transcription

_DISTINCT_PERIGEE = 0.005
"""Below this eccentricity J2 has a say in where an orbit is lowest, so its perigee is no guide."""


@dataclass(frozen=True)
class AltitudeFloor:
    """The path stays at or above `radius`, from the first ignition on.

    A program can only hold up the nodes, and the osculating perigees that a coast passes. The
    margins are added to the radius for those. They make up for the sag between the nodes of each
    phase, and for what J2 does to a perigee. `perigee_margin` is that of the final coast.
    """

    radius: float
    park_perigee: float
    phase_margins: tuple[float, ...] = ()
    perigee_margin: float = 0.0

    def impose(self, program: Transcription) -> None:
        nlp = program.nlp
        for phase, margin in zip(program.phases, self._margins(program.guess), strict=True):
            nlp.add_inequalities(
                _NODE_ABOVE, phase.nodes[1:, RADIUS_ELEMENTS], self.radius + margin
            )
            for node in _nodes_at_perigee(phase.guess, phase.collocation.mesh):
                nlp.add_inequalities(_PERIGEE_ABOVE, phase.nodes[node, :3], self.radius + margin)
        if program.guess.ends_descending:
            shape = program.phases[-1].nodes[-1, :3]
            nlp.add_inequalities(_PERIGEE_ABOVE, shape, self.radius + self.perigee_margin)

        # No margin can stop a sag just after an ignition on the floor. The cubic of 1/r stays
        # within its Bézier points, so holding up those of the first interval does.
        first, second = program.phases[0].nodes[:2]
        nlp.add_inequalities(
            _BEZIER_ABOVE, [*second[RADIUS_ELEMENTS], first[LONGITUDE]], self.radius
        )
        if self.radius > self.park_perigee + 1e-11:  # or the park orbit is above the floor anyway
            nlp.add_inequalities(_NODE_ABOVE, first[RADIUS_ELEMENTS], self.radius)
            point = [*first[RADIUS_ELEMENTS], second[LONGITUDE]]
            nlp.add_inequalities(_BEZIER_ABOVE, point, self.radius)

    def _margins(self, plan: Plan) -> tuple[float, ...]:
        return self.phase_margins or (0.0,) * len(plan.phases)

    def corrected(self, plan: Plan, slack: float) -> AltitudeFloor:
        """The floor whose margins should leave this solution from 0 to `slack` above the radius.

        That is this floor itself if the solution is there already, or is well clear.
        """
        margins = []
        for phase, margin in zip(plan.phases, self._margins(plan), strict=True):
            clearance = phase.lowest_radius - self.radius
            if clearance < -slack / 2000 or (margin > 0 and clearance > slack):
                margin = max(margin + slack / 2 - clearance, 0.0)
            margins.append(margin)

        perigee_margin = self.perigee_margin
        if plan.ends_descending:
            perigee = 1 / inverse_perigee(FLOATS, *plan.phases[-1].path.states[-1, :3].tolist())
            clearance = plan.lowest_final_radius - self.radius
            is_active = perigee < self.radius + perigee_margin + slack
            if clearance < -slack / 2000 or (is_active and clearance > slack):
                perigee_margin = perigee - plan.lowest_final_radius + slack / 2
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
