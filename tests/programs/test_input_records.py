"""Each value of a file reaches its own place in the program's record, in km, s and rad."""

from pytest import approx
from support import edited, heard

from legacy_tools.programs.hyper_socs.input_file import KIND
from legacy_tools.programs.hyper_socs.input_record import CsvTimes, read_hyper_socs
from legacy_tools.programs.hyperbola.input_record import read_hyperbola


def test_an_english_hyperbola_file():
    position = {"x_position": 2.5e7, "y_position": 0, "z_position": 1000}
    text = edited("hyperbola/hyper2.in", units=1, gravitational_constant=1.407644e16, **position)
    found = heard(read_hyperbola, "case", text.split("\n"))
    assert found.warnings == []
    assert found.result.mu_km3_s2 == approx(398600.4, abs=0.1)
    assert found.result.state.position_km == approx((7620, 0, 0.3048))
    assert found.result.stated[:4] == (1.407644e16, 2.5e7, 0, 1000)


def test_a_departure_file():
    text = edited(
        "hyper_socs/hyper3.in",
        RAAN=30,
        rows_of_the_solution_file=2,
        collocation_method=3,
        optimal_control_output=4,
        differential_equation_output=5,
    )
    given = read_hyper_socs("case", text.split("\n"))
    settings = given.settings
    stated = {field.key: given.reading[field] for field in KIND.number_fields if field.key}
    assert (stated["park_argper_deg"], stated["park_raan_deg"]) == (90, 30)
    assert [stated[key] for key in ("initial_mass_kg", "thrust_n", "isp_s")] == [4000, 19840, 450]
    assert [stated[key] for key in ("min_duration_s", "max_duration_s", "coast_s")] == [
        1,
        1000,
        100,
    ]
    limits = settings.max_refinements, settings.max_evaluations, settings.max_iterations
    assert limits == (20, 50000, 10000)
    assert (settings.objective_tolerance, settings.mesh_tolerance) == (1e-5, 1e-7)
    assert "compressed" in settings.method
    assert (given.csv_times, given.csv_name) == (CsvTimes(points=25), "hyper3.csv")
    assert given.levels == {"nlp": 2, "control": 4, "ode": 5}
