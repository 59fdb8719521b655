"""The result of the optimiser."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from legacy_tools.core.numeric import Real
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import State

from .problem import Departure, Method

if TYPE_CHECKING:
    from .trajectory import Trajectory


@dataclass(frozen=True)
class Samples:
    """A departure at some times. Each field has an entry per time.

    `thrust_direction` has the radial, tangential and normal parts, which are 0 in the coast.
    """

    time_s: Real
    state: State
    mass_kg: Real
    thrust_direction: tuple[Real, Real, Real]
    delta_v_km_s: Real


@dataclass(frozen=True)
class Verification:
    """Where an independent integration of the solution's controls ends."""

    asymptote: Asymptote
    final_mass_kg: float
    delta_v_km_s: float


@dataclass(frozen=True)
class FiniteBurn:
    """A converged and verified departure.

    Pitch and yaw are None for variable steering. `other_final_mass_kg` is None where there is no
    other opportunity, it was not asked for, or it has no solution. `method` is the one that the
    last mesh used, and `mesh_error` that mesh's greatest relative local error.
    """

    departure: Departure
    opportunity: int
    final_mass_kg: float
    thrust_duration_s: float
    delta_v_km_s: float
    pitch_rad: float | None
    yaw_rad: float | None
    ignition: State
    burnout: State
    final: State
    asymptote: Asymptote
    verification: Verification
    lowest_altitude_km: float
    impulsive_delta_v_km_s: float
    other_final_mass_kg: float | None
    method: Method
    mesh_times_s: tuple[float, ...] = field(repr=False)
    mesh_error: float
    _trajectory: Trajectory = field(repr=False, compare=False)

    @property
    def propellant_mass_kg(self) -> float:
        return self.departure.mass_kg - self.final_mass_kg

    @property
    def finite_burn_loss_km_s(self) -> float:
        """Against the least impulse from the same park orbit. Out of plane it can be negative."""
        return self.delta_v_km_s - self.impulsive_delta_v_km_s

    def sample(self, times_s: Real) -> Samples:
        """The departure at a list of seconds after ignition, up to the end of the coast."""
        return self._trajectory.sample(times_s)
