"""The public names and their types, what an import loads, and the direction of the imports."""

import ast
import graphlib
import inspect
import re
import subprocess
import sys
import typing
from importlib.util import resolve_name
from operator import attrgetter

import numpy as np
import pytest
from support import DATA, INPUTS, ROOT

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
    tree = ast.parse((PACKAGE / "__init__.pyi").read_text("utf-8"))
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


@pytest.mark.parametrize("name", lt.__all__)
def test_type_hints_resolve(name):
    public = getattr(lt, name)
    methods = [getattr(public, each) for each in dir(public) if not each.startswith("_")]
    for each in [public, *methods] if inspect.isclass(public) else [public]:
        function = getattr(each, "fget", each)
        if callable(function) and getattr(function, "__annotations__", None):
            assert typing.get_type_hints(function).keys() >= function.__annotations__.keys()


def arguments_of(function):
    """Each argument's name, whether it is by keyword only, and its default."""
    return [
        (each.name, each.kind == each.KEYWORD_ONLY, each.default)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


@pytest.mark.parametrize("release", ["public_names_1_0.txt", "public_names_4759719.txt"])
def test_every_call_that_a_release_took_still_works(release):
    lines = (DATA / release).read_text("utf-8").splitlines()[1:]
    assert len(lines) > 70
    for line in lines:
        name, has_arguments, listed = line.removesuffix(")").partition("(")
        assert name.partition(".")[0] in lt.__all__
        found = attrgetter(name)(lt)
        if not has_arguments:
            continue
        old = arguments_of(eval(f"lambda {listed}: None", {"inf": np.inf}))
        new = arguments_of(found)
        by_position = [each for each, by_keyword, _ in old if not by_keyword]
        assert [each for each, by_keyword, _ in new if not by_keyword][
            : len(by_position)
        ] == by_position, name
        defaults = {each: default for each, _, default in new}
        for each, _, default in old:
            now = defaults.pop(each)
            if default is ...:
                assert now in DEFAULT_RECORDS, (name, each)
            elif default is not inspect.Parameter.empty:
                assert now == default, (name, each)
        assert inspect.Parameter.empty not in defaults.values(), f"{name} needs a new argument"


DEFAULT_RECORDS = (lt.CSYSTEMS, lt.HYPER_SOCS, lt.Earth(), lt.LeapSeconds(), lt.SolverSettings())

USERS_SCRIPT = """
import numpy as np
import legacy_tools as lt

state = lt.State(7000.0, 0.0, 0.0, 0.0, 11.0, 1.0)
many = lt.State.from_vectors(np.ones((4, 3)), np.ones((4, 3)))
epoch = lt.Epoch.from_calendar(2020, 1, 1)
c3: float = lt.asymptote(state, 398600.0).c3_km2_s2
sma: float = lt.state_to_elements(lt.eci_to_ecf(state, epoch), 398600).sma_km
text: str = lt.to_tt(epoch).isoformat()
lt.eci_to_ecf(many, lt.Epoch.from_julian_date([2451545.0] * 4), lt.Earth(frame="j2000"))
park = lt.ParkOrbit(6678.0, 0, 0.5)
departure = lt.Departure(park, lt.Asymptote(12.0, 2.0, 0.4), 4000, 19840, 450)
mass: float = lt.finite_burn_injection(departure).final_mass_kg
speed: float = lt.transfer("mars", epoch, epoch).arrival_v_infinity_km_s

lt.State("a", None, [], {}, b"x", object())  # wrong
lt.Elements(7000.0, "0", 0.0, 0.0, 0.0, 0.0)  # wrong
lt.asymptote(state, "earth")  # wrong
lt.asymptote(lt.state_to_elements(state, 398600.0), 398600.0)  # wrong
lt.asymptote(state, 398600.0).c3  # wrong
name: str = lt.asymptote(state, 398600.0).rla_rad  # wrong
one: float = lt.asymptote(many, 398600.0).rla_rad  # wrong
lt.eci_to_ecf(state, "2020-01-01")  # wrong
lt.Earth(frame="eme2000")  # wrong
lt.Epoch.from_calendar(2020, 1, 1, scale="ut1")  # wrong
lt.fit_tle(many, epoch)  # wrong
lt.hyperbolic_to_true_anomaly("1", 2.0)  # wrong
lt.Departure(park, lt.Asymptote(12.0, 2.0, 0.4), 4000, 19840, 450, steering="free")  # wrong
lt.Encounter("mars", flight_days=200, side="up")  # wrong
lt.no_such_function()  # wrong
"""


def test_a_type_checker_rejects_misuse_and_nothing_else(tmp_path):
    (tmp_path / "script.py").write_text(USERS_SCRIPT, "utf-8")
    mypy = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "script.py"]
    done = subprocess.run(mypy, cwd=ROOT, capture_output=True, text=True)
    rejected = {int(line) for line in re.findall(r"script.py:(\d+): error", done.stdout)}
    lines = enumerate(USERS_SCRIPT.splitlines(), 1)
    assert rejected == {number for number, line in lines if "# wrong" in line}, done


EPOCH, TWO = lt.Epoch.from_calendar(2020, 1, 1), np.array([7000.0, 7100.0])


@pytest.mark.parametrize(
    "call",
    [
        lambda: lt.hyperbolic_to_mean_anomaly(800, 1.5),
        lambda: lt.hyperbolic_to_gudermannian(np.nan),
        lambda: lt.eci_to_ecf(lt.State(np.nan, 0, 0, 0, 0, 0), EPOCH),
        lambda: lt.ecf_to_geodetic(TWO),
        lambda: lt.osculating_to_mean(lt.Elements(TWO, 2, 0, 0, 0, 0)),
        lambda: lt.fit_tle(lt.State(TWO, 0, 0, 0, 7.5, 0), EPOCH),
        lambda: lt.impulsive_injection(lt.ParkOrbit(7000, 0, 0), lt.Asymptote(TWO, 0, 0)),
        lambda: lt.Epoch.from_julian_date(-TWO),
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


LAYERS = ["core", "optimal_control", "departure", "formats", "cli", "programs"]
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in PACKAGE.glob("*/**/*.py")
}


def imported_by(module):
    """The modules that one imports, within its functions and for type checkers too."""
    found = set()
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            members = (f"{base}.{alias.name}" for alias in node.names)
            found |= {member if member in TREES else base for member in members}
    return found


IMPORTS = {module: imported_by(module) for module in TREES}
OWN_IMPORTS = [
    (module.split(".")[1:], other.split(".")[1:])
    for module, others in IMPORTS.items()
    for other in others
    if other.startswith("legacy_tools.")
]


def test_each_folder_imports_only_those_before_it():
    assert len(OWN_IMPORTS) > 300
    upward = [pair for pair in OWN_IMPORTS if LAYERS.index(pair[0][0]) < LAYERS.index(pair[1][0])]
    assert not upward


def test_the_optimiser_knows_no_astrodynamics():
    used = {to[1] for by, to in OWN_IMPORTS if (by[0], to[0]) == ("optimal_control", "core")}
    assert used <= {"errors", "numeric"}


def reached_from(folder):
    """The parts of `departure` that a folder of it imports, directly or through other modules."""
    prefix = "legacy_tools.departure."
    reached = {module for module in IMPORTS if module.startswith(f"{prefix}{folder}.")}
    assert reached
    while more := {other for each in reached for other in IMPORTS.get(each, ())} - reached:
        reached |= more
    return {module.removeprefix(prefix) for module in reached if module.startswith(prefix)}


@pytest.mark.parametrize(
    ("folder", "barred"),
    [
        ("solve", ("ends.", "forces.", "limits.", "results.", "posing")),
        ("model", ("ends.", "forces.", "limits.", "results.", "solve.", "verify.")),
        ("verify", ("solve.", "model.transcription", "ends.", "forces.", "limits.")),
        ("ends", ("solve.", "forces.", "limits.")),
        ("forces", ("solve.", "ends.", "limits.")),
        ("limits", ("solve.", "ends.", "forces.")),
    ],
)
def test_the_solver_names_no_end_force_or_limit_and_the_flight_no_solver(folder, barred):
    assert not [module for module in reached_from(folder) if module.startswith(barred)]


def test_no_program_imports_another():
    for by, to in OWN_IMPORTS:
        if by[0] == to[0] == "programs" and len(by) > 2 and len(to) > 2:
            assert by[1] == to[1], (by, to)


def test_there_is_no_circle_of_imports():
    assert len([*graphlib.TopologicalSorter(IMPORTS).static_order()]) > len(TREES)


@pytest.mark.parametrize(
    ("layer", "barred"),
    [
        ("core", {"click", "casadi", "matplotlib", "print", "open"}),
        ("optimal_control", {"click", "matplotlib", "print", "open"}),
        ("departure", {"click", "matplotlib", "print", "open"}),
        ("formats", {"click", "matplotlib", "print"}),
    ],
)
def test_the_lower_folders_leave_the_user_to_the_programs(layer, barred):
    for module, tree in TREES.items():
        if module.split(".")[1] == layer:
            names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
            packages = {other.partition(".")[0] for other in IMPORTS[module]}
            # The one file that the computation reads is the ephemeris, as far as it needs it.
            allowed = {"open"} if module.endswith("solar_system.kernel") else set()
            assert not barred & (names | packages) - allowed, module


def test_any_has_no_other_name():
    for module, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
                assert ast.unparse(node.value).strip("'") not in ("Any", "typing.Any"), module
            if isinstance(node, ast.alias):
                assert not (node.name == "Any" and node.asname), module


def test_a_single_csystems_run_on_an_ellipse_loads_no_hyperbolas_tables_or_tles():
    script = "from legacy_tools.programs.csystems.command import main\n"
    script += f"main({[str(INPUTS / 'csystems/ecidata1.dat')]}, standalone_mode=False)"
    unneeded = {"core.orbits.flybys", "core.tle", "formats.tables"}
    assert not loaded_by(script) & {f"legacy_tools.{name}" for name in unneeded}
