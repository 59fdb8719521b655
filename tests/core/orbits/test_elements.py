"""Elements of every conic and plane. The fixed values come from closed formulas and SPICE."""

import math
from dataclasses import astuple
from math import degrees, radians

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

import legacy_tools as lt
from legacy_tools.core.orbits import anomalies

MU = 398600.4418


def elements(sma, e, *angles_deg, p=None):
    return lt.Elements(sma, e, *map(radians, angles_deg), p)


def test_circular_equatorial():
    found = lt.state_to_elements(lt.State(42164, 0, 0, 0, 3.074666284127684, 0), MU)
    assert astuple(found)[:6] == approx((42164, 0, 0, 0, 0, 0), abs=1e-9)


def test_circular_inclined():
    state = lt.State(-7071.067811865475, 0, 7071.067811865475, 0, -6.3134811459289235, 0)
    found = lt.state_to_elements(state, MU)
    angles = map(degrees, (found.inclination_rad, found.raan_rad, found.arglat_rad))
    assert (found.sma_km, *angles) == approx((10000, 45, 90, 90), abs=1e-9)


def test_retrograde_equatorial():
    state = lt.State(10000, 0, 0, 0, -8, 0)
    found = lt.state_to_elements(state, MU)
    assert found.sma_km == approx(25356.119678, abs=1e-6)
    assert (found.eccentricity, found.inclination_rad) == approx((0.605617889, math.pi), abs=1e-9)
    assert astuple(lt.elements_to_state(found, MU)) == approx(astuple(state), abs=1e-11)


def test_angles_that_a_singular_orbit_does_not_need_still_count():
    state = lt.elements_to_state(elements(7000, 0, 0, 60, 0, 30), MU)
    assert state.position_km == approx((0, 7000, 0), abs=1e-9)


def test_parabola():
    state = lt.elements_to_state(elements(math.inf, 1, 30, 60, 40, 90, p=14000), MU)
    assert state.position_km == approx((-13184.488069, -3149.487952, 3500), abs=1e-6)
    assert state.velocity_km_s == approx((-4.496430632, -5.980921228, -0.976531153), abs=1e-9)
    back = lt.state_to_elements(state, MU)
    assert (back.sma_km, back.eccentricity, back.semiparameter_km) == approx((math.inf, 1, 14000))


@pytest.mark.parametrize(
    ("state", "cause"),
    [
        ((7000, 0, 0, 3, 0, 0), "parallel"),
        ((7000, 0, 0, 0, 0, 0), "velocity is zero"),
        ((0, 0, 0, 1, 2, 3), "position is zero"),
        ((math.nan, 0, 0, 1, 2, 3), "not a finite number"),
    ],
)
def test_a_state_without_an_orbit_is_refused(state, cause):
    with pytest.raises(lt.InputError, match=cause):
        lt.state_to_elements(lt.State(*state), MU)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ((-7000, 1.5, 30, 0, 0, 140), "past the asymptote"),
        ((7000, 1.5, 30, 0, 0, 0), "make no orbit"),
        ((-7000, 0.5, 30, 0, 0, 0), "make no orbit"),
        ((7000, 0.5, 190, 0, 0, 0), "inclination"),
    ],
)
def test_elements_without_a_state_are_refused(values, cause):
    with pytest.raises(lt.InputError, match=cause):
        lt.elements_to_state(elements(*values), MU)


def test_equinoctial_past_90_degrees_and_at_180():
    found = lt.elements_to_equinoctial(elements(7000, 0.01, 98, 0, 0, 0))
    assert (found.h, found.k) == approx((1.150368407, 0), abs=1e-9)
    with pytest.raises(lt.InputError, match="180"):
        lt.elements_to_equinoctial(elements(7000, 0.01, 180, 0, 0, 0))


CONICS = {
    "circular": st.just(0.0),
    "elliptic": st.floats(1e-9, 0.95),
    "parabolic": st.just(1.0),
    "hyperbolic": st.floats(1.05, 20),
}
PLANES = {
    "equatorial": st.just(0.0),
    "inclined": st.floats(1e-9, math.pi - 1e-3),
    "polar": st.just(math.pi / 2),
    "retrograde equatorial": st.just(math.pi),
}
TURN = st.floats(0, math.tau) | st.sampled_from([n * math.pi / 2 for n in range(5)])


def assert_same_state(found, wanted):
    for vector in ("position_km", "velocity_km_s"):
        a, b = getattr(found, vector), getattr(wanted, vector)
        assert math.dist(a, b) <= 1e-12 * math.hypot(*b)


@pytest.mark.parametrize("plane", PLANES)
@pytest.mark.parametrize("conic", CONICS)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(data=st.data(), p=st.floats(6500, 1e6), argper=TURN, raan=TURN, along=st.floats(-1, 1))
def test_round_trips(conic, plane, data, p, argper, raan, along):
    e, inclination = data.draw(CONICS[conic]), data.draw(PLANES[plane])
    anomaly = along * (math.pi if e < 1 else 0.85 * math.acos(-1 / e))
    sma = math.inf if e == 1 else p / (1 - e * e)
    state = lt.elements_to_state(lt.Elements(sma, e, inclination, argper, raan, anomaly, p), MU)
    found = lt.state_to_elements(state, MU)
    assert (found.semiparameter_km, found.eccentricity) == approx((p, e), rel=1e-12, abs=1e-12)
    assert all(0 <= angle < math.tau for angle in astuple(found)[2:6])
    assert_same_state(lt.elements_to_state(found, MU), state)
    assert_same_state(lt.flight_path_to_state(lt.state_to_flight_path(state)), state)
    if inclination < math.pi:
        back = lt.equinoctial_to_elements(lt.elements_to_equinoctial(found))
        assert_same_state(lt.elements_to_state(back, MU), state)


def test_arrays_give_every_quadrant_back_and_agree_with_single_values():
    random = np.random.default_rng(1)
    shape = (3, 7000)  # more than one block
    angles = random.uniform(0.01, math.tau - 0.01, (3, *shape))
    given = lt.Elements(9000.0, random.uniform(0.05, 0.8, shape), angles[0] / 2, *angles)
    state = lt.elements_to_state(given, MU)
    found = lt.state_to_elements(state, MU)
    for name, values in vars(given).items():
        np.testing.assert_allclose(getattr(found, name), values, rtol=1e-12, atol=1e-12)
    single = lt.state_to_elements(lt.State(*(float(x[2, 6999]) for x in astuple(state))), MU)
    assert astuple(single) == approx([x[2, 6999] for x in astuple(found)], rel=1e-13)


def test_an_array_refusal_names_the_index():
    positions = np.tile([7000.0, 0, 0], (9000, 1))
    positions[8500] = 0
    with pytest.raises(lt.InputError, match=r"position is zero.*index 8500"):
        lt.state_to_elements(lt.State.from_vectors(positions, [0, 7.5, 1]), MU)


def test_the_mean_anomaly_of_any_conic_is_the_time_from_periapsis():
    mean, e = np.array([0.3, 5.0, -7.0, 0.01]), np.array([0.0, 0.7, 1.5, 3.0])
    true = anomalies.mean_to_true_anomaly(mean, e)
    for each_mean, each_e, each_true in zip(mean, e, true, strict=True):
        end = each_true - 2 * np.pi * (each_mean < 0)
        swept, _ = quad(
            lambda f, e=each_e: abs(1 - e * e) ** 1.5 / (1 + e * np.cos(f)) ** 2, 0, end
        )
        assert swept == pytest.approx(each_mean, rel=1e-9)
    assert anomalies.true_to_mean_anomaly(true, e) == pytest.approx(mean, rel=1e-12)
    assert np.isnan(anomalies.true_to_mean_anomaly(1.0, 1.0))
