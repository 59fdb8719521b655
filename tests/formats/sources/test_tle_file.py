"""Files of two-line elements."""

import pytest
from ephemeris_files import read_text

from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import TLE_TEXTS, Wanted

# The first test case of Vallado, Crawford, Hujsak and Kelso (2006)
ONE = "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753"
TWO = "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667"


def element_sets(folder, *lines):
    (folder / "input").write_text("\n".join(lines))
    (block,) = Source(str(folder / "input")).read(Wanted(texts=TLE_TEXTS)).blocks
    assert (block.frame.axes, block.center.is_earth) == ("teme", True)
    errors = map(block.errors.get, range(len(block)))
    return list(zip(block.object_names, *block.texts.values(), errors, strict=True))


def test_names_are_optional(tmp_path):
    lines = ["# a remark", "VANGUARD 1   ", ONE, TWO, ONE, "", TWO, "0 1998 DEB", ONE, TWO]
    assert element_sets(tmp_path, *lines, "2 OF A KIND", ONE, TWO) == [
        (name, ONE, TWO, None) for name in ("VANGUARD 1", "00005", "1998 DEB", "2 OF A KIND")
    ]


def test_a_missing_line_fails_its_own_set(tmp_path):
    found = element_sets(tmp_path, "A", ONE, "B", ONE, TWO, "C", TWO, ONE)
    assert [(name, error and error[:6]) for name, _, _, error in found] == [
        ("A", "line 2"),
        ("B", None),
        ("C", "line 1"),
        ("00005", "line 2"),
    ]


@pytest.mark.parametrize(
    "lines", [(ONE[2:], TWO[2:]), (ONE[:30], TWO[:20]), (ONE, TWO[1:].strip())], ids=range(3)
)
def test_damaged_lines_are_not_taken_for_names(tmp_path, lines):
    assert element_sets(tmp_path, *lines, ONE, TWO)[0][1:3] == lines


def test_lines_that_lost_their_blanks_are_still_known_as_a_tle(tmp_path):
    lines = " ".join(ONE.split()), " ".join(TWO.split())
    assert element_sets(tmp_path, *lines)[0][1:3] == lines


def test_a_calculation_on_states_points_to_the_one_that_takes_a_tle(tmp_path):
    assert "--calc tle-eci" in read_text(tmp_path, f"{ONE}\n{TWO}\n").refusal


def test_a_footer_of_numbers_is_no_set(tmp_path):
    footer = ["Fits by error:", "  1   5   20   100", "  2   1   0   0", " ".join(["1234"] * 9)]
    assert element_sets(tmp_path, ONE, TWO, *footer) == [("00005", ONE, TWO, None)]
