"""CCSDS OPM and OEM in keyword-value notation (KVN). Messages may follow each other in a file."""

from __future__ import annotations

import re
from collections.abc import Iterator

from legacy_tools.core.errors import warn
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import Reading
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.text import FileError, plain

from .ccsds import USED_KEYWORDS, frame_doubt, other_message, segment_of, state_of
from .ephemeris import Segment, StateText, broken_state, reading_of

_VERSION = re.compile(r"CCSDS_([A-Z]{3})_VERS")


def read(stream: Stream, wanted: Wanted) -> Reading:
    """The states of all messages and segments. Covariances and manoeuvres are skipped."""
    return reading_of(_states(stream), "a CCSDS message", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    message: _Opm | _Oem | None = None
    for number, line in stream.numbered_lines():
        text = plain(line).strip()
        if not text or text[:7].upper() == "COMMENT":
            continue
        if version := _VERSION.match(text[:14].upper()):
            if message:
                yield from message.finish()
            if version[1] not in ("OPM", "OEM"):
                raise other_message(version[1], stream.name, number)
            message = _Opm(stream.name, number) if version[1] == "OPM" else _Oem(stream)
        elif message and (state := message.take(number, text)):
            yield state
    if message:
        yield from message.finish()


def _keep_keyword(keywords: dict[str, str], text: str, name: str, line: int) -> str:
    """Store the value of a `KEYWORD = value` line, and return the keyword."""
    keyword, _, value = text.partition("=")
    keyword, value = keyword.strip().upper(), value.strip()
    if keyword in USED_KEYWORDS and keywords.get(keyword, value) != value:
        raise FileError(f"{keyword} is given twice, with different values", name, line)
    if keyword in USED_KEYWORDS or keyword == "STOP_TIME":
        keywords[keyword] = value
    return keyword


class _Opm:
    """An Orbit Parameter Message. Its GM follows its state, so the state waits for the end."""

    def __init__(self, name: str, line: int) -> None:
        self._name, self._line = name, line
        self._keywords: dict[str, str] = {}

    def take(self, line: int, text: str) -> StateText | None:
        if _keep_keyword(self._keywords, text, self._name, line) == "EPOCH":
            self._line = line
        return None

    def finish(self) -> list[StateText]:
        segment = segment_of(self._keywords, self._name, self._line)
        return [state_of(self._keywords, segment, self._line)]


class _Oem:
    """An Orbit Ephemeris Message: segments of metadata, lines of states, and covariances."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._keywords: dict[str, str] = {}
        self._segment: Segment | None = None
        self._in_covariance = False
        self._last_time = ""

    def take(self, line: int, text: str) -> StateText | None:
        """The state on a line, if it holds one."""
        marker = text[:20].upper()
        if marker == "META_START":
            self._keywords, self._segment, self._in_covariance = {}, None, False
        elif marker in ("COVARIANCE_START", "COVARIANCE_STOP", "META_STOP"):
            self._in_covariance = marker == "COVARIANCE_START"
        elif self._in_covariance:
            pass
        elif "=" in text:
            _keep_keyword(self._keywords, text, self._stream.name, line)
        elif self._segment or text[0].isdigit():
            return self._state(line, text.split())
        return None

    def _state(self, line: int, fields: list[str]) -> StateText:
        if self._segment is None:
            self._segment = segment_of(self._keywords, self._stream.name, line)
        self._last_time = time = fields[0]
        if len(fields) not in (7, 10):  # accelerations may follow
            error = f"expected an epoch and 6 or 9 numbers, found {len(fields)} values in all"
            return broken_state(self._segment, line, error)
        doubt = frame_doubt(self._keywords, self._segment, time)
        return StateText(self._segment, line, time, fields[1:7], "", doubt)

    def finish(self) -> list[StateText]:
        stop_time = self._keywords.get("STOP_TIME", "")
        if self._stream.ends_within_a_line and "" < self._last_time[:19] < stop_time[:19]:
            warn(f"the file may be cut short: it ends within a line, before STOP_TIME {stop_time}")
        return []
