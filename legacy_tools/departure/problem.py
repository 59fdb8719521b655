"""What the optimiser is asked, and how hard it may try."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, get_args

from legacy_tools.core.constants import HYPER_SOCS, STANDARD_GRAVITY_KM_S2, Constants
from legacy_tools.core.errors import InputError
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.impulsive import ParkOrbit, check_target

Steering = Literal["fixed", "variable"]
Method = Literal[
    "trapezoidal", "separated-hermite-simpson", "compressed-hermite-simpson", "runge-kutta"
]

MASS_FLOOR = 0.05
"""The manual's least final mass, as a fraction of the initial one."""

LONGEST_COAST_S = 1e9


@dataclass(frozen=True)
class Departure:
    """One burn at constant thrust from a park orbit to a hyperbola, then a coast.

    The target is met at the end of the coast. Fixed steering holds pitch and yaw constant in the
    radial-tangential-normal frame. `raan_rad` only breaks a tie between the two opportunities,
    and `duration_guess_s` only seeds a last attempt.
    """

    park: ParkOrbit
    target: Asymptote
    mass_kg: float
    thrust_n: float
    isp_s: float
    steering: Steering = "variable"
    oblate: bool = True
    coast_s: float = 0.0
    min_duration_s: float = 0.0
    max_duration_s: float = math.inf
    min_altitude_km: float | None = None
    raan_rad: float = 0.0
    duration_guess_s: float | None = None
    constants: Constants = HYPER_SOCS

    def __post_init__(self) -> None:
        check_target(self.target)
        for name in ("mass_kg", "thrust_n", "isp_s"):
            if not 0 < getattr(self, name) < math.inf:
                raise InputError(f"{name} must be above 0, not {getattr(self, name):.15g}")
        if self.steering not in get_args(Steering):
            raise InputError(f"the steering must be fixed or variable, not {self.steering!r}")
        if not 0 <= self.coast_s <= LONGEST_COAST_S:
            raise InputError(f"the coast must be from 0 to 1e9 s, not {self.coast_s:.15g}")
        if not 0 <= self.min_duration_s <= self.max_duration_s:
            raise InputError(
                f"the duration's lower bound, {self.min_duration_s:.15g} s, must be from 0 to its "
                f"upper bound, {self.max_duration_s:.15g} s"
            )
        if not 0 <= (self.min_altitude_km or 0) < math.inf:
            raise InputError(f"the least altitude must be 0 or more, not {self.min_altitude_km}")
        require_above_surface(self.park, self.constants)

    @property
    def exhaust_km_s(self) -> float:
        return STANDARD_GRAVITY_KM_S2 * self.isp_s

    @property
    def flow_kg_s(self) -> float:
        return self.thrust_n / (1000 * self.exhaust_km_s)


def require_above_surface(park: ParkOrbit, constants: Constants) -> None:
    if park.perigee_km < constants.radius_km:
        raise InputError(
            f"the park orbit's perigee is {constants.radius_km - park.perigee_km:.6g} km below the "
            "surface: the semimajor axis counts from the centre of the Earth"
        )


def j2_radius_squared(departure: Departure) -> float:
    """J2 Re² in km², which is all that the dynamics need of either. 0 for a sphere."""
    return departure.oblate * departure.constants.j2 * departure.constants.radius_km**2


def propellant_of(departure: Departure, delta_v_km_s: float) -> float:
    """The rocket equation: kilograms burnt for a delta-v."""
    return -departure.mass_kg * math.expm1(-delta_v_km_s / departure.exhaust_km_s)


def duration_of(departure: Departure, delta_v_km_s: float) -> float:
    """Seconds of burn for a delta-v."""
    return propellant_of(departure, delta_v_km_s) / departure.flow_kg_s


def delta_v_of(departure: Departure, duration_s: float) -> float:
    """The rocket equation: km/s for a burn. Infinite once the mass would be gone."""
    burnt = departure.flow_kg_s * duration_s / departure.mass_kg
    return -departure.exhaust_km_s * math.log1p(-burnt) if burnt < 1 else math.inf


@dataclass(frozen=True)
class SolverSettings:
    """The defaults are those of the manual's example. The limits count over a whole departure."""

    method: Method = "trapezoidal"
    objective_tolerance: float = 1e-5
    mesh_tolerance: float = 1e-7
    max_refinements: int = 20
    max_evaluations: int = 50000
    max_iterations: int = 10000

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            raise InputError(f"the method must be one of {get_args(Method)}, not {self.method!r}")
        if not (0 < self.objective_tolerance < 1 and 0 < self.mesh_tolerance < 1):
            raise InputError("a tolerance must be above 0 and below 1")
        if self.max_refinements < 0 or min(self.max_evaluations, self.max_iterations) < 1:
            raise InputError("the limits must be 1 or more, or 0 or more for refinements")


DEFAULT_SETTINGS = SolverSettings()
