"""A source is known by its content, and a refusal names what the file is."""

import gzip
import tracemalloc

import pytest
from ephemeris_files import read_text
from support import INPUTS, SAMPLES
from table_support import HEADER, METRES, ROW, STATE, hyperbola, saved

from legacy_tools import InputError, LegacyToolsWarning, read_states
from legacy_tools.cli.sources import Sources
from legacy_tools.formats.sources.recognition import TABLE, Source

HYPER2 = (INPUTS / "hyperbola/hyper2.in").read_text()
TLE = "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753"


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("title", ["", TLE, HEADER, ROW, "CCSDS_OPM_VERS = 2.0", "stk.v.11"])
def test_an_annotated_file_is_one_whatever_its_name_and_title(tmp_path, sample, title):
    _, *lines = (INPUTS / sample).read_text().split("\n")
    assert not Source(saved(tmp_path, "\n".join([title, *lines]), "a.csv")).has_rows


@pytest.mark.parametrize(
    "content",
    [
        "2\n398600.4415\n" + ROW.replace(",", "\n"),
        "epoch\n4, 25, 2013\n10, 20, 30\n188.1\n-19.3\n-6.2\n38.9\n6497.6\n10.7",
        "7\na, b, c\n4, 25, 2013\n10, 20, 30\n7000, 0, 0\n0, 7.5, 0",
        "my own case\n5, 1, 2013\n10, 25, 45\n7000, 0, 0\n0, 7.5, 0",
        "Case 1, second try\n" + "".join(f"{value}, a remark\n" for value in (2, 398600.4, *STATE)),
        "a title\n" + "".join(f"{value}  ! was 1, 2 or 3\n" for value in (2, 398600.4, *STATE)),
        HYPER2.replace("d0", "d0  ! 2013-01-05 10:25, run 3 of 4, 5 % and 6 more"),
    ],
)
def test_values_without_their_usual_annotations_are_no_table(tmp_path, content):
    assert not Source(saved(tmp_path, content)).has_rows


@pytest.mark.parametrize(
    "content",
    [
        ROW,
        f"{HEADER}\n\n{ROW}\n\n{ROW}\n\n{ROW}\n\n",
        f"2031 launch period\n{HEADER}\n{ROW}",
        f"1\n2\n3\nrx,ry,rz,vx,vy,vz\n{ROW}",
        f"case,{HEADER}",
        "c3,rla,dla\n11.2,205.3,14.5",
        "utc\n2030-01-01T00:00:00",
        "utc_mjd\n60310.5\n60311.5\n60312.5\n60313.5",
        "# days\nname,tt\na,2030-01-01",
        "utc latitude longitude altitude\n2030-01-01T00:00 28.5 279.4 0.3",
    ],
)
def test_tables(tmp_path, content):
    assert Source(saved(tmp_path, content, "a.in")).format is TABLE


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Dear all,\n1. The launch slips.\n2. So do we.\n", "not recognised: we read annotated"),
        ('{"r": [\n7000,\n0,\n0\n], "v": [0, 12, 0]}', "not recognised: we read annotated"),
        ("a line of a log\n" * 100_000, "not recognised: we read annotated"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "this is a binary file: we read"),
        ("\n", "the file is empty"),
        (gzip.compress(ROW.encode(), mtime=0), "gzip"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls workbook"),
        (b"DAF/SPK \0\0", "SPICE kernel"),
        ("Create Spacecraft Sat;\nSat.X = 7000;", "GMAT script"),
        ("JPL/HORIZONS\nNo matches found.", "no table between"),
        (HYPER2.replace("3138.76206d0", "oops"), "x position"),
        ((INPUTS / "csystems/oedata1.dat").read_text(), "run it with csystems-batch"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_a_refusal_names_the_true_cause(tmp_path, content, cause):
    assert cause in hyperbola(tmp_path, content, status=1)[1]


def test_the_library_gives_a_table_with_its_times_and_its_own_columns(tmp_path):
    rows = f"a,2030-01-01,{ROW},4902.8\nb,2030-01-02,{ROW},42828.4"
    first, second = read_states(saved(tmp_path, f"case,tdb,{HEADER},mu\n{rows}"))
    assert (first.mu_km3_s2, second.mu_km3_s2, first.frame) == (4902.8, 42828.4, None)
    assert (second.epoch.scale, second.epoch.julian_date.tolist()) == ("tdb", [2462503.5])
    assert (second.columns["case"], second.lines, second.state.vz_km_s) == (["b"], [3], STATE[5])


def test_the_library_raises_at_a_bad_row_and_warns_of_an_absurd_one(tmp_path):
    with pytest.raises(InputError, match="t:3: expected 6 cells"):
        list(read_states(saved(tmp_path, f"{HEADER}\n{ROW}\n1,2")))
    with pytest.warns(LegacyToolsWarning, match="metres"):
        list(read_states(saved(tmp_path, METRES)))


def test_a_run_does_not_hold_its_annotated_files_in_memory(tmp_path):
    names = [saved(tmp_path, HYPER2, f"{number}.in") for number in range(200)]
    table = saved(tmp_path, f"{HEADER}\n{ROW}")
    Sources(names[:1])  # compiles the patterns
    tracemalloc.start()
    sources = Sources([*names, table])
    held_bytes, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held_bytes < 50 * len(HYPER2)
    assert [source.name for source in sources.tables] == [table]
    assert sources[names[7]].stream.start_text() == HYPER2


@pytest.mark.parametrize(
    ("start", "what"),
    [
        (
            "#dP2024  3  1 12  0  0.0  1 ORBIT IGS20 FIT DEMO\n## 2303 475200.0 900.0 60370 0.5",
            "SP3",
        ),
        ("created:2024-03-01\nephemeris_start:2024-03-01 ephemeris_stop:2024-03-02\nUVW", "ITC"),
    ],
)
def test_an_ephemeris_that_would_pass_for_a_table_is_named(tmp_path, start, what):
    refusal = read_text(tmp_path, start + "\n1 7000.0 0.0 0.0 0.0 4.5 6.0" * 9).refusal
    assert f"this is an {what} " in refusal


def test_our_own_result_file_is_named(tmp_path):
    assert "a result of hyper-socs" in read_text(tmp_path, "% hyper_socs.dat\n1\n2\n").refusal
