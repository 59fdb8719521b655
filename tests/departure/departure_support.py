"""The reference departures, and a flight in SciPy that shares no code with the optimiser."""

import math
from dataclasses import astuple, replace
from math import radians

import numpy as np
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from support import DATA, csv_rows, gravity

import legacy_tools as lt

MU, J2_RE2, RADIUS = 398600.5, 1.08264e-3 * 6378.137**2, 6378.137


def cases(name):
    return {row["case"]: row for row in csv_rows((DATA / name).read_text())}


OPTIMA = cases("finite_burn_optima.csv")
HARD = cases("hard_burns.csv")
HELD_AND_SPLIT = cases("held_and_split_optima.csv")


def departure(case, **changes):
    row = (OPTIMA | HARD | HELD_AND_SPLIT)[case]

    def angle(column):
        return radians(float(row[column])) if row.get(column) else None

    found = lt.Departure(
        lt.ParkOrbit(float(row["sma_km"]), float(row["eccentricity"]), angle("inclination_deg")),
        lt.Asymptote(float(row["c3_km2_s2"]), angle("rla_deg"), angle("dla_deg")),
        *(float(row[column]) for column in ("mass_kg", "thrust_n", "isp_s")),
        steering=row["steering"],
        oblate=row["gravity"] == "oblate",
        coast_s=float(row["coast_s"]),
        duration_guess_s=550,
        min_duration_s=1,
        max_duration_s=20000,
        held_raan_rad=angle("held_raan_deg"),
        held_argper_rad=angle("held_argper_deg"),
        burns=int(row.get("burns", 1)),
        max_apogee_km=float(row.get("max_apogee_km") or 300000),
    )
    return replace(found, **changes)


def solve(case="manual-variable", settings=None, opportunity=None, **changes):
    settings = lt.SolverSettings(**settings or {})
    return lt.finite_burn_injection(departure(case, **changes), settings, opportunity=opportunity)


def direction_and_c3(state, mu):
    """The unit vector to the asymptote or, on an ellipse, to the apogee, and then the C3."""
    r, v = np.array(state[:3]), np.array(state[3:6])
    c3, momentum = v @ v - 2 * mu / np.linalg.norm(r), np.cross(r, v)
    e = np.cross(v, momentum) / mu - r / np.linalg.norm(r)
    perigee, ahead = (x / np.linalg.norm(x) for x in (e, np.cross(momentum, e)))
    anomaly = math.acos(-1 / np.linalg.norm(e)) if c3 > 1e-4 else math.pi
    return *(math.cos(anomaly) * perigee + math.sin(anomaly) * ahead), c3


def _cross(a, b):
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def fly_by_the_clock(solution, gravity_at, start, start_s=0.0, tolerance=1e-11):
    """The final state and mass of the thrust history, and the least radius from ignition on."""
    given = solution.departure
    flow = given.thrust_n / (9.80665 * given.isp_s)

    def coasting(time_s, x):
        return np.concatenate([x[3:6], gravity_at(time_s, x[:3]), [0]])

    def burning(time_s, x, steering):
        radial, normal = x[:3], _cross(x[:3], x[3:6])
        axes = [v / math.hypot(*v) for v in (radial, _cross(normal, radial), normal)]
        push = given.thrust_n / 1000 / x[6] * steering(time_s) @ axes
        return np.concatenate([x[3:6], gravity_at(time_s, x[:3]) + push, [-flow]])

    state, now_s, radii = [*astuple(start), given.mass_kg], start_s, []

    def fly(rates, until_s, *args):
        nonlocal state, now_s
        if until_s > now_s:
            options = {
                "method": "DOP853",
                "rtol": tolerance,
                "atol": tolerance,
                "dense_output": True,
            }
            flown = solve_ivp(rates, (now_s, until_s), state, args=args, **options)
            times = np.interp(np.arange(0, len(flown.t), 0.004), range(len(flown.t)), flown.t)
            if until_s > 0:
                radii.append(np.linalg.norm(flown.sol(times)[:3], axis=0).min())
            state, now_s = flown.y[:, -1], until_s

    for burn in solution.burns:
        fly(coasting, burn.start_s)
        nodes_s = burn.mesh_times_s
        times_s = np.interp(np.arange(0, len(nodes_s) - 0.99, 1 / 32), range(len(nodes_s)), nodes_s)
        steering = CubicSpline(times_s, np.transpose(solution.sample(times_s).thrust_direction))
        for node_s in nodes_s[1:]:  # the steering has a slight corner at each
            fly(burning, node_s, steering)
    fly(coasting, now_s + given.coast_s)
    final = state
    if np.dot(state[:3], state[3:6]) < 0:
        fly(coasting, now_s + 1e5)
    return final, min(radii)


def assert_flies(solution, tolerance=1e-11):
    """Fly the thrust history by the clock, and find the park orbit, the target and the altitude."""
    given = solution.departure

    def gravity_at(_, position):
        return gravity(position, MU, given.oblate * J2_RE2)

    final, lowest_km = fly_by_the_clock(
        solution, gravity_at, solution.ignition, tolerance=tolerance
    )
    assert_on_target(final, given.target, MU)
    assert solution.final_mass_kg == approx(final[6])
    assert_starts_on_the_park_orbit(solution, MU)
    assert lowest_km - RADIUS == approx(solution.lowest_altitude_km, abs=0.005)


def assert_on_target(state, target, mu, c3_tolerance=2e-5):
    c3, rla, dla = astuple(target)
    wanted = math.cos(dla) * math.cos(rla), math.cos(dla) * math.sin(rla), math.sin(dla)
    *direction, reached_c3 = direction_and_c3(state, mu)
    assert direction == approx(wanted, abs=2e-5)
    assert reached_c3 == approx(c3, abs=c3_tolerance)


def assert_starts_on_the_park_orbit(solution, mu):
    given, park = solution.departure, lt.state_to_elements(solution.ignition, mu)
    assert astuple(park)[:3] == approx(astuple(given.park), rel=1e-9, abs=1e-9)
    for held, found in (
        (given.held_raan_rad, park.raan_rad),
        (given.held_argper_rad, park.argper_rad),
    ):
        assert held is None or math.remainder(found - held, math.tau) == approx(0, abs=1e-8)
