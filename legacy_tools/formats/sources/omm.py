"""The CCSDS Orbit Mean-Elements Message, in KVN and XML, and as catalogues give it in CSV and JSON.

All four have the same keywords. The catalogues' forms leave out what always holds for SGP4.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.core.tle.lines import ElementSet, MeanElements, check_ephemeris_type
from legacy_tools.formats.datetimes import instant
from legacy_tools.formats.fields import POSITIVE, Field, Range, degrees_between, just_below
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import SourceRows
from legacy_tools.formats.tables.cells import split_row
from legacy_tools.formats.tables.columns import TLE_TEXTS, Wanted
from legacy_tools.formats.text import FileError
from legacy_tools.formats.units import ANGLE

from . import ccsds_kvn, ccsds_xml
from .tle import SetText, reading_of_sets

_NUMBERS = (
    Field("MEAN_MOTION", allowed=POSITIVE),
    Field("ECCENTRICITY", allowed=Range("a number from 0 to below 1", 0, just_below(1))),
    Field("INCLINATION", dimension=ANGLE, allowed=degrees_between(0, 180)),
    Field("ARG_OF_PERICENTER", dimension=ANGLE),
    Field("RA_OF_ASC_NODE", dimension=ANGLE),
    Field("MEAN_ANOMALY", dimension=ANGLE),
    Field("BSTAR"),
)
_STANDARD_UNITS = {"MEAN_MOTION": "[rev/day]", "BSTAR": "[1/er]"}
_FOR_SGP4 = {
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SDP4", "TLE"),
    "CENTER_NAME": ("EARTH",),
    "REF_FRAME": ("TEME",),
    "TIME_SYSTEM": ("UTC",),
}
_NEEDED = ("EPOCH", *(field.name for field in _NUMBERS))
_USED = (*_NEEDED, *_FOR_SGP4, "EPHEMERIS_TYPE")
_IDENTIFIERS = ("OBJECT_ID", "NORAD_CAT_ID")
_LARGEST_JSON_BYTES = 200_000_000


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The messages of a file, as texts by keyword. `element_set` interprets one."""
    text = stream.start_text()
    keywords = frozenset([*_USED, *_IDENTIFIERS, "OBJECT_NAME"])
    passed: Sequence[str] = _IDENTIFIERS
    sets: Iterator[SetText]
    if re.match(r"\s*<", text):
        parts = ccsds_xml.parts_of(stream, ("OMM",), keywords)
        sets = (_set_text(part.line, part.keywords) for part in parts)
    elif re.match(r"\s*[\[{]", text):
        sets = _json_sets(stream)
    elif re.search(r"^\s*CCSDS_OMM_VERS\s*=", text, re.MULTILINE | re.IGNORECASE):
        sets = (_set_text(*message) for message in ccsds_kvn.omm_keywords(stream, keywords))
    else:
        passed, sets = _csv_sets(stream)
    return reading_of_sets(sets, stream, wanted, _USED, passed)


def _set_text(line: int, given: Mapping[str, str], error: str = "") -> SetText:
    texts = {**given, **{key.upper(): text for key, text in given.items()}}
    return SetText(line, texts.get("OBJECT_NAME") or texts.get("NORAD_CAT_ID", ""), texts, error)


def _csv_sets(stream: Stream) -> tuple[list[str], Iterator[SetText]]:
    """The titles that pass through, and the rows. A table that has TLEs too gives up only those."""
    lines = stream.start_text().split("\n")
    above = next(index for index, line in enumerate(lines) if "RA_OF_ASC_NODE" in line.upper())
    delimiter = max(",;\t|", key=lines[above].count)

    def cells_of(line: str) -> list[str]:
        return [cell.strip() for cell in split_row(line, delimiter) or [line]]

    def sets() -> Iterator[SetText]:
        for number, line in stream.numbered_lines():
            cells = cells_of(line) if number > above and not line.startswith("#") else []
            if any(cells) and cells != titles:
                error = f"expected {len(titles)} cells, found {len(cells)}"
                given = dict(zip(titles, cells, strict=False))
                yield _set_text(number, given, error if len(cells) != len(titles) else "")

    titles = cells_of(lines[above])
    taken = TLE_TEXTS if TLE_TEXTS[0] in map(str.lower, titles) else _USED
    return [title for title in titles if not {title.lower(), title.upper()} & {*taken}], sets()


def _json_sets(stream: Stream) -> Iterator[SetText]:
    """The objects of an array, or objects that follow each other."""
    text = "".join(stream.pieces(_LARGEST_JSON_BYTES, "a JSON file"))
    decoder = json.JSONDecoder(parse_float=str, parse_int=str)
    line, start, end = 1, 0, 0
    while found := re.compile(r"[^\s,\[\]]").search(text, end):
        line, start = line + text.count("\n", start, found.start()), found.start()
        try:
            message, end = decoder.raw_decode(text, start)
        except (ValueError, RecursionError):
            raise FileError("the JSON is broken, or cut short", stream.name, line) from None
        items = message.items() if isinstance(message, dict) else ()
        yield _set_text(line, {key: str(value) for key, value in items if value is not None})


def element_set(texts: Mapping[str, str], leap_seconds: LeapSeconds) -> ElementSet:
    """What one message gives SGP4. Elements of any other theory, frame or centre are refused."""
    for keyword, allowed in _FOR_SGP4.items():
        if texts[keyword] and texts[keyword].upper() not in allowed:
            raise InputError(
                f"the OMM's {keyword} is {texts[keyword][:40]}, and SGP4 needs {allowed[0]}"
            )
    if lacking := [keyword for keyword in _NEEDED if not texts[keyword]]:
        raise InputError(f"the OMM lacks {', '.join(lacking)}")
    numbers = []
    try:
        for field in _NUMBERS:
            keyword = field.name
            text = texts[keyword].lower().removesuffix(_STANDARD_UNITS.get(keyword, ""))
            number = field.parse(text, decimal_comma=True)  # none of them reaches a thousand
            numbers.append(math.radians(number) if field.is_angle else number)
        keyword = "EPOCH"
        epoch = instant(texts[keyword], "utc", leap_seconds)
    except InputError as error:
        raise InputError(f"{keyword}: {error}") from None
    *elements, bstar = numbers
    check_ephemeris_type(texts["EPHEMERIS_TYPE"], elements[0])
    return ElementSet(MeanElements(*elements), epoch, bstar)
