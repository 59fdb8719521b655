"""The options of `hyperbola`, and its tables."""

import math
import subprocess

import pytest
from pytest import approx
from support import INPUTS, command, csv_rows, edited, integrate, invoke, json_lines
from table_support import HEADER, ROW, STATE, STATE_KEYS, assert_documented

from legacy_tools import State

HYPER2 = INPUTS / "hyperbola/hyper2.in"


def record(*args):
    (found,) = json_lines(invoke("hyperbola", "--format", "json", *args).stdout)
    return found


def test_the_keys_of_the_contract():
    keys = """sma_km eccentricity inclination_deg argper_deg raan_deg true_anomaly_deg arglat_deg
    v_infinity_km_s periapsis_km hyperbolic_anomaly_rad mean_anomaly_rad time_from_periapsis_s
    incoming_ra_deg incoming_dec_deg b_dot_t_km b_dot_r_km"""
    found = record(INPUTS / "hyperbola/hyper1.in")
    assert_documented(found)
    assert [found[key] for key in STATE_KEYS] == approx(STATE)
    assert all(isinstance(found[key], float) for key in keys.split())


def test_not_hyperbolic():
    done = invoke("hyperbola", "-", stdin=edited("hyperbola/hyper2.in", x_velocity=1), status=1)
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
    assert "time of flight" in invoke("hyperbola", "--to-radius", "925000", HYPER2).stdout


@pytest.mark.parametrize(
    "options", [("--after", "1", "--to-radius", "1e5"), ("--after", "nan"), ("--mu", "398600")]
)
def test_wrong_usage(options):
    assert invoke("hyperbola", *options, HYPER2, status=2).stdout == ""


@pytest.fixture
def table(tmp_path):
    def convert(content, *options, status=0):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "t.csv").write_bytes(data)
        return invoke("hyperbola", *options, "t.csv", cwd=tmp_path, status=status)

    return convert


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


def test_a_table_on_standard_input_and_an_annotated_file_share_a_header():
    done = invoke(
        "hyperbola", HYPER2, "-", stdin=f"id {HEADER.replace(',', ' ')}\na {ROW.replace(',', ' ')}"
    )
    rows = csv_rows(done.stdout)
    assert [row["id"] for row in rows] == ["", "a"]
    for row in rows:
        assert_documented(row)


def test_a_row_has_the_report_of_an_annotated_file(table):
    wanted = invoke("hyperbola", "--extended", HYPER2).stdout
    assert table(ROW, "--format", "report", "--extended").stdout == f"\n==> t.csv:1 <==\n{wanted}"


def test_output_that_is_appended_to_the_table_is_refused(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text(ROW)
    with path.open("a") as output:
        done = subprocess.run([command("hyperbola"), path], stdout=output, stderr=subprocess.PIPE)
    assert (done.returncode, path.read_text()) == (1, ROW)
    assert b"goes to the same file" in done.stderr


def test_rows_keep_their_order_across_blocks(table):
    speeds = [7 if n == 8500 else 11 + n / 5000 for n in range(9000)]
    content = "\n".join(f"7000,0,0,0,{speed},0" for speed in speeds)
    found = csv_rows(table(content, "--mu", "4e5", "--after", "60", status=1).stdout)
    wanted = [speed**2 - 8e5 / 7000 if speed > 7 else 0 for speed in speeds]
    assert [float(row["c3_km2_s2"] or 0) for row in found] == approx(wanted, rel=1e-12)
