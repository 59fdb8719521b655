"""An option or a cell may have a unit, but no remark and no doubt."""

import pytest
from pytest import approx
from scipy import constants as si

from legacy_tools import InputError
from legacy_tools.formats import units
from legacy_tools.formats.common_fields import LATITUDE, POSITION, VELOCITY


@pytest.mark.parametrize(
    ("unit", "m_s"),
    [
        *((word, si.knot) for word in ("kt", "kts", "knot", "knots")),
        *((word, si.kmh) for word in ("kph", "kmh", "km/h")),
        *((word, 1e3) for word in ("kps", "kmps", "kms")),
        ("mps", 1),
        ("fps", si.foot),
        ("mph", si.mph),
    ],
)
def test_the_abbreviations_of_speeds(unit, m_s):
    assert VELOCITY[0].parse(f"1000 {unit}") == approx(m_s, rel=1e-14)


@pytest.mark.parametrize("word", ["mid", "miles", "aud", "m/s^2", "m^2/s"])
def test_what_is_no_unit_of_speed(word):
    assert units.SPEED.unit(word) is None


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        (POSITION[0], "7000 furlongs", "alone or with a unit of length"),
        (POSITION[0], "7 000 nominal", "expected a number, found"),
        (POSITION[0], "2*3500", "is in doubt"),
        (LATITUDE, "-28.5 S", "is in doubt"),
    ],
)
def test_a_remark_or_a_doubt_is_refused(field, text, cause):
    with pytest.raises(InputError, match=cause):
        field.parse(text)
