"""The reference departures of the global search, and a flight in the full model in SciPy.

The forces are written here from the textbook's Cartesian formulas, and read the kernel directly.
"""

import math
from dataclasses import replace
from functools import cache
from importlib.resources import files

import erfa
import numpy as np
from departure_support import (
    assert_on_target,
    assert_starts_on_the_park_orbit,
    cases,
    fly_by_the_clock,
)
from jplephem.spk import SPK
from pytest import approx
from scipy.interpolate import CubicSpline

import legacy_tools as lt

MU, RADIUS, J2, J3, J4 = 398600.4415, 6378.1363, 1.08262668e-3, -2.53265649e-6, -1.61962159e-6
MU_SUN, MU_MOON = 132712440041.279419, 4902.800118

GLOBAL_OPTIMA = cases("global_optima.csv")


def utc(text):
    return lt.Epoch.from_isoformat(text)


def reference(case, **changes):
    row = GLOBAL_OPTIMA[case]

    def number(column, convert=float):
        return convert(float(row[column])) if row[column] else None

    park = lt.ParkOrbit(
        number("sma_km"), number("eccentricity"), number("inclination_deg", math.radians)
    )
    if row["state"]:
        state = lt.State(*map(float, row["state"].split()))
        park = lt.TrackedOrbit.from_state(state, utc(row["state_utc"]))
    angles = (number(column, math.radians) for column in ("rla_deg", "dla_deg"))
    found = lt.Departure(
        park,
        lt.Asymptote(number("c3_km2_s2"), *angles),
        *map(number, ("mass_kg", "thrust_n", "isp_s")),
        coast_s=100,
        min_duration_s=1,
        min_altitude_km=number("min_altitude_km"),
        held_raan_rad=number("held_raan_deg", math.radians),
        held_argper_rad=number("held_argper_deg", math.radians),
        burns=int(row["burns"]),
        max_apogee_km=number("max_apogee_km") or 300000,
        apogee_burns=row["apogee_burns"] == "yes",
        model="full" if row["epoch"] or row["state"] else "legacy",
        epoch=utc(row["epoch"]) if row["epoch"] else None,
    )
    return replace(found, **changes)


@cache
def _kernel():
    return SPK.open(str(files("skyfield_data") / "data" / "de421.bsp"))


def sun_and_moon(first_ignition, times_s):
    """The geocentric positions at some seconds after an instant, with the shape (times, 2, 3)."""
    tdb = lt.to_tdb(first_ignition)
    kernel, when = _kernel(), (tdb.midnight_jd, (tdb.seconds + times_s) / 86400)
    earth = kernel[3, 399].compute(*when)
    sun = kernel[0, 10].compute(*when) - kernel[0, 3].compute(*when) - earth
    return np.transpose([sun, kernel[3, 301].compute(*when) - earth], (2, 0, 1))


def full_gravity(first_ignition, first_s, last_s):
    """The acceleration, as a function of the seconds after the first ignition and a position."""
    tt = lt.to_tt(first_ignition)
    to_date = erfa.pmat06(tt.midnight_jd, tt.seconds / 86400)
    times_s = np.arange(first_s - 7200, last_s + 7200, 900)
    bodies = CubicSpline(times_s, sun_and_moon(first_ignition, times_s))

    def gravity(time_s, position):
        x, y, z = (to_date @ position).tolist()
        r = math.hypot(x, y, z)
        s, q = z / r, RADIUS / r
        across = 1 + 1.5 * J2 * q**2 * (1 - 5 * s**2) + 2.5 * J3 * q**3 * (3 * s - 7 * s**3)
        across -= 15 / 8 * J4 * q**4 * (1 - 14 * s**2 + 21 * s**4)
        along = (
            s + 1.5 * J2 * q**2 * (3 - 5 * s**2) * s + 2.5 * J3 * q**3 * (6 * s**2 - 7 * s**4 - 0.6)
        )
        along -= 15 / 8 * J4 * q**4 * (5 - 70 / 3 * s**2 + 21 * s**4) * s
        pull = -MU / r**2 * np.array([across * x / r, across * y / r, along]) @ to_date
        for mu, body in zip((MU_SUN, MU_MOON), bodies(time_s), strict=True):
            towards = body - position
            pull += mu * (towards / math.hypot(*towards) ** 3 - body / math.hypot(*body) ** 3)
        return pull

    return gravity


def assert_flies_in_the_full_model(solution, c3_tolerance=2e-5):
    """Fly by the solution's dates, from the tracked state if there is one, to the target."""
    given, first_s = solution.departure, 0.0
    state = solution.ignition
    if isinstance(given.park, lt.TrackedOrbit):
        start, end = lt.to_tt(given.park.epoch), lt.to_tt(solution.ignition_utc)
        first_s = (start.midnight_jd - end.midnight_jd) * 86400 + start.seconds - end.seconds
        state = given.park.state
    else:
        assert_starts_on_the_park_orbit(solution, MU)
    gravity = full_gravity(solution.ignition_utc, first_s, solution.elapsed_s + given.coast_s)
    final, lowest_km = fly_by_the_clock(solution, gravity, state, first_s, tolerance=2.5e-14)
    assert_on_target(final, given.target, MU, c3_tolerance)
    assert final[:3] == approx(solution.final.position_km, abs=1)
    assert final[6] == approx(solution.final_mass_kg)
    assert lowest_km - RADIUS == approx(solution.lowest_altitude_km, abs=0.05)
