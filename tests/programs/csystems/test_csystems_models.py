"""Every model and frame option of every calculation, against ERFA and astropy.

One satellite is given in each frame in turn. The expected rotation to the Earth-fixed frame goes
by way of the celestial intermediate origin, whereas the package goes by way of the equinox.
"""

import math
from typing import NamedTuple

import erfa
import numpy as np
import pytest
from csystems_support import ECF_KEYS, STATE_KEYS, csystems, file_text, numbers, record
from pytest import approx
from sgp4.api import Satrec

RADIUS_KM, FLATTENING, ROTATION_RAD_S = 6378.1363, 1 / 298.257, 7.292115486e-5
MU_KM3_S2 = 398600.436233
DATE, TIME = "4, 6, 2024", "7, 51, 28.5"
UTC = erfa.dtf2d("UTC", 2024, 4, 6, 7, 51, 28.5)
TT = erfa.taitt(*erfa.utctai(*UTC))
J2000_STATE = np.array([[5102.5089, 6123.0114, 2378.1369], [-4.7432201, 2.7905365, 4.5337557]])
FRAMES = ["tod", "teme", "j2000", "mod", "ecliptic"]


class Orientation(NamedTuple):
    """The options that state the Earth's orientation, and what they amount to."""

    options: tuple
    dut1_s: float = 0.0
    pole_arcsec: tuple = (0.0, 0.0)

    @property
    def ut1(self):
        return erfa.utcut1(*UTC, self.dut1_s)

    @property
    def gast_deg(self):
        return math.degrees(erfa.gst06a(*self.ut1, *TT))

    @property
    def to_turning(self):
        return erfa.rz(erfa.era00(*self.ut1), erfa.c2i06a(*TT))

    @property
    def polar_motion(self):
        return erfa.pom00(*(erfa.DAS2R * np.array(self.pole_arcsec)), 0.0)

    def from_j2000(self, frame):
        return {
            "j2000": np.eye(3),
            "tod": erfa.pnm06a(*TT),
            "mod": erfa.pmat06(*TT),
            "teme": erfa.rz(-erfa.gmst82(*self.ut1), self.to_turning),
            "ecliptic": erfa.rx(math.radians(23.439291111111), np.eye(3)),
        }[frame]

    def state_in(self, frame):
        return J2000_STATE @ self.from_j2000(frame).T

    @property
    def fixed_state(self):
        position, velocity = J2000_STATE @ self.to_turning.T
        relative = velocity - np.cross([0, 0, ROTATION_RAD_S], position)
        return np.array([position, relative]) @ self.polar_motion.T


@pytest.fixture(params=["no UT1", "dut1", "eop-file"])
def earth(request, tmp_path):
    if request.param == "no UT1":
        return Orientation(())
    if request.param == "dut1":
        return Orientation(("--dut1", "-400 ms"), -0.4)
    path = tmp_path / "finals2000A.daily"
    path.write_text(
        "".join(
            f"24 4{day:2} {60400 + day}.00 I  0.200000 0.000010  0.400000 0.000010  "
            "I 0.3000000 0.0000100\n"
            for day in range(3, 11)
        )
    )
    return Orientation(("--eop-file", path), 0.3, (0.2, 0.4))


def result(calculation, values, *options):
    text = file_text(DATE, TIME, *np.ravel(values))
    return record("--calc", calculation, *options, "-", stdin=text)


def assert_state(found, keys, wanted):
    """To 1 mm and 1 µm/s."""
    assert numbers(found, keys[:3]) == approx(wanted[0], abs=1e-6)
    assert numbers(found, keys[3:]) == approx(wanted[1], abs=1e-9)


def place_of(position_km):
    """Latitude and east longitude in degrees, and altitude in km."""
    longitude, latitude, altitude = erfa.gc2gde(RADIUS_KM, FLATTENING, position_km)
    return [math.degrees(latitude), math.degrees(longitude) % 360, altitude]


def flight_path_of(state):
    position, velocity = state
    radius, speed = np.linalg.norm(state, axis=1)
    longitude, declination = erfa.c2s(position)
    climb = math.pi / 2 - erfa.sepp(position, velocity)
    azimuth = erfa.pap(position, position + velocity)
    angles = np.degrees([longitude, declination, climb, azimuth])
    return [angles[0] % 360, angles[1], angles[2], angles[3] % 360, radius, speed]


PATH_KEYS = [
    *("east_longitude_deg", "declination_deg", "flight_path_angle_deg", "azimuth_deg"),
    *("radius_km", "speed_km_s"),
]
each_frame = pytest.mark.parametrize("frame", FRAMES)


def test_gast(earth):
    found = record("--calc", "gast", "--model", "iau", *earth.options, "--at=2024-04-06T07:51:28.5")
    assert found["gast_deg"] == approx(earth.gast_deg, abs=1e-10)


@each_frame
def test_eci_ecf_and_eci_fpc(frame, earth):
    for calculation in ("eci-ecf", "eci-fpc"):
        found = result(calculation, earth.state_in(frame), "--frame", frame, *earth.options)
        assert_state(found, ECF_KEYS, earth.fixed_state)
        assert found["gast_deg"] == approx(earth.gast_deg, abs=1e-10)
    assert numbers(found, PATH_KEYS) == approx(flight_path_of(earth.fixed_state), abs=1e-7)


@each_frame
def test_ecf_eci(frame, earth):
    for option in ("--frame", "--to-frame"):
        found = result("ecf-eci", earth.fixed_state, option, frame, *earth.options)
        assert_state(found, STATE_KEYS, earth.state_in(frame))
        assert_state(found, ECF_KEYS, earth.fixed_state)
        assert (found["frame"], found["gast_deg"]) == (frame, approx(earth.gast_deg, abs=1e-10))


@each_frame
def test_fpc_eci(frame, earth):
    found = result("fpc-eci", flight_path_of(earth.fixed_state), "--frame", frame, *earth.options)
    assert_state(found, STATE_KEYS, earth.state_in(frame))
    assert found["gast_deg"] == approx(earth.gast_deg, abs=1e-10)


@each_frame
def test_geodetic_eci(frame, earth):
    found = result("geodetic-eci", place_of(earth.fixed_state[0]), "--frame", frame, *earth.options)
    assert numbers(found, STATE_KEYS[:3]) == approx(earth.state_in(frame)[0], abs=1e-5)
    assert found["gast_deg"] == approx(earth.gast_deg, abs=1e-10)


def assert_orbit_over_earth(found, frame, earth):
    position, velocity = earth.state_in(frame)
    normal = np.cross(position, velocity)
    # The elements and the direction are those of the frame that the state is given in.
    assert found["inclination_deg"] == approx(math.degrees(erfa.sepp(normal, [0, 0, 1.0])))
    assert found["raan_deg"] == approx(math.degrees(math.atan2(normal[0], -normal[1])) % 360)
    direction = numbers(found, ["right_ascension_deg", "declination_deg"])
    assert direction == approx(np.degrees(erfa.c2s(position)))
    assert found["inertial_flight_path_angle_deg"] == approx(flight_path_of(J2000_STATE)[2])

    place = numbers(found, ["latitude_deg", "east_longitude_deg", "altitude_km"])
    assert place == approx(place_of(earth.fixed_state[0]), abs=1e-6)
    assert found["gast_deg"] == approx(earth.gast_deg, abs=1e-10)

    position, velocity = J2000_STATE @ earth.to_turning.T
    normal = np.cross(position, velocity)
    node = earth.polar_motion @ np.cross([0, 0, 1], normal)
    assert found["lan_deg"] == approx(math.degrees(erfa.c2s(node)[0]) % 360, abs=1e-7)

    towards_perigee = np.cross(velocity, normal) / MU_KM3_S2 - position / np.linalg.norm(position)
    e = np.linalg.norm(towards_perigee)
    for apsis, side in (("periapsis", 1), ("apoapsis", -1)):
        radius = normal @ normal / MU_KM3_S2 / (1 + side * e)
        latitude, _, altitude = place_of(earth.polar_motion @ towards_perigee * side * radius / e)
        keys = [f"{apsis}_{key}" for key in ("km", "speed_km_s", "latitude_deg", "altitude_km")]
        wanted = [radius, np.linalg.norm(normal) / radius, latitude, altitude]
        assert numbers(found, keys) == approx(wanted, abs=1e-6)

    c3 = velocity @ velocity - 2 * MU_KM3_S2 / np.linalg.norm(position)
    assert numbers(found, ["c3_km2_s2", "energy_km2_s2"]) == approx([c3, c3 / 2])


@each_frame
def test_eci_elements(frame, earth):
    found = result("eci-elements", earth.state_in(frame), "--frame", frame, *earth.options)
    assert_orbit_over_earth(found, frame, earth)


@pytest.mark.parametrize("frame", [*FRAMES, None])
def test_tle(frame, earth):
    """A state whose frame is not named is TEME."""
    options = ["--frame", frame] if frame else ["--model", "iau"]
    found = result("tle", earth.state_in(frame or "teme"), *options, *earth.options)
    assert_orbit_over_earth(found, frame or "teme", earth)
    _, position, _ = Satrec.twoline2rv(found["tle_line1"], found["tle_line2"]).sgp4(*UTC)
    assert math.dist(position, earth.state_in("teme")[0]) < 0.03  # the lines' rounding


@each_frame
@pytest.mark.parametrize("to_frame", FRAMES)
def test_eci_eci(frame, to_frame):
    earth = Orientation(())
    found = result("eci-eci", earth.state_in(frame), "--frame", frame, "--to-frame", to_frame)
    assert_state(found, STATE_KEYS, earth.state_in(to_frame))
    assert found["frame"] == to_frame


def test_the_default_frame_is_true_of_date():
    earth = Orientation(())
    found = result("eci-ecf", earth.state_in("tod"), "--model", "iau")
    assert_state(found, ECF_KEYS, earth.fixed_state)
    found = result("eci-eci", earth.state_in("tod"), "--to-frame", "j2000")
    assert_state(found, STATE_KEYS, J2000_STATE)


def test_ecf_eci_under_the_legacy_model_undoes_the_originals_eci_ecf():
    """The Earth-fixed state is the one that the original prints for ecidata1.dat."""
    fixed = [4792.15904539063, 5704.40479519849, -2670.28756008413]
    fixed += [-4.08339598697332, 4.64924852333550, 2.38188428278297]
    done = csystems("--calc", "ecf-eci", "-", stdin=file_text("4, 25, 2013", "10, 20, 30", *fixed))
    assert "eci state vector (true of date)" in done.stdout
    assert "--model iau is right" in done.stderr
    printed = [float(word) for word in done.stdout.split() if "e+00" in word]
    assert printed[:3] + printed[4:7] == approx(fixed, abs=1e-11)
    assert printed[8:11] == approx(
        [3871.56734351188, 6365.21709672617, -2670.28756008413], abs=2e-7
    )
    assert printed[12:15] == approx([-5.20544460471574, 4.25847877360187, 2.381884282783], abs=1e-9)


def test_the_installed_table_meets_vallados_itrf_vector():
    """Vallado, AAS 06-134."""
    gcrf = [5102.5089579, 6123.0114038, 6378.1369252, -4.743220156, 0.790536497, 5.533755728]
    text = file_text("4, 6, 2004", "7, 51, 28.386009", *gcrf)
    itrf = numbers(record("--calc", "c2", "--frame", "j2000", "--eop", "-", stdin=text), ECF_KEYS)
    assert math.dist(itrf[:3], [-1033.4793830, 7901.2952754, 6380.3565958]) < 0.5e-3
    assert math.dist(itrf[3:], [-3.225636520, -2.872451450, 5.531924446]) < 0.5e-6


def test_the_installed_table_and_teme_against_astropy():
    from astropy import coordinates, time, units
    from astropy.utils import iers

    moment = time.Time("2024-04-06T07:51:28.5")
    teme = coordinates.TEME(*(J2000_STATE[0] * units.km), obstime=moment)
    with iers.conf.set_temp("auto_download", False):
        itrs = teme.transform_to(coordinates.ITRS(obstime=moment)).cartesian.xyz.to_value(units.km)
    found = result("eci-ecf", J2000_STATE, "--frame", "teme", "--eop")
    assert math.dist(numbers(found, ECF_KEYS[:3]), itrs) < 5e-5


def test_the_constants_reach_every_calculation_that_has_them(tmp_path):
    path = tmp_path / "om_constants.m"
    path.write_text("mu = 398000; req = 6400; flat = 0; j2 = 0; omega = 7e-5;\n")
    constants, position, velocity = ("--constants", path), *J2000_STATE
    found = result("eci-elements", J2000_STATE, *constants)
    assert found["altitude_km"] == approx(np.linalg.norm(position) - 6400)
    assert found["sma_km"] == approx(1 / (2 / math.hypot(*position) - velocity @ velocity / 398000))
    assert result("eci-fpc", [7000, 0, 0, 0, 0, 0], *constants)["speed_km_s"] == approx(7000 * 7e-5)
    assert result("geodetic-eci", [90, 0, 100], *constants)["rz_km"] == approx(6500)
    for calculation, name in (("c4", "oedata1"), ("c7", "oedata1"), ("c8", "meedata1")):
        found = record("--calc", calculation, *constants, f"{name}.dat")
        radius, speed = (
            math.hypot(*numbers(found, STATE_KEYS[:3])),
            math.hypot(*numbers(found, STATE_KEYS[3:])),
        )
        assert speed**2 == approx(398000 * (2 / radius - 1 / found["sma_km"]))
        assert found["period_s"] == approx(math.tau * math.sqrt(found["sma_km"] ** 3 / 398000))
    assert record("--calc", "c9", *constants, "oedata1.dat")["mean_sma_km"] == approx(
        8000, abs=1e-9
    )
