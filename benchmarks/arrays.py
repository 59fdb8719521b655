"""A million states through the library, and through Skyfield."""

import statistics
import timeit

import numpy as np
from skyfield.api import load
from skyfield.elementslib import OsculatingElements
from skyfield.units import Distance, Velocity

import legacy_tools as lt

from .timing import show_ratio

MU, COUNT = 398600.4415, 1_000_000
random = np.random.default_rng(1)
position = random.normal([[3138.8], [-7739.1], [1597.5]], 50, (3, COUNT))
velocity = random.normal([[7.777], [-1.202], [6.951]], 0.05, (3, COUNT))
moment = load.timescale(builtin=True).J2000


def ours() -> object:
    state = lt.State(*position, *velocity)
    return lt.state_to_elements(state, MU), lt.asymptote(state, MU)


def skyfield() -> object:
    orbit = OsculatingElements(Distance(km=position), Velocity(km_per_s=velocity), moment, MU)
    angles = orbit.argument_of_periapsis, orbit.longitude_of_ascending_node, orbit.true_anomaly
    return orbit.semi_major_axis, orbit.eccentricity, orbit.inclination, *angles


turns = [[timeit.timeit(work, number=1) for work in (ours, skyfield)] for _ in range(7)]
ours_s, peer_s = map(statistics.median, zip(*turns, strict=True))
show_ratio("1e6 states, elements and asymptotes / Skyfield's elements", ours_s, peer_s, 0.35)
