"""The result of the optimiser."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Protocol, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

import legacy_tools
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Number
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import State

from .problem import Departure, Method

Array: TypeAlias = NDArray[np.float64]

MASS_TIE = 2e-7
"""Final masses that differ by less than this fraction are equal within the mesh's error."""
"""The same as in `core.numeric`, but not as text, so that `typing.get_type_hints` resolves it."""


@dataclass(frozen=True)
class Samples:
    """A departure at some times. Each field has an entry per time.

    `thrust_direction` has the radial, tangential and normal parts, which are 0 in a coast.
    """

    time_s: Array
    state: State[Array]
    mass_kg: Array
    thrust_direction: tuple[Array, Array, Array]
    delta_v_km_s: Array


@dataclass(frozen=True)
class Verification:
    """Where an independent integration of the solution's controls ends."""

    asymptote: Asymptote[float]
    final_mass_kg: float
    delta_v_km_s: float


@dataclass(frozen=True)
class Burn:
    """One burn of a departure. Times count from the first ignition.

    `apogee_km` is the altitude of the osculating apogee at burnout, and None for the last burn.
    Pitch and yaw are None for variable steering. `altitude_km` is that of the ignition.
    """

    start_s: float
    duration_s: float
    delta_v_km_s: float
    apogee_km: float | None
    pitch_rad: float | None
    yaw_rad: float | None
    ignition: State[float]
    burnout: State[float]
    mesh_times_s: tuple[float, ...] = field(repr=False)
    altitude_km: float = math.nan


class _Sampler(Protocol):
    def sample(self, times_s: ArrayLike) -> Samples: ...


@dataclass(frozen=True)
class FiniteBurn:
    """A converged and verified departure.

    The duration and the delta-v are the totals of all `burns`. `ignition` is the first burn's,
    and `burnout` the last one's. Pitch and yaw are None unless there is one burn at a fixed
    attitude. `other_final_mass_kg` is None where there is no other opportunity, it was not asked
    for, or it has no solution. `method` is the one that the last mesh used, and `mesh_error` is
    that mesh's greatest relative local error. `is_lifted` says that an altitude floor holds the
    path up. `liftoff` is None unless the departure has a launch, and `ignition_utc` unless it has
    a date. `start_s` is the time of a tracked state, before the first ignition, and otherwise 0.
    `cruise` is the flight from the final state to an encounter, if there is one.
    """

    departure: Departure
    opportunity: int
    final_mass_kg: float
    thrust_duration_s: float
    delta_v_km_s: float
    pitch_rad: float | None
    yaw_rad: float | None
    ignition: State[float]
    burnout: State[float]
    final: State[float]
    asymptote: Asymptote[float]
    verification: Verification
    lowest_altitude_km: float
    impulsive_delta_v_km_s: float
    other_final_mass_kg: float | None
    method: Method
    mesh_times_s: tuple[float, ...] = field(repr=False)
    mesh_error: float
    _trajectory: _Sampler = field(repr=False, compare=False)
    burns: tuple[Burn, ...] = ()
    is_lifted: bool = False
    liftoff: legacy_tools.Liftoff | None = None
    ignition_utc: legacy_tools.Epoch[float] | None = None
    start_s: float = 0.0
    cruise: legacy_tools.Flight | None = field(default=None, repr=False, compare=False)

    @property
    def arrival(self) -> legacy_tools.Arrival | None:
        """The periapsis that the final state reaches, if the departure was aimed at one."""
        return self.cruise.arrival if self.cruise else None

    def utc_at(self, time_s: Number) -> legacy_tools.Epoch[Number]:
        """The instant at some seconds after the first ignition of a dated departure."""
        from legacy_tools.core.time.timescales import after

        if self.ignition_utc is None:
            raise InputError("this departure has no date")
        return after(cast("legacy_tools.Epoch[Number]", self.ignition_utc), time_s)

    @property
    def elapsed_s(self) -> float:
        """The time from the first ignition to the last burnout."""
        return self.mesh_times_s[-1]

    @property
    def propellant_mass_kg(self) -> float:
        """What all the burns use."""
        return self.departure.mass_kg - self.final_mass_kg

    @property
    def finite_burn_loss_km_s(self) -> float:
        """Against the least impulse from the same park orbit. Out of plane it can be negative."""
        return self.delta_v_km_s - self.impulsive_delta_v_km_s

    def sample(self, times_s: ArrayLike) -> Samples:
        """The departure at a list of seconds after the first ignition, from `start_s` to the end
        of the final coast."""
        return self._trajectory.sample(times_s)
