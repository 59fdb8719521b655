"""What the readers of ephemerides have in common."""

import random

import pytest
from ephemeris_files import HORIZONS_CSV, HORIZONS_TEXT, OEM, OPM, STK, read_text, xml_message

import legacy_tools as lt
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import (
    STATE_COLUMNS,
    TARGET_COLUMNS,
    MissingColumnsError,
    Wanted,
)

FILES = {
    "opm": OPM,
    "oem": OEM,
    "xml": xml_message("oem"),
    "stk": STK,
    "horizons text": HORIZONS_TEXT,
    "horizons csv": HORIZONS_CSV,
}


@pytest.mark.parametrize("kind", FILES)
def test_a_calculation_that_needs_other_values_says_so(tmp_path, kind):
    (tmp_path / "input").write_text(FILES[kind])
    with pytest.raises(MissingColumnsError, match=r"holds positions and velocities.* c3 rla dla"):
        Source(str(tmp_path / "input")).read(Wanted(TARGET_COLUMNS))


@pytest.mark.parametrize(
    ("kind", "start", "end"),
    [
        ("oem", "2020-01-01T00:00:00 7", "\nCOVARIANCE_START"),
        ("xml", "<stateVector>", "</data>"),
        ("stk", "0.0 7000000", "END Ephemeris"),
        ("horizons text", "2458849.500000000", "$$EOE"),
        ("horizons csv", "2458849.500000000", "$$EOE"),
    ],
)
def test_the_first_rows_come_before_the_file_is_read_to_its_end(tmp_path, kind, start, end):
    text = FILES[kind]
    first, last = text.index(start), text.index(end)
    (tmp_path / "input").write_text(text[:first] + text[first:last] * 30000 + text[last:])
    source = Source(str(tmp_path / "input"))
    assert not next(source.read(Wanted(STATE_COLUMNS)).blocks).errors
    assert source.stream.bytes_read < source.stream.size() / 3


@pytest.mark.parametrize("kind", ["oem", "xml", "stk", "horizons text", "horizons csv"])
def test_a_file_that_is_cut_anywhere_gives_no_wrong_state_in_silence(tmp_path, kind):
    text = FILES[kind]
    right = [row.state for row in read_text(tmp_path, text).rows]
    last_state = max(text.rfind("3.75"), text.rfind("3750"), text.rfind("4.8"))
    cuts = random.Random(1).sample(range(len(text) // 2, len(text)), 20)
    for cut in [*cuts, *range(last_state, last_state + 4)]:
        for row, state in zip(read_text(tmp_path, text[:cut]).rows, right, strict=False):
            assert row.state == state or row.error or row.warnings, text[:cut]


def test_the_users_leap_seconds_count_in_an_elapsed_time(tmp_path):
    (tmp_path / "input").write_text(STK.replace("2016", "2020"))
    one_more = lt.LeapSeconds(((2457754.5, 37), (2459215.5, 38)))
    (states,) = lt.read_states(tmp_path / "input", one_more)
    assert states.epoch[1].isoformat() == "2021-01-01T00:04:59.000000"
