"""Mean elements against the average along a numerically integrated J2 orbit."""

import math
from dataclasses import astuple
from math import radians

import numpy as np
import pytest
from pytest import approx
from support import integrate

import legacy_tools as lt

MU = lt.CSYSTEMS.mu_km3_s2


def elements(sma, e, *angles_deg):
    return lt.Elements(sma, e, *map(radians, angles_deg))


@pytest.mark.parametrize(
    "start",
    [
        elements(8000, 0.015, 28.5, 270, 100, 45),
        elements(7000, 0.001, 98, 90, 40, 30),
        elements(9000, 0.2, 51.6, 30, 200, 300),
    ],
)
def test_the_mean_set_is_the_average_over_a_revolution(start):
    period_s = math.tau * math.sqrt(start.sma_km**3 / MU)
    times = period_s * np.arange(1, 402) / 401
    j2 = lt.CSYSTEMS.j2 * lt.CSYSTEMS.radius_km**2
    states = integrate(lt.elements_to_state(start, MU), times, MU, j2)
    osculating = [lt.state_to_elements(lt.State(*state.tolist()), MU) for state in states]
    means = [lt.osculating_to_mean(each) for each in osculating]
    assert np.ptp([each.sma_km for each in osculating]) > 2
    assert np.ptp([each.sma_km for each in means]) < 0.05
    middle = means[200]
    assert middle.sma_km == approx(np.mean([each.sma_km for each in osculating]), abs=0.05)
    for f in (math.cos, math.sin):
        average = np.mean([each.eccentricity * f(each.argper_rad) for each in osculating])
        assert middle.eccentricity * f(middle.argper_rad) == approx(average, abs=3e-5)
    average = np.mean([(each.inclination_rad, each.raan_rad) for each in osculating], axis=0)
    assert (middle.inclination_rad, middle.raan_rad) == approx(average, abs=3e-5)


def test_the_critical_inclination():
    mean = lt.osculating_to_mean(elements(24396.159, 0.01, 63.43494882, 180, 261, 0))
    assert all(map(math.isfinite, astuple(mean)))
    assert mean.sma_km == approx(24393.94, abs=0.01)


@pytest.mark.parametrize("inclination_deg", [0, 180])
def test_a_circular_equatorial_orbit_has_the_eccentricity_of_j2(inclination_deg):
    mean = lt.osculating_to_mean(elements(7000, 0, inclination_deg, 0, 0, 30))
    assert mean.eccentricity == approx(1.5 * 0.00108263 * (6378.1363 / 7000) ** 2, rel=0.01)


def test_a_hyperbola_is_refused():
    with pytest.raises(lt.InputError, match="only for an ellipse"):
        lt.osculating_to_mean(elements(-20000, 1.4, 30, 0, 0, 0))
