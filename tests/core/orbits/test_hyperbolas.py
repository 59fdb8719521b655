"""Asymptotes, anomalies and times of flight: against each other, and a numerical integration."""

import math
from dataclasses import astuple, replace
from decimal import Decimal, localcontext

import numpy as np
import pytest
from pytest import approx
from support import integrate

import legacy_tools as lt

MU = 398600.4415


def random_hyperbolas(count):
    random = np.random.default_rng(2)
    for _ in range(count):
        e, periapsis = 1 + 10 ** random.uniform(-2, 1), random.uniform(6600, 20000)
        anomaly = random.uniform(-0.8, 0.8) * math.acos(-1 / e)
        angles = random.uniform(0, [math.pi, math.tau, math.tau]).tolist()
        yield lt.Elements(periapsis / (1 - e), e, *angles, anomaly)


def unit_vector(longitude, latitude):
    return np.array([np.cos(longitude), np.sin(longitude), np.tan(latitude)]) * np.cos(latitude)


def test_the_asymptote_by_vectors_is_the_one_by_elements():
    """The hyperbola manual's two routes."""
    for orbit in random_hyperbolas(200):
        arglat = orbit.argper_rad + math.acos(-1 / orbit.eccentricity)
        dla = math.asin(math.sin(arglat) * math.sin(orbit.inclination_rad))
        past_node = math.atan2(math.cos(orbit.inclination_rad) * math.sin(arglat), math.cos(arglat))
        found = lt.asymptote(lt.elements_to_state(orbit, MU), MU)
        assert found.c3_km2_s2 == approx(-MU / orbit.sma_km, rel=1e-12)
        assert found.dla_rad == approx(dla, abs=1e-11)
        assert found.rla_rad == approx((orbit.raan_rad + past_node) % math.tau, abs=1e-11)


@pytest.mark.parametrize("speed", [7.5, math.sqrt(2 * MU / 7000)])
def test_an_ellipse_and_a_parabola_have_no_asymptote(speed):
    with pytest.raises(lt.NotHyperbolicError):
        lt.asymptote(lt.State(7000, 0, 0, 0, speed, 0), MU)


@pytest.mark.parametrize("sign", [1, -1])
def test_anomalies_keep_their_sign(sign):
    anomaly = lt.true_to_hyperbolic_anomaly(sign * 0.1, 1.5)
    assert anomaly == approx(sign * 0.044766139, abs=1e-9)
    assert lt.hyperbolic_to_mean_anomaly(anomaly, 1.5) == approx(sign * 0.022405500, abs=1e-9)
    assert lt.hyperbolic_to_true_anomaly(anomaly, 1.5) == approx(sign * 0.1, rel=1e-14)


def test_kepler_just_above_a_parabola():
    gauss, q, e = 0.01720209895, 5.594792535298549, 1.0011483272678154
    mean = gauss * ((e - 1) / q) ** 1.5 * 858.661292413
    anomaly = lt.hyperbolic_to_true_anomaly(lt.mean_to_hyperbolic_anomaly(mean, e), e)
    assert math.degrees(anomaly) == approx(68.6721395, abs=1e-7)
    assert q * (1 + e) / (1 + e * math.cos(anomaly)) == approx(8.207484889, abs=1e-9)


@pytest.mark.parametrize("e", [1 + 1e-9, 1 + 1e-5, 1.01, 2.0, 100.0, 1e6])
def test_kepler_both_ways_against_60_digit_arithmetic(e):
    anomalies = [
        sign * h for h in (0, 1e-9, 1e-4, 0.01, 0.99, 1.01, 5, 40, 300) for sign in (1, -1)
    ]
    with localcontext() as context:
        context.prec = 60
        means = [
            float(Decimal(e) * (h.exp() - (-h).exp()) / 2 - h) for h in map(Decimal, anomalies)
        ]
    exact = {"rel": 1e-13, "abs": 0}
    assert [lt.hyperbolic_to_mean_anomaly(h, e) for h in anomalies] == approx(means, **exact)
    assert [lt.mean_to_hyperbolic_anomaly(n, e) for n in means] == approx(anomalies, **exact)
    assert lt.mean_to_hyperbolic_anomaly(np.array(means), e) == approx(anomalies, **exact)


def test_the_gudermannian_gives_the_lectures_radius_and_kepler_equation():
    for orbit in random_hyperbolas(30):
        state, e = lt.elements_to_state(orbit, MU), orbit.eccentricity
        found = lt.flyby(state, MU)
        zeta = lt.hyperbolic_to_gudermannian(found.hyperbolic_anomaly_rad)
        assert zeta == found.gudermannian_rad
        assert lt.gudermannian_to_hyperbolic(zeta) == approx(found.hyperbolic_anomaly_rad)
        assert orbit.sma_km * (1 - e / math.cos(zeta)) == approx(math.hypot(*state.position_km))
        kepler = e * math.tan(zeta) - math.log(math.tan(zeta / 2 + math.pi / 4))
        assert found.mean_anomaly_rad == approx(kepler)


def test_lagranges_time_of_flight_is_keplers():
    for orbit in random_hyperbolas(100):
        later = replace(orbit, true_anomaly_rad=0.9 * math.acos(-1 / orbit.eccentricity))
        states = [lt.elements_to_state(each, MU) for each in (orbit, later)]
        first, last = (lt.flyby(state, MU).time_from_periapsis_s for state in states)
        radii = [math.hypot(*state.position_km) for state in states]
        angle = later.true_anomaly_rad - orbit.true_anomaly_rad
        found = lt.lagrange_time_of_flight(*radii, angle, orbit.sma_km, MU)
        assert found == approx(last - first, rel=1e-11)


@pytest.mark.parametrize("orbit", list(random_hyperbolas(6)))
def test_motion_against_numerical_integration(orbit):
    state = lt.elements_to_state(orbit, MU)
    for seconds in (-3000, 40000):
        moved = lt.propagate_hyperbola(state, seconds, MU)
        assert astuple(moved) == approx(integrate(state, [seconds], MU)[0], rel=1e-9, abs=1e-9)
    there = integrate(state, [lt.time_to_radius(state, 1e6, MU)], MU)[0]
    assert math.hypot(*there[:3]) == approx(1e6, rel=1e-10)
    assert there[:3] @ there[3:] > 0
    closest = integrate(state, [-lt.flyby(state, MU).time_from_periapsis_s], MU)[0]
    assert math.hypot(*closest[:3]) == approx(orbit.periapsis_km, rel=1e-10)


@pytest.mark.parametrize("orbit", list(random_hyperbolas(6)))
def test_the_b_plane_is_where_the_far_inbound_path_aims(orbit):
    state = lt.elements_to_state(orbit, MU)
    found, outgoing = lt.flyby(state, MU), lt.asymptote(state, MU)
    far = integrate(state, [-1e11], MU)[0]
    s = far[3:] / np.linalg.norm(far[3:])
    assert unit_vector(found.incoming_ra_rad, found.incoming_dec_rad) == approx(s, abs=1e-8)
    t = np.cross(s, [0, 0, 1]) / np.hypot(s[0], s[1])
    aim = far[:3] - (far[:3] @ s) * s
    wanted = (aim @ t, aim @ np.cross(s, t))
    assert (found.b_dot_t_km, found.b_dot_r_km) == approx(wanted, abs=1e-4 * found.b_magnitude_km)
    assert math.cos(found.turn_angle_rad) == approx(s @ unit_vector(*astuple(outgoing)[1:]))


def test_a_radius_under_the_periapsis_is_refused():
    with pytest.raises(lt.InputError, match="its periapsis is 7000"):
        lt.time_to_radius(lt.State(7000, 0, 0, 0, 12, 0), 6000, MU)
