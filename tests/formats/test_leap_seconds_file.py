"""Leap-second tables in each layout, and their expiry."""

import pytest
from astropy_iers_data import IERS_LEAP_SECOND_FILE

import legacy_tools as lt

IERS = "#  MJD  day month year  TAI-UTC\n  57204.0  1  7 2015  36\n  57754.0  1  1 2017  37\n"
IETF = "#$ 3676924800\n3644697600\t36\t# 1 Jul 2015\n3692217600  37  # 1 Jan 2017\n#h 1 2\n"
USNO = """ 1968 FEB  1 =JD 2439887.5  TAI-UTC=   4.2131700 S + (MJD - 39126.) X 0.002592 S
 2015 JUL  1 =JD 2457204.5  TAI-UTC=  36.0       S + (MJD - 41317.) X 0.0      S
 2017 JAN  1 =JD 2457754.5  TAI-UTC=  37.0       S + (MJD - 41317.) X 0.0      S
"""


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "table").write_text(text)
        return lt.read_leap_seconds(str(tmp_path / "table"))

    return read


@pytest.mark.parametrize("text", [IERS, IETF, USNO, "2457204.5, 36.0\n2457754.5, 37.0\n"])
def test_each_layout(read, text):
    table = read(text)
    assert table == lt.LeapSeconds(((2457204.5, 36), (2457754.5, 37)))
    tt = lt.to_tt(lt.Epoch.from_calendar(2020, 1, 1), table)
    assert tt.isoformat() == "2020-01-01T00:01:09.184000"


def test_the_iers_file_itself():
    table = lt.read_leap_seconds(IERS_LEAP_SECOND_FILE)
    assert (table.steps[0], table.steps[27]) == ((2441317.5, 10), (2457754.5, 37))
    assert table.expires_jd > 2460000


@pytest.mark.parametrize(
    "text", ["#  File expires on 28 June 2020\n" + IERS, "#@\t3802291200\n" + IETF]
)
def test_a_date_past_the_stated_expiry_is_in_doubt(read, text):
    with pytest.warns(lt.LegacyToolsWarning, match="expiry, 28 June 2020") as caught:
        lt.to_tt(lt.Epoch.from_calendar(2020, 6, [27, 29]), read(text))
    assert [each.message.indices for each in caught] == [[1]]


def test_a_newer_table_than_erfas_is_believed_until_it_expires(read):
    table = read(f"# File expires on 28 June 2061\n{IERS}73459.0 1 1 2060 38\n")
    leap = lt.Epoch.from_calendar(2059, 12, 31, 23, 59, 60.5, leap_seconds=table)
    assert lt.to_tai(leap, table).isoformat() == "2060-01-01T00:00:37.500000"
    assert lt.to_tai(lt.Epoch.from_calendar(2061, 1, 1), table).seconds == 38


def test_a_table_that_lacks_a_known_leap_second_is_in_doubt(read):
    with pytest.warns(lt.LegacyToolsWarning, match="gives TAI - UTC = 36 s, .* known value is 37"):
        lt.to_tt(lt.Epoch.from_calendar(2020, 1, 1), read("2457204.5, 36.0"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("57754.0 1 7 2017 37", ":1: .*the same day"),
        ("3692217601 37", "midnight"),
        (IERS + "57204.0 1 7 2015 36", ":4: .*a date after"),
        (IERS + "58849.0 1 1 2020 39", "within 1 s"),
        ("#@ soon\n" + IETF, "expiry"),
        ("# nothing", "found none"),
    ],
)
def test_a_damaged_table_is_refused(read, text, cause):
    with pytest.raises(lt.InputError, match=cause):
        read(text)
