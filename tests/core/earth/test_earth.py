"""Sidereal time, frames and geodetic coordinates, against ERFA's test values and others'."""

import math
from dataclasses import astuple
from math import degrees

import numpy as np
import pytest
from pytest import approx

import legacy_tools as lt

WGS84 = lt.Earth(constants=lt.Constants(radius_km=6378.137, flattening=1 / 298.257223563))


def test_sidereal_time_against_erfas_test_of_gst06a():
    """That test takes UT1 = TT, which an offset of 64.184 s gives on this date."""
    epoch = lt.Epoch.from_julian_date(2400000.5, 53736.0, scale="tt")
    assert lt.sidereal_time(epoch, dut1_s=64.184) == approx(1.754166137675019159, abs=1e-12)


@pytest.mark.parametrize(
    ("calendar", "legacy_deg", "iau_deg"),
    [
        ((2013, 5, 7, 9, 0, 0), 0.3710711977, 0.3712529190),
        ((2013, 4, 25, 10, 20, 30), 8.7234031745, 8.7235966144),
        ((2013, 5, 1, 10, 25, 45), 15.9533808140, 15.9536637493),
    ],
)
def test_both_sidereal_times(calendar, legacy_deg, iau_deg):
    """The IAU figures are for a Julian date in one float, whose last bit is 1.7e-7 degrees."""
    epoch = lt.Epoch.from_calendar(*calendar)
    assert degrees(lt.legacy_sidereal_time(epoch)) == approx(legacy_deg, abs=2e-9)
    assert degrees(lt.sidereal_time(epoch)) == approx(iau_deg, abs=1.7e-7)


def test_geodetic_against_erfas_tests_of_gc2gd_and_gd2gc():
    place = lt.ecf_to_geodetic((2000, 3000, 5244), WGS84)
    assert astuple(place)[:2] == approx((0.97160184819075459, 0.9827937232473290680), abs=1e-14)
    assert place.altitude_km == approx(0.3314172461426059892, abs=1e-11)
    position = lt.geodetic_to_ecf(lt.Geodetic(-0.5, 3.1, 2.5), WGS84)
    wanted = (-5599.0005577049947, 233.01167223479203, -3040.9094706983363)
    assert position == approx(wanted, abs=1e-10)


@pytest.mark.parametrize(
    ("position", "latitude_deg", "altitude_km"),
    [
        ((0, 0, -6456.752314245), -90, 100),
        ((6378.136, 0, 0), 0, -0.001),
        ((500, 0, 0), 0, -5878.137),
    ],
)
@pytest.mark.parametrize("model", ["iau", "legacy"])
def test_the_poles_and_below_the_surface(model, position, latitude_deg, altitude_km):
    place = lt.ecf_to_geodetic(position, lt.Earth(model, constants=WGS84.constants))
    assert degrees(place.latitude_rad) == approx(latitude_deg, abs=1e-12)
    assert place.altitude_km == approx(altitude_km, abs=1e-9)


@pytest.mark.parametrize(("model", "tolerance_km"), [("iau", 1e-9), ("legacy", 1e-3)])
def test_geodetic_round_trips_at_every_depth(model, tolerance_km):
    random, earth = np.random.default_rng(3), lt.Earth(model)
    place = lt.Geodetic(*random.uniform([-1.57, 0, -6000], [1.57, 6.28, 40000], (2000, 3)).T)
    exact = lt.geodetic_to_ecf(place)
    back = lt.geodetic_to_ecf(lt.ecf_to_geodetic(exact, earth))
    np.testing.assert_allclose(back, exact, rtol=0, atol=tolerance_km)


def test_what_rests_inertially_moves_over_the_earth():
    epoch, position = lt.Epoch.from_calendar(2013, 4, 25), (-745.520402, 1260.039022, 6725.183456)
    inertial = lt.ecf_to_eci(lt.State(*position, 0, 0, 0), epoch).position_km
    fixed = lt.eci_to_ecf(lt.State(*inertial, 0, 0, 0), epoch)
    assert astuple(fixed) == approx((*position, 0.0918835, 0.0543642, 0), abs=1e-7)


def test_teme_is_not_j2000():
    epoch = lt.Epoch.from_calendar(2012, 2, 4, 7, 55)
    teme = lt.State(-2395.041738, 4440.751293, 4492.384528, 0, 0, 0)
    found = lt.change_frame(teme, epoch, "j2000", lt.Earth(frame="teme"))
    assert math.dist(found.position_km, (-2377.589, 4447.139, 4495.335)) < 0.005


@pytest.mark.parametrize(
    "options", [{"model": "legacy", "frame": "j2000"}, {"dut1_s": 69.0}, {"frame": "itrf"}]
)
def test_an_impossible_earth_is_refused(options):
    with pytest.raises(lt.InputError):
        lt.Earth(**options)
