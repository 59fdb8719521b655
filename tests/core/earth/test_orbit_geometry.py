"""The node, apsides and place of an orbit over the Earth."""

import math
from dataclasses import astuple
from math import radians

import numpy as np
import pytest
from pytest import approx

import legacy_tools as lt
from legacy_tools.core.earth.orbit_geometry import orbit_geometry

MU = lt.CSYSTEMS.mu_km3_s2
EPOCH = lt.Epoch.from_calendar(2004, 4, 6, 7, 51, 28.386009)


def test_an_ellipse_whose_perigee_is_over_the_pole():
    elements = lt.Elements(10000, 0.3, radians(90), radians(90), radians(40), radians(-90))
    found = orbit_geometry(lt.elements_to_state(elements, MU), EPOCH, lt.Earth())
    longitude = (radians(40) - lt.sidereal_time(EPOCH)) % math.tau
    polar_radius_km = 6378.1363 * (1 - 1 / 298.257)
    assert found.node_longitude_rad == approx(longitude)
    assert astuple(found.place) == approx((0, longitude, 9100 - 6378.1363), abs=1e-9)
    assert found.energy_km2_s2 == approx(-MU / 20000)
    for apsis, radius, latitude in ((found.perigee, 7000, 90), (found.apogee, 13000, -90)):
        assert apsis.radius_km == approx(radius)
        assert apsis.speed_km_s == approx(math.sqrt(MU * (2 / radius - 1 / 10000)))
        assert apsis.place.latitude_rad == approx(radians(latitude))
        assert apsis.place.altitude_km == approx(radius - polar_radius_km)
    assert found.asymptote is found.flyby is None


@pytest.mark.parametrize(
    ("frame", "position_km"),
    [
        ("j2000", (5102.5089579, 6123.0114038, 6378.1369252)),
        ("mod", (5094.0283745, 6127.8708164, 6380.2485164)),
        ("teme", (5094.1801621, 6127.6446595, 6380.3445327)),
    ],
)
def test_the_place_is_vallados_from_every_frame(frame, position_km):
    state = lt.State(*position_km, -4.74, 0.79, 5.53)
    place = orbit_geometry(state, EPOCH, lt.Earth(frame=frame, eop=lt.read_eop())).place
    assert math.dist(lt.geodetic_to_ecf(place), (-1033.479383, 7901.2952754, 6380.3565958)) < 2.5e-3


def numbers(record, size):
    """The leaves of a nested record, with NaN for each of a part that is None."""
    if record is None:
        return [math.nan] * size
    return [leaf for part in astuple(record) for leaf in (part if type(part) is tuple else [part])]


@pytest.mark.parametrize("earth", [lt.Earth("legacy"), lt.Earth(frame="j2000")])
def test_an_array_of_mixed_conics_equals_single_calls(earth):
    speeds = [7.0, 12.0, 8.0, 11.0]
    epochs = lt.Epoch.from_calendar(2013, 4, [1, 2, 3, 4])
    many = orbit_geometry(lt.State(7000, 100, 900, 0.5, np.array(speeds), 2), epochs, earth)
    for row, speed in enumerate(speeds):
        one = orbit_geometry(lt.State(7000, 100, 900, 0.5, speed, 2), epochs[row], earth)
        assert (one.apogee is None) == (speed > 10) == (one.flyby is not None)
        assert many.node_longitude_rad[row] == approx(one.node_longitude_rad, rel=1e-12)
        for part in ("inertial", "place", "perigee", "apogee", "asymptote", "flyby"):
            found = [column[row] for column in numbers(getattr(many, part), 0)]
            assert found == approx(numbers(getattr(one, part), len(found)), rel=1e-12, nan_ok=True)


@pytest.mark.parametrize("frame", ["j2000", "mod", "ecliptic"])
def test_the_node_is_on_the_equator_of_date_whatever_the_frame(frame):
    elements = lt.Elements(10000, 0.3, radians(5), radians(70), radians(40), radians(20))
    state = lt.change_frame(lt.elements_to_state(elements, MU), EPOCH, frame)
    found = orbit_geometry(state, EPOCH, lt.Earth(frame=frame))
    assert found.node_longitude_rad == approx((radians(40) - lt.sidereal_time(EPOCH)) % math.tau)
