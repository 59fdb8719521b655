"""The conditions on a departure, in canonical units. The altitude floor has a module of its own.

Each class has its parameters, the formula that must be 0 or must not be negative, and `impose`,
which says on which of the program's variables.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import ARRAYS
from legacy_tools.core.orbits.asymptotes import asymptote_direction
from legacy_tools.core.orbits.equinoctial import equinoctial_state, shape_and_tilt
from legacy_tools.core.orbits.state import Orbit, position_and_velocity
from legacy_tools.core.vectors import dot, east_and_north
from legacy_tools.optimal_control.terms import Term

from .coast import states_after, verlet_step
from .dynamics import gravity, inverse_perigee, inverse_radius
from .phases import LONGITUDE, RADIUS_ELEMENTS
from .steering import thrust_direction
from .transcription import Transcription


class ParkOrbitConstraint(NamedTuple):
    """The first ignition is on the park orbit, whose semiparameter is 1."""

    eccentricity: float
    inclination: float

    def impose(self, program: Transcription) -> None:
        variables = [*program.phases[0].nodes[0, :LONGITUDE], program.raan, program.argper]
        program.nlp.add_equalities(_ON_PARK_ORBIT, variables, (self.eccentricity, self.inclination))


def _on_park_orbit(*arguments: SX) -> list[SX]:
    *elements, raan, argper, eccentricity, inclination = arguments
    wanted = (1.0, *shape_and_tilt(casadi, eccentricity, inclination, raan + argper, raan))
    return [element - value for element, value in zip(elements, wanted, strict=True)]


_ON_PARK_ORBIT = Term(_on_park_orbit, variables=7, constants=2)


class AsymptoteConstraint(NamedTuple):
    """After the steps of the final coast, the orbit has this excess speed and DLA."""

    v_infinity: float
    dla: float
    coast_steps: tuple[float, ...] = ()

    def impose(self, program: Transcription) -> None:
        nlp, j2_radius_squared = program.nlp, program.task.model.j2_radius_squared
        burnout, target = program.phases[-1].nodes[-1], (self.v_infinity, self.dla)
        if not self.coast_steps or j2_radius_squared == 0:  # a conic keeps its asymptote
            nlp.add_equalities(_ELEMENTS_ON_ASYMPTOTE, [*burnout, program.rla], target)
            return
        guess = states_after(program.guess.burnout, self.coast_steps, j2_radius_squared)
        states = nlp.add_variables(guess)
        nlp.add_equalities(_SAME_STATE, [*burnout, *states[0]])
        constants = [(step, j2_radius_squared) for step in self.coast_steps]
        nlp.add_equalities(_COAST_STEP, np.hstack([states[:-1], states[1:]]), constants)
        nlp.add_equalities(_ON_ASYMPTOTE, [*states[-1], program.rla], target)


def _same_state(*arguments: SX) -> list[SX]:
    elements, cartesian = arguments[:6], arguments[6:]
    converted = equinoctial_state(casadi, 1.0, *elements)
    return [part - wanted for part, wanted in zip(cartesian, converted, strict=True)]


def _coast_step(*arguments: SX) -> list[SX]:
    before, after = casadi.vertcat(*arguments[:6]), casadi.vertcat(*arguments[6:12])
    step, j2_radius_squared = arguments[12:]
    position = SX.sym("position", 3)
    pull = gravity(casadi, 1.0, j2_radius_squared, tuple(position.elements()))
    field = casadi.Function("gravity", [position, j2_radius_squared], [casadi.vertcat(*pull)])
    flown = verlet_step(lambda at: field(at, j2_radius_squared), before[:3], before[3:], step)
    return [after - casadi.vertcat(*flown)]


def _on_asymptote(*arguments: SX) -> list[SX]:
    """The miss in C3, and the asymptote's parts to the east and the north of the target."""
    *state, rla, v_infinity, dla = arguments
    orbit = Orbit(casadi, 1.0, *position_and_velocity(state))
    outgoing = asymptote_direction(orbit, v_infinity)
    east, north = east_and_north(casadi, rla, dla)
    return [orbit.c3() - v_infinity**2, dot(outgoing, east), dot(outgoing, north)]


def _elements_on_asymptote(*arguments: SX) -> list[SX]:
    return _on_asymptote(*equinoctial_state(casadi, 1.0, *arguments[:6]), *arguments[6:])


_SAME_STATE = Term(_same_state, variables=12)
_COAST_STEP = Term(_coast_step, variables=12, constants=2)
_ON_ASYMPTOTE = Term(_on_asymptote, variables=7, constants=2)
_ELEMENTS_ON_ASYMPTOTE = Term(_elements_on_asymptote, variables=7, constants=2)


class ForwardThrust:
    """A fixed attitude keeps to the manual's bounds of ±90° on pitch and yaw."""

    def impose(self, program: Transcription) -> None:
        attitudes = [burn.collocation.controls[0] for burn in program.burns]
        program.nlp.add_inequalities(_TANGENTIAL_THRUST, attitudes)


_TANGENTIAL_THRUST = Term(lambda a, b: [thrust_direction(a, b)[1]], variables=2)


class DurationBounds(NamedTuple):
    """Each burn uses from `least` to `most` of the initial mass, which bounds its duration."""

    least: float
    most: float = 1.0

    def impose(self, program: Transcription) -> None:
        constants = self.least, self.most, program.task.model.exhaust_velocity
        delta_vs = [burn.parameters for burn in program.burns]
        program.nlp.add_inequalities(_WITHIN_BOUNDS, delta_vs, constants)


def _within_bounds(before: SX, after: SX, least: SX, most: SX, exhaust_velocity: SX) -> list[SX]:
    burnt = casadi.exp(-before / exhaust_velocity) - casadi.exp(-after / exhaust_velocity)
    return [burnt - least, most - burnt]


_WITHIN_BOUNDS = Term(_within_bounds, variables=2, constants=3)


class PlacedBurns(NamedTuple):
    """The coasts after the first `number` burns keep the angles that they have in the guess, and
    the very first burn uses at most the fraction `most` of the initial mass."""

    number: int
    most: float

    def impose(self, program: Transcription) -> None:
        constants = 0.0, self.most, program.task.model.exhaust_velocity
        program.nlp.add_inequalities(_WITHIN_BOUNDS, program.burns[0].parameters, constants)
        for coast in program.phases[1 : 2 * self.number : 2]:
            program.nlp.add_equalities(_EQUAL, coast.parameters, coast.guess.parameters)


_EQUAL = Term(lambda value, wanted: [value - wanted], variables=1, constants=1)


class ApogeeLimit(NamedTuple):
    """Each burn but the last leaves an ellipse whose apogee is within this radius."""

    radius: float

    def impose(self, program: Transcription) -> None:
        shapes = [burn.nodes[-1, :3] for burn in program.burns[:-1]]
        program.nlp.add_inequalities(_UNDER_APOGEE_LIMIT, shapes, self.radius)


def _under_apogee_limit(p: SX, f: SX, g: SX, radius: SX) -> list[SX]:
    """p / (1 - e) <= radius, in a form that is smooth for a circle and for a parabola."""
    return [(1 - p / radius) ** 2 - f * f - g * g]


_UNDER_APOGEE_LIMIT = Term(_under_apogee_limit, variables=3, constants=1)


class OneBurnPerRevolution(NamedTuple):
    """The middles of two burns are about a revolution apart, and a coast parts them."""

    slack: float = math.pi / 2
    shortest_coast: float = 0.1

    def impose(self, program: Transcription) -> None:
        ends = [burn.nodes[[0, -1], LONGITUDE] for burn in program.burns]
        longitudes = [[*earlier, *later] for earlier, later in pairwise(ends)]
        program.nlp.add_inequalities(_SPACING, longitudes, (self.slack, self.shortest_coast))


def _spacing(
    ignition: SX, burnout: SX, next_ignition: SX, next_burnout: SX, slack: SX, shortest_coast: SX
) -> list[SX]:
    apart = (next_ignition + next_burnout - ignition - burnout) / 2
    coast = next_ignition - burnout
    return [apart - (math.tau - slack), math.tau + slack - coast, coast - shortest_coast]


_SPACING = Term(_spacing, variables=4, constants=2)


class NearPerigee(NamedTuple):
    """Each burn but the first comes within `ratio` times the perigee radius that it starts with.

    It does so at its ignition or, if the guess has that far out, at the guess's lowest node.
    """

    ratio: float

    def impose(self, program: Transcription) -> None:
        for burn in program.burns[1:]:
            p, f, g, longitude = burn.guess.path.states_at(burn.collocation.mesh).T[RADIUS_ELEMENTS]
            perigee = 1 / inverse_perigee(ARRAYS, p, f, g)[0]
            radii = 1 / inverse_radius(ARRAYS, p, f, g, longitude)
            node = 0 if radii[0] < 0.8 * self.ratio * perigee else radii.argmin()
            variables = [*burn.nodes[0, :3], *burn.nodes[node, RADIUS_ELEMENTS]]
            program.nlp.add_inequalities(_NEAR_PERIGEE, variables, self.ratio)


def _near_perigee(p: SX, f: SX, g: SX, *arguments: SX) -> list[SX]:
    """r <= ratio p / (1 + e), in a form that is smooth for a circle."""
    *node, ratio = arguments
    return [(ratio * p * inverse_radius(casadi, *node) - 1) ** 2 - f * f - g * g]


_NEAR_PERIGEE = Term(_near_perigee, variables=7, constants=1)
