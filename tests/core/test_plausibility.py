"""Real values pass in silence, and absurd ones get a doubt that names the likely unit."""

import pytest

from legacy_tools.core.plausibility import doubt_c3, doubt_mu, doubt_state

EARTH, SUN, MARS = 398600.4418, 1.32712e11, 42828.37


@pytest.mark.parametrize(
    ("radius_km", "speed_km_s", "mu"),
    [
        (6357, 0, EARTH),  # the pole
        (1.5e6, 0.3, EARTH),  # the second Lagrange point
        (6500, 72, EARTH),  # a Leonid
        (6.9e6, 192, SUN),  # Parker Solar Probe at perihelion
        (2.4e10, 17, SUN),  # Voyager 1
        (3500, 5.5, MARS),
        (1, 1e-4, 4.89e-9),  # an orbit of Bennu
    ],
)
def test_real_states(radius_km, speed_km_s, mu):
    assert doubt_state(radius_km, speed_km_s, mu) is None
    assert doubt_mu(mu) is None


@pytest.mark.parametrize(
    ("doubt", "hint"),
    [
        (doubt_state(6.678e6, 7.7, EARTH), "is it in metres (m)?"),
        (doubt_state(3.5e6, 5.5, MARS), "absurd for Mars"),
        (doubt_state(6678, 25_400, EARTH), "ft/s?"),
        (doubt_state(3606, 7.7, EARTH), "deep inside the Earth: is it in nautical miles"),
        (doubt_state(300, 7.7, EARTH), "is it an altitude?"),
        (doubt_state(1.05, 7.7, EARTH), "Earth radii"),
        (doubt_state(1.5, 24, SUN), "au"),
        (doubt_mu(4.282837e13), "that of Mars in m^3/s^2"),
        (doubt_mu(8.978e12), "larger than the Sun's"),  # Titan's in m^3/s^2
        (doubt_c3(8.8e6), "is it in m^2/s^2"),
    ],
)
def test_absurd_values(doubt, hint):
    assert hint in doubt
