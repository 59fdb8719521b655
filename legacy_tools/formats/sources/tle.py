"""Files of two-line elements, each set with or without a line above it that names the object."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from legacy_tools.formats.centers import EARTH
from legacy_tools.formats.frame_names import Frame
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import BLOCK_ROWS, Block, Reading
from legacy_tools.formats.tables.columns import TLE_TEXTS, MissingColumnsError, Wanted
from legacy_tools.formats.text import plain

_LINE_NUMBER = re.compile(r"[12](?=\s+(\d{1,5}|[A-Z]\d{4})[A-Z]?\s)")
_MOST_DIGITS_IN_A_NAME = 25


class _ElementSet(NamedTuple):
    """The lines of one set. A line that the file lacks is empty."""

    line: int
    name: str
    line1: str
    line2: str


def read(stream: Stream, wanted: Wanted) -> Reading:
    """The sets of the file, as the texts `tle_line1` and `tle_line2`."""
    if tuple(wanted.texts) != TLE_TEXTS:
        raise MissingColumnsError(
            "this file holds two-line elements: `csystems-batch --calc tle-eci` gives their states",
            stream.name,
        )
    return Reading(_blocks(stream), described_by=("utc", "frame", "center", "object"))


def _blocks(stream: Stream) -> Iterator[Block]:
    element_sets = _element_sets(stream)
    while sets := list(islice(element_sets, BLOCK_ROWS)):
        yield Block(
            [each.line for each in sets],
            texts={
                "tle_line1": [each.line1 for each in sets],
                "tle_line2": [each.line2 for each in sets],
            },
            errors={
                row: f"line {2 if each.line1 else 1} of these two-line elements is missing"
                for row, each in enumerate(sets)
                if not (each.line1 and each.line2)
            },
            frame=Frame("TEME", "teme"),
            center=EARTH,
            object_names=[each.name or (each.line1 or each.line2)[2:7].strip() for each in sets],
        )


def _element_sets(stream: Stream) -> Iterator[_ElementSet]:
    name = ""
    begun: _ElementSet | None = None
    for number, line in stream.numbered_lines():
        text = plain(line).strip()
        if not text or text.startswith("#"):
            continue
        kind = _line_number(text, follows_line1=begun is not None)
        if kind == 2:
            yield (begun or _ElementSet(number, name, "", ""))._replace(line2=text)
        elif begun:
            yield begun
        begun = _ElementSet(number, name, text, "") if kind == 1 else None
        name = "" if kind else text.removeprefix("0 ")
    if begun:
        yield begun


def _line_number(text: str, follows_line1: bool) -> int | None:
    """1 or 2 for a line of elements, even a damaged one, and None for a name."""
    if match := _LINE_NUMBER.match(text):
        return int(match[0])
    if sum(map(str.isdigit, text)) > _MOST_DIGITS_IN_A_NAME:
        return 2 if follows_line1 else 1
    return None
