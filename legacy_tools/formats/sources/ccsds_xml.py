"""CCSDS messages in XML, alone or within a combined NDM."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple, NoReturn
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
_MOST_BETWEEN_TAGS = 1_000_000
_SECTIONS = ("STATEVECTOR", "METADATA", "KEPLERIANELEMENTS", "MEANELEMENTS", "TLEPARAMETERS")
_NO_DOCTYPE = "a CCSDS message has no DOCTYPE, and XML entities are not expanded"
"""Entities can only be declared in a DOCTYPE, so without one none is ever expanded."""

_Tag = tuple[str, str, int, str | None]
"""An element's name, its parent's, the line, and None at its start or its text at its end."""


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
    message, first_line = "", 0
    met: dict[str, int] = {}
    keywords: dict[str, str] = {}
    of_state: dict[str, str] = {}
    for tag, parent, line, text in _tags(stream):
        if text is None and tag in MESSAGES:
            message = tag
            met.setdefault(tag, line)
        elif text is None and tag in ("SEGMENT", "STATEVECTOR"):
            if tag == "SEGMENT":
                keywords = {}
            elif message == "OPM" and of_state:
                cause = "an OPM has one stateVector, and this is its second"
                raise FileError(cause, stream.name, line)
            of_state, first_line = {}, line
        elif text is None or message not in kinds:
            continue
        elif tag in used and parent in _SECTIONS:  # and not in a covariance or a manoeuvre
            kept = of_state if parent == "STATEVECTOR" else keywords
            keep_keyword(kept, tag, text, stream.name, line)
        elif tag == ("STATEVECTOR" if message == "OEM" else "SEGMENT"):
            # An OPM's GM follows its state, so that state waits for the end of the segment.
            yield MessagePart(first_line, keywords, of_state)
    _tell_of_skipped(met, kinds, stream.name)


def _tell_of_skipped(met: dict[str, int], kinds: Collection[str], name: str) -> None:
    """`met` has the first line of each kind. A file of other kinds only is refused as the first."""
    others = [kind for kind in met if kind not in kinds]
    if others and len(others) == len(met):
        raise other_message(others[0], name, met[others[0]])
    if others:
        note(f"the file's messages that are no {' or '.join(kinds)} are skipped")


def _tags(stream: Stream) -> Iterator[_Tag]:
    """The tags of a file, up to any fault in it. No tree is built."""
    parser = expat.ParserCreate()
    found: list[_Tag] = []
    texts: list[str] = []
    opened = [("", "")]  # the name and the unit of each element that has not ended

    def refuse(cause: str) -> NoReturn:
        raise FileError(cause, stream.name, parser.CurrentLineNumber)

    def start(name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].upper()
        if len(opened) == 1 and tag not in ("NDM", *MESSAGES):
            refuse(f"this is XML, but no CCSDS message: its root is <{name[:40]}>")
        if len(opened) > _DEEPEST:
            refuse("the XML is nested deeper than any CCSDS message")
        found.append((tag, opened[-1][0], parser.CurrentLineNumber, None))
        opened.append((tag, attributes.get("units", "")))
        texts.clear()

    def end(_: str) -> None:
        tag, unit = opened.pop()
        text = "".join(texts).strip() + (f" [{unit}]" if unit else "")
        found.append((tag, opened[-1][0], parser.CurrentLineNumber, text))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.buffer_text = texts.append, True
    parser.StartDoctypeDeclHandler = lambda *_: refuse(_NO_DOCTYPE)
    since_a_tag, pieces = 0, stream.pieces(LARGEST_XML_BYTES, "an XML file")
    for piece in chain([next(pieces).lstrip()], pieces, [None]):  # no blank may precede <?xml
        try:
            parser.Parse(piece or "", piece is None)
        except expat.ExpatError as error:
            cause = "it is cut short" if piece is None else expat.ErrorString(error.code)
            raise FileError(f"the XML is broken: {cause}", stream.name, error.lineno) from None
        finally:
            yield from found  # also those before a fault
        since_a_tag = 0 if found else since_a_tag + len(piece or "")
        if since_a_tag > _MOST_BETWEEN_TAGS:
            refuse("the XML has over a million characters between two tags")
        found.clear()
