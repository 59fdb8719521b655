"""What the optimiser is asked, and how hard it may try.

Dates, launches and ephemerides go by their public names here and in `solution.py`. Importing them
would add a fifth to an undated run, and importing them for type checkers alone would break
`typing.get_type_hints`.
"""

from __future__ import annotations

import datetime
import math
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

import legacy_tools
from legacy_tools.core.constants import FULL_MODEL, HYPER_SOCS, STANDARD_GRAVITY_KM_S2, Constants
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Namespace, Real, require_single
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.impulsive import check_held_angles, check_target
from legacy_tools.core.orbits.park_orbit import (
    ParkOrbit,
    require_below_target,
    require_perigee_above,
)

from .tracked_orbit import TrackedOrbit, require_instants

Model = Literal["legacy", "full"]
Steering = Literal["fixed", "variable"]
Method = Literal[
    "trapezoidal", "separated-hermite-simpson", "compressed-hermite-simpson", "runge-kutta"
]

MASS_FLOOR = 0.05
"""The manual's least final mass, as a fraction of the initial one."""

LONGEST_COAST_S = 1e9
LONGEST_DATED_COAST_S = 30 * 86400.0
"""The full model leaves the planets out near the Earth, so its final coast must end there."""

MOST_BURNS = 10


@dataclass(frozen=True)
class Departure:
    """One or more burns at constant thrust from a park orbit to a target, then a coast.

    The target is met at the end of the coast. Fixed steering holds pitch and yaw constant in the
    radial-tangential-normal frame. `raan_rad` only breaks a tie between the two opportunities,
    and `duration_guess_s` only seeds a last attempt.

    The optimiser turns the park orbit as it likes, unless `held_raan_rad` or `held_argper_rad`
    gives the angle at the first ignition. Several `burns` are a revolution apart, and the
    altitude of the apogees between them is at most `max_apogee_km`. The bounds on the duration,
    and a fixed attitude, are those of each burn. With a `launch`, the solution has a lift-off.
    With `apogee_burns`, the burns may be anywhere.

    The `model` "full" has an Earth of its own, and the Sun and the Moon from the `ephemeris`. It
    works in J2000, and needs one date: the `epoch` of the first ignition, the `last_ignition`, a
    `launch`, or a `TrackedOrbit` as its park orbit.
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
    launch: legacy_tools.Launch | None = None
    apogee_burns: bool = False
    model: Model = "legacy"
    epoch: legacy_tools.Epoch[float] | None = None
    last_ignition: legacy_tools.Epoch[float] | None = None
    ephemeris: legacy_tools.Ephemeris | None = None

    def __post_init__(self) -> None:
        require_single("a departure", self.mass_kg, self.thrust_n, self.isp_s, self.coast_s)
        require_single("a departure", self.min_duration_s, self.max_duration_s, self.raan_rad)
        require_single(
            "a departure", self.min_altitude_km, self.max_apogee_km, self.duration_guess_s
        )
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
        if not isinstance(self.park, TrackedOrbit):
            require_perigee_above(self.park, self.constants.radius_km)
        require_below_target(self.park, self.target, self.constants.mu_km3_s2)
        check_held_angles(self.held_raan_rad, self.held_argper_rad)
        if not (isinstance(self.burns, Integral) and 1 <= self.burns <= MOST_BURNS):
            raise InputError(f"the burns must number from 1 to {MOST_BURNS}, not {self.burns!r}")
        if not 0 < self.max_apogee_km < math.inf:
            raise InputError(f"the greatest apogee must be above 0, not {self.max_apogee_km:.15g}")
        self._check_model()
        self._check_dates()

    def _check_model(self) -> None:
        if self.model not in get_args(Model):
            raise InputError(f"the model must be legacy or full, not {self.model!r}")
        if self.model == "legacy":
            return
        if self.constants not in (HYPER_SOCS, FULL_MODEL):
            raise InputError("the full model has constants of its own, and takes no others")
        if self.launch and self.launch.frame != "j2000":
            raise InputError(f"the full model works in J2000, not in {self.launch.frame}")
        if self.coast_s > LONGEST_DATED_COAST_S:
            raise InputError(
                f"in the full model, the final coast may last 30 days, not {self.coast_s:.15g} s"
            )

    def _check_dates(self) -> None:
        require_instants(*filter(None, (self.epoch, self.last_ignition)))
        is_tracked = isinstance(self.park, TrackedOrbit)
        dates = {
            "a tracked state": is_tracked,
            "the first ignition": self.epoch,
            "the last ignition": self.last_ignition,
            # In the legacy model, an epoch may say when the ignition after a lift-off really is.
            "a lift-off": self.launch and not (self.epoch and self.model == "legacy"),
        }
        given = [name for name, date in dates.items() if date]
        if len(given) > 1:
            raise InputError(f"a departure has one date, but {' and '.join(given)} each give one")
        if is_tracked and not (self.held_raan_rad is None and self.held_argper_rad is None):
            raise InputError("a tracked state sets the whole orbit, so no angle can be held")

    @property
    def is_dated(self) -> bool:
        is_tracked = isinstance(self.park, TrackedOrbit)
        return bool(is_tracked or self.epoch or self.last_ignition or self.launch)

    def dated_instant(self) -> legacy_tools.Epoch[float]:
        """The instant that dates the departure. For a day of launch, that is its start."""
        if isinstance(self.park, TrackedOrbit):
            return self.park.earliest_ignition
        when = self.epoch or self.last_ignition or (self.launch.when if self.launch else None)
        if when is None:
            raise InputError(
                "the full model needs a date: the first or the last ignition, a lift-off or a "
                "tracked state"
            )
        if isinstance(when, datetime.date):
            return legacy_tools.Epoch.from_calendar(when.year, when.month, when.day)
        return when

    @property
    def exhaust_km_s(self) -> float:
        """The effective exhaust velocity."""
        return STANDARD_GRAVITY_KM_S2 * self.isp_s

    @property
    def flow_kg_s(self) -> float:
        """The propellant that a second of burn uses."""
        return self.thrust_n / (1000 * self.exhaust_km_s)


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
        require_single("the settings", self.objective_tolerance, self.mesh_tolerance)
        if self.method not in get_args(Method):
            raise InputError(f"the method must be one of {get_args(Method)}, not {self.method!r}")
        if not (0 < self.objective_tolerance < 1 and 0 < self.mesh_tolerance < 1):
            raise InputError("a tolerance must be above 0 and below 1")
        if self.max_refinements < 0 or min(self.max_evaluations, self.max_iterations) < 1:
            raise InputError("the limits must be 1 or more, or 0 or more for refinements")


DEFAULT_SETTINGS = SolverSettings()
