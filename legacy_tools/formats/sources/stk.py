"""The ephemeris file of STK (.e): keywords, then a table of times, positions and velocities.

Where a keyword is absent, STK's default holds: metres, seconds after `ScenarioEpoch`, the Earth as
the centre, and the frame that turns with it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from legacy_tools.core.errors import note, warn
from legacy_tools.formats.centers import Center, center_named
from legacy_tools.formats.frame_names import Frame, frame_named
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import Reading
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.tables.times import Clock
from legacy_tools.formats.text import FileError, plain
from legacy_tools.formats.units import LENGTH

from .ephemeris import Segment, StateText, broken_state, reading_of

Lines = Iterator[tuple[int, str]]

_KEYWORDS = (
    "scenarioepoch",
    "centralbody",
    "coordinatesystem",
    "distanceunit",
    "timeformat",
    "timescale",
    "numberofephemerispoints",
)
_NUMBERS_PER_STATE = {"ephemeristimeposvel": 6, "ephemeristimeposvelacc": 9}
_ELAPSED_UNITS_S = {"epsec": 1.0, "epmin": 60.0, "ephr": 3600.0, "epday": 86400.0}
_CLOCKS = {
    "utcg": Clock("UTC"),
    "taig": Clock("TAI"),
    "tdtg": Clock("TT"),
    "tdbg": Clock("TDB"),
    "gpsg": Clock("GPS"),
    "iso-ymd": Clock("UTC"),
    "iso-yd": Clock("UTC"),
    "jdate": Clock("UTC", "jd"),
    "jed": Clock("TDB", "jd"),
    "modjdate": Clock("UTC", "mjd"),
}
_FORMATS_WITH_BLANKS = ("utcg", "taig", "tdtg", "tdbg", "gpsg")
"""These write a time as four words, as in `1 Jan 2030 00:00:00.000`."""


def read(stream: Stream, wanted: Wanted) -> Reading:
    """The states of the file. Accelerations, covariances and segment boundaries are skipped."""
    return reading_of(_states(stream), "an STK ephemeris", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    stripped = ((number, plain(line).strip()) for number, line in stream.numbered_lines())
    lines = ((number, text) for number, text in stripped if text and not text.startswith("#"))
    keywords: dict[str, str] = {}
    for number, text in lines:
        first, *rest = text.split()
        keyword, value = first.lower(), " ".join(rest)
        if keyword in _KEYWORDS:
            keywords[keyword] = value
        elif keyword == "begin" and re.fullmatch(r"(?i)attitude|scenario|satellite", value):
            raise FileError(f"this is an STK {value.lower()} file, and no ephemeris", stream.name)
        elif keyword.startswith("ephemeris"):
            yield from _table(lines, first, keywords, stream.name, number)
            keywords = {}


def _table(
    lines: Lines, layout: str, keywords: dict[str, str], name: str, line: int
) -> Iterator[StateText]:
    """The states that follow the name of their layout, up to the next keyword."""
    if layout.lower() not in _NUMBERS_PER_STATE:
        lack = "no velocities" if layout.lower().endswith("pos") else "no Cartesian states"
        cause = f"this is an STK ephemeris with {lack} ({layout}): export EphemerisTimePosVel"
        raise FileError(cause, name, line)
    segment = _segment(keywords, name)
    time_words = 4 if keywords.get("timeformat", "").lower().startswith(_FORMATS_WITH_BLANKS) else 1
    width = time_words + _NUMBERS_PER_STATE[layout.lower()]
    count = 0
    for number, text in lines:
        if text.lower().startswith(("end", "begin", "covariance", "stateerror")):
            break
        count += 1
        fields = text.split()
        if len(fields) == width:
            time = " ".join(fields[:time_words])
            yield StateText(segment, number, time, fields[time_words : time_words + 6])
        else:
            yield broken_state(segment, number, f"expected {width} values, found {len(fields)}")
    else:
        warn("the file may be cut short: it has no END Ephemeris")
    stated = keywords.get("numberofephemerispoints", "")
    if re.fullmatch(r"[0-9]{1,15}", stated) and int(stated) != count:
        warn(f"NumberOfEphemerisPoints is {stated}, and the file has {count}, which are all read")


def _segment(keywords: dict[str, str], name: str) -> Segment:
    center = center_named(keywords.get("centralbody", "Earth"))
    unit = keywords.get("distanceunit", "Meters")
    length = LENGTH.unit(unit)
    if length is None:
        raise FileError(f'the DistanceUnit "{unit}" of this STK ephemeris is not known', name)
    if "coordinatesystem" not in keywords:
        note("the file names no CoordinateSystem, so it has STK's default, Fixed")
    frame = _frame(keywords.get("coordinatesystem", "Fixed"), center)
    return Segment(frame, center, _clock(keywords), "", length.size, length.size)


def _frame(name: str, center: Center) -> Frame:
    """Apart from J2000 and ICRF, a name means axes of the central body's own."""
    frame = frame_named(name)
    if frame.axes in ("j2000", "ecliptic"):
        return frame
    if not center.is_earth:
        return Frame(f"{center.name} {name}", None)
    if name.lower() == "fixed":
        return Frame(name, "fixed")
    return Frame(name, "j2000") if name.lower() == "inertial" else frame


def _clock(keywords: dict[str, str]) -> Clock:
    time_format = keywords.get("timeformat", "EpSec")
    if time_format.lower() not in _ELAPSED_UNITS_S:
        return _CLOCKS.get(time_format.lower(), Clock(time_format))
    if "scenarioepoch" not in keywords:
        return Clock("seconds with no ScenarioEpoch")
    origin = keywords["scenarioepoch"].removesuffix("UTCG").strip()
    # Seconds of TDB differ from those of TAI, the default, by 3 ms at most.
    scale = "TDB" if keywords.get("timescale", "").upper() == "TDB" else "UTC"
    return Clock(scale, "elapsed", origin, _ELAPSED_UNITS_S[time_format.lower()])
