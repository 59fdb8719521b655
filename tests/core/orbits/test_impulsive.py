"""Impulsive injection, in and out of the park orbit's reach."""

import math
import random
from dataclasses import astuple
from math import degrees, radians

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
