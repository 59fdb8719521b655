"""What a table says of its times and longitudes outside their own columns."""

import pytest
from table_support import read_table

from legacy_tools import InputError
from legacy_tools.formats.common_fields import EAST_LONGITUDE
from legacy_tools.formats.tables.columns import TARGET_COLUMNS, Wanted, column_for

PLACES = Wanted([column_for(EAST_LONGITUDE, "lon", "longitude")], times="required")
TABLE = "time,lon\n2020-01-01 10:00,80.6"


@pytest.mark.parametrize(
    ("content", "scale", "hour"),
    [
        (f"# all times are in TDB\n{TABLE}", "tdb", 10),
        (f"# time zone: +02:00\n{TABLE}", "utc", 8),
        (f"UTC offset,2\n{TABLE}", "utc", 8),
        (f"times in UTC-5\n{TABLE}", "utc", 15),
        (f"# Time: 14:00 EST\n{TABLE}", "utc", 10),
        ("time,lon\n(TAI),deg\n2020-01-01 10:00,80.6", "tai", 10),
        ("time,lon,tz\n2020-01-01 10:00,80.6,+01:00", "utc", 9),
        ("time,lon,Tx,Ty,Tz\n2020-01-01 10:00,80.6,1,2,-3", "utc", 10),
        ("utc,lon,tz\n2020-01-01 10:00,80.6,EST", "utc", 10),
        ("Time (UTC-7),lon\n2020-01-01 10:00,80.6", "utc", 17),
        ("Time (UTC-7),lon\n2020-01-01T10:00Z,80.6", "utc", 10),
        ("Date,Local time [+02:00],lon\n2020-01-01,10:00,80.6", "utc", 8),
    ],
)
def test_a_stated_scale_or_offset_is_applied(tmp_path, content, scale, hour):
    epoch = read_table(tmp_path, content, PLACES).blocks[0].epoch[0]
    assert (epoch.scale, epoch.isoformat()[:16]) == (scale, f"2020-01-01T{hour:02}:00")


@pytest.mark.parametrize(
    ("content", "zone"),
    [
        (f"# times in EST\n{TABLE}", "EST"),
        (f"# times are ET\n{TABLE}", "ET"),
        (f"# time zone: ET\n{TABLE}", "ET"),
        ("time,lon,Time zone\n2020-01-01 10:00,80.6,BST", "BST"),
    ],
)
def test_the_name_of_a_zone_is_refused(tmp_path, content, zone):
    with pytest.raises(InputError, match=zone):
        read_table(tmp_path, content, PLACES).blocks[0].needed_epoch()


@pytest.mark.parametrize(
    ("title", "count"), [("# longitude positive west", 1), ("# west longitudes are negative", 0)]
)
def test_a_title_that_counts_west_gets_a_warning(tmp_path, title, count):
    assert len(read_table(tmp_path, f"{title}\n{TABLE}", PLACES).warnings) == count


@pytest.mark.parametrize(
    "content",
    [
        "date,time\n2020-01-01,10:00",
        "Date\tTime (UTC-7)\n2020-01-01\t03:00",
        "tt,utc\n2020-01-01T10:01:09.184,2020-01-01T10:00",
        "Time, UTC\n2020-01-01T10:00",
    ],
)
def test_a_table_of_nothing_but_times(tmp_path, content):
    (block,) = read_table(tmp_path, content, Wanted([], times="required")).blocks
    assert block.epoch[0].isoformat().startswith("2020-01-01T10:00:00")


def test_targets_said_to_be_ecliptic_get_a_warning(tmp_path):
    table = read_table(tmp_path, "# ecliptic angles\nc3,rla,dla\n11,205,14", Wanted(TARGET_COLUMNS))
    assert '"# frame: ecliptic" would' in table.warnings[0]
