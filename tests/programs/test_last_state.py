"""The state that a flight begins from."""

import pytest
from support import INPUTS, heard

import legacy_tools as lt
from legacy_tools.programs.last_state import last_state

HEADER = "tt,rx,ry,rz,vx,vy,vz\n"
EARLY, LATE = "2024-03-01T00:01:09.184,7000,0,0,0,7,1\n", "2024-03-02T00:01:09.184,8000,0,0,0,6,1\n"


def last_of(folder, text):
    (folder / "states.csv").write_text(text)
    return heard(last_state, str(folder / "states.csv"))


def test_the_last_row_is_taken_in_utc(tmp_path):
    found, notes, warnings = last_of(tmp_path, HEADER + EARLY + LATE)
    assert found.state == lt.State(8000, 0, 0, 0, 6, 1)
    assert (found.utc.isoformat(), warnings) == ("2024-03-02T00:00:00.000000", [])
    assert notes == ["the file names no frame, so its state is taken to be in J2000"]


def test_a_last_row_that_is_not_the_latest_is_in_doubt(tmp_path):
    assert "not the latest" in last_of(tmp_path, HEADER + LATE + EARLY).warnings[0]


def test_no_earlier_row_stands_in_for_a_broken_one(tmp_path):
    with pytest.raises(lt.InputError, match=r"states\.csv:3: "):
        last_of(tmp_path, HEADER + EARLY + LATE.replace("8000", "8o00"))


def test_a_data_file_of_csystems_is_a_source():
    found = last_state(str(INPUTS / "csystems/ecidata1.dat"), "tod")
    assert (found.utc.calendar(), found.state.rx_km) == (
        (2013, 4, 25, 10, 20, 30),
        3871.56734351188,
    )
