"""What the full model leaves out, and how far each such force moves a periapsis.

The flights of tests/data/arrivals.csv are integrated with SciPy, with and without each force.
"""

from __future__ import annotations

import csv
import warnings
from collections.abc import Callable
from pathlib import Path

import erfa
import numpy as np
from scipy.integrate import solve_ivp

import legacy_tools as lt
from legacy_tools.core.forces import zonal_acceleration, zonal_strengths
from legacy_tools.core.numeric import FLOATS, Array
from legacy_tools.core.solar_system.bodies import BODIES, EARTH, SUN, Body, body_named
from legacy_tools.core.solar_system.ephemeris import DE421, tdb_seconds
from legacy_tools.core.solar_system.gravity import Gravity

AREA_M2_PER_KG = 0.01
J2 = {"Moon": 2.033e-4, "Venus": 4.46e-6, "Mars": 1.9566e-3, "Jupiter": 1.4697e-2}
C22, S22 = 1.57446e-6, -0.90380e-6  # EGM96
NEAR_EARTH_S = 10 * 86400.0

Force = Callable[[float, Callable[[Body], Array], Array, Body], Array]
"""An acceleration from the time, the position about any body, the velocity and the destination."""


def light_pressure(tdb_s, about, velocity, body):
    """With a coefficient of 1.3, and no shadow."""
    at_1_au = 4.54e-9 * 1.3 * AREA_M2_PER_KG
    return at_1_au * (erfa.DAU / 1000) ** 2 * about(SUN) / np.linalg.norm(about(SUN)) ** 3


def drag(tdb_s, about, velocity, body):
    """With a coefficient of 2.2, and 4.5e-10 kg/m³ at 185 km that falls by e in 35 km."""
    altitude_km = np.linalg.norm(about(EARTH)) - EARTH.equatorial_radius_km
    density = 4.5e-10 * np.exp((185 - altitude_km) / 35)
    return -500 * 2.2 * AREA_M2_PER_KG * density * np.linalg.norm(velocity) * velocity


def tesserals(tdb_s, about, velocity, body):
    """The Earth's largest, of degree and order 2."""
    turn = erfa.rz(erfa.era00(erfa.DJ00, (tdb_s - 69) / 86400), np.eye(3))
    x, y, _ = position = turn @ about(EARTH)
    shape = C22 * (x * x - y * y) + 2 * S22 * x * y
    slope = 2 * np.array([C22 * x + S22 * y, S22 * x - C22 * y, 0])
    r = np.linalg.norm(position)
    strength = 3 * EARTH.mu_km3_s2 * EARTH.equatorial_radius_km**2 / r**5
    return turn.T @ (strength * (slope - 5 * shape * position / r**2))


def oblateness(tdb_s, about, velocity, body):
    """The destination's J2."""
    strengths = zonal_strengths([J2[body.name]], body.equatorial_radius_km)
    pole = body.pole.at(tdb_s)
    return np.array(zonal_acceleration(FLOATS, body.mu_km3_s2, strengths, about(body), pole))


def periapsis(body: Body, state: Array, start_s: float, about_s: float, force: Force | None):
    """The time of the periapsis that is near `about_s`, and its position about the body."""
    gravity = Gravity(DE421, start_s)

    def rates(elapsed_s, y, geocentric):
        bodies = gravity.bodies_km(np.array([start_s + elapsed_s]), geocentric)
        total = gravity.field(bodies, geocentric)(y[:3, None, None]).ravel()
        if force:
            about = dict(zip(BODIES, y[:3] - bodies[..., 0].T, strict=True))
            total += force(start_s + elapsed_s, about.get, y[3:], body)
        return [*y[3:], *total]

    def relative(elapsed_s, y, geocentric):
        center = DE421.state(body, EARTH if geocentric else None, start_s + elapsed_s)
        return y - np.concatenate(center)

    def r_dot_v(*point):
        return np.dot(*relative(*point).reshape(2, 3))

    def fly(span_s, y, geocentric):
        options = {"rtol": 1e-12, "atol": 1e-12, "events": r_dot_v, "args": (geocentric,)}
        return solve_ivp(rates, span_s, y, "DOP853", **options)

    geocentric, end_s = about_s < NEAR_EARTH_S, about_s + 20_000
    flight = fly((0, min(NEAR_EARTH_S, end_s)), state, True)
    if not geocentric:
        earth = np.concatenate(DE421.state(EARTH, None, start_s + NEAR_EARTH_S))
        flight = fly((NEAR_EARTH_S, end_s), flight.y[:, -1] + earth, False)
    time_s = flight.t_events[0][-1]
    return time_s, relative(time_s, flight.y_events[0][-1], geocentric)[:3]


def main() -> None:
    warnings.simplefilter("ignore", lt.LegacyToolsWarning)
    table = Path(__file__).resolve().parent.parent / "tests/data/arrivals.csv"
    for row in list(csv.DictReader(table.read_text("utf-8").splitlines()))[:4]:
        body, state = body_named(row["to"]), np.array([*map(float, list(row.values())[3:9])])
        start_s, end_s = (
            tdb_seconds(lt.Epoch.from_isoformat(row[k])) for k in ("utc", "arrival_utc")
        )
        faster = state * np.repeat([1, 1 + 1e-6 / np.linalg.norm(state[3:])], 3)
        time_s, position = periapsis(body, state, start_s, end_s - start_s, None)
        changes = {f.__name__: (state, f) for f in (light_pressure, drag, tesserals, oblateness)}
        for name, (start, force) in (changes | {"1 mm/s faster": (faster, None)}).items():
            later_s, moved = periapsis(body, start, start_s, end_s - start_s, force)
            higher_km = np.linalg.norm(moved) - np.linalg.norm(position)
            print(
                f"{body.name:8}{name:16}{np.linalg.norm(moved - position):10.2f} km in all"
                f"{higher_km:10.2f} km higher{later_s - time_s:10.1f} s later",
                flush=True,
            )


if __name__ == "__main__":
    main()
