"""Targets with C3 <= 0, in the reports, the records, the files and the figures."""

import math

import numpy as np
import pytest
from matplotlib.text import Text
from pytest import approx
from socs_support import MU, angle_deg, columns_of, direction, fly, state_of, unit
from support import csv_rows, json_lines

LUNAR = {"semimajor_axis": 6588.137, "eccentricity": 0, "C3": -1.9, "RLA": 75, "DLA": 22}


def c3_and_apogee(state):
    r, v = np.array(state[:3]), np.array(state[3:6])
    return v @ v - 2 * MU / np.linalg.norm(r), -unit(np.cross(v, np.cross(r, v)) / MU - unit(r))


def test_the_solution_file_flies_to_the_apogee(socs, tmp_path):
    stage = {"initial_mass": 26000, "thrust": 101800, "specific_impulse": 450.5}
    (found,) = json_lines(socs("--format", "json", **LUNAR, **stage).stdout)
    assert found["final_mass_kg"] == approx(12708.1036, rel=1e-4)  # by multiple shooting
    assert (found["v_infinity_km_s"], found["verification_v_infinity_km_s"]) == (None, None)
    c3, apogee = c3_and_apogee(fly(columns_of(tmp_path / "hyper3.csv"), 101800, 450.5, True, 100))
    assert (c3, angle_deg(apogee, direction(75, 22))) == approx((-1.9, 0), abs=1e-3)
    assert np.loadtxt(tmp_path / "hyper_socs.dat", comments="%")[-2:] == approx([75, 22])


@pytest.mark.parametrize(("c3", "conic"), [(-1.9, "ellipse"), (-40, "ellipse"), (0, "parabola")])
def test_nothing_calls_it_a_hyperbola(socs, tmp_path, figures, c3, conic):
    items = LUNAR | {"C3": c3, "final_coast": 0}
    texts = [socs("--plot", **items).stdout, (tmp_path / "hyper_socs.dat").read_text()]
    texts.append(" ".join(text.get_text() for text in figures[-1].findobj(Text)))
    texts.append(socs("--impulsive", **items).stdout)
    assert all(conic in text and "hyperbola" not in text for text in texts)
    assert all(np.isfinite(column).all() for column in columns_of(tmp_path / "hyper3.csv").values())


def test_impulses_in_a_table_pass_through_a_c3_of_zero(socs, tmp_path):
    (tmp_path / "t.csv").write_text("c3,rla,dla\n-2,75,22\n0,75,22\n2,75,22\n")
    rows = csv_rows(socs("--targets", "t.csv", "--impulsive", **LUNAR).stdout)
    for row, c3 in zip(rows, (-2, 0, 2), strict=True):
        speed_km_s = math.sqrt(c3 + 2 * MU / 6588.137) - math.sqrt(MU / 6588.137)
        assert float(row["delta_v_m_s"]) == approx(1000 * speed_km_s)
    assert [row["v_infinity_km_s"][:4] for row in rows] == ["", "0.0", "1.41"]
    assert c3_and_apogee(state_of(rows[0], "burnout"))[1] == approx(direction(75, 22))
