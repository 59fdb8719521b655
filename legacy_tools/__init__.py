"""David Eagle's hyperbola, csystems and hyper_socs astrodynamics programs, as a library.

Units are km, s and rad. The names in `__all__` are public, and everything else is private.
Each loads on first use, so that the commands pay only for what they need. Type checkers cannot
follow that, so they are shown plain imports of the same names.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

_NAMES_BY_MODULE = {
    "core.constants": ["CSYSTEMS", "Constants", "HYPER_SOCS"],
    "core.earth.frames": ["Earth", "change_frame", "ecf_to_eci", "eci_to_ecf"],
    "core.earth.geodetic": ["Geodetic", "ecf_to_geodetic", "geodetic_to_ecf"],
    "core.earth.launch": ["Launch", "Liftoff"],
    "core.earth.orientation": ["EarthOrientation"],
    "core.earth.sidereal": ["legacy_sidereal_time", "sidereal_time"],
    "core.errors": [
        "InputError",
        "LegacyToolsError",
        "LegacyToolsWarning",
        "NoSolutionError",
        "NotHyperbolicError",
    ],
    "core.orbits.anomalies": [
        "gudermannian_to_hyperbolic",
        "hyperbolic_to_gudermannian",
        "hyperbolic_to_mean_anomaly",
        "hyperbolic_to_true_anomaly",
        "lagrange_time_of_flight",
        "mean_to_hyperbolic_anomaly",
        "true_to_hyperbolic_anomaly",
    ],
    "core.orbits.asymptotes": ["Asymptote", "asymptote"],
    "core.orbits.elements": ["Elements", "elements_to_state", "state_to_elements"],
    "core.orbits.equinoctial": [
        "Equinoctial",
        "elements_to_equinoctial",
        "equinoctial_to_elements",
    ],
    "core.orbits.flight_path": ["FlightPath", "flight_path_to_state", "state_to_flight_path"],
    "core.orbits.flybys": ["Flyby", "flyby", "propagate_hyperbola", "time_to_radius"],
    "core.orbits.impulse_search": ["Impulse"],
    "core.orbits.impulsive": ["impulsive_injection"],
    "core.orbits.injection": ["injection_velocity"],
    "core.orbits.mean_elements": ["osculating_to_mean"],
    "core.orbits.park_orbit": ["ParkOrbit"],
    "core.orbits.state": ["State"],
    "core.time.epochs": ["Epoch"],
    "core.time.iso": ["Calendar", "Calendars"],
    "core.time.leap_seconds": ["LeapSeconds"],
    "core.time.timescales": ["to_gps", "to_tai", "to_tdb", "to_tt", "to_utc"],
    "core.tle.fit": ["fit_tle"],
    "core.tle.lines": ["Tle", "parse_tle"],
    "core.tle.propagate": ["tle_to_state"],
    "departure.injection": ["finite_burn_injection"],
    "departure.problem": ["Departure", "SolverSettings"],
    "departure.solution": ["Burn", "FiniteBurn", "Samples", "Verification"],
    "formats.eop_file": ["read_eop"],
    "formats.leap_seconds_file": ["read_leap_seconds"],
    "formats.sources.states": ["States", "read_states"],
}

if TYPE_CHECKING:
    from .core.constants import CSYSTEMS, HYPER_SOCS, Constants
    from .core.earth.frames import Earth, change_frame, ecf_to_eci, eci_to_ecf
    from .core.earth.geodetic import Geodetic, ecf_to_geodetic, geodetic_to_ecf
    from .core.earth.launch import Launch, Liftoff
    from .core.earth.orientation import EarthOrientation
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
    from .core.orbits.impulse_search import Impulse
    from .core.orbits.impulsive import impulsive_injection
    from .core.orbits.injection import injection_velocity
    from .core.orbits.mean_elements import osculating_to_mean
    from .core.orbits.park_orbit import ParkOrbit
    from .core.orbits.state import State
    from .core.time.epochs import Epoch
    from .core.time.iso import Calendar, Calendars
    from .core.time.leap_seconds import LeapSeconds
    from .core.time.timescales import to_gps, to_tai, to_tdb, to_tt, to_utc
    from .core.tle.fit import fit_tle
    from .core.tle.lines import Tle, parse_tle
    from .core.tle.propagate import tle_to_state
    from .departure.injection import finite_burn_injection
    from .departure.problem import Departure, SolverSettings
    from .departure.solution import Burn, FiniteBurn, Samples, Verification
    from .formats.eop_file import read_eop
    from .formats.leap_seconds_file import read_leap_seconds
    from .formats.sources.states import States, read_states
else:

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                value = getattr(import_module(f"{__name__}.{module}"), name)
                globals()[name] = value  # the next look-up does not come here
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__all__ = [
    "CSYSTEMS",
    "HYPER_SOCS",
    "Asymptote",
    "Burn",
    "Calendar",
    "Calendars",
    "Constants",
    "Departure",
    "Earth",
    "EarthOrientation",
    "Elements",
    "Epoch",
    "Equinoctial",
    "FiniteBurn",
    "FlightPath",
    "Flyby",
    "Geodetic",
    "Impulse",
    "InputError",
    "Launch",
    "LeapSeconds",
    "LegacyToolsError",
    "LegacyToolsWarning",
    "Liftoff",
    "NoSolutionError",
    "NotHyperbolicError",
    "ParkOrbit",
    "Samples",
    "SolverSettings",
    "State",
    "States",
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
    "injection_velocity",
    "lagrange_time_of_flight",
    "legacy_sidereal_time",
    "mean_to_hyperbolic_anomaly",
    "osculating_to_mean",
    "parse_tle",
    "propagate_hyperbola",
    "read_eop",
    "read_leap_seconds",
    "read_states",
    "sidereal_time",
    "state_to_elements",
    "state_to_flight_path",
    "time_to_radius",
    "tle_to_state",
    "to_gps",
    "to_tai",
    "to_tdb",
    "to_tt",
    "to_utc",
    "true_to_hyperbolic_anomaly",
]
