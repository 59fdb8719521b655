"""The csystems calculations. Each takes what is known and returns what it used and found."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from legacy_tools.core.constants import DEMOSVOE_MU_KM3_S2
from legacy_tools.core.earth.frames import Earth, change_frame, ecf_to_eci, eci_to_ecf, gast_rad
from legacy_tools.core.earth.geodetic import Geodetic, geodetic_to_ecf
from legacy_tools.core.earth.survey import survey
from legacy_tools.core.orbits.elements import Elements, elements_to_state, state_to_elements
from legacy_tools.core.orbits.equinoctial import (
    Equinoctial,
    elements_to_equinoctial,
    equinoctial_to_elements,
)
from legacy_tools.core.orbits.flight_path import (
    FlightPath,
    flight_path_to_state,
    state_to_flight_path,
)
from legacy_tools.core.orbits.mean_elements import osculating_to_mean
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import to_tdb, to_tt, to_utc

Facts = dict[str, Any]
"""Quantities by name. The arguments of the functions below are named for the ones they need."""


@dataclass(frozen=True)
class Settings:
    """The options of one run. `tle_in_teme` takes a TLE's state as TEME whatever `earth` says."""

    earth: Earth
    tle_in_teme: bool = True
    satnum: int = 99999
    designator: str = ""
    bstar: float = 0.0


def date_only(settings: Settings, utc: Epoch) -> Facts:
    return {}


def sidereal(settings: Settings, utc: Epoch) -> Facts:
    return {"gast": gast_rad(utc, settings.earth)}


def utc_to_tt(settings: Settings, utc: Epoch) -> Facts:
    return {"tt": to_tt(utc, settings.earth.leap_seconds)}


def utc_to_tdb(settings: Settings, utc: Epoch) -> Facts:
    tt = to_tt(utc, settings.earth.leap_seconds)
    return {"tt": tt, "tdb": to_tdb(tt)}


def tdb_to_utc(settings: Settings, tdb: Epoch) -> Facts:
    return {"tt": to_tt(tdb), "utc": to_utc(tdb, settings.earth.leap_seconds)}


def geodetic_to_eci(settings: Settings, utc: Epoch, place: Geodetic) -> Facts:
    at_rest = State(*geodetic_to_ecf(place, settings.earth), 0.0, 0.0, 0.0)
    position = ecf_to_eci(at_rest, utc, settings.earth).position_km
    return {**sidereal(settings, utc), "position": position}


def state_to_ecf(settings: Settings, utc: Epoch, state: State) -> Facts:
    return {**sidereal(settings, utc), "ecf": eci_to_ecf(state, utc, settings.earth)}


def state_to_orbit(settings: Settings, utc: Epoch, state: State) -> Facts:
    elements = state_to_elements(state, settings.earth.constants.mu_km3_s2)
    found = survey(state, utc, settings.earth)
    return {**sidereal(settings, utc), "elements": elements, "survey": found, "place": found.place}


def orbit_to_state(settings: Settings, elements: Elements) -> Facts:
    return {"state": elements_to_state(elements, settings.earth.constants.mu_km3_s2)}


def path_to_state(settings: Settings, utc: Epoch, path: FlightPath) -> Facts:
    state = ecf_to_eci(flight_path_to_state(path), utc, settings.earth)
    return {**sidereal(settings, utc), "state": state}


def state_to_path(settings: Settings, utc: Epoch, state: State) -> Facts:
    fixed = state_to_ecf(settings, utc, state)
    return {**fixed, "path": state_to_flight_path(fixed["ecf"])}


def orbit_to_equinoctial(settings: Settings, elements: Elements) -> Facts:
    return {"equinoctial": elements_to_equinoctial(elements), **orbit_to_state(settings, elements)}


def equinoctial_to_orbit(settings: Settings, equinoctial: Equinoctial) -> Facts:
    elements = equinoctial_to_elements(equinoctial)
    return {"elements": elements, **orbit_to_state(settings, elements)}


def orbit_to_mean(settings: Settings, elements: Elements) -> Facts:
    return {"mean": osculating_to_mean(elements, settings.earth.constants)}


def state_to_tle(settings: Settings, utc: Epoch, state: State) -> Facts:
    from legacy_tools.core.tle.fit import fit_tle  # sgp4 loads for this calculation alone

    earth, teme = settings.earth, state
    if not settings.tle_in_teme:
        teme = change_frame(state, utc, "teme", earth)
    elif earth.model == "iau":
        settings = replace(settings, earth=replace(earth, frame="teme"))
    tle = fit_tle(
        teme, utc, satnum=settings.satnum, designator=settings.designator, bstar=settings.bstar
    )
    return {**state_to_orbit(settings, utc, state), "tle": tle}


def round_trip(settings: Settings, elements: Elements) -> Facts:
    """The demosvoe program: to a state and back, with that manual's mu."""
    state = elements_to_state(elements, DEMOSVOE_MU_KM3_S2)
    recovered = state_to_elements(state, DEMOSVOE_MU_KM3_S2)
    return {"state": state, "elements": recovered, "mu": DEMOSVOE_MU_KM3_S2}
