"""The two kinds of phase: a burn and a coast. Units are scaled.

The states of a phase are modified equinoctial elements and, under dated forces, a clock. Its
independent variable runs from 0 to 1. A phase serves both as a guess and as a solution.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import ClassVar, TypeVar

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import ARRAYS, FLOATS, Array, Real
from legacy_tools.core.orbits.equinoctial import equinoctial_state
from legacy_tools.core.vectors import Vector, scale
from legacy_tools.departure.steering import thrust_direction, yawed
from legacy_tools.optimal_control.collocation import Ode
from legacy_tools.optimal_control.mesh import local_errors
from legacy_tools.optimal_control.path import Path, subdivided

from .dynamics import (
    CLOCK,
    CLOCK_UNIT_S,
    LONGITUDE,
    RADIUS_ELEMENTS,
    Dynamics,
    F,
    G,
    H,
    K,
    inverse_radius,
    rates_in_time,
)
from .force_model import Kinds, constant_count, is_dated

SUNDMAN_POWER = 1.5
"""A dated coast runs in a variable s with dt = r to this power times ds. Even steps in s are fine
enough both at perigee, for the zonals, and at apogee, for the third bodies and the clock."""

_FINE_FRACTIONS = np.linspace(0, 1, 201)

_Phase = TypeVar("_Phase", bound="Phase")


@dataclass(frozen=True)
class Phase(ABC):
    """The states and controls of one phase, with the free parameters of its ODE."""

    path: Path
    parameters: tuple[float, ...]
    dynamics: Dynamics

    control_count: ClassVar[int]
    parameter_count: ClassVar[int]

    @classmethod
    @abstractmethod
    def rates(
        cls,
        kinds: Kinds,
        states: Sequence[SX],
        controls: Sequence[SX],
        fraction: SX,
        parameters: Sequence[SX],
        constants: Sequence[SX],
    ) -> list[SX]:
        """The rates of the states with respect to the fraction of the phase."""

    @classmethod
    @cache
    def ode(cls, kinds: Kinds) -> Ode:
        """The ODE under some kinds of force. Its constants are a row of `Dynamics.constants_at`."""
        states, constants = CLOCK + is_dated(kinds), 2 + constant_count(kinds)
        rates = partial(cls.rates, kinds)
        return Ode(rates, states, cls.control_count, cls.parameter_count, constants)

    @classmethod
    def through(
        cls: type[_Phase],
        mesh: Array,
        states: Array,
        controls: Array,
        parameters: Sequence[float],
        dynamics: Dynamics,
    ) -> _Phase:
        """The phase with these states at the nodes, and the ODE's rates there."""
        ode, constants = cls.ode(dynamics.forces.kinds), dynamics.constants_at(states)
        rates = ode.rates_at(states, controls[::2], mesh, parameters, constants)
        return cls(Path(mesh, states, rates, controls), tuple(parameters), dynamics)

    def with_states(self: _Phase, states: Array) -> _Phase:
        """This phase with other states at its nodes."""
        path = self.path
        return self.through(path.mesh, states, path.controls, self.parameters, self.dynamics)

    def turned(self: _Phase, node_turn: float, longitude_turn: float) -> _Phase:
        """This phase with its RAAN turned by one angle, and its longitudes by another, in rad."""
        states = self.path.states.copy()
        states[:, LONGITUDE] += longitude_turn
        for pair, angle in (([F, G], longitude_turn), ([H, K], node_turn)):
            cos, sin = math.cos(angle), math.sin(angle)
            states[:, pair] = states[:, pair] @ np.array([[cos, sin], [-sin, cos]])
        return self.with_states(states)

    @cached_property
    def errors(self) -> Array:
        """The relative local error of each interval."""
        ode = self.ode(self.dynamics.forces.kinds)

        def rates_at(states: Array, controls: Array, points: Array) -> Array:
            constants = self.dynamics.constants_at(states)
            return ode.rates_at(states, controls, points, self.parameters, constants)

        with np.errstate(all="ignore"):  # a wild guess shows as a large error
            return local_errors(self.path, rates_at)

    @property
    def sweep(self) -> float:
        """The true longitude that the phase covers."""
        return float(self.path.states[-1, LONGITUDE] - self.path.states[0, LONGITUDE])

    def cartesian_at_node(self, node: int) -> Sequence[float]:
        """The position and the velocity at a node of the mesh."""
        return equinoctial_state(FLOATS, 1.0, *self.path.states[node, :CLOCK].tolist())

    def clock_s_at_node(self, node: int) -> float:
        """The seconds on the departure's clock at a node. Without a clock, that is 0."""
        has_clock = self.dynamics.forces.is_dated
        return float(self.path.states[node, CLOCK]) * CLOCK_UNIT_S if has_clock else 0.0

    def radii_at(self, points: Array) -> Array:
        """The distance from the centre at some fractions of the phase."""
        p, f, g, longitude = self.path.states_at(points).T[RADIUS_ELEMENTS]
        radii: Array = 1 / inverse_radius(ARRAYS, p, f, g, longitude)
        return radii

    @cached_property
    def lowest_radius(self) -> float:
        """The least radius, between the nodes too."""
        points = subdivided(self.path.mesh, 16)
        for _ in range(2):
            radii = self.radii_at(points)
            lowest = int((1 / radii).argmax())  # a point beyond an asymptote has a radius below 0
            before, after = points[max(lowest - 1, 0)], points[min(lowest + 1, len(points) - 1)]
            points = before + (after - before) * _FINE_FRACTIONS
        return float(radii[lowest])


class BurnPhase(Phase):
    """A burn. Its parameters are the delta-v of the whole departure at ignition and at burnout.

    The independent variable is the fraction of the burn's delta-v so far. In that variable the
    mass needs no state, a burn at infinite thrust is a regular limit, and an even mesh stays fine
    where the acceleration peaks.
    """

    control_count = 2
    parameter_count = 2
    centre: ClassVar[tuple[int, int]] = 1, 0
    """The cosine and the sine of the yaw when both controls are 0."""

    @classmethod
    def thrust_direction(cls, a: Real, b: Real) -> Vector[Real]:
        """The radial, tangential and normal parts of the unit thrust."""
        return yawed(thrust_direction(a, b), *cls.centre)

    @classmethod
    def rates(
        cls,
        kinds: Kinds,
        states: Sequence[SX],
        controls: Sequence[SX],
        fraction: SX,
        parameters: Sequence[SX],
        constants: Sequence[SX],
    ) -> list[SX]:
        before, after = parameters
        exhaust_velocity, first_inverse_acceleration, *force_constants = constants
        mass_fraction = casadi.exp(-(fraction * (after - before) + before) / exhaust_velocity)
        inverse_acceleration = mass_fraction * first_inverse_acceleration
        thrust = scale(1 / inverse_acceleration, cls.thrust_direction(controls[0], controls[1]))
        time_rate = inverse_acceleration * (after - before)
        return [time_rate * rate for rate in rates_in_time(kinds, states, thrust, force_constants)]

    @property
    def delta_v(self) -> float:
        before, after = self.parameters
        return after - before

    @property
    def duration(self) -> float:
        before, after = self.parameters
        return self.dynamics.burn_time(before, after)


# A burn that points near straight backwards at some time needs its controls centred elsewhere.
class BrakingBurn(BurnPhase):
    centre = -1, 0


class LeftBurn(BurnPhase):
    centre = 0, 1


class RightBurn(BurnPhase):
    centre = 0, -1


class CoastPhase(Phase):
    """A coast. Its parameter is its length in the independent variable.

    Without a clock, that variable is the true longitude, in which the zonals vary smoothly however
    eccentric the orbit is. With a clock, it is Sundman's.
    """

    control_count = 0
    parameter_count = 1

    @classmethod
    def rates(
        cls,
        kinds: Kinds,
        states: Sequence[SX],
        controls: Sequence[SX],
        fraction: SX,
        parameters: Sequence[SX],
        constants: Sequence[SX],
    ) -> list[SX]:
        (length,) = parameters
        _, _, *force_constants = constants
        rates = rates_in_time(kinds, states, (SX(0), SX(0), SX(0)), force_constants)
        if is_dated(kinds):
            nearness = inverse_radius(casadi, *(states[place] for place in RADIUS_ELEMENTS))
            time_rate = length / nearness**SUNDMAN_POWER
        else:
            time_rate = length / rates[LONGITUDE]
        return [time_rate * rate for rate in rates]

    @classmethod
    def between(cls, first: Array, last: Array, dynamics: Dynamics) -> CoastPhase:
        """A guess for the coast from one row of undated states to another."""
        mesh = np.linspace(0, 1, 9)
        sweep = float(last[LONGITUDE] - first[LONGITUDE])
        return cls.coasting(mesh, first + np.outer(mesh, last - first), sweep, dynamics)

    @classmethod
    def coasting(cls, mesh: Array, states: Array, length: float, dynamics: Dynamics) -> CoastPhase:
        """The coast with these states at the nodes."""
        return cls.through(mesh, states, np.empty((2 * len(mesh) - 1, 0)), (length,), dynamics)
