"""The options of `hyperbola`, and its tables."""

import math

import pytest
from pytest import approx
from support import INPUTS, csv_rows, edited, integrate, json_lines, run

from legacy_tools import State

HYPER2 = INPUTS / "hyperbola/hyper2.in"
STATE = (3138.76206, -7739.06258, 1597.53617, 7.77691883, -1.2019707, 6.95070671)
STATE_KEYS = ["rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s"]
DOCUMENTED = {
    "c3_km2_s2": 16.4797004130248,
    "rla_deg": 29.6501671123395,
    "dla_deg": 41.3950361435085,
}
ROW = ",".join(map(str, STATE))


def record(*args):
    (found,) = json_lines(run("hyperbola", "--format", "json", *args).stdout)
    return found


def assert_documented(row):
    assert {key: float(row[key]) for key in DOCUMENTED} == approx(DOCUMENTED, rel=1e-13)


def test_the_keys_of_the_contract():
    keys = """sma_km eccentricity inclination_deg argper_deg raan_deg true_anomaly_deg arglat_deg
    v_infinity_km_s periapsis_km hyperbolic_anomaly_rad mean_anomaly_rad time_from_periapsis_s
    incoming_ra_deg incoming_dec_deg b_dot_t_km b_dot_r_km"""
    found = record(INPUTS / "hyperbola/hyper1.in")
    assert_documented(found)
    assert [found[key] for key in STATE_KEYS] == approx(STATE)
    assert all(isinstance(found[key], float) for key in keys.split())


def test_not_hyperbolic():
    done = run("hyperbola", "-", stdin=edited("hyperbola/hyper2.in", x_velocity=1), status=1)
    assert done.stdout == ""
    assert done.stderr.startswith("-: subroutine asympt - orbit is not hyperbolic (C3 = -43.0")


def test_after_and_to_radius():
    earlier, far = record("--after", "-1800", HYPER2), record("--to-radius", "925000", HYPER2)
    for found in (earlier, far):
        assert_documented(found)
        flown = integrate(State(*STATE), [found["time_of_flight_s"]], 398600.4415)[0]
        assert [found[key] for key in STATE_KEYS] == approx(flown, rel=1e-10)
    assert earlier["time_of_flight_s"] == -1800
    assert math.hypot(*(far[key] for key in STATE_KEYS[:3])) == approx(925000, rel=1e-13)
    assert "time of flight" in run("hyperbola", "--to-radius", "925000", HYPER2).stdout


@pytest.mark.parametrize(
    "options", [("--after", "1", "--to-radius", "1e5"), ("--after", "nan"), ("--mu", "398600")]
)
def test_wrong_usage(options):
    assert run("hyperbola", *options, HYPER2, status=2).stdout == ""


@pytest.fixture
def table(tmp_path):
    def convert(content, *options, status=0):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "t.csv").write_bytes(data)
        return run("hyperbola", *options, "t.csv", cwd=tmp_path, status=status)

    return convert


def scaled(factor):
    return ",".join(repr(value * factor) for value in STATE)


HEADER = "rx,ry,rz,vx,vy,vz"
TABLES = {
    "no header": ROW,
    "bom and crlf": f"{HEADER}\r\n{ROW}\r\n".encode("utf-8-sig"),
    "utf-16 and tabs": f"{HEADER}\n{ROW}\n".replace(",", "\t").encode("utf-16"),
    "decimal commas": f"{HEADER}\n{ROW}\n".replace(",", ";").replace(".", ","),
    "title and empty rows": f"M. Smith, 100 m and 2 m/s, in km\n\n{HEADER}\n,,,,,\n{ROW}\n\n",
    "order and case": "VZ,VY,VX,RZ,RY,RX\n" + ",".join(map(str, STATE[::-1])),
    "our own keys": f"{','.join(STATE_KEYS)}\n{ROW}",
    "metres": f"rx (m),ry (m),rz (m),vx (m/s),vy (m/s),vz (m/s)\n{scaled(1000)}",
    "feet": f"rx_ft,ry_ft,rz_ft,vx_ft_s,vy_ft_s,vz_ft_s\n{scaled(1000 / 0.3048)}",
    "units above the header": f"Position (m),,,Velocity (m/s),,\n{HEADER}\n{scaled(1000)}",
    "a row of units": f"{HEADER}\nm,m,m,m/s,m/s,m/s\n{scaled(1000)}",
}


@pytest.mark.parametrize("form", TABLES)
def test_tables_as_spreadsheets_save_them(table, form):
    (row,) = csv_rows(table(TABLES[form]).stdout)
    assert_documented(row)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"rx (pc),ry,rz,vx,vy,vz\n{ROW}", 't.csv:1: rx: the unit "pc" is not known'),
        (f"rx,ry,rz,vx,vy\n{ROW}", "the header lacks vz"),
        (HEADER, "no rows"),
        (f"rx (m),ry,rz,vx (m/s),vy,vz\n{ROW}", ":1: ry: this line names the unit"),
    ],
)
def test_tables_that_are_refused(table, content, cause):
    assert cause in table(content, status=1).stderr


def test_a_bad_row_keeps_its_place_and_text_stays_text(table):
    rows = [f"=A1,{ROW}", "007,7000,0,0,0,7,0", "c,7000,x,0,0,12,0", "d,1,2", f'"é, ""q""",{ROW}']
    content = f"id,{HEADER}\n" + "\n".join(rows)
    done = table(content.encode("cp1252"), status=1)
    found = csv_rows(done.stdout)
    assert [row["id"] for row in found] == ["'=A1", "007", "c", "d", 'é, "q"']
    causes = ["", "not hyperbolic", "ry: expected a number", "expected 7 cells", ""]
    for row, cause in zip(found, causes, strict=True):
        assert cause in row["error"]
        assert bool(row["error"]) == bool(cause) != bool(row["c3_km2_s2"])
    assert "t.csv:3: subroutine asympt" in done.stderr
    objects = json_lines(table(content, "--format", "json", status=1).stdout)
    assert [each["error"] or "" for each in objects] == [row["error"] for row in found]


def test_text_in_another_code_page_earns_a_warning(table):
    assert "save it as UTF-8" in table(f"{HEADER},id\n{ROW},ПЛЮЩ".encode("cp1251")).stderr


def test_rows_keep_their_order_across_blocks(table):
    speeds = [7 if n == 3000 else 11 + n / 5000 for n in range(5000)]
    content = "\n".join(f"7000,0,0,0,{speed},0" for speed in speeds)
    found = csv_rows(table(content, "--mu", "4e5", "--after", "60", status=1).stdout)
    wanted = [speed**2 - 8e5 / 7000 if speed > 7 else 0 for speed in speeds]
    assert [float(row["c3_km2_s2"] or 0) for row in found] == approx(wanted, rel=1e-12)
