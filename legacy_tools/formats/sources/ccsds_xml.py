"""CCSDS messages in XML, alone or within a combined NDM."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple
from xml.parsers import expat

from legacy_tools.core.errors import note
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import SourceRows
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.text import FileError

from .ccsds import MESSAGES, USED_KEYWORDS, keep_keyword, other_message, segment_of, state_of
from .ephemeris import StateText, reading_of

LARGEST_XML_BYTES = 200_000_000
_DEEPEST = 50
_MOST_BETWEEN_TAGS = 2_000_000
_SEGMENT_SECTIONS = ("METADATA", "KEPLERIANELEMENTS", "MEANELEMENTS", "TLEPARAMETERS")


class MessagePart(NamedTuple):
    """A state or an OMM. All the states of an OEM's segment share one dictionary of `keywords`."""

    line: int
    keywords: dict[str, str]
    state_keywords: dict[str, str]


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The states of all messages and segments. Covariances and manoeuvres are skipped."""
    return reading_of(_states(stream), "a CCSDS message in XML", stream, wanted)


def _states(stream: Stream) -> Iterator[StateText]:
    keywords = None
    for part in parts_of(stream, ("OPM", "OEM"), USED_KEYWORDS):
        if part.keywords is not keywords:
            keywords, segment = part.keywords, segment_of(part.keywords, stream.name, part.line)
        yield state_of(keywords | part.state_keywords, segment, part.line)


def parts_of(
    stream: Stream, kinds: Collection[str], used: Collection[str]
) -> Iterator[MessagePart]:
    """The `used` keywords of the messages of some kinds. The others are skipped, with a note."""
    document = _Document(stream.name, kinds, used)
    for index, piece in enumerate(stream.pieces(LARGEST_XML_BYTES, "an XML file")):
        yield from document.parse(piece if index else piece.lstrip())  # no blank may precede <?xml
    yield from document.finish()


class _Document:
    """Collects states as the parser meets their elements. No tree is built."""

    def __init__(self, name: str, kinds: Collection[str], used: Collection[str]) -> None:
        self._name, self._kinds, self._used = name, kinds, used
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._open_tags: list[str] = []
        self._text: list[str] = []
        self._parser.CharacterDataHandler = self._text.append
        self._unit = ""
        self._message = ""
        self._keywords: dict[str, str] = {}
        self._state_keywords: dict[str, str] = {}
        self._state_line = 0
        self._found: list[MessagePart] = []
        self._has_states = False
        self._characters_since_tag = 0
        self._first_skipped: FileError | None = None

    def parse(self, piece: str, *, is_last: bool = False) -> Iterator[MessagePart]:
        """The states that end within the next piece of text, up to any fault in it."""
        self._found = []
        self._characters_since_tag += len(piece)
        if self._characters_since_tag > _MOST_BETWEEN_TAGS:
            raise self._refusal("the XML has over a million characters between two tags")
        try:
            self._parser.Parse(piece, is_last)
        except expat.ExpatError as error:
            yield from self._found
            cause = "it is cut short" if is_last else expat.ErrorString(error.code)
            raise FileError(f"the XML is broken: {cause}", self._name, error.lineno) from None
        except FileError:
            yield from self._found
            raise
        yield from self._found

    def finish(self) -> Iterator[MessagePart]:
        """The last states. A file that holds only other messages is refused as the first one."""
        yield from self.parse("", is_last=True)
        if self._first_skipped and not self._has_states:
            raise self._first_skipped
        if self._first_skipped:
            note(f"the file's messages that are no {' or '.join(self._kinds)} are skipped")

    def _refusal(self, cause: str) -> FileError:
        return FileError(cause, self._name, self._parser.CurrentLineNumber)

    def _refuse_doctype(self, *_: object) -> None:
        """Entities can only be declared in a DOCTYPE, so without one none is ever expanded."""
        raise self._refusal("a CCSDS message has no DOCTYPE, and XML entities are not expanded")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].upper()
        if not self._open_tags and tag not in ("NDM", *MESSAGES):
            raise self._refusal(f"this is XML, but no CCSDS message: its root is <{name[:40]}>")
        if len(self._open_tags) > _DEEPEST:
            raise self._refusal("the XML is nested deeper than any CCSDS message")
        self._open_tags.append(tag)
        self._text.clear()
        self._unit, self._characters_since_tag = attributes.get("units", ""), 0
        if tag in self._kinds:
            self._message = tag
        elif tag in MESSAGES:
            self._message = tag
            line = self._parser.CurrentLineNumber
            self._first_skipped = self._first_skipped or other_message(tag, self._name, line)
        elif tag == "SEGMENT":
            self._keywords, self._state_keywords = {}, {}
            self._state_line = self._parser.CurrentLineNumber
        elif tag == "STATEVECTOR":
            if self._message == "OPM" and self._state_keywords:
                raise self._refusal("an OPM has one stateVector, and this is its second")
            self._state_keywords, self._state_line = {}, self._parser.CurrentLineNumber

    def _end(self, _: str) -> None:
        tag = self._open_tags.pop()
        if self._message not in self._kinds or not self._open_tags:
            return
        if tag in self._used:
            self._keep(tag, parent=self._open_tags[-1])
        elif tag == ("STATEVECTOR" if self._message == "OEM" else "SEGMENT"):
            # An OPM's GM follows its state, so that state waits for the end of the segment.
            self._found.append(MessagePart(self._state_line, self._keywords, self._state_keywords))
            self._has_states = True

    def _keep(self, keyword: str, parent: str) -> None:
        """Store an element's text and unit, unless it belongs to a covariance or a manoeuvre."""
        if parent in ("STATEVECTOR", *_SEGMENT_SECTIONS):
            keywords = self._state_keywords if parent == "STATEVECTOR" else self._keywords
            value = "".join(self._text).strip() + (f" [{self._unit}]" if self._unit else "")
            keep_keyword(keywords, keyword, value, self._name, self._parser.CurrentLineNumber)
