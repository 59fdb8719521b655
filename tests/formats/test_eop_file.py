"""A user's finals2000A, and the interpolation of its values."""

import math

import pytest
from pytest import approx

import legacy_tools as lt

ARCSEC = math.radians(1 / 3600)


def line(mjd, x, y, dut1, flag="I", bulletin_b=None):
    text = f"161231 {mjd:8.2f} {flag} {x:9.6f} 0.000030 {y:9.6f} 0.000030  {flag}{dut1:10.7f}"
    return text.ljust(134) + ("{:10.6f}{:10.6f}{:11.7f}".format(*bulletin_b) if bulletin_b else "")


LINES = [
    line(57752, 0.5, 0.5, 0.5, bulletin_b=(0.08, 0.26, -0.406)),
    line(57753, 0.10, 0.30, -0.408),  # this day ends with a leap second
    line(57754, 0.12, 0.32, 0.590),
    line(57755, 0.14, 0.34, 0.588, flag="P"),
    "17 1 3 57756.00".ljust(187),
]


@pytest.fixture
def read(tmp_path):
    def read(lines):
        (tmp_path / "finals").write_bytes("\r\n".join(lines).encode())
        return lt.read_eop(str(tmp_path / "finals"))

    return read


@pytest.mark.parametrize(
    ("utc", "dut1_s", "x", "y"),
    [
        ("2016-12-30T00:00", -0.406, 0.08, 0.26),
        ("2016-12-30T06:00", -0.4065, 0.085, 0.27),
        ("2016-12-31T12:00:00.5", -0.409, 0.11, 0.31),
        ("2016-12-31T23:59:60.999999", -0.410, 0.12, 0.32),
        ("2017-01-01T00:00", 0.590, 0.12, 0.32),
    ],
)
def test_values_between_the_days(read, utc, dut1_s, x, y):
    found = read(LINES).at(lt.Epoch.from_isoformat(utc))
    assert found == approx((dut1_s, x * ARCSEC, y * ARCSEC), rel=1e-9)


def test_a_prediction_is_in_doubt(read):
    epochs = lt.Epoch.from_isoformat(["2017-01-01", "2017-01-01T00:01", "2017-01-02"])
    with pytest.warns(lt.LegacyToolsWarning, match="after 1 January 2017 is a predi") as caught:
        assert read(LINES).at(epochs).dut1_s[2] == 0.588
    assert caught[0].message.indices == [1, 2]


@pytest.mark.parametrize("utc", ["2016-12-29T23:59:59", "2017-01-02T00:00:01"])
def test_a_date_outside_is_refused(read, utc):
    with pytest.raises(lt.InputError, match="from 30 December 2016 to 2 January 2017"):
        read(LINES).at(lt.Epoch.from_isoformat(utc))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([], "two days or more"),
        ([LINES[0], LINES[2]], ":2: .*expected MJD 57753"),
        ([LINES[1], LINES[2][:64]], ":2: .*columns"),
        ([" " + each for each in LINES], ":1: .*columns"),
        (["1962   1   1   0  37665.00   -0.012700    0.213000   0.0326338"], "C04"),
        ([LINES[1], line(57754, 0.1, 0.3, 5.9)], "within 1 s"),
    ],
)
def test_a_damaged_table_is_refused(read, lines, cause):
    with pytest.raises(lt.InputError, match=cause):
        read(lines)
