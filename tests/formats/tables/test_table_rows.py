"""A table's layout: titles, separators, comments, broken rows, times, and exact numbers."""

import csv
import io
import json
import math
import random
import struct

import numpy as np
import pytest
from table_support import HEADER, METRES, ROW, STATE, STATE_KEYS, read_table

from legacy_tools import InputError
from legacy_tools.formats import stream
from legacy_tools.formats.tables import table as table_reader
from legacy_tools.formats.tables.columns import STATE_COLUMNS, TARGET_COLUMNS, Wanted
from legacy_tools.formats.tables.writing import csv_rows, json_lines

BLANKS = ROW.replace(",", "   ")
LAYOUTS = {
    "no header": ROW,
    "numpy": "# x y z vx vy vz\n" + " ".join(f"{value:.18e}" for value in STATE),
    "blanks and no header": f"  {BLANKS}\n",
    "blanks with units": f"x (km)  y (km)  z (km)  vx (km/s)  vy (km/s)  vz (km/s)\n{BLANKS}",
    "bom and crlf": f"{HEADER}\r\n{ROW}\r\n".encode("utf-8-sig"),
    "carriage returns": f"{HEADER}\r{ROW}\r",
    "utf-16 and tabs": f"{HEADER}\n{ROW}\n".replace(",", "\t").encode("utf-16"),
    "decimal commas": f"{HEADER}\n{ROW}\n".replace(",", ";").replace(".", ","),
    "quoted decimal commas": HEADER + "\n" + ",".join(f'"{x}"'.replace(".", ",") for x in STATE),
    "empty rows": f"A title\n\n{HEADER}\n,,,,,\n{ROW}\n\n",
    "order and case": "VZ,VY,VX,RZ,RY,RX\n" + ",".join(map(str, STATE[::-1])),
    "our own keys": f"{','.join(STATE_KEYS)}\n{ROW}",
    "ccsds names": f"EPOCH,X,Y,Z,X_DOT,Y_DOT,Z_DOT\n2026-01-01T00:00:00,{ROW}",
    "underscores": f"r_x,r_y,r_z,v_x,v_y,v_z\n{ROW}",
    "brackets": f"<N>,<X[km]>,<Y[km]>,<Z[km]>,<VX[km/s]>,<VY[km/s]>,<VZ[km/s]>\na,{ROW}",
    "words": f"Position X,Position Y,Position Z,Velocity X,Velocity Y,Velocity Z\n{ROW}",
    "a sigma beside": f"rx_sigma,{HEADER}\n0.1,{ROW}",
    "both frames": ",".join([*("ecf_" + k for k in STATE_KEYS), *STATE_KEYS]) + f"\n{METRES},{ROW}",
    "comment names columns": f"# columns: t, x, y, z, vx, vy, vz\nt,x,y,z,vx,vy,vz\n0,{ROW}",
    "row commented out": f"case,{HEADER}\n#old,{METRES}\nnew,{ROW}\n#older,{METRES}",
    "cases named by number": f"case,{HEADER}\n#1,{ROW}",
    "cases named by path": f"case,{HEADER}\n//host/a,{ROW}",
    "markdown": f"```\n, {HEADER} ,\n{',---' * 6},\n,{ROW},\n```".replace(",", "|"),
    "trailing commas": f"{HEADER},\n{ROW},\n",
    "fortran": f"{HEADER}\n" + ",".join(f"{value}d0" for value in STATE),
    "long preamble": "# a remark\n" * 700 + f"{HEADER}\n{ROW}",
    "stk report": (
        "Satellite-Probe:  J2000 Position & Velocity\n\n"
        "  Time (UTCG)     x (km)   y (km)   z (km)   vx (km/sec)   vy (km/sec)   vz (km/sec)\n"
        f"-----------------------   ------   ------   ------\n1 Jan 2030 00:00:00.000   {BLANKS}"
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    table = read_table(tmp_path, LAYOUTS[layout])
    assert (table.numbers, table.errors, table.warnings) == ([list(STATE)], [None], [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"rx,ry,rz,vx,vy\n{ROW}", "the header lacks vz"),
        ("t,x,y,z\n0,1.5,2.5,3.5", "the table has no velocities"),
        (HEADER, "no rows"),
        (f"x_tod,y_tod,z_tod,vx_teme,vy_teme,vz_teme\n{ROW}", "different frames: teme and tod"),
        (f"0,{ROW}", "expected a header"),
        ("a,e,i,w,raan,nu\n7000,0.1,28,0,0,0", "expected a header"),
        ("a e i w raan nu\n7000 0.1 28 0 0 0", "expected a header"),
        ("# a e i w raan nu\n7000 0.1 28 0 0 0", "expected a header"),
        (f"{HEADER}\n{ROW}\na,e,i,w,raan,nu\n7000,0.1,28,0,0,0", ":3: another table begins"),
        (f"{HEADER}\n{ROW}\na,b,c,d,e,f\n{ROW}", ":3: another table begins"),
        (f"{HEADER}\n{ROW}\nDU,DU,DU,VU,VU,VU\n{ROW}", ':3: rx: the unit "DU" is not known'),
        (f"{HEADER}\n" + "1" * 2_000_000, "over a million characters"),
    ],
    ids=lambda text: text[:30],
)
def test_tables_that_are_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(tmp_path, content)


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        (f'"b" hot,{ROW}', "a quote is open"),
        (f'"b,{ROW}', "a quote is open"),
        (f'b,"{ROW}', "a quote is open"),
        ('"b,1,2', "a quote is open"),
        ("b,1,2", "expected 7 cells, found 3"),
        (f"b,{ROW},1", "expected 7 cells, found 8"),
        ("b,7000,x,0,0,12,0", "ry: expected a number"),
        ("b,7000,1 2,0,0,12,0", "ry: expected a number"),
        ("b,7000,,0,0,12,0", "ry: expected a number"),
        ("b,7000,nan,0,0,12,0", "ry: expected a number"),
        ("b,7000,1e31,0,0,12,0", "no larger than"),
        ("b,7000,1_0,0,0,12,0", "ry: expected a number"),
        ("b,7000,5 kg,0,0,12,0", "ry: expected a number"),
        ('b,"7,000",0,0,0,12,0', "thousands"),
        ("b,NaN,NaN,NaN,NaN,NaN,NaN", "rx: expected a number"),
        ("#N/A,#N/A,#N/A,#N/A,#N/A,#N/A,#N/A", "rx: expected a number"),
    ],
)
def test_a_broken_row_fails_alone(tmp_path, broken, cause):
    table = read_table(
        tmp_path, f'case,{HEADER}\na,{ROW}\n{broken}\nc,{ROW}\nd 5",{ROW}\n"e",{ROW}'
    )
    assert cause in table.errors[1]
    assert table.lines == [2, 3, 4, 5, 6]
    assert table.errors[2:] == [None] * 3
    assert table.numbers[2:] == [list(STATE)] * 3


def test_with_decimal_commas_a_point_may_mark_thousands(tmp_path):
    content = f"mass;{HEADER.replace(',', ';')}\n1,5;7000,5;0;0;0;12;0\n2;7.000;0;0;0;12;0"
    table = read_table(tmp_path, content)
    assert (table.numbers[0][0], table.passed[0]) == (7000.5, {"mass": "1.5"})
    assert "thousands mark" in table.errors[1]


def test_a_value_out_of_range_fails_its_row(tmp_path):
    table = read_table(tmp_path, "c3,rla,dla\n9,0,90\n9,0,91\n0,0,0", Wanted(TARGET_COLUMNS))
    assert [error and error[:3] for error in table.errors] == [None, "dla", "c3:"]


def test_a_quoted_cell_may_hold_separators_and_line_ends(tmp_path):
    table = read_table(tmp_path, f'{HEADER},note\n{ROW},"a, ""b""\n# c"\n{ROW},d')
    assert table.passed == [{"note": 'a, "b"\n# c'}, {"note": "d"}]
    assert table.lines == [2, 4]


def test_a_row_of_totals_and_foreign_text_get_warnings(tmp_path):
    assert "may be a sum" in read_table(tmp_path, f"id,{HEADER}\na,{ROW}\nTotal,{ROW}").warnings[0]
    foreign = f"{HEADER},id\n{ROW},ПЛЮЩ".encode("cp1251")
    assert "save it as UTF-8" in read_table(tmp_path, foreign).warnings[0]


@pytest.mark.parametrize("characters", [37, 211, 1000, 7000])
def test_rows_do_not_depend_on_where_the_batches_end(tmp_path, monkeypatch, characters):
    rows = [f"{n},{ROW}" for n in range(199)]
    odd = ["# a remark", f'"two\nlines",{ROW}', "", "x,1,2", ",m,m,m,m/s,m/s,m/s", f"z,{METRES}"]
    content = "\n".join([f"id,{HEADER}", *rows, *odd, *[f"y,{METRES}"] * 150])
    whole = read_table(tmp_path, content)
    monkeypatch.setattr(stream, "_BYTES_PER_READ", characters)
    monkeypatch.setattr(table_reader, "BLOCK_ROWS", 100)
    parts = read_table(tmp_path, content)
    assert (parts.passed, parts.lines, parts.errors) == (whole.passed, whole.lines, whole.errors)
    good = [row for row, error in zip(parts.numbers, parts.errors, strict=True) if not error]
    assert good == [pytest.approx(STATE)] * 351


@pytest.mark.parametrize(
    ("titles", "cells", "scale", "time"),
    [
        ("utc", "2030-01-01T06:00:00.5Z", "utc", "2030-01-01T06:00:00.500000"),
        ("utc", "2030-01-01 08:00:00+02:00", "utc", "2030-01-01T06:00:00.000000"),
        ("utc", "2016-12-31T23:59:60", "utc", "2016-12-31T23:59:60.000000"),
        ("utc_jd", "2462502.750000011574", "utc", "2030-01-01T06:00:00.001000"),
        ("utc_mjd", "62502.25", "utc", "2030-01-01T06:00:00.000000"),
        ("JDTDB", "2462502.75", "tdb", "2030-01-01T06:00:00.000000"),
        ("Epoch (TT)", "1 Jan 2030 06:00:00", "tt", "2030-01-01T06:00:00.000000"),
        ("gps,utc", "2030-01-01T06:00:18,2030-01-01T06:00", "utc", "2030-01-01T06:00:00.000000"),
        ("date,time", "2030-01-01,06:00:00", "utc", "2030-01-01T06:00:00.000000"),
        ("epoch,time system", "2030-01-01T06:00,TAI", "tai", "2030-01-01T06:00:00.000000"),
        # GMAT's manual: J2000 is 21545 in its days, and A.1 is 0.0343817 s ahead of TAI.
        ("Sat.TAIModJulian", "21545", "tai", "2000-01-01T12:00:00.000000"),
        ("Sat.A1ModJulian", "21545", "tai", "2000-01-01T11:59:59.965618"),
    ],
)
def test_times(tmp_path, titles, cells, scale, time):
    content = f"{titles},{HEADER}\n{cells},{ROW}"
    (block,) = read_table(tmp_path, content, Wanted(STATE_COLUMNS, times="required")).blocks
    assert (block.epoch.scale, block.epoch[0].isoformat()) == (scale, time)


def test_an_unreadable_time_fails_its_row_if_the_time_is_required(tmp_path):
    times = ["2030-01-01", "2030-02-30", "60310.5", "2030-01-03"]
    content = f"utc,{HEADER}\n" + "\n".join(f"{time},{ROW}" for time in times)
    table = read_table(tmp_path, content, Wanted(STATE_COLUMNS, times="required"))
    assert [bool(error) for error in table.errors] == [False, True, True, False]
    assert table.blocks[0].epoch[3].isoformat().startswith("2030-01-03")


def random_doubles(count):
    draw = random.Random(2).randbytes
    numbers = struct.unpack(f"{20 * count}d", draw(160 * count))
    edges = [5e-324, 1e16, 1e22, 1e23, 2.0**53 + 2, 0.1, 1e-5]
    return [*edges, *(number for number in numbers if 1e-30 < abs(number) < 1e30)][:count]


@pytest.mark.parametrize("form", ["{!r}", "{:.25e}", "{:+.17g}"])
@pytest.mark.parametrize("other", ["", ",a"])
def test_numbers_are_read_and_written_exactly(tmp_path, form, other):
    rows = np.reshape(random_doubles(3000), (-1, 6))
    lines = [",".join(map(form.format, row)) + other for row in rows.tolist()]
    assert read_table(tmp_path, "\n".join([HEADER + other, *lines])).numbers == rows.tolist()
    written = csv.reader(io.StringIO(csv_rows(list(rows.T), len(rows))))
    assert [[float(cell) for cell in row] for row in written] == rows.tolist()


NUMBERS, GAPS = np.array([1.5, -0.0]), np.array([math.nan, math.inf])


@pytest.mark.parametrize(
    ("columns", "text"),
    [
        (["f", NUMBERS, NUMBERS, 2.0, None], "f,1.5,1.5,2.0,\nf,0.0,0.0,2.0,\n"),
        (["a]", GAPS, NUMBERS, "[b"], "a],,1.5,[b\na],,0.0,[b\n"),
        ([NUMBERS, ["null]", None], NUMBERS], "1.5,null],1.5\n0.0,,0.0\n"),
        ([["=A1", "-5"], ['a,"b"', "@x"]], '\'=A1,"a,""b"""\n-5,\'@x\n'),
        (["f", None], "f,\nf,\n"),
    ],
)
def test_csv_cells(columns, text):
    assert csv_rows(columns, 2) == text


def test_json_lines_are_those_of_the_standard_library():
    record = {"100%": "é%s", "a": NUMBERS, "b": GAPS, "c": ['"', None], "d": math.nan}
    rows = [("é%s", 1.5, None, '"', None), ("é%s", 0.0, None, None, None)]
    wanted = [json.dumps(dict(zip(record, row, strict=True))) for row in rows]
    assert json_lines(record, 2).splitlines() == wanted


def test_a_title_that_is_repeated_gets_a_free_name_each_time(tmp_path):
    table = read_table(tmp_path, f"a,input_input_a,a,a,{HEADER}\n1,2,3,4,{ROW}")
    assert list(table.passed[0]) == ["a", "input_input_a", "input_a", "input_input_input_a"]


def test_a_cell_of_several_lines_may_be_the_first_or_a_title(tmp_path):
    titles = ",".join(f'"{name}\n({"m/s" if "v" in name else "m"})"' for name in HEADER.split(","))
    table = read_table(tmp_path, f'note,{titles}\n"one\n\n2 of 3",{METRES}\nb,{METRES}')
    assert table.passed == [{"note": "one\n\n2 of 3"}, {"note": "b"}]
    assert (table.numbers, table.lines) == ([pytest.approx(STATE)] * 2, [8, 11])


@pytest.mark.parametrize(
    ("content", "label"),
    [
        (f'"x" "y" "z" "vx" "vy" "vz"\n"1" {BLANKS}', "1"),  # R's write.table
        (f'"x","y","z","vx","vy","vz"\n"probe",{ROW}', "probe"),
        (f"     x  y  z  vx  vy  vz\n0  {BLANKS}\n\n[1 rows x 6 columns]", "0"),  # pandas
    ],
)
def test_row_labels(tmp_path, content, label):
    table = read_table(tmp_path, content)
    assert (table.numbers, table.passed) == ([list(STATE)], [{"column_1": label}])


def test_a_row_right_above_the_header_gets_a_warning(tmp_path):
    assert "line 1 looks like a row" in read_table(tmp_path, f"{ROW}\n{HEADER}\n{ROW}").warnings[0]


def test_a_surplus_number_is_no_row_label(tmp_path):
    assert "found 7" in read_table(tmp_path, f"{HEADER}\n7000,0,0,0,12,0,5").errors[0]


@pytest.mark.parametrize(
    "last", ["b,,,,,,,failed", "b,TBD,TBD,TBD,TBD,TBD,TBD,", "7,,,,,,,", "b,1,2"]
)
def test_a_last_row_without_its_numbers_is_no_footer(tmp_path, last):
    errors = read_table(tmp_path, f"case,{HEADER},error\na,{ROW},\n{last}").errors
    assert list(map(bool, errors)) == [False, True]


def test_among_the_rows_a_caption_is_skipped_and_a_lone_word_fails(tmp_path):
    table = read_table(tmp_path, f"{HEADER}\n{ROW}\n\nSecond batch\n{ROW}\noops\n{ROW}")
    assert [*zip(table.lines, map(bool, table.errors), strict=True)] == [
        (2, False),
        (5, False),
        (6, True),
        (7, False),
    ]


def test_a_section_that_lacks_the_columns_is_skipped(tmp_path):
    other = "a,e,i,w,raan,nu\n7000,0.1,28,0,0,0"
    table = read_table(
        tmp_path, f"{other}\n\n{HEADER}\n{ROW}\n\n{other}\n\n{HEADER}\n{ROW}\n\n{other}"
    )
    assert (table.numbers, table.warnings) == ([list(STATE)] * 2, [])
    assert any("line 7 begins another table" in note for note in table.notes)


def test_a_header_may_need_just_one_of_some_titles(tmp_path):
    wanted = Wanted([TARGET_COLUMNS[1]._replace(required=False)], any_title=["steering"])
    table = read_table(tmp_path, "# trades\nSteering\nfixed\nfixed attitude\n", wanted)
    assert (table.passed, table.errors) == (
        [{"Steering": "fixed"}, {"Steering": "fixed attitude"}],
        [None] * 2,
    )
    assert read_table(tmp_path, "case,rla\na,10\nb,\nc,30", wanted).lines == [2, 3, 4]
    with pytest.raises(InputError, match="expected a header"):
        read_table(tmp_path, "case,mass\na,10", wanted)


def test_such_a_header_has_whole_titles_and_keeps_its_frame(tmp_path):
    wanted = Wanted([TARGET_COLUMNS[1]._replace(required=False)], any_title=["mass_kg"])
    table = read_table(tmp_path, "RLA (ecliptic),mass_kg\nrad,kg\n1,4000", wanted)
    assert (table.numbers, table.blocks[0].frame.axes) == ([[math.degrees(1)]], "ecliptic")


def test_json_lines(tmp_path):
    state = dict(zip(STATE_KEYS, STATE, strict=True))
    records = [{"file": "#1", **state, "frame": "TOD"}, {"file": "b", "frame": "TOD"}]
    table = read_table(tmp_path, "\n".join([*map(json.dumps, records), "", "{broken"]))
    assert (table.numbers[0], table.passed[0]) == (list(STATE), {"file": "#1", "frame": "TOD"})
    assert (table.lines, table.blocks[0].frame.axes) == ([1, 2, 4], "tod")
    assert table.errors == [
        None,
        "rx: expected a number, found nothing",
        "this line is no JSON object",
    ]
