"""The ephemeris file of STK (.e): keywords, then a table of times, positions and velocities.

Where a keyword is absent, STK's default holds: metres, seconds after `ScenarioEpoch`, the Earth as
the centre, and the frame that turns with it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from legacy_tools.core.errors import note, warn
from legacy_tools.formats.centers import Center, center_named
from legacy_tools.formats.frame_names import NamedFrame
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import SourceRows
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.tables.times import Clock
from legacy_tools.formats.tables.tool_titles import frame_about
from legacy_tools.formats.text import FileError, plain
from legacy_tools.formats.units import LENGTH

from .ephemeris import NumberedLines, Segment, StateText, broken_state, reading_of

_KEYWORD = (
    r"(scenarioepoch|centralbody|coordinatesystem(epoch)?|distanceunit|timeformat|timescale"
    r"|numberofephemerispoint)s?"
)
_LAYOUT = re.compile(r"ephemeris(eci|ecf|)timeposvel(acc|)")
"""STK 4 names the frame in the layout's keyword."""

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
    "jed": Clock("TT", "jd"),
    "jdtdb": Clock("TDB", "jd"),
    "modjdate": Clock("UTC", "mjd"),
}


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The states of the file. Accelerations, covariances and segment boundaries are skipped."""
    return reading_of(_states(stream), "an STK ephemeris", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    lines = _without_comments(stream)
    keywords: dict[str, str] = {}
    for number, text in lines:
        first, *rest = text.split()
        keyword, value = first.lower(), " ".join(rest)
        if re.fullmatch(_KEYWORD, keyword):
            if keywords.setdefault(keyword.removesuffix("s"), value) != value:
                cause = f"{first} is given twice, with different values"
                raise FileError(cause, stream.name, number)
        elif keyword == "begin" and value.lower() in ("attitude", "scenario", "satellite"):
            raise FileError(f"this is an STK {value.lower()} file, and no ephemeris", stream.name)
        elif re.fullmatch(r"ephemeris\w*(pos|vel|acc)\w*", keyword):
            yield from _table(lines, first, keywords, stream, number)
            keywords = {}


def _without_comments(stream: Stream) -> NumberedLines:
    for number, line in stream.numbered_lines():
        if text := plain(line).partition("#")[0].replace('"', "").strip():
            # Some tools pad a time with blanks, as in `19: 3: 7.0`.
            yield number, re.sub(r"(?<=\d): (?=\d)", ":0", text) if ": " in text else text


def _table(
    lines: NumberedLines, layout: str, keywords: dict[str, str], stream: Stream, line: int
) -> Iterator[StateText]:
    """The states that follow the name of their layout, up to the next keyword."""
    match = _LAYOUT.fullmatch(layout.lower())
    if not match:
        lack = "no velocities" if layout.lower().endswith("pos") else "a layout that we do not read"
        cause = f"this is an STK ephemeris with {lack} ({layout}): export EphemerisTimePosVel"
        raise FileError(cause, stream.name, line)
    if match[1]:
        keywords.setdefault("coordinatesystem", "Inertial" if match[1] == "eci" else "Fixed")
    segment = _segment(keywords, stream.name)
    numbers = 9 if match[2] else 6
    time_words = _time_words(keywords)
    count = 0
    for number, text in lines:
        if text.lower().startswith(("end", "begin", "covariance", "stateerror")):
            break
        count += 1
        fields = text.split()
        time, cells = fields[:-numbers], fields[-numbers:]
        if stream.ends_within_a_line:
            yield broken_state(segment, number, "the file is cut short within this line")
        elif len(time) in time_words:
            yield StateText(segment, number, " ".join(time), cells[:6])
        else:
            error = f"expected a time and {numbers} numbers, found {len(fields)} values in all"
            yield broken_state(segment, number, error)
    else:
        warn("the file may be cut short: it has no END Ephemeris")
    stated = keywords.get("numberofephemerispoint", "")
    if re.fullmatch(r"[0-9]{1,15}", stated) and int(stated) != count:
        warn(f"NumberOfEphemerisPoints is {stated}, and the file has {count}, which are all read")


def _time_words(keywords: dict[str, str]) -> tuple[int, ...]:
    """The numbers of words that a time may have."""
    time_format = keywords.get("timeformat", "EpSec").lower()
    if time_format in _CLOCKS and time_format.endswith("g"):
        return (4,)  # Gregorian, as in `1 Jan 2030 00:00:00.000`
    return (1,) if time_format in _CLOCKS or time_format in _ELAPSED_UNITS_S else (1, 2, 3, 4)


def _segment(keywords: dict[str, str], name: str) -> Segment:
    center = center_named(keywords.get("centralbody", "Earth"))
    unit = keywords.get("distanceunit", "Meters")
    length = LENGTH.unit(re.sub(r"(?i)^(naut|nautical|statute)(?=mile)", r"\1 ", unit))
    if length is None:
        raise FileError(f'the DistanceUnit "{unit}" of this STK ephemeris is not known', name)
    if "coordinatesystem" not in keywords:
        note("the file names no CoordinateSystem, so it has STK's default, Fixed")
    frame = _frame(keywords.get("coordinatesystem", "Fixed"), center)
    doubt = ""
    if frame.name.upper() == "TEME" and "coordinatesystemepoch" in keywords:
        doubt = "TEME is taken as that of each state's date, and not of the CoordinateSystemEpoch"
    return Segment(frame, center, _clock(keywords), "", length.size, length.size, warning=doubt)


def _frame(name: str, center: Center) -> NamedFrame:
    """Apart from J2000 and ICRF, a name means axes of the central body's own."""
    frame = frame_about(center, name)
    is_known = center.is_earth or frame.axes in ("j2000", "ecliptic")
    return frame if is_known else NamedFrame(f"{center.name} {name}", None)


def _clock(keywords: dict[str, str]) -> Clock | str:
    """How the times are written, or else why they cannot be read."""
    time_format = keywords.get("timeformat", "EpSec")
    if time_format.lower() in _CLOCKS:
        return _CLOCKS[time_format.lower()]
    if time_format.lower() not in _ELAPSED_UNITS_S:
        return f'the TimeFormat "{time_format}" is not known: export the times as EpSec or UTCG'
    if "scenarioepoch" not in keywords:
        return "the file has no ScenarioEpoch for its times to count from"
    origin = keywords["scenarioepoch"].removesuffix("UTCG").strip()
    # The origin is in UTC, and the seconds since are those of TAI unless the file says TDB.
    scale = keywords.get("timescale", "TAI").upper()
    unit_s = _ELAPSED_UNITS_S[time_format.lower()]
    return Clock("UTC" if scale == "TAI" else scale, "elapsed", origin, unit_s)
