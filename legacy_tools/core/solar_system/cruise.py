"""A coast through the solar system in the full model, for a bundle of neighbouring flights.

Each step is a Gauss-Legendre collocation of high order, solved by Picard's iteration. A flight to
Mars takes some thirty such steps, each of a few operations on whole arrays. The origin is the Earth
while it is near, and the barycentre of the solar system after that.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import Array
from legacy_tools.core.time.dates import DAY_S

from .bodies import BODIES, EARTH, Body
from .ephemeris import Ephemeris
from .gravity import MU_KM3_S2, Gravity

_NEAR_EARTH_KM = 1.5e6
_HANDOVER_S = 10 * DAY_S
"""A flight leaves the Earth's frame only at a multiple of this time.

The kernel's Earth feels forces that ours does not, so a handover that moved with the steps would
make the arrival jump by some hundred metres.
"""
_NODES = 24
_MOST_STEPS = 2000
_MOST_ITERATIONS = 30
_SPEED_TOLERANCE_KM_S = 1e-10
"""What the last terms of a step's series may add to the speed."""

_POINTS = legendre.leggauss(_NODES)[0]
_FRACTIONS = (_POINTS + 1) / 2
_TO_SERIES = np.linalg.inv(legendre.legvander(_POINTS, _NODES - 1))
_INTEGRALS: list[Array] = [legendre.legint(_TO_SERIES, times, lbnd=-1, scl=0.5) for times in (1, 2)]


def _weights(fractions: Array) -> tuple[Array, Array]:
    """What turns the nodes' accelerations into changes of velocity and position in a unit step."""
    terms = legendre.legvander(2 * fractions - 1, _NODES + 1).astype(float)
    return (terms[:, :-1] @ _INTEGRALS[0]).T, (terms @ _INTEGRALS[1]).T


_AT_NODES, _AT_END = _weights(_FRACTIONS), _weights(np.ones(1))


class Step(NamedTuple):
    """A stretch of the flights. Vectors are shaped (3, flights, 1), or (3, flights, nodes).

    `distances_km` are from the first flight to each of `BODIES`, at each node.
    """

    start_s: float
    duration_s: float
    geocentric: bool
    position: Array
    velocity: Array
    accelerations: Array
    distances_km: Array

    @property
    def end_s(self) -> float:
        """The time at its end, in TDB seconds from J2000."""
        return self.start_s + self.duration_s

    @property
    def node_times_s(self) -> Array:
        """The times of its nodes."""
        return self.start_s + self.duration_s * _FRACTIONS

    @property
    def origin(self) -> Body | None:
        """The Earth, or None for the barycentre."""
        return EARTH if self.geocentric else None

    def distances_to(self, body: Body) -> Array:
        """The first flight's distance in km at each node."""
        distances: Array = self.distances_km[BODIES.index(body)]
        return distances

    def at(self, tdb_s: Array) -> tuple[Array, Array]:
        """The positions and velocities about its origin, at times within it."""
        fractions = (tdb_s - self.start_s) / self.duration_s
        return self._advanced(fractions, _weights(fractions))

    def at_end(self) -> tuple[Array, Array]:
        """The positions and velocities about its origin, at its end."""
        return self._advanced(np.ones(1), _AT_END)

    def _advanced(self, fractions: Array, weights: tuple[Array, Array]) -> tuple[Array, Array]:
        gained, fallen = (self.duration_s * self.accelerations @ each for each in weights)
        moved = self.duration_s * (self.velocity * fractions + fallen)
        return self.position + moved, self.velocity + gained


def coast(states: Array, start_s: float, end_s: float, ephemeris: Ephemeris) -> Iterator[Step]:
    """The steps of flights from geocentric J2000 states, shaped (6, flights), until `end_s`.

    The first flight sets the steps. Every body is a point here, so a flight may pass through one.
    """
    gravity = Gravity(ephemeris, start_s)
    position, velocity = states[:3, :, None], states[3:, :, None]
    now_s, geocentric = start_s, True
    radius_km, speed_km_s = math.hypot(*states[:3, 0]), math.hypot(*states[3:, 0])
    wanted_s = radius_km / max(speed_km_s, math.sqrt(EARTH.mu_km3_s2 / radius_km))
    for _ in range(_MOST_STEPS):
        handover_s = start_s + ((now_s - start_s + 1) // _HANDOVER_S + 1) * _HANDOVER_S
        duration_s = min(now_s + wanted_s, end_s, handover_s if geocentric else end_s) - now_s
        if not duration_s > 0:
            break
        step, growth = _try_step(gravity, now_s, duration_s, geocentric, position, velocity)
        if step is None or duration_s > 0.99 * wanted_s:  # else it was cut short, and says little
            wanted_s = duration_s * growth
        if step is None:
            continue
        yield step
        now_s = step.end_s
        if now_s >= end_s:
            return
        position, velocity = step.at_end()
        is_near = step.distances_to(EARTH)[-1] < _NEAR_EARTH_KM
        if is_near != geocentric and (is_near or now_s == handover_s):
            earth = np.array(ephemeris.state(EARTH, None, now_s))[..., None, None]
            shift = earth if geocentric else -earth
            position, velocity = position + shift[0], velocity + shift[1]
            geocentric = not geocentric
    raise NoSolutionError(
        f"the flight cannot be followed beyond {(now_s - start_s) / DAY_S:.1f} days: "
        "it circles a body, or falls into one"
    )


def _try_step(
    gravity: Gravity,
    start_s: float,
    duration_s: float,
    geocentric: bool,
    position: Array,
    velocity: Array,
) -> tuple[Step | None, float]:
    """The step, or None if it is too long; and how many times as long the next try should be."""
    bodies_km = gravity.bodies_km(start_s + duration_s * _FRACTIONS, geocentric)
    field = gravity.field(bodies_km, geocentric)
    positions = straight = position + velocity * (duration_s * _FRACTIONS)
    falls = duration_s**2 * _AT_NODES[1]
    enough_km = _SPEED_TOLERANCE_KM_S * duration_s + 1e-15 * abs(straight).max()
    for _ in range(_MOST_ITERATIONS):
        accelerations = field(positions)
        earlier, positions = positions, straight + accelerations @ falls
        if abs(positions - earlier).max() < enough_km:
            break
    else:
        return None, 0.4

    distances_km = np.linalg.norm(positions[:, :1] - bodies_km, axis=0)
    gradients = MU_KM3_S2[:, None] / distances_km**3
    rounding_km = 2e-5 + 100 * math.ulp(start_s)  # of a planet's place, which no step can mend
    allowed = _SPEED_TOLERANCE_KM_S / duration_s + rounding_km * gradients.max()
    error = abs(accelerations[:, 0] @ _TO_SERIES[-2:].T).max() / allowed
    growth = min(0.85 * max(error, 1e-30) ** (-1 / _NODES), 2.0)
    if error > 1:
        return None, min(growth, 0.6)

    # The time that a path takes to bend goes with its distance from the body that rules it.
    ruler = gradients[:, -1].argmax()
    growth *= min(distances_km[ruler, -1] / distances_km[ruler, 0], 3.0)
    longest = 2.5 / (duration_s * math.sqrt(gradients[ruler, -1]))  # for Picard's iteration
    step = Step(start_s, duration_s, geocentric, position, velocity, accelerations, distances_km)
    return step, min(growth, longest)


class Path:
    """The first flight of a run of steps."""

    def __init__(self, steps: Sequence[Step], ephemeris: Ephemeris) -> None:
        self.steps = tuple(steps)
        self.ephemeris = ephemeris

    def states(self, tdb_s: Array, about: Body) -> Array:
        """The J2000 states about a body, shaped (6, times)."""
        states = np.empty((6, len(tdb_s)))
        numbers = np.searchsorted([step.start_s for step in self.steps[1:]], tdb_s, "right")
        for number in set(numbers.tolist()):
            step, within = self.steps[number], numbers == number
            states[:, within] = np.concatenate(step.at(tdb_s[within]))[:, 0]
            if about != step.origin:
                center = self.ephemeris.state(about, step.origin, tdb_s[within])
                states[:, within] -= np.concatenate(center)
        return states

    def closest(self, body: Body) -> tuple[float, float]:
        """The time at which it is nearest to a body, and that distance in km."""
        nodes_s = [step.node_times_s for step in self.steps]
        times_s = np.concatenate([[self.steps[0].start_s], *nodes_s, [self.steps[-1].end_s]])
        nearest = np.concatenate([step.distances_to(body) for step in self.steps]).argmin()
        early_s, late_s = times_s[nearest], times_s[nearest + 2]
        for _ in range(2):
            times_s = np.linspace(early_s, late_s, 200)
            states = self.states(times_s, body)
            r_dot_v = (states[:3] * states[3:]).sum(axis=0)
            after = np.searchsorted(r_dot_v, 0.0).clip(1, len(times_s) - 1)
            early_s, late_s = times_s[after - 1], times_s[after]
        tdb_s = float(np.interp(0.0, r_dot_v[after - 1 : after + 1], [early_s, late_s]))
        return tdb_s, float(np.linalg.norm(states[:3, after - 1 : after + 1], axis=0).min())
