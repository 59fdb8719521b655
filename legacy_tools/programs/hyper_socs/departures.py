"""The departure that an input file describes, once a row's overrides are applied to it."""

from __future__ import annotations

import datetime
import math
from typing import TYPE_CHECKING, get_args

from legacy_tools.cli.ranges import FLIGHT
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.park_orbit import ParkOrbit, require_perigee_above
from legacy_tools.core.plausibility import doubt_c3, doubt_distance
from legacy_tools.departure.problem import Departure, Steering
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.fields import Field

from . import input_file as fields
from .overrides import (
    APOGEE,
    ARRIVE,
    BURNS,
    DEPART,
    LIFTOFF,
    PARK_SHAPE,
    PERIGEE,
    Overrides,
    name_of,
)
from .request import Request

if TYPE_CHECKING:
    from legacy_tools.core.solar_system.encounter import Encounter
    from legacy_tools.core.time.epochs import Epoch

_SAME_RADIUS_KM = 1e-6


class Inputs:
    """The values of one row: its overrides, and under them those of the file."""

    def __init__(self, reading: Reading, overrides: Overrides) -> None:
        self._reading, self._overrides = reading, overrides

    def __getitem__(self, field: Field) -> float:
        stated = self.stated(field)
        return self._reading[field] if stated is None else stated

    def stated(self, field: Field) -> float | None:
        """The number that replaces the file's, if there is one."""
        value = self._overrides.get(field.key)
        return value if isinstance(value, float) else None

    def instant(self, key: str) -> Epoch | None:
        """The instant that the row has under a key, if any."""
        value = self.date(key)
        return None if isinstance(value, datetime.date) else value

    def date(self, key: str) -> datetime.date | Epoch | None:
        """The day or the instant that the row has under a key, if any."""
        value = self._overrides.get(key)
        return None if isinstance(value, float | int) else value

    def refusal(self, cause: str, blamed: Field, *involved: Field) -> InputError:
        """The error for values that do not go together, at its line if all are the file's."""
        names = [name_of(each.key) for each in (blamed, *involved) if each.key in self._overrides]
        if not names:
            return self._reading.refusal(blamed, cause)
        return InputError(f"{' and '.join(dict.fromkeys(names))}: {cause}")


def departure_of(inputs: Inputs, request: Request) -> Departure:
    """The checked departure of one row."""
    lower_s, upper_s = inputs[fields.SHORTEST_DURATION], inputs[fields.LONGEST_DURATION]
    if upper_s < lower_s:
        cause = f"expected an upper bound of {lower_s:.15g} s or more, found {upper_s:.15g}"
        raise inputs.refusal(cause, fields.LONGEST_DURATION, fields.SHORTEST_DURATION)
    raan_rad = math.radians(inputs[fields.RAAN])
    argper_rad = math.radians(inputs[fields.ARGUMENT_OF_PERIGEE])
    liftoff, last_ignition = inputs.date(LIFTOFF), inputs.instant(DEPART)
    if request.site and not liftoff:
        raise InputError("this row has no day or time of lift-off")
    if request.is_dated and not (liftoff or last_ignition or request.epoch or request.tracked):
        raise InputError(f"this row has no {DEPART}")
    oblate = inputs[fields.GRAVITY_MODEL] == fields.OBLATE_EARTH
    if request.is_full_model and not oblate:
        note("the file's spherical Earth is replaced by the full model's, which has J2 to J4")
    park = request.tracked or _park_orbit(inputs, request)
    return Departure(
        park,
        _first_target(inputs, request, park) if request.destination else _target(inputs),
        mass_kg=inputs[fields.INITIAL_MASS],
        thrust_n=inputs[fields.THRUST],
        isp_s=inputs[fields.SPECIFIC_IMPULSE],
        steering=get_args(Steering)[int(inputs[fields.STEERING]) - 1],
        oblate=oblate,
        coast_s=inputs[fields.FINAL_COAST],
        min_duration_s=lower_s,
        max_duration_s=upper_s,
        min_altitude_km=request.min_altitude_km,
        raan_rad=raan_rad,
        duration_guess_s=inputs[fields.DURATION_GUESS],
        constants=request.constants,
        held_raan_rad=raan_rad if "raan" in request.held else None,
        held_argper_rad=argper_rad if "argper" in request.held else None,
        burns=int(inputs.stated(BURNS) or 1),
        max_apogee_km=request.max_apogee_km or Departure.max_apogee_km,
        launch=request.site.launch(liftoff) if request.site and liftoff else None,
        model="full" if request.is_full_model else "legacy",
        apogee_burns=request.apogee_burns,
        epoch=request.epoch,
        last_ignition=last_ignition,
        ephemeris=request.ephemeris,
    )


def encounter_of(inputs: Inputs, request: Request) -> Encounter | None:
    """The periapsis that a row is aimed at, if the run has a destination."""
    if request.destination is None:
        return None
    arrival, flight_days = inputs.instant(ARRIVE), inputs.stated(FLIGHT)
    if arrival is None and flight_days is None:
        raise InputError(f"this row has no {ARRIVE} or {FLIGHT.key}")
    return request.destination.encounter(arrival, flight_days)


def _first_target(inputs: Inputs, request: Request, park: ParkOrbit) -> Asymptote[float]:
    """The target of a conic to the destination, which the optimiser then corrects."""
    from legacy_tools.core.solar_system.aiming import first_target  # loads the ephemeris
    from legacy_tools.core.solar_system.ephemeris import DE421
    from legacy_tools.core.time.epochs import Epoch
    from legacy_tools.core.time.timescales import seconds_between

    when = inputs.date(LIFTOFF) or inputs.date(DEPART) or request.epoch
    if tracked := request.tracked:
        when = tracked.earliest_ignition
    if isinstance(when, datetime.date):
        when = Epoch.from_calendar(when.year, when.month, when.day, 12)
    encounter = encounter_of(inputs, request)
    assert encounter and when  # as the row has a destination and a date
    target = first_target(encounter, when, park.perigee_km, request.ephemeris or DE421)
    arrival = encounter.dated(when).arrival
    assert arrival  # as the encounter is dated
    coast_s, flight_s = inputs[fields.FINAL_COAST], seconds_between(when, arrival)
    if coast_s >= flight_s:
        cause = (
            f"the final coast of {coast_s:.15g} s must end before the arrival, "
            f"which is {flight_s:.0f} s after the departure"
        )
        raise inputs.refusal(cause, fields.FINAL_COAST)
    return target


def _target(inputs: Inputs) -> Asymptote[float]:
    c3_km2_s2 = inputs[fields.C3]
    if doubt := doubt_c3(c3_km2_s2):
        warn(doubt)
    return Asymptote(c3_km2_s2, math.radians(inputs[fields.RLA]), math.radians(inputs[fields.DLA]))


def _park_orbit(inputs: Inputs, request: Request) -> ParkOrbit:
    constants = request.constants
    sma_km, eccentricity = _size_and_shape(inputs, constants.radius_km)
    park = ParkOrbit(sma_km, eccentricity, math.radians(inputs[fields.INCLINATION]))
    if doubt := doubt_distance("semimajor axis", sma_km, constants.mu_km3_s2):
        warn(doubt)
    try:
        require_perigee_above(park, constants.radius_km)
    except InputError as error:
        blamed = fields.SEMIMAJOR_AXIS if sma_km < constants.radius_km else fields.ECCENTRICITY
        raise inputs.refusal(str(error), blamed, *PARK_SHAPE) from None
    return park


def _size_and_shape(inputs: Inputs, radius_km: float) -> tuple[float, float]:
    """The semimajor axis and the eccentricity, from any two of the four keys that fix them.

    One key alone keeps its partner's value from the file, so a new perigee keeps the apogee.
    """
    if sum(inputs.stated(field) is not None for field in PARK_SHAPE) > 2:
        raise inputs.refusal("two of these are enough to fix the park orbit", *PARK_SHAPE)
    sma_km, eccentricity = inputs[fields.SEMIMAJOR_AXIS], inputs[fields.ECCENTRICITY]
    if inputs.stated(PERIGEE) is None and inputs.stated(APOGEE) is None:
        return sma_km, eccentricity

    def apsis_km(own: Field, opposite: Field, sign: int) -> float:
        if inputs.stated(own) is not None:
            return radius_km + inputs[own]
        opposite_km = radius_km + inputs[opposite]
        if inputs.stated(fields.SEMIMAJOR_AXIS) is not None:
            return 2 * sma_km - opposite_km
        if inputs.stated(fields.ECCENTRICITY) is not None:
            return opposite_km * (1 + sign * eccentricity) / (1 - sign * eccentricity)
        return sma_km * (1 + sign * eccentricity)

    perigee_km, apogee_km = apsis_km(PERIGEE, APOGEE, -1), apsis_km(APOGEE, PERIGEE, 1)
    if not 0 < perigee_km <= apogee_km + _SAME_RADIUS_KM:
        cause = (
            f"no orbit has its perigee at an altitude of {perigee_km - radius_km:.7g} km and its "
            f"apogee at {apogee_km - radius_km:.7g} km; for a circle, give {PERIGEE.key} with "
            f"{fields.ECCENTRICITY.key}=0"
        )
        raise inputs.refusal(cause, *PARK_SHAPE)
    if apogee_km < perigee_km + _SAME_RADIUS_KM:
        return perigee_km, 0.0
    return (apogee_km + perigee_km) / 2, (apogee_km - perigee_km) / (apogee_km + perigee_km)
