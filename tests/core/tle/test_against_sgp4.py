"""Fitted TLEs, read back and flown by the sgp4 package."""

import math
import random
import warnings
from math import radians

import pytest
from sgp4.api import WGS72, Satrec
from sgp4.io import verify_checksum

import legacy_tools as lt

MU = 398600.8
EPOCH = lt.Epoch.from_calendar(2013, 4, 25, 10, 20, 30)


def miss_before_rounding_km(tle, state, epoch, bstar=0.0):
    satellite = Satrec()
    angles = (tle.argper_rad, tle.inclination_rad, tle.mean_anomaly_rad)
    motion = tle.mean_motion_rev_day * math.tau / 1440
    days = epoch.julian_date - 2433281.5
    satellite.sgp4init(
        WGS72, "i", 1, days, bstar, 0, 0, tle.eccentricity, *angles, motion, tle.raan_rad
    )
    return math.dist(satellite.sgp4_tsince(0)[1], state.position_km)


def miss_of_lines_km(tle, state):
    assert len(tle.line1) == len(tle.line2) == 69
    verify_checksum(tle.line1, tle.line2)
    return math.dist(Satrec.twoline2rv(tle.line1, tle.line2).sgp4_tsince(0)[1], state.position_km)


@pytest.mark.parametrize(
    ("sma", "e", "inclination"),
    [
        (6790, 0.0005, 51.6),
        (7000, 0, 0),
        (7000, 1e-7, 179.9),
        (7078, 0.001, 98.2),
        (26560, 0.72, 63.4),
        (26560, 0.005, 55),
        (42164, 0.0002, 0.1),
        (42164, 0, 5),
    ],
)
def test_every_quadrant(sma, e, inclination):
    draw = random.Random(sma + inclination).uniform
    for _ in range(12):
        angles = [draw(0, math.tau) for _ in range(3)]
        state = lt.elements_to_state(lt.Elements(sma, e, radians(inclination), *angles), MU)
        tle = lt.fit_tle(state, EPOCH, bstar=1e-4)
        assert miss_before_rounding_km(tle, state, EPOCH, 1e-4) < 1e-3
        assert miss_of_lines_km(tle, state) < 6e-6 * sma  # the angles have four decimals


def test_the_iss():
    state = lt.State(
        80.493083599, 6593.231280511, 1654.843251269, -4.881001107, 1.500345816, -5.709801738
    )
    tle = lt.fit_tle(state, lt.Epoch.from_calendar(2021, 2, 4, 3, 28, 36.316128))
    assert tle.line2[8:63] == " 51.6455 280.7636 0002243 335.6496 186.1723 15.48938788"


def test_a_second_published_case():
    position = (7456.43912752328, -1531.43414665499, 2166.02932328762)
    velocity = (2.15927484581766, 6.21127434865756, -2.76808218520815)
    state, epoch = lt.State(*position, *velocity), lt.Epoch.from_calendar(2021, 12, 24)
    tle = lt.fit_tle(state, epoch)
    assert tle.line2[8:42] == " 28.4958 200.0244 0139902  98.3657"
    # Its last two fields are no exact fit: they leave a miss of metres.
    published = Satrec.twoline2rv(tle.line1, f"{tle.line2[:43]} 45.4159 12.14276755    0")
    published_miss_km = math.dist(published.sgp4_tsince(0)[1], position)
    assert miss_before_rounding_km(tle, state, epoch) < 1e-6 < published_miss_km < 0.01


def test_deep_space_near_zero_eccentricity_and_inclination():
    position = (-40127.99018126, -12911.942761254, -6.206120319)
    state = lt.State(*position, 0.942559319, -2.927461085, -0.000470025)
    epoch = lt.Epoch.from_calendar(2021, 11, 23, 11, 6, 52.473312)
    with pytest.warns(lt.LegacyToolsWarning, match="two TLEs fit"):
        tle = lt.fit_tle(state, epoch)
    assert miss_before_rounding_km(tle, state, epoch) < 1e-3
    assert (tle.line2[26:33], tle.line2[53:63]) == ("0003042", "1.00270917")


def test_a_plane_that_sgp4_cannot_reach_warns_with_the_miss():
    state = lt.elements_to_state(lt.Elements(42164, 0, radians(0.01), 0, 0, 0), MU)
    with pytest.warns(lt.LegacyToolsWarning, match=r"misses it by [\d.]+ km"):
        tle = lt.fit_tle(state, EPOCH)
    assert tle.miss_km == pytest.approx(miss_before_rounding_km(tle, state, EPOCH), abs=1e-5)
    assert 0.1 < tle.miss_km < 20


@pytest.mark.parametrize(
    ("sma", "e", "inclination"), [(24400, 0.73, 179.99), (26560, 0.01, 180), (42164, 0.001, 180)]
)
def test_near_180_degrees_the_printed_lines_miss_by_no_more_than_is_stated(sma, e, inclination):
    draw = random.Random(5).uniform
    for _ in range(6):
        angles = [draw(0, math.tau) for _ in range(3)]
        state = lt.elements_to_state(lt.Elements(sma, e, radians(inclination), *angles), MU)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            tle = lt.fit_tle(state, EPOCH)
        assert miss_of_lines_km(tle, state) < tle.miss_km + 6e-6 * sma
        assert caught or tle.miss_km < 1e-3


LOW = lt.State(7000, 0, 0, 0, 6, 4.6)


@pytest.mark.parametrize(("satnum", "field"), [(101234, "A1234"), (180000, "J0000"), (5, "00005")])
def test_fields(satnum, field):
    epoch = lt.Epoch.from_calendar(2000, 6, 27, 18, 50, 24)
    tle = lt.fit_tle(LOW, epoch, satnum=satnum, designator="1998-067A", bstar=-1.1606e-5)
    assert tle.line1[:32] == f"1 {field}U 98067A   00179.78500000"
    satellite = Satrec.twoline2rv(tle.line1, tle.line2)
    assert (satellite.satnum, satellite.bstar) == (satnum, pytest.approx(-1.1606e-5))


@pytest.mark.parametrize(("speed", "cause"), [(12, "hyperbola"), (6, "decayed")])
def test_refusals(speed, cause):
    with pytest.raises(lt.InputError, match=cause):
        lt.fit_tle(lt.State(7000, 0, 0, 0, speed, 1), EPOCH)
