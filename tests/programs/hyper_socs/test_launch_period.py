"""`hyper-socs --targets`."""

import math

import pytest
from pytest import approx
from support import INPUTS, csv_rows, run

import legacy_tools as lt

HYPER3 = INPUTS / "hyper_socs/hyper3.in"


def period(folder, table, *options, status=0):
    (folder / "t.csv").write_text(table, "utf-8")
    return run("hyper-socs", HYPER3, "--targets", "t.csv", *options, cwd=folder, status=status)


@pytest.mark.filterwarnings("ignore:the departure dips")
def test_the_answers_are_those_of_single_runs_also_where_dla_crosses_the_inclination(tmp_path):
    dlas = [-2, -1, 0, 1, 2, 21, 22, 23, 27.5, 28.3, 28.5, 28.6, 29.5, 33]
    targets = [(9 + day / 10, 359 + day / 2, dla) for day, dla in enumerate(dlas)]
    table = "c3,rla,dla\n" + "".join(f"{c3},{rla},{dla}\n" for c3, rla, dla in targets)
    done = period(tmp_path, table)
    assert period(tmp_path, table, "--jobs", "2").stdout == done.stdout
    park = lt.ParkOrbit(6563.34, 0.015, math.radians(28.5))
    for row, (c3, *angles) in zip(csv_rows(done.stdout), targets, strict=True):
        target = lt.Asymptote(c3, *map(math.radians, angles))
        alone = lt.finite_burn_injection(lt.Departure(park, target, 4000, 19840, 450, coast_s=100))
        raan = lt.state_to_elements(alone.ignition, 398600.5).raan_rad
        assert float(row["final_mass_kg"]) == approx(alone.final_mass_kg, abs=1e-4)
        assert float(row["ignition_raan_deg"]) == approx(math.degrees(raan), abs=1e-3)
        assert int(row["opportunity"]) == alone.opportunity
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]


TABLE = """Mars 2026
day;C3 (km^2/s^2);RLA (deg);DLA (deg)
=$1;8,788564;349,68004;-6,666253
2;500;10;5
3;9;10;95
4;nine;10;5
"""


def test_a_day_with_no_solution_keeps_its_row_and_its_reason(tmp_path):
    done = period(tmp_path, TABLE, status=1)
    rows = csv_rows(done.stdout)
    assert [row["day"] for row in rows] == ["'=$1", "2", "3", "4"]
    assert float(rows[0]["final_mass_kg"]) == approx(1764.41944, abs=1e-4)
    for row, cause in zip(rows[1:], ("mass floor", "dla: expected", "c3: expected"), strict=True):
        assert cause in row["error"]
        assert row["final_mass_kg"] == ""
    assert rows[1]["c3_km2_s2"] == "500.0"
    assert "t.csv:4: the burn needs" in done.stderr


def test_the_table_to_read_and_the_plot(tmp_path):
    lines = period(tmp_path, TABLE, "--format", "report", "--plot", status=1).stdout.splitlines()
    assert lines[0].index("final mass (kg)") + 15 == lines[1].index("1764.4194") + 9
    assert "mass floor" in lines[2]
    assert (tmp_path / "hyper3_launch_period.png").read_bytes().startswith(b"\x89PNG")


def test_with_several_inputs_a_message_names_its_own(tmp_path):
    done = period(tmp_path, "c3,rla,dla\n500,10,5\n", INPUTS / "hyper_socs/hyper4.in", status=1)
    assert "hyper4.in: t.csv:2: the burn needs" in done.stderr


def test_a_table_without_its_columns_is_refused(tmp_path):
    assert "lacks dla" in period(tmp_path, "c3,rla\n9,10\n", status=1).stderr
