"""Files of two-line elements, each set with or without a line above it that names the object."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from legacy_tools.formats.centers import EARTH
from legacy_tools.formats.frame_names import frame_named
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import Block, SourceRows
from legacy_tools.formats.tables.columns import TLE_TEXTS, MissingColumnsError, Wanted
from legacy_tools.formats.text import plain

from .ephemeris import in_batches

_MARKS_OF_LINE_1 = re.compile(r"^1\s+[A-Z]?\d{1,5}[UCS]\s|\d{5}\.\d{8}\s+[-+0]*\.\d{8}")
_MARKS_OF_LINE_2 = re.compile(r"^2\s+\w{1,5}\s+\d+\.\d{4}|\.\d{4}\s+\d{7}\s+\d+\.\d{4}")
_MOST_DIGITS_IN_A_NAME = 25


class SetText(NamedTuple):
    """One set of mean elements as its file spells it, and the reason if it is broken."""

    line: int
    name: str
    texts: Mapping[str, str]
    error: str = ""


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The sets of the file, as the texts `tle_line1` and `tle_line2`."""
    return reading_of_sets(_sets(stream), stream, wanted, TLE_TEXTS)


def reading_of_sets(
    sets: Iterator[SetText],
    stream: Stream,
    wanted: Wanted,
    keys: Sequence[str],
    passed: Sequence[str] = (),
) -> SourceRows:
    """TLEs or OMMs as blocks with the texts of `keys`. Either serves where TLEs are wanted."""
    if tuple(wanted.texts) != TLE_TEXTS:
        what = "two-line elements" if keys == TLE_TEXTS else "the mean elements of an OMM"
        raise MissingColumnsError(
            f"this file holds {what}: `csystems-batch --calc tle-eci` gives their states",
            stream.name,
        )

    def block_of(rows: list[SetText]) -> Block:
        return Block(
            [each.line for each in rows],
            texts={key: [each.texts.get(key, "") for each in rows] for key in keys},
            passed={key: [each.texts.get(key, "") for each in rows] for key in passed},
            errors={row: each.error for row, each in enumerate(rows) if each.error},
            frame=frame_named("TEME"),
            center=EARTH,
            object_names=[each.name for each in rows],
        )

    blocks = map(block_of, in_batches(sets, stream.name, "the file holds no set of elements"))
    return SourceRows(blocks, passed, described_by=("utc", "frame", "center", "object"))


def _sets(stream: Stream) -> Iterator[SetText]:
    name, line1, begun_at = "", "", 0
    for number, line in stream.numbered_lines():
        text = plain(line).strip()
        if not text or text.startswith("#"):
            continue
        kind = _line_number(text, follows_line1=bool(line1))
        if line1 or kind == 2:
            yield _set_of(begun_at if line1 else number, name, line1, text if kind == 2 else "")
            name = ""
        line1, begun_at = text if kind == 1 else "", number
        if kind is None:
            name = text.removeprefix("0 ")
    if line1:
        yield _set_of(begun_at, name, line1, "")


def _set_of(line: int, name: str, line1: str, line2: str) -> SetText:
    lack = f"line {2 if line1 else 1} of these two-line elements is missing"
    texts = dict(zip(TLE_TEXTS, (line1, line2), strict=True))
    name = name or (line1 or line2)[2:7].strip()
    return SetText(line, name, texts, "" if line1 and line2 else lack)


def _line_number(text: str, follows_line1: bool) -> int | None:
    """1 or 2 for a line of elements, even a damaged one, and None for a name or any other text."""
    if _MARKS_OF_LINE_1.search(text):
        return 1
    if _MARKS_OF_LINE_2.search(text):
        return 2
    is_long = sum(map(str.isdigit, text)) > _MOST_DIGITS_IN_A_NAME
    return 2 if follows_line1 and (is_long or re.match(r"2\s+\w{1,5}\s", text)) else None
