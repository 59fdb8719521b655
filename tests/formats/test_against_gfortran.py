"""Number formats: D fields against gfortran's frozen output, the rest against the manuals."""

import math

import pytest
from support import DATA

from legacy_tools.formats.fortran import d_format, list_directed, matlab

FROZEN = [line.split() for line in (DATA / "gfortran_d_formats.txt").read_text().splitlines()[1:]]


@pytest.mark.parametrize(("value", "ten", "twelve"), FROZEN)
def test_d_formats(value, ten, twelve):
    assert (d_format(float(value), 10), d_format(float(value), 12)) == (ten, twelve)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (398600.4415, "398600.441500000"),
        (-6.666253, "-6.66625300000000"),
        (0.02541498133679741, "2.541498133679741E-002"),
        (0.1, "0.100000000000000"),
        (9.9999999999999995, "10.0000000000000"),
        (0.0, "0.000000000000000E+000"),
        (1.5e16, "1.500000000000000E+016"),
    ],
)
def test_list_directed(value, text):
    assert list_directed(value).strip() == text


def test_matlab_has_three_exponent_digits():
    assert matlab(6696.35065361484) == "+6.69635065361484e+003"


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_no_format_prints_nan(value):
    assert {d_format(value, 10).strip(), list_directed(value).strip(), matlab(value).strip()} == {
        "undefined"
    }
