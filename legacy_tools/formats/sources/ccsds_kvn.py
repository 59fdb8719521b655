"""CCSDS messages in keyword-value notation (KVN). They may follow each other in a file."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import SourceRows
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.text import plain

from .ccsds import (
    USED_KEYWORDS,
    calendar_time,
    doubt_of,
    keep_keyword,
    other_message,
    segment_of,
    state_of,
)
from .ephemeris import Segment, StateText, broken_state, reading_of

_VERSION = re.compile(r"CCSDS_([A-Z]{3})_VERS")
_METADATA = USED_KEYWORDS - {"EPOCH"} | {"STOP_TIME"}
_MOST_COVARIANCE_COLUMNS = 6


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The states of all messages and segments. Covariances and manoeuvres are skipped."""
    return reading_of(_states(stream), "a CCSDS message", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    message: _Opm | _Oem = _Oem(stream)  # segments that were cut from a message are read too
    for number, line in stream.numbered_lines():
        text = plain(line).strip()
        start = text[:14].upper()
        if not text or start.startswith(("COMMENT", "#")):
            continue
        if version := _VERSION.match(start):
            yield from message.finish()
            if version[1] not in ("OPM", "OEM"):
                raise other_message(version[1], stream.name, number)
            message = _Opm(stream.name, number) if version[1] == "OPM" else _Oem(stream)
        else:
            yield from message.take(number, text)
    yield from message.finish()


def omm_keywords(stream: Stream, used: Collection[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """The first line of each OMM in a file, and its values by keyword."""
    first_line = 0
    keywords: dict[str, str] = {}
    for number, line in stream.numbered_lines():
        keyword, value = _keyword_and_value(plain(line))
        if version := _VERSION.match(keyword):
            if first_line:
                yield first_line, keywords
            if version[1] != "OMM":
                raise other_message(version[1], stream.name, number)
            first_line, keywords = number, {}
        elif keyword in used:
            keep_keyword(keywords, keyword, value, stream.name, number)
    yield first_line, keywords


def _keyword_and_value(text: str) -> tuple[str, str]:
    keyword, _, value = text.partition("=")
    return keyword.strip().upper(), value.strip()


class _Opm:
    """An Orbit Parameter Message. Its GM follows its state, so the state waits for the end."""

    def __init__(self, name: str, line: int) -> None:
        self._name, self._line = name, line
        self._keywords: dict[str, str] = {}

    def take(self, line: int, text: str) -> list[StateText]:
        """Keep what a line says. No line completes the state."""
        keyword, value = _keyword_and_value(text)
        if keyword in USED_KEYWORDS:
            keep_keyword(self._keywords, keyword, value, self._name, line)
        if keyword == "EPOCH":
            self._line = line
        return []

    def finish(self) -> list[StateText]:
        """The message's one state."""
        segment = segment_of(self._keywords, self._name, self._line)
        return [state_of(self._keywords, segment, self._line)]


class _Oem:
    """An Orbit Ephemeris Message: segments of metadata, lines of states, and covariances."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._keywords: dict[str, str] = {}
        self._segment: Segment | None = None
        self._last_marker = ""

    def take(self, line: int, text: str) -> list[StateText]:
        """The state on a line, if it holds one."""
        fields = text.split()
        marker = fields[0].upper()
        if marker in ("META_START", "META_STOP", "COVARIANCE_START", "COVARIANCE_STOP"):
            self._last_marker = marker
            if marker == "META_START":
                self._keywords, self._segment = {}, None
        elif "=" in text:
            keyword, value = _keyword_and_value(text)
            if keyword in _METADATA:
                keep_keyword(self._keywords, keyword, value, self._stream.name, line)
        elif self._is_meant_as_state(fields):
            return [self._state(line, fields)]
        return []

    def finish(self) -> list[StateText]:
        """No state waits for the end."""
        return []

    def _is_meant_as_state(self, fields: list[str]) -> bool:
        """A marker may be missing, so a state is also known by its width."""
        if self._last_marker in ("META_STOP", "COVARIANCE_STOP"):
            return True
        return len(fields) > _MOST_COVARIANCE_COLUMNS and fields[0][:4].isdigit()

    def _state(self, line: int, fields: list[str]) -> StateText:
        if self._segment is None:
            self._segment = segment_of(self._keywords, self._stream.name, line)
        if len(fields) not in (7, 10):  # accelerations may follow
            error = f"expected an epoch and 6 or 9 numbers, found {len(fields)} values in all"
            return broken_state(self._segment, line, error)
        time = calendar_time(fields[0])
        doubt = self._cut_doubt(time) or doubt_of(self._keywords, self._segment, time)
        return StateText(self._segment, line, time, fields[1:7], warning=doubt)

    def _cut_doubt(self, time: str) -> str:
        """A warning if the file ends within this state's line, and more states were promised."""
        stop_time = self._keywords.get("STOP_TIME", "")
        if self._stream.ends_within_a_line and time[:19] < calendar_time(stop_time)[:19]:
            return f"the file may be cut short: it ends within this line, before {stop_time}"
        return ""
