"""An om_constants.m: what is read, what is noted, and what earns a warning or a refusal."""

import pytest
from support import heard

from legacy_tools import InputError
from legacy_tools.cli.constants import read_constants
from legacy_tools.core.constants import CSYSTEMS, Constants

WHOLE = """function om_constants
global dtr mu mmu omega req flat j2
dtr = pi / 180.0;
mu = 398600.4418;  % km**3/sec**2
mmu = 4902.800076;
omega = 360.9856 * dtr / 86400;  % from deg/day
req = 6378137 / 1e3;  % given in metres
flat = 1.0 / ...
    298.257223563; j2 = 1.08263d-3;
%{
mu = 1;
%}
fprintf('mu = %f', mu);
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "c.m").write_text(text)
        return heard(read_constants, str(tmp_path / "c.m"), CSYSTEMS, **options)

    return read_text


def test_a_whole_file_is_read_in_silence(read):
    found = read(WHOLE)
    spin = pytest.approx(7.292115e-5, rel=1e-6)
    assert (found.notes, found.warnings) == ([], [])
    assert found.result.rotation_rad_s == spin
    rest = Constants(398600.4418, 6378.137, 1 / 298.257223563, 1.08263e-3)
    assert vars(found.result) == vars(rest) | {"rotation_rad_s": spin}


def test_the_defaults_that_are_kept_get_a_note(read):
    found = read("xmu = 398600.5;\nreq = 6378.14;\nflat=1/298.25;")
    assert found.result.mu_km3_s2 == 398600.436233
    assert found.warnings == []
    assert "mu, j2 and omega are not set" in found.notes[0]
    assert "mu = 398600.436233 km^3/s^2" in found.notes[0]


def test_nothing_is_said_of_constants_that_the_program_does_not_use(read):
    found = read("mu = 4902.8; req = 1738; j2 = 2.03e-4;", unused=("flat", "omega"))
    assert (found.notes, found.warnings) == ([], [])


@pytest.mark.parametrize(
    "text",
    [
        "mu = 42828.37; req = 3396.19; flat = 1/169.8; j2 = 1.96045e-3; omega = 7.0882e-5;",
        "mu = 37931206; req = 60268; flat = 0.098; j2 = 0.016298; omega = 1.638e-4;",
        "mu = 17.29; req = 262.7; flat = 0; j2 = 0.03; omega = 3.27e-4;",
        "mu = 4e5; req = 6400; flat = 0; j2 = 0; omega = 0;",
        "req = 6378.137; % WGS-84, good to 1 m",
    ],
    ids=["Mars", "Saturn", "Vesta", "round numbers", "remark"],
)
def test_constants_that_fit_together_get_no_warning(read, text):
    assert read(text).warnings == []


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("mu = 3.986005e14;", "that of the Earth in m^3/s^2"),
        ("req = 6378140;", "that of the Earth in metres"),
        ("req = 20925646;", "that of the Earth in feet"),
        ("req = 6378.14; % m", "line 1 is read as req = 6378.14 km, but its comment says m"),
        ("emu = 398600.44; req = 1737.4;", "that of the Moon, but mu is that of the Earth"),
        ("req = 9000;", "does not fit mu"),
        ("mu = 4902.8; req = 1737.4;", "defaults for flat, j2, omega do not fit"),
        ("mu = 324858.6;", "defaults for req, flat, j2, omega do not fit"),
        ("omega = 4.178075e-3;", "is it in deg/s?"),
        ("j2 = -1.08263e-3;", "is it C20"),
        ("j2 = 4.8417e-4;", "normalised"),
    ],
)
def test_constants_that_do_not_fit_get_one_warning(read, text, doubt):
    (warning,) = read(text).warnings
    assert doubt in warning


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("mu = 3.986e14;\nmu /= 1e9;", ":2: .* can set mu only"),
        ("req = 6378;\n[mu, j2] = gravity();", ":2: .* can set mu only"),
        ("req = 6378;\nmu(1) = 4e5;", ":2: .* can set mu only"),
        ("if 1\nmu = 4e5;\nend", ":1: .* branches"),
        ("a = 1;\na = load('x');\nmu = a;", ":3: mu: expected a number"),
        ("flat = 298.257;", ":1: flat: flattening must be"),
        ("gm = 4e5;", "sets none of mu, req"),
    ],
)
def test_what_cannot_be_read_as_data_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
