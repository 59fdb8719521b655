"""CCSDS OPM and OEM in XML, alone or within a combined NDM."""

from __future__ import annotations

import io
from collections.abc import Iterator
from xml.parsers import expat

from legacy_tools.core.errors import note
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import Reading
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.text import LENIENT, FileError, encoding_of

from .ccsds import USED_KEYWORDS, other_message, segment_of, state_of
from .ephemeris import Segment, StateText, reading_of

LARGEST_XML_BYTES = 200_000_000
_DEEPEST = 50
_CHARACTERS_PER_READ = 1 << 20
_MESSAGES = ("OPM", "OEM", "OMM", "OCM", "AEM", "APM", "ACM", "TDM", "CDM", "RDM")


def read(stream: Stream, wanted: Wanted) -> Reading:
    """The states of all messages and segments. Covariances and manoeuvres are skipped."""
    return reading_of(_states(stream), "a CCSDS message in XML", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    document = _Document(stream.name)
    encoding = encoding_of(stream.start()[:512])
    with stream.binary() as file:
        text = io.TextIOWrapper(file, encoding, LENIENT)
        while piece := text.read(_CHARACTERS_PER_READ):
            stream.refuse_if_over(LARGEST_XML_BYTES, "an XML file")
            yield from document.parse(piece)
    yield from document.parse("")


class _Document:
    """Collects states as the parser meets their elements. No tree is built."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._open_tags: list[str] = []
        self._text: list[str] = []
        self._unit = ""
        self._message = ""
        self._keywords: dict[str, str] = {}
        self._state_keywords: dict[str, str] = {}
        self._state_line = 0
        self._segment: Segment | None = None
        self._found: list[StateText] = []

    def parse(self, piece: str) -> list[StateText]:
        """The states that end within the next piece of text. An empty piece ends the file."""
        self._found = []
        try:
            self._parser.Parse(piece, not piece)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise FileError(f"the XML is broken: {cause}", self._name, error.lineno) from None
        return self._found

    def _refusal(self, cause: str) -> FileError:
        return FileError(cause, self._name, self._parser.CurrentLineNumber)

    def _refuse_doctype(self, *_: object) -> None:
        """Entities can only be declared in a DOCTYPE, so without one none is ever expanded."""
        raise self._refusal("a CCSDS message has no DOCTYPE, and XML entities are not expanded")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].upper()
        if not self._open_tags:
            self._check_root(tag, name)
        if len(self._open_tags) > _DEEPEST:
            raise self._refusal("the XML is nested deeper than any CCSDS message")
        self._open_tags.append(tag)
        self._text, self._unit = [], attributes.get("units", "")
        if tag in _MESSAGES:
            self._message = tag
            if tag not in ("OPM", "OEM"):
                note(f"the {tag} within the file is skipped")
        elif tag == "SEGMENT":
            self._keywords, self._state_keywords, self._segment = {}, {}, None
        elif tag == "STATEVECTOR":
            self._state_keywords, self._state_line = {}, self._parser.CurrentLineNumber

    def _check_root(self, tag: str, name: str) -> None:
        if tag in ("OPM", "OEM", "NDM"):
            return
        if tag in _MESSAGES:
            raise other_message(tag, self._name, self._parser.CurrentLineNumber)
        raise self._refusal(f"this is XML, but no CCSDS OPM or OEM: its root is <{name[:40]}>")

    def _characters(self, text: str) -> None:
        self._text.append(text)

    def _end(self, _: str) -> None:
        tag = self._open_tags.pop()
        if tag in USED_KEYWORDS and self._open_tags:
            value = "".join(self._text).strip() + (f" [{self._unit}]" if self._unit else "")
            if self._open_tags[-1] == "STATEVECTOR":
                self._state_keywords[tag] = value
            elif self._open_tags[-1] in ("METADATA", "KEPLERIANELEMENTS"):
                self._keywords[tag] = value
        elif (self._message, tag) in (("OEM", "STATEVECTOR"), ("OPM", "SEGMENT")):
            # An OPM's GM follows its state, so that state waits for the end of the segment.
            if self._segment is None:
                self._segment = segment_of(self._keywords, self._name, self._state_line)
            keywords = self._keywords | self._state_keywords
            self._found.append(state_of(keywords, self._segment, self._state_line))
