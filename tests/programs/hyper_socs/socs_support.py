"""What the tests of `hyper-socs` share: reading its solution file, and flying it."""

import datetime
import math

import erfa
import numpy as np
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from support import DATA, csv_rows, gravity

MU, EARTH_RADIUS, J2, G0 = 398600.5, 6378.137, 1.08264e-3, 9.80665
STATE_KEYS = ["rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s"]
STATE_TITLES = ["rx (km)", "ry (km)", "rz (km)", "vx (kps)", "vy (kps)", "vz (kps)"]


def columns_of(path):
    rows = csv_rows(path.read_text())
    return {title: np.array([float(row[title]) for row in rows]) for title in rows[0]}


def reference_cases(*names):
    """The rows of files of independently solved departures, by case."""
    return {row["case"]: row for name in names for row in csv_rows((DATA / name).read_text())}


def call_for(case):
    """The options and the input file's items of a reference case."""
    items = {
        "steering": 1 if case["steering"] == "fixed" else 2,
        "gravity_model": 2 if case["gravity"] == "oblate" else 1,
        "initial_mass": case["mass_kg"],
        "thrust": case["thrust_n"],
        "specific_impulse": case["isp_s"],
        "upper_bound_on_the_duration": 20000,
        "semimajor_axis": case["sma_km"],
        "eccentricity": case["eccentricity"],
        "inclination": case["inclination_deg"],
        "C3": case["c3_km2_s2"],
        "RLA": case["rla_deg"],
        "DLA": case["dla_deg"],
        "final_coast": case["coast_s"],
    }
    options = []
    for angle, item in (("raan", "RAAN"), ("argper", "argument_of_perigee")):
        if held := case.get(f"held_{angle}_deg"):
            items[item] = held
            options += ["--hold", angle]
    if case.get("burns"):
        options += ["--burns", case["burns"]]
    if case.get("max_apogee_km"):
        options += ["--max-apogee", case["max_apogee_km"]]
    return options, items


def unit(vector):
    return vector / np.linalg.norm(vector)


def direction(right_ascension_deg, declination_deg):
    ra, dec = math.radians(right_ascension_deg), math.radians(declination_deg)
    return np.array([math.cos(dec) * math.cos(ra), math.cos(dec) * math.sin(ra), math.sin(dec)])


def angle_deg(one, other):
    return math.degrees(math.atan2(np.linalg.norm(np.cross(one, other)), np.dot(one, other)))


def c3_and_asymptote(state):
    """C3 and the unit vector of the outgoing asymptote, from the eccentricity vector."""
    r, v = np.array(state[:3]), np.array(state[3:6])
    h = np.cross(r, v)
    e = np.cross(v, h) / MU - unit(r)
    anomaly = math.acos(-1 / np.linalg.norm(e))
    outgoing = math.cos(anomaly) * unit(e) + math.sin(anomaly) * unit(np.cross(h, e))
    return v @ v - 2 * MU / np.linalg.norm(r), outgoing


def fly(columns, thrust_n, isp_s, oblate, coast_s):
    """The position, velocity and mass at the end, from the first row and splined pitch and yaw."""
    j2 = oblate * J2 * EARTH_RADIUS**2

    def rates(time, x, steering):
        r, v = x[:3], x[3:6]
        if steering is None:
            return [*v, *gravity(r, MU, j2), 0.0]
        pitch, yaw = steering(time)
        up, normal = unit(r), unit(np.cross(r, v))
        level = math.cos(yaw) * np.cross(normal, up) + math.sin(yaw) * normal
        push = thrust_n / 1000 / x[6] * (math.sin(pitch) * up + math.cos(pitch) * level)
        return [*v, *(gravity(r, MU, j2) + push), -thrust_n / (G0 * isp_s)]

    def after(x, start, end, steering=None):
        if end == start:
            return x
        tolerances = {"rtol": 1e-12, "atol": 1e-12}
        return solve_ivp(rates, (start, end), x, "DOP853", args=[steering], **tolerances).y[:, -1]

    x, now = [columns[title][0] for title in [*STATE_TITLES, "mass (kg)"]], 0.0
    burns = columns.get("burn", np.ones_like(columns["time (sec)"]))
    for number in np.unique(burns):
        times, pitch, yaw = (
            columns[title][burns == number] for title in ("time (sec)", "pitch (deg)", "yaw (deg)")
        )
        steering = CubicSpline(times, np.radians([pitch, yaw]).T)
        x, now = after(after(x, now, times[0]), times[0], times[-1], steering), times[-1]
    return after(x, now, now + coast_s)


def quantities_of(state):
    """The solution file's columns that follow from a state, by the textbook's formulas."""
    r, v = np.array(state[:3]), np.array(state[3:6])
    h = np.cross(r, v)
    e_vector, node = np.cross(v, h) / MU - unit(r), np.cross([0, 0, 1], h)
    e, p, c3 = np.linalg.norm(e_vector), h @ h / MU, v @ v - 2 * MU / np.linalg.norm(r)

    def along_orbit(start, end):
        return math.atan2(np.cross(start, end) @ unit(h), start @ end)

    raan, argper = math.atan2(node[1], node[0]), along_orbit(node, e_vector)
    inclination, anomaly = math.acos(unit(h)[2]), along_orbit(e_vector, r)
    shat = c3 * c3_and_asymptote(state)[1] if c3 > 0 else np.zeros(3)
    return {
        "semimajor axis (km)": -MU / c3,
        "eccentricity": e,
        "inclination (deg)": math.degrees(inclination),
        "arg of perigee (deg)": math.degrees(argper) % 360,
        "raan (deg)": math.degrees(raan) % 360,
        "true anomaly (deg)": math.degrees(anomaly) % 360,
        "period (min)": 2 * math.pi * MU / (-c3) ** 1.5 / 60 if c3 < 0 else 0,
        "perigee alt (km)": p / (1 + e) - EARTH_RADIUS,
        "apogee alt (km)": p / (1 - e) - EARTH_RADIUS if c3 < 0 else 0,
        "semi-parameter (km)": p,
        "f equinoctial element": e * math.cos(raan + argper),
        "g equinoctial element": e * math.sin(raan + argper),
        "h equinoctial element": math.tan(inclination / 2) * math.cos(raan),
        "k equinoctial element": math.tan(inclination / 2) * math.sin(raan),
        "true longitude (deg)": math.degrees(raan + argper + anomaly) % 360,
        "rmag (km)": np.linalg.norm(r),
        "vmag (kps)": np.linalg.norm(v),
        "fpa (deg)": 90 - angle_deg(r, v),
        "c33 (km/sec)**2": c3,
        "shat(1)": shat[0],
        "shat(2)": shat[1],
        "shat(3)": shat[2],
    }


def seconds_between(earlier, later):
    return (np.datetime64(later) - np.datetime64(earlier)) / np.timedelta64(1, "s")


def state_of(record, when):
    return np.array([float(record[f"{when}_{key}"]) for key in STATE_KEYS])


def site_axes(site, iso_utc, frame="EME2000"):
    """The inertial unit vectors up, east and north at a site, by ERFA's Earth."""
    when = datetime.datetime.fromisoformat(iso_utc)
    utc = erfa.dtf2d("UTC", *when.timetuple()[:5], when.second + when.microsecond / 1e6)
    tt = erfa.taitt(*erfa.utctai(*utc))
    to_fixed = erfa.c2t06a(*tt, *utc, 0, 0)
    if frame == "TOD":
        to_fixed = erfa.rz(erfa.gst06a(*utc, *tt), np.eye(3))
    latitude, longitude = np.radians([*map(float, site.split(","))])
    up = to_fixed.T @ unit(erfa.gd2gc(1, longitude, latitude, 0))
    east = unit(np.cross(to_fixed[2], up))
    return up, east, np.cross(up, east)


def check_geometry(found, site, heading="north", frame="EME2000"):
    """The site is in the plane at lift-off, and the azimuth and the park arc are right."""
    up, east, north = site_axes(site, found["liftoff_utc"], frame)
    ignition = state_of(found, "ignition")
    normal = unit(np.cross(ignition[:3], ignition[3:]))
    ahead = np.cross(normal, up)
    assert up @ normal == approx(0, abs=3e-7)
    assert heading in (None, "north" if ahead @ north > 0 else "south")
    azimuth = math.degrees(math.atan2(ahead @ east, ahead @ north)) % 360
    arc = (math.degrees(math.atan2(ignition[:3] @ ahead, ignition[:3] @ up)) - 20) % 360 + 20
    reported = float(found["launch_azimuth_deg"]), float(found["park_arc_deg"])
    assert reported == approx((azimuth, arc), abs=1e-4)


def segments_of(path):
    """Each segment of an OEM by its comment: the times as text, and a row for each state."""
    segments = {}
    for part in path.read_text().split("COMMENT ")[1:]:
        comment, *lines = part.split("META_START")[0].strip().splitlines()
        rows = [line.split() for line in lines]
        segments[comment] = [row[0] for row in rows], np.array([row[1:] for row in rows], float)
    return segments
