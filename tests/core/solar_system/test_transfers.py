"""Lambert's conics, against published transfers and against integration."""

import csv
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import DATA

from legacy_tools import Epoch, InputError, NoSolutionError, State
from legacy_tools.core.numeric import ARRAYS
from legacy_tools.core.solar_system.bodies import SUN
from legacy_tools.core.solar_system.lambert import lambert
from legacy_tools.core.solar_system.small_bodies import SmallBody
from legacy_tools.core.solar_system.transfers import Places, transfer, transfer_between

ROWS = list(csv.DictReader((DATA / "transfers.csv").read_text("utf-8").splitlines()))
AU_KM = 149597870.7
at = Epoch.from_isoformat


def flown(position, velocity, time, mu=1.0):
    def rates(_, y):
        return [*y[3:], *(-mu * y[:3] / np.linalg.norm(y[:3]) ** 3)]

    start = [*position, *velocity]
    return solve_ivp(rates, (0, time), start, "DOP853", rtol=1e-12, atol=1e-14).y[:, -1]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["to"] + row["depart_utc"][:4])
@pytest.mark.filterwarnings("ignore:.*leap-second")
def test_published_transfers(row):
    found = transfer(row["to"], at(row["depart_utc"]), at(row["arrive_utc"]))
    for key in ("c3_km2_s2", "arrival_v_infinity_km_s"):
        assert getattr(found, key) == pytest.approx(float(row[key]), abs=float(row["c3_tolerance"]))
    assert np.degrees([found.rla_rad, found.dla_rad]) == pytest.approx(
        [float(row["rla_deg"]), float(row["dla_deg"])], abs=float(row["angle_tolerance"])
    )


@pytest.mark.parametrize("angle_deg", [0.01, 60, 179.9999, 180.0001, 270])
def test_each_kind_of_conic_reaches_its_end(angle_deg):
    angle, radius = math.radians(angle_deg), 1.5
    end = radius * np.array([math.cos(angle), 0.8 * math.sin(angle), 0.6 * math.sin(angle)])
    chord = np.linalg.norm(end - [1, 0, 0])
    outer, inner = (1 + radius + chord) ** 1.5, (1 + radius - chord) ** 1.5
    parabolic = (outer - math.copysign(inner, 180 - angle_deg)) / 6  # Euler's equation
    times = parabolic * np.array([0.2, 0.995, 1, 1 + 1e-9, 1.05, 3])
    starts, ends = (tuple(np.outer(each, np.ones(6))) for each in ([1.0, 0, 0], end))
    with np.errstate(all="ignore"):
        arc = lambert(ARRAYS, 1.0, starts, ends, times, np.array([0, 0, 1.0]))
    assert arc.angle_rad == pytest.approx(angle, abs=1e-12)
    assert np.linalg.norm(arc.start_velocity, axis=0)[2] == pytest.approx(math.sqrt(2), abs=1e-11)
    for time, v1, v2 in zip(times, *map(np.transpose, arc[:2]), strict=True):
        assert flown([1, 0, 0], v1, time) == pytest.approx([*end, *v2], abs=1e-8)


def test_any_geometry_and_time_meets_keplers_equation():
    draw = np.random.default_rng(1)
    angle = draw.choice([1e-4, 1e-2, 1], 20_000) * draw.uniform(-3.14, 3.14, 20_000)
    radius = 1 + draw.choice([1e-4, 0.1, 1], 20_000) * draw.uniform(-0.7, 30, 20_000)
    time, zero = 10 ** draw.uniform(-1, 3, 20_000), 0 * angle
    end = (radius * np.cos(angle), radius * np.sin(angle), zero)
    with np.errstate(all="ignore"):
        v1, v2, _ = lambert(ARRAYS, 1.0, (zero + 1, zero, zero), end, time, np.array([0, 0, 1.0]))
        alpha = 2 - v1[0] ** 2 - v1[1] ** 2
        root = np.sqrt(abs(alpha))
        sines = v1[0] * root, (end[0] * v2[0] + end[1] * v2[1]) * root
        swept = np.arctan2(sines[1], 1 - radius * alpha) - np.arctan2(sines[0], 1 - alpha)
        elliptic = (swept % math.tau - sines[1] + sines[0]) / root**3
    bound = alpha > 1e-3
    assert bound.sum() > 10_000
    assert elliptic[bound] == pytest.approx(time[bound], rel=1e-6)


def test_a_pair_without_a_plane_fails_alone():
    earth = Places(np.array(0.0), np.array([AU_KM, 0, 0, 0, 30, 0]))
    states = np.array([[-2 * AU_KM, y_km, 0, 0, -20, 0] for y_km in (1e3, 0, -1e3)]).T
    with pytest.raises(NoSolutionError, match="has no plane") as refusal:
        transfer_between(earth, Places(np.full(3, 3e7), states))
    assert refusal.value.indices == [1]


def test_dates_broadcast_and_an_early_arrival_is_refused():
    grid = transfer("mars", at([["2020-07-30"], ["2020-08-09"]]), at(["2021-01-01", "2021-02-18"]))
    assert grid.c3_km2_s2.shape == (2, 2)
    assert grid.c3_km2_s2[0, 1] == pytest.approx(14.4561, abs=5e-4)
    with pytest.raises(InputError, match=r"must come after the departure$"):
        transfer("mars", at("2020-07-30"), at("2020-07-30"))


@pytest.mark.parametrize("speed_over_escape", [0.5, 0.9999999, 1, 1.0000001, 2])
def test_a_small_body_follows_its_conic(speed_over_escape):
    position = [0.6 * AU_KM, 0.8 * AU_KM, 0]
    escape = math.sqrt(2 * SUN.mu_km3_s2 / AU_KM)
    velocity = escape * speed_over_escape * np.array([-0.8, 0.36, 0.48])
    body = SmallBody(State.from_vectors(position, velocity), at("2000-01-01T12:00", scale="tdb"))
    times = np.array([-4e7, 0, 1e5, 6e7])
    for time, found in zip(times, np.concatenate(body.state_at(times)).T, strict=True):
        expected = flown(position, velocity, time, SUN.mu_km3_s2)
        assert found == pytest.approx(expected, rel=2e-8, abs=1e-7)
