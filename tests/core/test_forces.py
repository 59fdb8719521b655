"""The accelerations, against the numerical gradients of their potentials."""

import numpy as np
from pytest import approx
from scipy.special import eval_legendre

from legacy_tools.core import forces
from legacy_tools.core.numeric import FLOATS

POSITION = np.array([0.7, -0.9, 0.6])


def gradient(potential):
    return [(potential(POSITION + d) - potential(POSITION - d)) / 2e-5 for d in 1e-5 * np.eye(3)]


def test_the_zonals_about_a_tilted_pole():
    harmonics, pole = (0.3, -0.2, 0.5), np.array([2, -1, 2]) / 3

    def potential(r):
        size = np.linalg.norm(r)
        terms = (
            j * (0.8 / size) ** n * eval_legendre(n, r @ pole / size)
            for n, j in enumerate(harmonics, 2)
        )
        return -4 / size * sum(terms)

    strengths = forces.zonal_strengths(harmonics, 0.8)
    found = forces.zonal_acceleration(FLOATS, 4, strengths, tuple(POSITION), tuple(pole))
    assert found == approx(gradient(potential), rel=1e-7)


def test_a_third_body_pulls_on_the_central_body_too():
    body = np.array([3.0, 1.0, -2.0])

    def potential(r):
        return 5 * (1 / np.linalg.norm(body - r) - r @ body / np.linalg.norm(body) ** 3)

    found = forces.third_body_acceleration(FLOATS, 5, tuple(POSITION), tuple(body))
    assert found == approx(gradient(potential), rel=1e-7)
