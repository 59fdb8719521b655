"""The table of bodies, and the ephemeris."""

import math
import pickle
import struct
from pathlib import Path

import erfa
import numpy as np
import pytest
import skyfield_data
from jplephem.excerpter import write_excerpt
from jplephem.spk import SPK

from legacy_tools import Epoch, InputError
from legacy_tools.core.solar_system import bodies
from legacy_tools.core.solar_system.ephemeris import DE421, Ephemeris, tdb_epoch, tdb_seconds

AU_KM = 149597870.7
DAY = 86400.0
KERNEL = Path(skyfield_data.__file__).parent / "data" / "de421.bsp"


def excerpt(path, without=None):
    """DE421 for the first 400 days after J2000."""
    with SPK.open(KERNEL) as whole, path.open("w+b") as file:
        summaries = [each for each in whole.daf.summaries() if each[1][2] != without]
        write_excerpt(whole, file, 2451545.0, 2451945.0, summaries)
    return path


@pytest.mark.parametrize(
    ("name", "tilt_deg"),  # NASA's fact sheets; the IAU's north is the other end for two of them
    [
        ("mercury", 0.034),
        ("venus", 180 - 177.36),
        ("earth", 23.44),
        ("mars", 25.19),
        ("jupiter", 3.13),
        ("saturn", 26.73),
        ("uranus", 180 - 97.77),
        ("neptune", 28.32),
    ],
)
def test_each_pole_has_the_known_tilt_to_its_orbit(name, tilt_deg):
    normal = np.cross(*DE421.state(name, "sun", 0.0))
    cosine = np.dot(bodies.body_named(name).pole.at(0.0), normal) / np.linalg.norm(normal)
    # Neptune's published tilt is that of its mean pole, half a degree from the pole of date.
    within = 0.5 if name == "neptune" else 0.015
    assert math.degrees(math.acos(cosine)) == pytest.approx(tilt_deg, abs=within)


def test_the_moons_pole_follows_cassinis_law():
    ecliptic_pole = erfa.ecm06(2451545.0, 0.0)[2]
    for year in range(0, 40, 3):
        pole = bodies.MOON.pole.at(year * 365.25 * DAY)
        assert math.degrees(math.acos(ecliptic_pole @ pole)) == pytest.approx(1.543, abs=0.05)


def test_spheres_of_influence_are_laplaces():
    for body in (*bodies.OTHER_PLANETS, bodies.EARTH, bodies.MOON):
        center = bodies.EARTH if body is bodies.MOON else bodies.SUN
        position, velocity = DE421.state(body, center, 0.0)
        mu = center.mu_km3_s2 + body.mu_km3_s2
        sma = 1 / (2 / np.linalg.norm(position) - velocity @ velocity / mu)
        laplace = sma * (body.system_mu_km3_s2 / center.mu_km3_s2) ** 0.4
        assert body.sphere_of_influence_km == pytest.approx(laplace, rel=0.015)


def test_an_unknown_body_lists_the_known():
    with pytest.raises(InputError, match=r'mercury, venus, .* or pluto, not "vulcan"'):
        bodies.body_named("vulcan", bodies.OTHER_PLANETS)


def test_states_agree_with_erfas_series():
    days = np.linspace(-9000, 15000, 12).reshape(3, 4)
    for (body, about), series, km in [
        (("earth", "sun"), erfa.epv00(2451545.0, days)[0], 15),
        (("moon", "earth"), erfa.moon98(2451545.0, days), 35),
    ]:
        position, velocity = DE421.state(body, about, days * DAY)
        assert np.moveaxis(position, 0, -1) == pytest.approx(series["p"] * AU_KM, abs=km)
        assert np.moveaxis(velocity, 0, -1) == pytest.approx(series["v"] * AU_KM / DAY, abs=2e-4)
        assert np.array_equal(DE421.position_km(body, about, days * DAY), position)


def test_seconds_count_from_noon_tdb():
    assert tdb_seconds(Epoch.from_isoformat("2000-01-01T11:58:55.816")) == pytest.approx(
        0, abs=1e-3
    )
    assert tdb_epoch(-DAY - 1.5).isoformat() == "1999-12-31T11:59:58.500000"


def test_another_kernel_gives_its_own_span_and_survives_pickling(tmp_path):
    ephemeris = pickle.loads(pickle.dumps(Ephemeris(excerpt(tmp_path / "short.bsp"))))
    assert ephemeris == Ephemeris(str(tmp_path / "short.bsp")) != DE421
    expected = DE421.position_km("mars", "earth", 1e7)
    assert ephemeris.position_km("mars", "earth", 1e7) == pytest.approx(expected, abs=1e-6)
    with pytest.raises(InputError, match=r"2003 is outside the ephemeris short\.bsp, which runs"):
        ephemeris.position_km("mars", "earth", np.array([1e7, 1e8]))


def test_a_kernel_that_lacks_a_body_says_which(tmp_path):
    with pytest.raises(InputError, match="lacks the Moon"):
        Ephemeris(excerpt(tmp_path / "part.bsp", without=301)).state("moon", "earth", 1e7)


def circular_index(data):
    start = (struct.unpack_from("<I", data, 76)[0] - 1) * 1024
    return data[:start] + struct.pack("<d", start / 1024 + 1) + data[start + 8 :]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "not a JPL ephemeris kernel"),
        (lambda data: b"<html>404</html>", "not a JPL ephemeris kernel"),
        (lambda data: data[:500], "damaged: it is cut short"),
        (lambda data: data[:-9000], "damaged: it is cut short"),
        (lambda data: data.replace(b"\r\n", b"\n") + bytes(99), "damaged"),
        (lambda data: data[:9000].ljust(len(data), b"\0"), "damaged"),
        (lambda data: data[:9000] + bytes(80) + data[9080:], "do not form a path"),
        (circular_index, "runs in a circle"),
    ],
)
def test_a_damaged_kernel_is_refused(tmp_path, damage, cause):
    path = tmp_path / "bad.bsp"
    path.write_bytes(damage(excerpt(tmp_path / "good.bsp").read_bytes()))
    with pytest.raises(InputError, match=cause):
        Ephemeris(path).state("mercury", "sun", np.linspace(0, 399 * DAY, 9))


def test_a_missing_kernel_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot read the ephemeris .*none\.bsp"):
        Ephemeris(tmp_path / "none.bsp").span_s()
