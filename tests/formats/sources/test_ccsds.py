"""The OPM and the OEM, in both notations."""

import numpy as np
import oem
import pytest
from ephemeris_files import FIRST, OEM, OPM, SECOND, STATE_VECTOR, changed, read_text, xml_message
from pytest import approx

import legacy_tools as lt
from legacy_tools.formats import stream
from legacy_tools.formats.oem import Labels, Segment, oem_text
from legacy_tools.formats.sources import ccsds_xml

MIDNIGHT = "2020-01-01T00:00:00.000000"


def test_an_opm_gives_its_state_and_its_gm(tmp_path):
    (row,) = read_text(tmp_path, OPM).rows
    assert row == (12, FIRST, MIDNIGHT, "j2000", "EARTH", "PROBE 1", 398600.25, "", "")


def test_units_beside_the_values_of_an_opm_are_applied(tmp_path):
    text = changed(OPM, "7000.0 [km]", "7000000 [m]", "10.2 [km/s]", "10200 [m/s]")
    found = read_text(tmp_path, changed(text, ".25 [km**3", ".25e9 [m**3"))
    assert found.states == approx(FIRST, rel=1e-15)
    assert found.rows[0].mu == approx(398600.25, rel=1e-15)


def test_each_segment_of_an_oem_has_its_own_scale_and_centre(tmp_path):
    found = read_text(tmp_path, OEM)
    assert found.states == FIRST + SECOND + FIRST
    assert [(row.line, row.utc, row.center, row.name) for row in found.rows] == [
        (14, MIDNIGHT, "EARTH", "PROBE 1"),
        (15, "2020-01-01T00:10:00.000000", "EARTH", "PROBE 1"),
        (38, "2020-02-01T00:00:00.000000", "MARS", "PROBE 2"),  # TT - UTC is 69.184 s
    ]


@pytest.mark.parametrize(
    "text",
    [
        OEM.lower(),
        "Delivery 12, as agreed\n" + OEM,
        OEM[OEM.index("META_START") :],
        OEM.replace("META_STOP\n", ""),
        changed(OEM, "COVARIANCE_STOP\n", ""),
        changed(OEM, "COMMENT 1", "# 1"),
        OEM.replace(" ", "\t").replace("\n", "\r\n"),
    ],
    ids=range(7),
)
def test_an_untidy_oem_reads_the_same(tmp_path, text):
    assert read_text(tmp_path, text).states == FIRST + SECOND + FIRST


def test_messages_may_follow_each_other(tmp_path):
    found = read_text(tmp_path, OPM + OEM + OPM)
    assert found.states == FIRST + FIRST + SECOND + FIRST + FIRST
    assert [row.mu for row in found.rows] == [398600.25, None, None, None, 398600.25]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" 4.8\n", "\n", "found 6 values"),
        (" 4.8\n", " 4.8 0.1\n", "found 8 values"),
        ("7000.0", "70OO.0", "70OO.0"),
        ("2020-01-01T00:00:00 7", "2020-02-30T00:00:00 7", "30 February"),
        ("2020-01-01T00:00:00 7", "2019-366T00:00:00 7", "366"),
        ("2020-01-01T00:00:00 7", "yesterday 7", "yesterday"),
    ],
)
def test_a_damaged_state_fails_alone(tmp_path, old, new, cause):
    first, second, _ = read_text(tmp_path, changed(OEM, old, new)).rows
    assert cause in first.error
    assert (second.state, second.utc, second.error) == (SECOND, "2020-01-01T00:10:00.000000", "")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("Z_DOT = 4.8\n", "", "lacks Z_DOT"), ("7000.0 [km]", "7000.0 [km/s]", "km/s")],
)
def test_a_damaged_opm_says_what_is_wrong(tmp_path, old, new, cause):
    assert cause in read_text(tmp_path, changed(OPM, old, new)).rows[0].error


def test_an_oem_that_is_cut_within_a_number_gets_a_warning(tmp_path):
    assert "cut short" in read_text(tmp_path, OEM[:-2]).rows[2].warnings
    whole = OEM[: OEM.index("\n\nCOVARIANCE_START")]
    assert read_text(tmp_path, whole).states == FIRST + SECOND


def test_an_unknown_frame_or_scale_is_kept_by_name(tmp_path):
    found = read_text(tmp_path, changed(OPM, "EME2000", "MCI", "= UTC", "= MET"))
    assert (found.states, found.rows[0].axes, found.rows[0].utc) == (FIRST, None, None)
    assert '"MET" is not known' in found.why_no_epoch


@pytest.mark.parametrize(
    ("frame", "frozen", "warns"),
    [
        ("TOD", "2018-01-01", True),
        ("MOD", "2020-01-02", True),
        ("TEME", "2018-001", True),
        ("TOD", "2020-001", False),
        ("EME2000", "2000-01-01", False),
    ],
)
@pytest.mark.parametrize("text", [OPM, OEM], ids=["opm", "oem"])
def test_a_frame_of_another_date_gets_a_warning(tmp_path, text, frame, frozen, warns):
    text = changed(text, "EME2000", f"{frame}\nREF_FRAME_EPOCH = {frozen}T12:00:00")
    assert ("REF_FRAME_EPOCH" in read_text(tmp_path, text).rows[0].warnings) == warns


@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_our_own_oem_reads_back_across_a_leap_second(tmp_path, version):
    states = lt.State(*np.transpose([FIRST, SECOND]))
    segments = [Segment("burn", np.array([0, 60.5]), states)] * 2
    start = lt.Epoch.from_calendar(2016, 12, 31, 23, 59)
    found = read_text(
        tmp_path, oem_text(Labels("probe", "EARTH", "EME2000"), start, segments, version)
    )
    assert found.states == approx((FIRST + SECOND) * 2, rel=1e-15)
    assert found.rows[1].utc == "2016-12-31T23:59:60.500000"


def test_the_xml_that_the_oem_package_writes(tmp_path):
    text = OEM[: OEM.index("COVARIANCE_START")]
    text = changed(text, " 0.01 0.02 0.03", "", "CENTER_NAME", "OBJECT_ID = 1\nCENTER_NAME")
    (tmp_path / "in.oem").write_text(text)
    oem.OrbitEphemerisMessage.convert(tmp_path / "in.oem", tmp_path / "out.xml", "xml")
    found = read_text(tmp_path, (tmp_path / "out.xml").read_text())
    assert found.states == FIRST + SECOND
    assert found.rows[1].utc == "2020-01-01T00:10:00.000000"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_opm_in_xml(tmp_path, encoding):
    rest = "<keplerianElements><GM units='km**3/s**2'>398600.25</GM></keplerianElements>"
    rest += "<covarianceMatrix><EPOCH>2021-01-01T00:00:00</EPOCH></covarianceMatrix>"
    text = ' <?xml version="1.0" encoding="UTF-8"?>\n' + xml_message("opm", STATE_VECTOR + rest)
    (row,) = read_text(tmp_path, text, encoding).rows
    assert row == (6, FIRST, MIDNIGHT, "j2000", "EARTH", "R&D 1", 398600.25, "", "")


def test_a_combined_message_gives_the_states_of_its_opms_and_oems(tmp_path):
    messages = [xml_message("oem", STATE_VECTOR * 2), xml_message("cdm")]
    messages += [xml_message("opm", center="MOON")]
    text = f'<n:ndm xmlns:n="urn:ccsds:schema:ndmxml">{"".join(messages)}</n:ndm>'
    found = read_text(tmp_path, text)
    assert found.states == FIRST * 3
    assert [row.center for row in found.rows] == ["EARTH", "EARTH", "MOON"]


def test_a_state_in_xml_borrows_nothing_from_the_one_before(tmp_path):
    lacking = changed(STATE_VECTOR, "<Y_DOT>10.2</Y_DOT>", "")
    rows = read_text(tmp_path, xml_message("oem", STATE_VECTOR + lacking)).rows
    assert [row.error for row in rows] == ["", "the state lacks Y_DOT"]


ENTITY = '<!DOCTYPE opm [<!ENTITY a "7000"><!ENTITY b "&a;&a;">]>\n'
REFUSED = {
    "an OMM needs a file apart": (OPM + changed(OPM, "OPM", "OMM"), 1),
    "this is a CCSDS AEM, which holds attitudes": (xml_message("aem"), 0),
    "holds the mean elements of an OMM": (f"<ndm>{xml_message('omm')}</ndm>", 0),
    "lacks REF_FRAME": (changed(OEM, "REF_FRAME = ICRF\n", ""), 2),
    ":13: REF_FRAME is given twice": (changed(OEM, "META_STOP", "\nREF_FRAME = TOD"), 0),
    ":15: X is given twice": (changed(OPM, "Z =", "X ="), 0),
    "Z is given twice": (changed(xml_message("oem"), "</Z>", "</Z><Z>1</Z>"), 0),
    "GM: expected": (changed(OPM, "398600.25", "-1"), 0),
    "holds no state": (OEM[: OEM.index("COMMENT")], 0),
    "an OPM has one stateVector": (xml_message("opm", STATE_VECTOR * 2), 0),
    "its root is <kml>": ('<?xml version="1.0"?><kml/>', 0),
    "it is cut short": (xml_message("oem", STATE_VECTOR * 2)[:-60], 1),
    "mismatched tag": (xml_message("oem", STATE_VECTOR + "<a></b>"), 1),
    "entities are not expanded": (ENTITY + changed(xml_message("opm"), "7000.0", "&b;"), 0),
    "undefined entity": (changed(xml_message("opm"), "7000.0", "&b;"), 0),
    "nested deeper": (xml_message("oem", STATE_VECTOR + "<a>" * 100), 1),
    "between two tags": (xml_message("oem", f"<!--{' ' * 4_000_000}-->"), 0),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause_and_keeps_the_states_before_it(tmp_path, cause):
    text, kept = REFUSED[cause]
    found = read_text(tmp_path, text)
    assert cause in found.refusal
    assert len(found.rows) == kept


def test_long_xml_is_read_in_pieces_up_to_the_size_limit(tmp_path, monkeypatch):
    text = xml_message("oem", STATE_VECTOR * 30)
    monkeypatch.setattr(stream, "_BYTES_PER_READ", 97)
    assert read_text(tmp_path, text).states == FIRST * 30
    monkeypatch.setattr(ccsds_xml, "LARGEST_XML_BYTES", len(text) - 1)
    found = read_text(tmp_path, text)
    assert "MB at most" in found.refusal
    assert not found.rows


@pytest.mark.parametrize(
    ("keyword", "time", "doubted"),
    [
        ("USEABLE_START_TIME", "2020-001T00:10:00.000Z", [True, False, False]),
        ("USEABLE_STOP_TIME", "2020-01-01T00:09:59.9", [False, True, False]),
        ("USEABLE_STOP_TIME", "2020-01-01T00:10:00", [False, False, False]),
    ],
)
def test_states_outside_the_useable_span_are_in_doubt(tmp_path, keyword, time, doubted):
    text = changed(OEM, "META_STOP", f"{keyword} = {time}\nMETA_STOP")
    assert ["useable span" in row.warnings for row in read_text(tmp_path, text).rows] == doubted


def test_the_useable_span_holds_in_xml_too(tmp_path):
    early = STATE_VECTOR.replace("2020-", "2019-")
    span = "<USEABLE_START_TIME>2019-06-01T00:00:00</USEABLE_START_TIME></metadata>"
    text = changed(xml_message("oem", early + STATE_VECTOR), "</metadata>", span)
    assert ["useable span" in row.warnings for row in read_text(tmp_path, text).rows] == [
        True,
        False,
    ]
