"""CCSDS messages in keyword-value notation (KVN). They may follow each other in a file."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import SourceRows
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.text import plain

from . import ccsds
from .ephemeris import NumberedLines, Segment, StateText, broken_state, reading_of

_VERSION = re.compile(r"CCSDS_([A-Z]{3})_VERS", re.IGNORECASE)
_METADATA = ccsds.USED_KEYWORDS | {"STOP_TIME"}
_MARKERS = ("META_START", "META_STOP", "COVARIANCE_START", "COVARIANCE_STOP")
_MOST_COVARIANCE_COLUMNS = 6


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The states of all messages and segments. Covariances and manoeuvres are skipped."""
    return reading_of(_states(stream), "a CCSDS message", stream, wanted)


def omm_keywords(stream: Stream, used: Collection[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """The first line of each OMM in a file, and its values by keyword."""
    for (kind, line), lines in _messages(stream):
        if kind == "OMM":
            yield line, _keywords_in(lines, used, stream.name)
        elif kind:
            raise ccsds.other_message(kind, stream.name, line)


def _states(stream: Stream) -> Iterator[StateText]:
    for (kind, line), lines in _messages(stream):
        if kind == "OPM":
            opm = list(lines)
            line = next((number for number, text in opm if text[:5].upper() == "EPOCH"), line)
            keywords = _keywords_in(opm, ccsds.USED_KEYWORDS, stream.name)
            yield ccsds.state_of(keywords, ccsds.segment_of(keywords, stream.name, line), line)
        elif kind in ("OEM", ""):  # segments that were cut from a message are read too
            yield from _oem_states(lines, stream)
        else:
            raise ccsds.other_message(kind, stream.name, line)


def _messages(stream: Stream) -> Iterator[tuple[tuple[str, int], NumberedLines]]:
    """The kind and first line of each message, and its lines. Those above any have no kind."""
    message = ("", 0)

    def message_of(line: tuple[int, str]) -> tuple[str, int]:
        nonlocal message
        if version := _VERSION.match(line[1]):
            message = (version[1].upper(), line[0])
        return message

    lines = ((number, plain(line).strip()) for number, line in stream.numbered_lines())
    return groupby((line for line in lines if not _is_idle(line[1])), message_of)


def _is_idle(text: str) -> bool:
    return not text or text[:7].upper().startswith(("COMMENT", "#"))


def _keywords_in(
    lines: Iterable[tuple[int, str]], used: Collection[str], name: str
) -> dict[str, str]:
    keywords: dict[str, str] = {}
    for number, text in lines:
        keyword, _, value = text.partition("=")
        if (keyword := keyword.strip().upper()) in used:
            ccsds.keep_keyword(keywords, keyword, value.strip(), name, number)
    return keywords


def _oem_states(lines: NumberedLines, stream: Stream) -> Iterator[StateText]:
    """An Orbit Ephemeris Message has segments of metadata, lines of states, and covariances."""
    metadata: list[tuple[int, str]] = []
    segment, last_marker = None, ""
    for number, text in lines:
        fields = text.split()
        # A marker may be missing, so a state is also known by its width.
        is_wide = len(fields) > _MOST_COVARIANCE_COLUMNS and fields[0][:4].isdigit()
        if fields[0].upper() in _MARKERS:
            last_marker = fields[0].upper()
            if last_marker == "META_START":
                metadata, segment = [], None
        elif "=" in text:
            if not text.upper().startswith(("EPOCH", "COV_")):  # those of a covariance
                metadata.append((number, text))
                segment = None
        elif is_wide or last_marker.endswith("_STOP"):
            if segment is None:
                keywords = _keywords_in(metadata, _METADATA, stream.name)
                segment = ccsds.segment_of(keywords, stream.name, number)
            yield _oem_state(fields, keywords, segment, number, stream.ends_within_a_line)


def _oem_state(
    fields: list[str], keywords: dict[str, str], segment: Segment, line: int, ends_the_file: bool
) -> StateText:
    if len(fields) not in (7, 10):  # accelerations may follow
        error = f"expected an epoch and 6 or 9 numbers, found {len(fields)} values in all"
        return broken_state(segment, line, error)
    time, stop_time = ccsds.calendar_time(fields[0]), keywords.get("STOP_TIME", "")
    doubt = ccsds.doubt_of(keywords, segment, time)
    if ends_the_file and time[:19] < ccsds.calendar_time(stop_time)[:19]:
        doubt = f"the file may be cut short: it ends within this line, before {stop_time}"
    return StateText(segment, line, time, fields[1:7], warning=doubt)
