"""Every frame and option of the Earth's rotation, against Vallado and ERFA's CIO-based route."""

import math
from dataclasses import astuple

import erfa
import numpy as np
import pytest
from pytest import approx

import legacy_tools as lt
from legacy_tools.core.earth import precession
from legacy_tools.core.earth.frames import FRAMES, ecliptic_to_j2000, gast_rad

# Vallado, Seago and Seidelmann, AAS 06-134, and Vallado et al., AIAA 2006-6753 for TEME
EPOCH = lt.Epoch.from_calendar(2004, 4, 6, 7, 51, 28.386009)
DUT1_S = -0.4399619
GCRF = lt.State(5102.5089579, 6123.0114038, 6378.1369252, -4.743220156, 0.790536497, 5.533755728)
ITRF = lt.State(-1033.479383, 7901.2952754, 6380.3565958, -3.22563652, -2.87245145, 5.531924446)
WITHOUT_POLAR_MOTION_KM = (-1033.4750313, 7901.3055856, 6380.3445328)
POSITIONS_KM = {
    "j2000": GCRF.position_km,
    "mod": (5094.0283745, 6127.8708164, 6380.2485164),
    "tod": (5094.5162030, 6127.3652784, 6380.3445327),
    "teme": (5094.1801621, 6127.6446595, 6380.3445327),
}


@pytest.fixture(scope="module")
def eop():
    return lt.read_eop()


def at_rest(position_km):
    return lt.State(*position_km, 0, 0, 0)


def test_vallados_itrf_vector_both_ways(eop):
    earth = lt.Earth(frame="j2000", eop=eop)
    for found, wanted in (
        (lt.eci_to_ecf(GCRF, EPOCH, earth), ITRF),
        (lt.ecf_to_eci(ITRF, EPOCH, earth), GCRF),
    ):
        assert math.dist(found.position_km, wanted.position_km) < 5e-4
        assert math.dist(found.velocity_km_s, wanted.velocity_km_s) < 3.6e-7  # the same angle


@pytest.mark.parametrize("frame", POSITIONS_KM)
def test_each_frame_heeds_ut1_and_polar_motion(frame, eop):
    """His mean and true equinoxes are those of the 1976 precession, 0.05" (2.5 m) off."""
    state = at_rest(POSITIONS_KM[frame])
    tolerance_km = 3e-3 if frame in ("mod", "tod") else 5e-4
    by_value = lt.eci_to_ecf(state, EPOCH, lt.Earth(frame=frame, dut1_s=DUT1_S))
    assert math.dist(by_value.position_km, WITHOUT_POLAR_MOTION_KM) < tolerance_km
    by_table = lt.eci_to_ecf(state, EPOCH, lt.Earth(frame=frame, eop=eop))
    assert math.dist(by_table.position_km, ITRF.position_km) < tolerance_km


@pytest.mark.parametrize("start", POSITIONS_KM)
@pytest.mark.parametrize("end", POSITIONS_KM)
def test_one_inertial_frame_to_another(start, end):
    found = lt.change_frame(at_rest(POSITIONS_KM[start]), EPOCH, end, lt.Earth(frame=start))
    assert math.dist(found.position_km, POSITIONS_KM[end]) < 3e-3


def test_mean_and_true_of_date_differ_by_erfas_nutation():
    tt = lt.to_tt(EPOCH)
    wanted = erfa.num06a(tt.midnight_jd, tt.seconds / 86400) @ GCRF.position_km
    found = lt.change_frame(GCRF, EPOCH, "tod", lt.Earth(frame="mod"))
    assert found.position_km == approx(wanted, abs=1e-9)


def test_the_legacy_sidereal_time_does_not_enter_a_change_of_frame():
    found = lt.change_frame(at_rest(POSITIONS_KM["tod"]), EPOCH, "teme", lt.Earth("legacy"))
    assert math.dist(found.position_km, POSITIONS_KM["teme"]) < 3e-3


def test_the_pole_of_the_ecliptic():
    """It lies at 18 h of right ascension and a declination of 66° 33' 38.552"."""
    declination = math.radians(66 + 33 / 60 + 38.552 / 3600)
    wanted = (0, -math.cos(declination), math.sin(declination))
    pole, ecliptic = lt.State(0, 0, 1, 0, 0, 1), lt.Earth(frame="ecliptic")
    assert astuple(ecliptic_to_j2000(pole)) == approx(wanted * 2, abs=1e-15)
    assert astuple(lt.change_frame(pole, EPOCH, "j2000", ecliptic)) == approx(wanted * 2, abs=1e-15)
    fixed = lt.eci_to_ecf(at_rest(wanted), EPOCH, lt.Earth(frame="j2000"))
    assert lt.eci_to_ecf(pole, EPOCH, ecliptic).position_km == approx(fixed.position_km, abs=1e-15)


@pytest.mark.parametrize("span_days", [0.01, 30, 9000], ids=["close", "dense", "scattered"])
def test_arrays_of_epochs_against_erfas_full_series(span_days):
    days = np.random.default_rng(1).uniform(0, span_days, 400)
    tt = lt.Epoch.from_julian_date(2451545.0, days, scale="tt")
    utc = lt.to_utc(tt)
    dates = tt.midnight_jd, tt.seconds / 86400, utc.midnight_jd, (utc.seconds + 0.3) / 86400
    wanted = erfa.c2t06a(*dates, 0, 0)
    wanted = erfa.rz(-erfa.sp00(*dates[:2]), wanted) @ GCRF.position_km
    found = lt.eci_to_ecf(GCRF, tt, lt.Earth(frame="j2000", dut1_s=0.3))
    np.testing.assert_allclose(np.transpose(found.position_km), wanted, rtol=0, atol=1e-9)


@pytest.mark.parametrize(("step_s", "most"), [(10, 10), (30 * 86400, 300)])
def test_the_series_is_evaluated_sparingly(monkeypatch, step_s, most):
    sizes, series = [], erfa.pnm06a
    monkeypatch.setattr(
        precession.erfa, "pnm06a", lambda *jd: sizes.append(np.size(jd[1])) or series(*jd)
    )
    epochs = lt.Epoch.from_julian_date(2451545.0, np.arange(300) * step_s / 86400)
    lt.eci_to_ecf(GCRF, epochs, lt.Earth(frame="j2000"))
    assert 0 < sum(sizes) <= most


@pytest.mark.parametrize("options", [{"model": "legacy"}, *({"frame": each} for each in FRAMES)])
def test_arrays_equal_single_calls_across_a_leap_second(options, eop):
    earth = lt.Earth(**options, eop=None if "model" in options else eop)
    start = lt.Epoch.from_calendar(2016, 12, 31, 23, 59, 50.25, scale="tai")
    epochs = lt.Epoch.from_julian_date(
        start.midnight_jd, (start.seconds + np.arange(60)) / 86400, scale="tai"
    )
    for function in (lt.eci_to_ecf, lt.ecf_to_eci):
        many = np.array(astuple(function(GCRF, epochs, earth)))
        for row in range(0, 60, 23):  # row 46 is in the leap second
            assert many[:, row] == approx(astuple(function(GCRF, epochs[row], earth)), abs=1e-10)
    assert gast_rad(epochs, earth)[46] == approx(gast_rad(epochs[46], earth), abs=1e-14)


def test_the_earth_turns_evenly_through_a_leap_second(eop):
    hours = np.arange(-30, 30, 0.25)
    around = np.sort(np.concatenate([hours * 3600, np.arange(33.3, 39, 0.5)]))
    epochs = lt.Epoch.from_julian_date(2457754.5, around / 86400, scale="tai")
    angle = np.unwrap(gast_rad(epochs, lt.Earth(eop=eop)))
    np.testing.assert_allclose(np.diff(angle) / np.diff(around), 7.2921158e-5, rtol=2e-7)


def test_dates_outside_the_table_are_refused_each_by_its_index(eop):
    epochs = lt.Epoch.from_calendar([1972, 2000, 1970], 6, 1)
    with pytest.raises(lt.InputError, match=r"outside .* 2 January 1973") as caught:
        lt.eci_to_ecf(GCRF, epochs, lt.Earth(eop=eop))
    assert caught.value.indices == [0, 2]


def test_ut1_cannot_be_given_twice_or_to_the_legacy_model(eop):
    for options in ({"dut1_s": 0.1}, {"model": "legacy"}):
        with pytest.raises(lt.InputError, match="UT1"):
            lt.Earth(eop=eop, **options)


def test_an_unknown_frame_is_refused_by_name():
    with pytest.raises(lt.InputError, match="'b1950'"):
        lt.change_frame(GCRF, EPOCH, "b1950")
