"""The origin on a park orbit, whose node and perigee are each free or held."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import TAU, Namespace, Real, centred, constant
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.equinoctial import shape_and_tilt
from legacy_tools.core.orbits.impulse_search import Impulse, ImpulseSearch, Minimum
from legacy_tools.core.orbits.impulsive import Opportunity, contenders, opportunities
from legacy_tools.core.orbits.park_orbit import (
    ParkOrbit,
    departure_planes,
    greatest_declination_rad,
    is_circular,
    is_equatorial,
    opportunity_of,
    safe_radius_km,
)
from legacy_tools.core.orbits.state import Components, State
from legacy_tools.core.vectors import scale
from legacy_tools.departure.model.dynamics import LONGITUDE, F, G, H, K
from legacy_tools.departure.model.ends import Origin
from legacy_tools.departure.model.impulses import ImpulsivePlan, VelocityChange
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Indices, Term

from .asymptote import AsymptoteTarget
from .least_impulse import least_impulse_near, park_state

_MERGING_RAD = math.radians(5)
"""Where the two planes are this near to merging, J2 can leave an optimum on each side."""

_NEAR_POLE_RAD = math.radians(60)

_PROMISING = 1.3
"""A finite burn can reverse the order of two impulses whose sizes are within this ratio."""


class ParkOrigin(Origin):
    """The first ignition is anywhere on an orbit whose elements osculate at that time."""

    def __init__(
        self,
        park: ParkOrbit,
        target: Asymptote[float],
        scaling: Scaling,
        held_raan_rad: float | None,
        held_argper_rad: float | None,
    ) -> None:
        """The arguments are in the user's frame and units."""
        self._scaling = scaling
        self._park = ParkOrbit(park.sma_km, park.eccentricity, greatest_declination_rad(park))
        self._target = replace(target, rla_rad=0.0)
        self._argper = None if is_circular(park) else held_argper_rad
        if held_raan_rad is None and is_equatorial(park) and self._argper is not None:
            held_raan_rad = 0.0  # with no node, the argument of perigee counts from the x axis
        self._raan = None if held_raan_rad is None else scaling.right_ascension(held_raan_rad)

        self._given = park, held_raan_rad, self._argper
        self.fixed_raan = (self._raan or 0.0) if is_equatorial(park) else self._raan
        self.fixed_argper = 0.0 if is_circular(park) else self._argper
        nearer_pole = min(abs(target.dla_rad), self._park.inclination_rad)
        self.is_better_turned_by_target = self.fixed_raan is None and nearer_pole > _NEAR_POLE_RAD

    @property
    def has_free_plane(self) -> bool:
        """Whether the optimiser chooses both the plane and the perigee."""
        return self.fixed_raan is None and self._argper is None

    @cached_property
    def _opportunities(self) -> list[Opportunity]:
        mu_km3_s2 = self._scaling.mu_km3_s2
        floor_km = safe_radius_km(self._park, self._scaling.surface_km)
        return opportunities(
            self._park, self._target, mu_km3_s2, self._raan, self._argper, floor_km
        )

    def single_impulses(self) -> dict[int, list[ImpulsivePlan]]:
        found = self._opportunities
        if self._planes_nearly_merge():
            side = math.copysign(_MERGING_RAD, self._target.dla_rad)
            searches = [
                replace(found[0].search, raan=self._merging_raan + x) for x in (-side, side)
            ]
            found = [
                Opportunity(n, search, search.minima()) for n, search in enumerate(searches, 1)
            ]
        return {
            number: [
                self._plan(search.impulse(minimum, number))
                for minimum in minima
                if minimum.delta_v < _PROMISING * minima[0].delta_v
            ]
            for number, search, minima in found
        }

    def _plan(self, impulse: Impulse) -> ImpulsivePlan:
        change = VelocityChange(
            scale(1 / self._scaling.length_km, impulse.before.position_km),
            scale(1 / self._scaling.speed_km_s, impulse.before.velocity_km_s),
            scale(1 / self._scaling.speed_km_s, impulse.after.velocity_km_s),
        )
        return ImpulsivePlan(impulse.park.raan_rad, impulse.park.argper_rad, (change,))

    @cached_property
    def least_impulse(self) -> float:
        found = self._opportunities
        distinct = found[:1] if self._argper is None else found  # two free planes cost the same
        return min(self._least(each.search, x) for each in distinct for x in contenders(each))

    def _least(self, search: ImpulseSearch, minimum: Minimum) -> float:
        """The exact delta-v near a minimum of the grid. One that the floor holds needs SciPy."""
        if not search.is_exact:
            impulse, scaling = search.impulse(minimum, 1), self._scaling
            rough, target = self._plan(impulse), AsymptoteTarget(self._target, search.mu, scaling)
            is_fixed = search.raan is not None, self.fixed_argper is not None
            if found := least_impulse_near(impulse.park, rough.impulses[0], is_fixed, target):
                lowest_km = rough._replace(impulses=(found,)).lowest_radius * scaling.length_km
                if lowest_km >= search.floor and 0.9 < found.delta_v / rough.delta_v <= 1:
                    return found.delta_v
            minimum = search.refined(minimum)
        return minimum.delta_v / self._scaling.speed_km_s

    def opportunity_of(self, plan: ImpulsivePlan) -> int:
        return opportunity_of(self._park, self._target, plan.raan)

    @property
    def angle_ranges(self) -> list[tuple[float, float]]:
        """The true anomaly, and then each of the RAAN and the argument of perigee that is free."""
        return [(0.0, TAU)] * (1 + (self.fixed_raan is None) + (self.fixed_argper is None))

    def state_at(self, xp: Namespace, angles: Sequence[Real]) -> Components[Real]:
        shape = (
            constant(x, like=angles[0])
            for x in (self._park.eccentricity, self._park.inclination_rad)
        )
        eccentricity, inclination = shape
        return park_state(xp, eccentricity, inclination, angles[0], *self.orientation_at(angles))

    def orientation_at(self, angles: Sequence[Real]) -> tuple[Real, Real]:
        raan = angles[1] if self.fixed_raan is None else constant(self.fixed_raan, like=angles[0])
        argper = angles[-1] if self.fixed_argper is None else constant(self.fixed_argper, like=raan)
        return raan, argper

    def impose(
        self, nlp: Nlp, first_node: Indices, raan: int, argper: int, guess: Trajectory
    ) -> None:
        shape = self._park.eccentricity, self._park.inclination_rad
        nlp.add_equalities(_ON_PARK_ORBIT, [*first_node[:LONGITUDE], raan, argper], shape)

    def holds(self, state_km: State[float]) -> bool:
        park, raan_rad, argper_rad = self._given
        found = state_to_elements(state_km, self._scaling.mu_km3_s2)
        misses = [
            found.semiparameter_km / park.semiparameter_km - 1,
            found.eccentricity - park.eccentricity,
            found.inclination_rad - park.inclination_rad,
        ]
        tilt = math.sin(park.inclination_rad)  # an angle counts for less as it loses its meaning
        if raan_rad is not None:
            misses.append(tilt * centred(found.raan_rad - raan_rad))
        if argper_rad is not None:
            misses.append(tilt * park.eccentricity * centred(found.argper_rad - argper_rad))
        return max(map(abs, misses)) < 1e-7

    @property
    def _merging_raan(self) -> float:
        """The RAAN at which the two planes merge, as the DLA reaches the inclination."""
        return -math.copysign(math.pi / 2, self._target.dla_rad)

    def _planes_nearly_merge(self) -> bool:
        first_plane = departure_planes(self._park, self._target)[0]
        beyond = abs(self._target.dla_rad) - self._park.inclination_rad
        return (
            self.has_free_plane
            and beyond < math.radians(1)
            and abs(centred(first_plane - self._merging_raan)) < _MERGING_RAD
        )

    def second_guess(self, optimum: Trajectory, start: ImpulsivePlan) -> Trajectory | None:
        """Near the merging of the planes, a burn can slide over to the other opportunity as the
        thrust falls, although the real thrust has an optimum on each side."""
        wanted = centred(start.raan - self._merging_raan)
        reached = centred(optimum.raan - self._merging_raan)
        is_on_own_side = abs(wanted) < _MERGING_RAD / 2 or wanted * reached > 0
        if is_on_own_side or not self.has_free_plane or start.sweeps:
            return None
        turn = math.copysign(max(1.5 * abs(reached), 2 * _MERGING_RAD), wanted) - reached
        # The true longitude moves by this much if the burn stays where it is while the node turns.
        slip = turn * (1 - math.cos(self._park.inclination_rad))
        phases = tuple(phase.turned(turn, slip) for phase in optimum.phases)
        return Trajectory(phases, optimum.raan + turn, optimum.argper + slip - turn)

    def tidied(self, optimum: Trajectory) -> Trajectory:
        """The solver leaves a circle with an eccentricity of 1e-12 or so, which would give it a
        perigee in a random place. It leaves an equatorial orbit a random node in the same way."""
        first, *later = optimum.phases
        states = first.path.states.copy()
        if is_circular(self._park):
            states[0, [F, G]] = 0
        if is_equatorial(self._park):
            states[0, [H, K]] = 0
        if np.array_equal(states, first.path.states):
            return optimum
        return replace(optimum, phases=(first.with_states(states), *later))


def _on_park_orbit(*arguments: SX) -> list[SX]:
    *elements, raan, argper, eccentricity, inclination = arguments
    wanted = (1.0, *shape_and_tilt(casadi, eccentricity, inclination, raan + argper, raan))
    return [element - value for element, value in zip(elements, wanted, strict=True)]


_ON_PARK_ORBIT = Term(_on_park_orbit, variables=7, constants=2)
