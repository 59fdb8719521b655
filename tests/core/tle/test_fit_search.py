"""High orbits and ambiguous ones: states that sgp4 made must lead back to their elements."""

import math
import random
import re
import warnings
from math import degrees, radians

import pytest
from pytest import approx
from sgp4.api import WGS72, Satrec

import legacy_tools as lt

MU, RADIUS_KM = 398600.8, 6378.135


def made_by_sgp4(julian_date, perigee_km, apogee_km, inclination, raan, argper, anomaly):
    """The state at the epoch of some mean elements, whose angles are in degrees."""
    sma = (perigee_km + apogee_km) / 2
    shape = 1 - perigee_km / sma, radians(argper), radians(inclination), radians(anomaly)
    model = Satrec()
    motion = 60 * math.sqrt(MU / sma**3)
    model.sgp4init(WGS72, "i", 1, julian_date - 2433281.5, 0, 0, 0, *shape, motion, radians(raan))
    error, position, velocity = model.sgp4_tsince(0)
    return None if error else lt.State(*position, *velocity)


def fit(state, epoch):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return lt.fit_tle(state, epoch), " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("perigees_km", "apogees_km", "inclinations", "count", "most_ambiguous"),
    [
        ((6500, 9000), (150e3, 480e3), (15, 160), 40, 0),
        ((6500, 20000), (40e3, 450e3), (0, 1.5), 15, 7),
        ((6420, 6500), (6500, 42000), (1, 170), 40, 0),
        ((42100, 42160), (42170, 42230), (0, 0.03), 80, 40),
        ((42100, 42160), (42170, 42230), (0.08, 15), 20, 0),
    ],
    ids=["high", "high and equatorial", "low perigee", "equatorial GEO", "inclined GEO"],
)
def test_the_true_plane_is_fitted_or_named_as_the_other_fit(
    perigees_km, apogees_km, inclinations, count, most_ambiguous
):
    draw, ambiguous = random.Random(count).uniform, 0
    for _ in range(count):
        julian_date, inclination = round(draw(2444000, 2460000)) + 0.5, draw(*inclinations)
        angles = draw(0, 360), draw(0, 360), draw(-1, 1) ** 5 * 180 % 360  # often near perigee
        state = made_by_sgp4(
            julian_date, draw(*perigees_km), draw(*apogees_km), inclination, *angles
        )
        if state is None:
            continue
        tle, doubts = fit(state, lt.Epoch.from_julian_date(julian_date))
        assert tle.miss_km < 1e-3
        # Fits that differ by no more than a TLE's own rounding, 3e-6 rad, count as one.
        offered = [degrees(tle.inclination_rad), *re.findall(r"other inclination (\S+)", doubts)]
        assert min(abs(float(each) - inclination) for each in offered) < degrees(3e-6)
        ambiguous += bool(doubts)
    assert ambiguous <= most_ambiguous


def test_an_osculating_perigee_under_the_surface_is_no_decay():
    position = (-23364.849048914755, 389.25085075464835, 1345.2235443294603)
    state = lt.State(*position, -5.45184604231344, -1.5142341735248617, -0.6099172210096173)
    assert lt.state_to_elements(state, MU).periapsis_km < RADIUS_KM
    tle = lt.fit_tle(state, lt.Epoch.from_calendar(1994, 11, 2))
    assert tle.line2[8:63] == " 28.5000   3.0000 9720000  31.0000   2.0000  0.07400000"


def test_a_second_fit_that_passes_underground_raises_no_alarm():
    position = (-5864.79273294561, -1781.73078810496, -2156.29990855021)
    state = lt.State(*position, 0.492973712278398, -7.31828662271579, 8.19193017187635)
    tle = lt.fit_tle(state, lt.Epoch.from_calendar(2013, 4, 25, 10, 20, 30))
    assert (tle.line2[9:16], tle.line2[26:33], tle.line2[53:63]) == (
        "40.3684",
        "9619225",
        "0.08246555",
    )


def test_two_fits_at_geo():
    position = (-31357.045778283333, 28199.964243750037, 5.670578702276842)
    state = lt.State(*position, -2.055744525910339, -2.2856432510059026, -7.966060290181869e-05)
    tle, doubts = fit(state, lt.Epoch.from_calendar(2025, 1, 16, 12))
    assert degrees(tle.inclination_rad) == approx(0.0104, abs=5e-5)
    assert re.search(r"other inclination 0\.0204 deg.* 17\.\d km apart within 30 days", doubts)


def test_an_orbit_far_beyond_the_moon_is_in_doubt():
    state = made_by_sgp4(2455000.5, 30000, 900e3, 40, 10, 20, 100)
    assert "are not small" in fit(state, lt.Epoch.from_julian_date(2455000.5))[1]


@pytest.mark.parametrize(
    ("state", "cause"),
    [
        (lt.State(6000, 0, 0, 0, 8, 1), "the satellite is 378.135 km below"),
        (made_by_sgp4(2455000.5, 3000, 300e3, 30, 0, 0, 90), "its perigee is .* below"),
    ],
)
def test_true_decay_is_refused(state, cause):
    with pytest.raises(lt.InputError, match=cause):
        lt.fit_tle(state, lt.Epoch.from_julian_date(2455000.5))
