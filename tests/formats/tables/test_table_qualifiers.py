"""Columns that qualify another are applied or get a warning, whatever their titles."""

import pytest
from pytest import approx
from table_support import HEADER, ROW, read_table

from legacy_tools.formats.common_fields import EAST_LONGITUDE, LATITUDE
from legacy_tools.formats.fields import Field
from legacy_tools.formats.tables.columns import MU_COLUMN, STATE_COLUMNS, Wanted, column_for
from legacy_tools.formats.units import LENGTH

ALTITUDE = Field("altitude", key="altitude_km", dimension=LENGTH)
PLACES = Wanted(
    [
        column_for(LATITUDE, "lat"),
        column_for(EAST_LONGITUDE, "lon", "longitude"),
        column_for(ALTITUDE, "alt"),
    ]
)
TIMES = Wanted([column_for(LATITUDE, "lat")], times="required")
STATES = Wanted([*STATE_COLUMNS, MU_COLUMN], times="wherever given")


@pytest.mark.parametrize(
    "content",
    [
        "lat,N/S,lon,E/W,alt\n35.5,S,116.5,W,1",
        "lat,,lon,,alt\n35.5,south,116.5,West,1",
        "lat,dir,lon,dir,alt\n35.5,s,243.5,e,1",
        "lon_ref,lat_ref,lat,lon,alt\nW,S,35.5,116.5,1",
        "NS,lat,EW,lon,alt\nS,35.5,W,116.5,1",
        "Lat (°S),Lon (°W),alt\n35.5,116.5,1",
        "lat_deg_north,West longitude (deg),alt\n-35.5,116.5,1",
        "lat [degN],lon [degW],alt\n-35.5,-243.5,1",
        "lat,Lon (W),alt\n35.5 S,116.5 W,1",
        "lat,lon,alt,alt_unit\n-35.5,243.5,1000,m",
        "lat,lon,alt,\n-35.5,243.5,1000,m",
        "lat,lon,alt,UOM\n-35.5,243.5,1000,metres",
        "Altitude units,lat,lon,alt\nm,-35.5,243.5,1000",
        "lat,unit,lon,unit,alt,unit\n-2130,arcmin,243.5,deg,1000,m",
        "lat,lon,alt,swath,swath_unit\n-35.5,243.5,1,30,nmi",
        "lat,lon,alt,swath,unit\n-35.5,243.5,1,30,nmi",
        "lat,lon,alt,power,unit\n-35.5,243.5,1,30,W",
        "lat,lon,alt,country,unit\n-35.5,243.5,1,AU,FM2",
    ],
)
def test_hemispheres_and_units(tmp_path, content):
    table = read_table(tmp_path, content, PLACES)
    assert (table.numbers, table.errors, table.warnings) == (
        [approx([-35.5, 243.5, 1])],
        [None],
        [],
    )


def test_each_row_has_its_own_hemisphere_and_unit(tmp_path):
    rows = ["1,N,0,1,km", "2,S,0,1,m", "3,,0,1,km", "4,S,0,1,", "-5,S,0,1,km"]
    table = read_table(tmp_path, "\n".join(["lat,ns,lon,alt,unit", *rows]), PLACES)
    assert table.numbers[:2] == [[1, 0, 1], [-2, 0, 0.001]]
    assert [bool(error) for error in table.errors] == [False, False, True, True, True]


@pytest.mark.parametrize(
    ("content", "wanted", "title"),
    [
        ("side,lat,lon,alt\nW,35,116,1", PLACES, "east_longitude hemisphere"),
        ("lat,lon,alt,einheit\n35,116,1000,m", PLACES, "altitude unit"),
        ("lat,lon,alt,u\n35,116,1000,FEET", PLACES, "altitude unit"),
        ("lat,lon,alt,u\n35,116,1000,M", PLACES, "altitude unit"),
        ("lat,lon,alt,u\n35,116,1000,FT", PLACES, "altitude unit"),
        ("date,t,lat\n2024-03-15,1230,35", TIMES, "time"),
        ("date,lat,zeit\n2024-03-15,35,12:30", TIMES, "time"),
        ("date,sod,lat\n2024-03-15,45000,35", TIMES, "time"),
        ("date,Stunde,lat\n2024-03-15,12,35", TIMES, "time"),
        ("time,d,lat\n2024-03-15 05:30,-7,35", TIMES, "time zone"),
        ("time,lat,where\n2024-03-15 05:30,35,America/Denver", TIMES, "time zone"),
        ("time,offset_min,lat\n2024-03-15 05:30,-420,35", TIMES, "time zone"),
        ("time,lat,where\n2024-03-15 05:30,35,PDT", TIMES, "time zone"),
        ("time,lat,where\n2024-03-15 05:30,35,-07:00", TIMES, "time zone"),
        (f"{HEADER},cs\n{ROW},ECLIPJ2000", STATES, "frame"),
        (f"body,{HEADER}\nMars,{ROW}", STATES, "center"),
    ],
)
def test_a_column_that_may_qualify_another_gets_a_warning(tmp_path, content, wanted, title):
    (warning,) = read_table(tmp_path, content, wanted).warnings
    assert f'give it the title "{title}"' in warning


@pytest.mark.parametrize(
    "content",
    [
        "date,hh,mm,ss,lat\n2024-03-15,12,30,0,1",
        "Date,Hour,Minute,lat\n15 Mar 2024,12,30,1",
        "date,time,half,tz,lat\n2024-03-15,1:30,PM,+1,1",
        "date,hour,lat\n2024-03-15,12.5,1",
        "clock,lat,date\n12:30,1,2024-03-15",
        "time,utc_offset,lat\n2024-03-15 05:30:00,-7,1",
        "time,GMT offset (h),lat\n2024-03-15 18:00,5.5,1",
        "local_time,zone,lat\n2024-03-15 05:30,UTC-7,1",
        "date,time,tz,lat\n2024-03-14,23:30,-1300,1",
        "timezone,time,lat\n-07:00,2024-03-15T12:30:00Z,1",
        "timezone,time,lat\nPDT,2024-03-15T05:30:00-07:00,1",
        "timezone,time,lat\n,2024-03-15T12:30Z,1\n+01:00,2024-03-15T13:30,1",
        "# time zone: -07:00\ntime,lat\n2024-03-15T14:30+02:00,1\n2024-03-15T05:30,1",
        "# time zone: EST\ntime,lat\n2024-03-15 12:30 UTC,1",
        "utc,utc_offset,lat\n2024-03-15T12:30,-7,1",
    ],
)
def test_times_of_day_and_zones(tmp_path, content):
    table = read_table(tmp_path, content, TIMES)
    assert (any(table.errors), table.warnings) == (False, [])
    times = {time for block in table.blocks for time in block.epoch.isoformat()}
    assert times == {"2024-03-15T12:30:00.000000"}


@pytest.mark.parametrize("cell", ["", "#N/A", "NaN", "-"])
@pytest.mark.parametrize(
    ("title", "good"), [("center", "Mars"), ("frame", "TOD"), ("time scale", "TT"), ("mu", "42828")]
)
def test_a_blank_or_error_cell_fails_its_row(tmp_path, title, good, cell):
    rows = [f"{each},2030-01-01,{ROW}" for each in (good, cell, good)]
    table = read_table(tmp_path, "\n".join([f"{title},time,{HEADER}", *rows]), STATES)
    assert [error and error.startswith(title) for error in table.errors] == [None, True, None]


def test_rows_on_several_scales_keep_their_own_and_fail_alone(tmp_path):
    # In 2024, TAI is 37 s ahead of UTC, GPS 18 s, and TT 69.184 s.
    rows = ["12:30:37,TAI", "12:30:00,UTC", "25:00:00,TT", "12:31:09.184,TT", "12:30:18,GPS"]
    content = "time,time scale,lat\n" + "".join(f"2024-03-15T{row},1\n" for row in rows)
    table = read_table(tmp_path, content, TIMES._replace(mixed=True))
    (block,) = table.blocks
    assert list(block.errors) == [2]
    assert set(block.epoch[[0, 1, 3, 4]].isoformat()) == {"2024-03-15T12:30:00.000000"}


def test_minutes_of_arc_in_a_column_of_their_own_get_a_warning(tmp_path):
    table = read_table(tmp_path, "lat_deg,lat_min,lon,alt\n35,30,10,1", PLACES)
    assert "write the parts in one cell" in table.warnings[0]


def test_a_column_that_is_blank_throughout_states_nothing(tmp_path):
    table = read_table(tmp_path, f"frame,center,mu,{HEADER}\n,,,{ROW}\n,,,{ROW}", STATES)
    assert table.errors == [None, None]
