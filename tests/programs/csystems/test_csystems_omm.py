"""OMMs in their four notations, against the sgp4 package's own reading of one."""

import json

import pytest
from csystems_support import STATE_KEYS, csystems, numbers, record, records, rows
from pytest import approx
from sgp4 import omm
from sgp4.api import Satrec, jday

import legacy_tools as lt
from legacy_tools.programs.last_state import last_state

LOW = {
    "OBJECT_NAME": "DEMO, THE FIRST",
    "OBJECT_ID": "2024-004A",
    "EPOCH": "2024-04-09T12:34:56.789012",
    "MEAN_MOTION": "15.50123456",
    "ECCENTRICITY": ".00051234",
    "INCLINATION": "51.6",
    "RA_OF_ASC_NODE": "120",
    "ARG_OF_PERICENTER": "200",
    "MEAN_ANOMALY": "40",
    "EPHEMERIS_TYPE": "0",
    "CLASSIFICATION_TYPE": "U",
    "NORAD_CAT_ID": "799501621",
    "ELEMENT_SET_NO": "999",
    "REV_AT_EPOCH": "1",
    "BSTAR": ".2E-3",
    "MEAN_MOTION_DOT": "0",
    "MEAN_MOTION_DDOT": "0",
}
HIGH = LOW | {"OBJECT_NAME": "", "MEAN_MOTION": "2.005", "ECCENTRICITY": "0.7"}
UNITS = {"MEAN_MOTION": "rev/day", "INCLINATION": "deg", "BSTAR": "1/ER"}


def as_csv(*messages):
    lines = [[f'"{value}"' for value in message.values()] for message in messages]
    return "".join(",".join(cells) + "\r\n" for cells in [messages[0], *lines])


def as_json(*messages):
    def typed(key, text):
        return text if key in ("OBJECT_NAME", "OBJECT_ID", "EPOCH") else _number_or(text)

    return json.dumps([{key: typed(key, text) for key, text in each.items()} for each in messages])


def _number_or(text):
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        return text


def as_kvn(*messages):
    def line(key, value):
        return f"{key} = {value}" + (f" [{UNITS[key]}]\n" if key in UNITS and value else "\n")

    return "".join(
        "CCSDS_OMM_VERS = 2.0\nCOMMENT X = 1\n" + "".join(map(line, each, each.values()))
        for each in messages
    )


def as_xml(*messages):
    def element(key, value):
        unit = f' units="{UNITS[key]}"' if key in UNITS and value else ""
        return f"<{key}{unit}>{value}</{key}>"

    def message(given):
        parts = list(map(element, given, given.values()))
        return (
            f"<omm><body><segment><metadata>{''.join(parts[:2])}</metadata><data><meanElements>"
            f"{''.join(parts[2:9])}</meanElements><tleParameters>{''.join(parts[9:])}"
            "</tleParameters></data></segment></body></omm>\n"
        )

    return f'<?xml version="1.0"?>\n<ndm>{"".join(map(message, messages))}</ndm>'


def as_json_lines(*messages):
    return "\n".join(map(json.dumps, messages))


NOTATIONS = [as_csv, as_json, as_json_lines, as_kvn, as_xml]


def by_sgp4(message, *date):
    model = Satrec()
    omm.initialize(model, message | {"NORAD_CAT_ID": "1"})  # it takes no long number
    _, position, velocity = model.sgp4(*jday(*date)) if date else model.sgp4_tsince(0)
    return approx([*position, *velocity], abs=1e-5)


@pytest.mark.parametrize("written", NOTATIONS)
def test_the_states_are_those_of_sgp4(written):
    low, high = records("--strict", "-", stdin=written(LOW, HIGH))
    assert (numbers(low, STATE_KEYS), numbers(high, STATE_KEYS)) == (by_sgp4(LOW), by_sgp4(HIGH))
    assert (low["utc"], low["NORAD_CAT_ID"]) == (LOW["EPOCH"], "799501621")
    assert (low["object"], high["object"]) == ("DEMO, THE FIRST", "799501621")
    later = records("--at", "2024-04-12T06:00", "-", stdin=written(LOW, HIGH))
    for found, message in zip(later, (LOW, HIGH), strict=True):
        assert numbers(found, STATE_KEYS) == by_sgp4(message, 2024, 4, 12, 6, 0, 0)


@pytest.mark.parametrize("written", NOTATIONS)
def test_a_message_that_sgp4_cannot_take_fails_alone(written):
    sound = LOW | {"MEAN_ELEMENT_THEORY": "SGP4", "REF_FRAME": "TEME", "TIME_SYSTEM": "UTC"}
    faults = {
        "THEORY is DSST": {"MEAN_ELEMENT_THEORY": "DSST"},
        "REF_FRAME is EME2000": {"REF_FRAME": "EME2000"},
        "TIME_SYSTEM is TT": {"TIME_SYSTEM": "TT"},
        "SGP4-XP": {"EPHEMERIS_TYPE": "4"},
        "lacks BSTAR": {"BSTAR": ""},
        "ECCENTRICITY: expected": {"ECCENTRICITY": "1.5"},
        "EPOCH: expected": {"EPOCH": "soon"},
    }
    text = written(*(sound | fault for fault in faults.values()), sound)
    *failed, last = records("-", stdin=text, status=1)
    for cause, found in zip(faults, failed, strict=True):
        assert cause in found["error"]
    assert numbers(last, STATE_KEYS) == by_sgp4(LOW)


def test_mean_elements_never_pass_for_osculating_ones():
    text = as_csv(LOW | {"SEMIMAJOR_AXIS": "6795"})
    done = csystems("--calc", "elements-eci", "-", stdin=text, status=1)
    assert "holds the mean elements of an OMM" in done.stderr


def test_a_catalogue_that_has_tles_too_keeps_its_columns_and_its_output_is_no_omm():
    text = as_csv(LOW | {"TLE_LINE1": "", "TLE_LINE2": ""})
    states = csystems("--at", "2024-04-12", "-", stdin=text).stdout
    (found,) = rows("--calc", "eci-eci", "--to-frame", "teme", "-", stdin=states)
    assert found["MEAN_MOTION"] == LOW["MEAN_MOTION"]
    assert numbers(found, STATE_KEYS) == by_sgp4(LOW, 2024, 4, 12, 0, 0, 0)


@pytest.mark.parametrize("written", [as_json, as_xml])
def test_a_file_that_is_cut_short_keeps_the_messages_before_the_cut(written):
    done = csystems("--columns", "object", "-", stdin=written(LOW, HIGH)[:-80], status=1)
    assert (done.stdout, "cut short" in done.stderr) == ('object\n"DEMO, THE FIRST"\n', True)


def test_the_last_state_of_a_catalogue_is_in_j2000_and_in_doubt(tmp_path):
    (tmp_path / "two.xml").write_text(as_xml(HIGH, LOW))
    with pytest.warns(lt.LegacyToolsWarning, match="2 objects, and the last is taken: DEMO"):
        found = last_state(str(tmp_path / "two.xml"))
    turned = record("--to-frame", "EME2000", "-", stdin=as_kvn(LOW))
    assert [*found.state.position_km, *found.state.velocity_km_s] == numbers(turned, STATE_KEYS)
    assert (found.utc.isoformat(), found.center.is_earth) == (LOW["EPOCH"], True)
