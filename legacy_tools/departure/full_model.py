"""The forces and the date of a departure in the full model."""

from __future__ import annotations

from functools import partial

from legacy_tools.core.constants import FULL_MODEL_ZONALS
from legacy_tools.core.earth.precession import mean_equator
from legacy_tools.core.numeric import Array
from legacy_tools.core.solar_system.bodies import EARTH, MOON, SUN
from legacy_tools.core.solar_system.ephemeris import DE421, tdb_seconds
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after, to_tt

from .ends.dates import AtLastIgnition, AtStart
from .ends.liftoff import AfterLiftoff
from .forces.third_body import ThirdBody
from .forces.zonals_of_date import ZonalsOfDate
from .model.ends import Date
from .model.force_model import Force
from .model.scaling import Scaling
from .problem import Departure


def forces(departure: Departure, scaling: Scaling) -> tuple[Force, ...]:
    """J2 to J4, the Moon and the Sun. The planets are too weak to count near the Earth."""
    zero, ephemeris = departure.dated_instant(), departure.ephemeris or DE421
    pole_at, zero_tdb_s = partial(_mean_pole, to_tt(zero)), tdb_seconds(zero)
    ephemeris.positions_km([MOON, SUN], EARTH, zero_tdb_s)  # refuses a date outside the kernel
    return (
        ZonalsOfDate(FULL_MODEL_ZONALS, departure.constants.mu_km3_s2, scaling, pole_at),
        ThirdBody(MOON, EARTH, ephemeris, zero_tdb_s, scaling),
        ThirdBody(SUN, EARTH, ephemeris, zero_tdb_s, scaling),
    )


def date(departure: Departure, scaling: Scaling) -> Date:
    """What sets the clock, which reads 0 at the departure's dated instant."""
    if departure.last_ignition:
        return AtLastIgnition()
    if departure.launch:
        zero = departure.dated_instant()
        return AfterLiftoff(departure.launch, departure.constants, scaling, zero)
    return AtStart()


def _mean_pole(zero_tt: Epoch[float], time_s: float) -> Array:
    pole: Array = mean_equator(after(zero_tt, time_s))[2]
    return pole
