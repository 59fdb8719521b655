"""David Eagle's hyperbola, csystems and hyper_socs astrodynamics programs, as a library.

Units are km, s and rad. The names in `__all__` are public, and everything else is private.
Each loads on first use, so that the commands pay only for what they need.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

__all__ = [
    "CSYSTEMS",
    "HYPER_SOCS",
    "Asymptote",
    "Calendar",
    "Constants",
    "Departure",
    "Earth",
    "Elements",
    "Epoch",
    "Equinoctial",
    "FiniteBurn",
    "FlightPath",
    "Flyby",
    "Geodetic",
    "Impulse",
    "InputError",
    "LeapSeconds",
    "LegacyToolsError",
    "LegacyToolsWarning",
    "NoSolutionError",
    "NotHyperbolicError",
    "ParkOrbit",
    "Samples",
    "SolverSettings",
    "State",
    "Tle",
    "Verification",
    "asymptote",
    "change_frame",
    "ecf_to_eci",
    "ecf_to_geodetic",
    "eci_to_ecf",
    "elements_to_equinoctial",
    "elements_to_state",
    "equinoctial_to_elements",
    "finite_burn_injection",
    "fit_tle",
    "flight_path_to_state",
    "flyby",
    "geodetic_to_ecf",
    "gudermannian_to_hyperbolic",
    "hyperbolic_to_gudermannian",
    "hyperbolic_to_mean_anomaly",
    "hyperbolic_to_true_anomaly",
    "impulsive_injection",
    "lagrange_time_of_flight",
    "legacy_sidereal_time",
    "mean_to_hyperbolic_anomaly",
    "osculating_to_mean",
    "propagate_hyperbola",
    "sidereal_time",
    "state_to_elements",
    "state_to_flight_path",
    "time_to_radius",
    "to_tdb",
    "to_tt",
    "to_utc",
    "true_to_hyperbolic_anomaly",
]

if TYPE_CHECKING:
    from .core.constants import CSYSTEMS, HYPER_SOCS, Constants
    from .core.earth.frames import Earth, change_frame, ecf_to_eci, eci_to_ecf
    from .core.earth.geodetic import Geodetic, ecf_to_geodetic, geodetic_to_ecf
    from .core.earth.sidereal import legacy_sidereal_time, sidereal_time
    from .core.errors import (
        InputError,
        LegacyToolsError,
        LegacyToolsWarning,
        NoSolutionError,
        NotHyperbolicError,
    )
    from .core.orbits.anomalies import (
        gudermannian_to_hyperbolic,
        hyperbolic_to_gudermannian,
        hyperbolic_to_mean_anomaly,
        hyperbolic_to_true_anomaly,
        lagrange_time_of_flight,
        mean_to_hyperbolic_anomaly,
        true_to_hyperbolic_anomaly,
    )
    from .core.orbits.asymptotes import Asymptote, asymptote
    from .core.orbits.elements import Elements, elements_to_state, state_to_elements
    from .core.orbits.equinoctial import (
        Equinoctial,
        elements_to_equinoctial,
        equinoctial_to_elements,
    )
    from .core.orbits.flight_path import FlightPath, flight_path_to_state, state_to_flight_path
    from .core.orbits.flybys import Flyby, flyby, propagate_hyperbola, time_to_radius
    from .core.orbits.impulsive import Impulse, ParkOrbit, impulsive_injection
    from .core.orbits.mean_elements import osculating_to_mean
    from .core.orbits.state import State
    from .core.time.epochs import Epoch
    from .core.time.iso import Calendar
    from .core.time.leap_seconds import LeapSeconds
    from .core.time.timescales import to_tdb, to_tt, to_utc
    from .core.tle.fit import fit_tle
    from .core.tle.lines import Tle
    from .departure.injection import finite_burn_injection
    from .departure.problem import Departure, SolverSettings
    from .departure.solution import FiniteBurn, Samples, Verification
else:
    # The modules above, those that need no NumPy first
    _HOMES = (
        "core.errors",
        "core.constants",
        "core.orbits.state",
        "core.orbits.elements",
        "core.orbits.equinoctial",
        "core.orbits.asymptotes",
        "core.orbits.anomalies",
        "core.orbits.flybys",
        "core.orbits.flight_path",
        "core.orbits.mean_elements",
        "core.orbits.impulsive",
        "core.time.leap_seconds",
        "core.time.epochs",
        "core.time.timescales",
        "core.earth.sidereal",
        "core.earth.frames",
        "core.earth.geodetic",
        "core.tle.lines",
        "core.tle.fit",
        "departure.problem",
        "departure.solution",
        "departure.injection",
    )

    def __getattr__(name: str) -> object:
        for home in _HOMES if name in __all__ else ():
            if name in (found := vars(import_module(f"{__name__}.{home}"))):
                return globals().setdefault(name, found[name])
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
