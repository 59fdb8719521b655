"""Impulsive injection, in and out of the park orbit's reach."""

import math
import random
from dataclasses import astuple
from math import degrees, radians

import numpy as np
import pytest
from pytest import approx

import legacy_tools as lt

MU = 398600.5


@pytest.mark.parametrize(
    ("inclination", "c3", "rla", "dla", "delta_v_m_s", "raan", "arglat"),
    [
        (28.5, 12, 120, 35, 4129.017683, 30, 310.0726),
        (28.5, 12, 200, -50, 5989.693398, 290, 145.5200),
        (0, 10, 45, 10, 4492.493592, 0, 268.1162),
    ],
)
def test_out_of_plane(inclination, c3, rla, dla, delta_v_m_s, raan, arglat):
    park = lt.ParkOrbit(6678.137, 0, radians(inclination))
    (impulse,) = lt.impulsive_injection(park, lt.Asymptote(c3, radians(rla), radians(dla)))
    assert 1000 * impulse.delta_v_km_s == approx(delta_v_m_s, abs=1e-6)
    angles = (degrees(impulse.park.raan_rad), degrees(impulse.park.arglat_rad))
    assert angles == approx((raan, arglat), abs=1e-4)


def test_the_least_impulse_from_an_ellipse_may_go_the_long_way():
    """The short way costs 2939.47 m/s. It is the answer where the long way is too low."""
    park, target = lt.ParkOrbit(49333, 0.85, radians(12)), lt.Asymptote(10, 1, radians(47))
    for radius_km, delta_v_m_s in ((6378.137, 2441.51), (20000, 2939.47)):
        (impulse,) = lt.impulsive_injection(park, target, radius_km=radius_km)
        assert 1000 * impulse.delta_v_km_s == approx(delta_v_m_s, abs=0.01)


def test_every_impulse_leads_to_its_target_and_in_plane_costs_what_vis_viva_says():
    draw = random.Random(4).uniform
    for number in range(60):
        e = draw(0, 0.7) * (number % 2)
        park = lt.ParkOrbit(7000 / (1 - e), e, draw(0, math.pi))
        target = lt.Asymptote(draw(0.1, 100), draw(0, math.tau), draw(-1.5, 1.5))
        impulses = lt.impulsive_injection(park, target)
        least = math.sqrt(target.c3_km2_s2 + 2 * MU / 7000) - math.sqrt(MU * (1 + e) / 7000)
        within_reach = abs(math.sin(target.dla_rad)) < math.sin(park.inclination_rad)
        assert len(impulses) == 1 + within_reach
        for impulse in impulses:
            assert astuple(lt.asymptote(impulse.after, MU)) == approx(astuple(target), abs=1e-9)
            assert impulse.delta_v_km_s > least * (1 - 1e-12)
            assert (impulse.delta_v_km_s == approx(least, rel=1e-12)) == within_reach


@pytest.mark.parametrize("long_way", [False, True])
def test_the_injection_velocity_leads_to_the_target_by_the_way_asked(long_way):
    draw = random.Random(5)
    for _ in range(30):
        position = [draw.gauss(0, 20000) for _ in range(3)]
        target = lt.Asymptote(draw.uniform(0.1, 100), draw.uniform(0, 6.28), draw.uniform(-1, 1))
        velocity = lt.injection_velocity(position, target, MU, long_way=long_way)
        reached = lt.asymptote(lt.State(*position, *velocity), MU)
        assert astuple(reached) == approx(astuple(target), abs=1e-7)
        _, rla, dla = astuple(target)
        outgoing = [math.cos(dla) * math.cos(rla), math.cos(dla) * math.sin(rla), math.sin(dla)]
        assert (np.cross(position, velocity) @ np.cross(position, outgoing) < 0) == long_way


def test_no_injection_velocity_from_straight_opposite_the_asymptote():
    with pytest.raises(lt.InputError, match="opposite the asymptote"):
        lt.injection_velocity([-7000, 0, 0], lt.Asymptote(9, 0, 0), MU)


def test_a_held_impulse_is_the_least_of_a_fine_scan_of_the_ellipse():
    park, target = lt.ParkOrbit(24678.137, 0.7253, radians(27)), lt.Asymptote(9, 2.4, 0.26)
    (impulse,) = lt.impulsive_injection(park, target, raan_rad=1.9, argper_rad=4.4, radius_km=1)
    anomalies = np.linspace(0, math.tau, 100_000, endpoint=False)
    before = lt.elements_to_state(lt.Elements(*astuple(park), 4.4, 1.9, anomalies), MU)
    positions, velocities = np.transpose(before.position_km), np.array(before.velocity_km_s)
    costs = [
        np.linalg.norm(
            lt.injection_velocity(positions, target, MU, long_way=x) - velocities, axis=0
        )
        for x in (False, True)
    ]
    assert impulse.delta_v_km_s == approx(np.min(costs), rel=1e-8)
    assert (impulse.park.raan_rad, impulse.park.argper_rad) == approx((1.9, 4.4))


def test_a_park_orbit_inside_the_earth_is_refused_and_one_about_mars_is_not():
    park, target = lt.ParkOrbit(3800, 0, 0.5), lt.Asymptote(9, 0, 0)
    with pytest.raises(lt.InputError, match=r"2578\.14 km below the surface"):
        lt.impulsive_injection(park, target)
    assert lt.impulsive_injection(park, target, 42828.37)[0].delta_v_km_s == approx(
        math.sqrt(9 + 2 * 42828.37 / 3800) - math.sqrt(42828.37 / 3800)
    )
