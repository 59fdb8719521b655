"""What the optimiser is asked, and how hard it may try."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

import legacy_tools
from legacy_tools.core.constants import HYPER_SOCS, STANDARD_GRAVITY_KM_S2, Constants
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Namespace, Real
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.impulsive import check_held_angles, check_target
from legacy_tools.core.orbits.park_orbit import ParkOrbit

Steering = Literal["fixed", "variable"]
Method = Literal[
    "trapezoidal", "separated-hermite-simpson", "compressed-hermite-simpson", "runge-kutta"
]

MASS_FLOOR = 0.05
"""The manual's least final mass, as a fraction of the initial one."""

LONGEST_COAST_S = 1e9
MOST_BURNS = 10


@dataclass(frozen=True)
class Departure:
    """One or more burns at constant thrust from a park orbit to a hyperbola, then a coast.

    The target is met at the end of the coast. Fixed steering holds pitch and yaw constant in the
    radial-tangential-normal frame. `raan_rad` only breaks a tie between the two opportunities,
    and `duration_guess_s` only seeds a last attempt.

    The optimiser turns the park orbit as it likes, unless `held_raan_rad` or `held_argper_rad`
    gives the angle at the first ignition. Several `burns` are a revolution apart, and the
    altitude of the apogees between them is at most `max_apogee_km`. The bounds on the duration,
    and a fixed attitude, are those of each burn. With a `launch`, the solution has a lift-off.
    """

    park: ParkOrbit
    target: Asymptote[float]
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
    held_raan_rad: float | None = None
    held_argper_rad: float | None = None
    burns: int = 1
    max_apogee_km: float = 300000.0
    launch: legacy_tools.Launch | None = None  # by its public name, which loads ERFA only on use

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
        check_held_angles(self.held_raan_rad, self.held_argper_rad)
        if not (isinstance(self.burns, Integral) and 1 <= self.burns <= MOST_BURNS):
            raise InputError(f"the burns must number from 1 to {MOST_BURNS}, not {self.burns!r}")
        if not 0 < self.max_apogee_km < math.inf:
            raise InputError(f"the greatest apogee must be above 0, not {self.max_apogee_km:.15g}")

    @property
    def exhaust_km_s(self) -> float:
        """The effective exhaust velocity."""
        return STANDARD_GRAVITY_KM_S2 * self.isp_s

    @property
    def flow_kg_s(self) -> float:
        """The propellant that a second of burn uses."""
        return self.thrust_n / (1000 * self.exhaust_km_s)


def require_above_surface(park: ParkOrbit, constants: Constants) -> None:
    """Refuse a park orbit whose perigee is inside the Earth."""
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


def delta_v_of(xp: Namespace, departure: Departure, duration_s: Real) -> Real:
    """The rocket equation: km/s for some seconds of burn, which must leave some mass."""
    burnt = departure.flow_kg_s * duration_s / departure.mass_kg
    return departure.exhaust_km_s * xp.log(1 / (1 - burnt))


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
