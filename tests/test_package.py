"""The public names, what an import loads, and the direction of the imports."""

import ast
import inspect
import subprocess
import sys

import numpy as np
import pytest
from support import INPUTS, ROOT

import legacy_tools as lt

PACKAGE = ROOT / "legacy_tools"


def loaded_by(script):
    script += "\nimport sys; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_the_library_loads_no_heavy_package():
    assert not loaded_by("from legacy_tools import *") & {"scipy", "casadi", "matplotlib", "click"}


def test_a_single_hyperbola_run_loads_no_numpy():
    arguments = ["--extended", str(INPUTS / "hyperbola/hyper2.in")]
    script = "from legacy_tools.programs.hyperbola.command import main\n"
    script += f"main({arguments}, standalone_mode=False)"
    assert "numpy" not in loaded_by(script)


def test_each_public_name_is_what_type_checkers_see_and_is_documented():
    tree = ast.parse((PACKAGE / "__init__.py").read_text("utf-8"))
    homes = {
        alias.name: f"legacy_tools.{node.module}"
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.level
        for alias in node.names
    }
    assert sorted(homes) == sorted(lt.__all__)
    page = (ROOT / "docs/library.md").read_text("utf-8")
    for name, home in homes.items():
        assert getattr(lt, name) is getattr(sys.modules[home], name)
        assert inspect.getdoc(getattr(lt, name))
        assert f"`{name}" in page
    assert not hasattr(lt, "Orbit")


EPOCH, TWO = lt.Epoch.from_calendar(2020, 1, 1), np.array([7000.0, 7100.0])


@pytest.mark.parametrize(
    "call",
    [
        lambda: lt.hyperbolic_to_mean_anomaly(800, 1.5),
        lambda: lt.hyperbolic_to_gudermannian(np.nan),
        lambda: lt.eci_to_ecf(lt.State(np.nan, 0, 0, 0, 0, 0), EPOCH),
        lambda: lt.ecf_to_geodetic(TWO),
        lambda: lt.osculating_to_mean(lt.Elements(TWO, 0, 0, 0, 0, 0)),
        lambda: lt.fit_tle(lt.State(TWO, 0, 0, 0, 7.5, 0), EPOCH),
        lambda: lt.impulsive_injection(lt.ParkOrbit(7000, 0, 0), lt.Asymptote(TWO, 0, 0)),
        lambda: lt.Epoch.from_julian_date(TWO),
    ],
)
def test_bad_arguments_raise_our_error(call):
    with pytest.raises(lt.InputError):
        call()


def test_three_vectors_are_not_transposed():
    rows = np.array([[7000, 0, 0], [0, 7000, 0], [100, 0, 8000.0]])
    state = lt.State.from_vectors(rows, rows)
    for given in (rows, state.position_km):
        assert lt.ecf_to_geodetic(given).latitude_rad[:2].tolist() == [0, 0]
        assert lt.State.from_vectors(given, given).rx_km.tolist() == [7000, 0, 100]


def test_errors_share_a_base():
    for error in (lt.InputError, lt.NotHyperbolicError, lt.NoSolutionError):
        assert issubclass(error, lt.LegacyToolsError)


@pytest.mark.parametrize(
    ("layer", "barred"),
    [
        ("core", {"optimal_control", "departure", "formats", "cli", "programs", "click", "casadi"}),
        ("departure", {"formats", "cli", "programs", "click"}),
        ("cli", {"programs"}),
    ],
)
def test_imports_run_one_way(layer, barred):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(each.name for each in node.names)]
                assert not barred & set(".".join(names).split(".")), path
            assert not (isinstance(node, ast.Name) and node.id == "print"), path
