"""Find a table's header, separator and decimal mark in its first lines."""

from __future__ import annotations

import re
import statistics
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats.text import FileError

from . import cells
from .cells import BLANKS, SEPARATORS, filled, is_comment, split_row, split_titles
from .columns import MissingColumnsError, Wanted
from .header import Header, header_of, headerless, lacking

MOST_SAMPLE_LINES = 2500
_SAMPLE_LINES = 200
_MOST_TITLES = 2000
_MARKED_NAME = r'"?(#\d+\b(?!\.)|#[A-Za-z]|%[^%,;]*[,;]|//\w)'
"""The start of a row whose first cell begins as a comment does: `#1`, `#A`, `//host/run`."""

_OF_PROSE = r"(?i)\b(the|for|of|from|by|and|in|with|at|to|on|\d+)\b"


class NoHeaderError(MissingColumnsError):
    """No line of a file names any of the wanted columns."""


class Layout(NamedTuple):
    """How a table is written. Its rows begin at the line `first_row_line`, or later."""

    header: Header
    separator: str
    decimal_comma: bool
    first_row_line: int
    has_comments: bool
    """False if every row begins as a comment does, as when the cases are named #1, #2 and so on."""

    rows: Sequence[Sequence[str]]
    """The cells of the first rows."""


class _Candidate(NamedTuple):
    """A line whose titles lack nothing, when it is split at `separator`."""

    line_index: int
    separator: str
    titles: list[str]


def sample_of(lines: Sequence[str]) -> Sequence[str]:
    """The lines in which the header is looked for. Opening comments do not count towards them."""
    opening = sum(1 for _ in takewhile(lambda line: is_comment(line) or not line.strip(), lines))
    return lines[: opening + _SAMPLE_LINES]


def find_start(name: str, sample: Sequence[str], wanted: Wanted) -> Layout:
    """How the table that begins with the lines of `sample` is written."""
    candidates, first_row = _header_candidates(sample, wanted)
    if not candidates:
        if start := _headerless_start(sample, wanted):
            return start
        raise _no_header(name, sample, wanted)

    below = [line for line in sample[first_row:] if line.strip()]
    all_marked = all(_is_marked_row(line, wanted) for line in below)
    rows = [line for line in below if all_marked or not is_comment(line)]
    candidate, separator = _best(candidates, sample, rows)
    split = [split_row(line, separator, len(candidate.titles)) or [] for line in rows]
    try:
        header = header_of(candidate.titles, candidate.line_index + 1, split, wanted)
    except InputError as error:
        raise FileError(str(error), name, candidate.line_index + 1) from None
    if wanted.times == "required" and header.time is None:
        cause = "the header lacks the time: utc, utc_jd or utc_mjd, or tt, tdb, tai or gps"
        raise MissingColumnsError(cause, name, header.line)
    decimal_comma = _has_decimal_commas(split, header, separator)
    has_comments = not (below and all_marked)
    return Layout(header, separator, decimal_comma, first_row + 1, has_comments, split)


def headers_in(line: str, wanted: Wanted) -> Iterator[tuple[str, list[str]]]:
    """Each separator at which a line splits into titles that lack nothing, with those titles."""
    if len(re.findall(r"[^\W\d]+", line[:10_000])) < len(wanted.required_columns):
        return
    for separator in SEPARATORS:
        for titles in split_titles(line, separator):
            if len(titles) <= _MOST_TITLES and not lacking(titles, wanted):
                yield separator, titles


def _header_candidates(sample: Sequence[str], wanted: Wanted) -> tuple[list[_Candidate], int]:
    """The lines that could be the header, and the index of the first row after one."""
    candidates: list[_Candidate] = []
    for index, line in enumerate(sample):
        found = [_Candidate(index, *each) for each in headers_in(line, wanted)]
        if candidates and not found and _may_be_a_row(line, wanted):
            return candidates, index
        candidates += found
    return candidates, candidates[-1].line_index + 1 if candidates else 0


def _may_be_a_row(line: str, wanted: Wanted) -> bool:
    words = re.split(r'[\s,;|"]+', line)
    count = sum(map(cells.starts_as_number, words))
    is_hidden = is_comment(line) and not re.match(_MARKED_NAME, line)
    return not is_hidden and count > len(wanted.required_columns) / 2


def _is_marked_row(line: str, wanted: Wanted) -> bool:
    return re.match(_MARKED_NAME, line) is not None and _may_be_a_row(line, wanted)


def _best(
    candidates: Sequence[_Candidate], sample: Sequence[str], rows: Sequence[str]
) -> tuple[_Candidate, str]:
    """The header and the rows' separator, which differ in `C3 DLA RLA` above `10.9,21,31`.

    A header is better if the rows have its width, then if it is no comment, then if it is later.
    """

    def fits(candidate: _Candidate, separator: str) -> bool:
        width = len(candidate.titles)
        split = [split_row(line, separator, width) or [] for line in rows[:20]]
        return any(len(filled(row)) <= width <= len(row) for row in split)

    def rank(pair: tuple[_Candidate, str]) -> tuple[bool, bool, bool, int]:
        candidate, separator = pair
        is_own = separator == candidate.separator
        is_plain = not is_comment(sample[candidate.line_index])
        if separator != BLANKS and is_own:  # rows that are all broken do not make it a title
            return fits(*pair) or is_plain, is_plain, True, candidate.line_index
        return fits(*pair), is_plain, is_own, candidate.line_index

    pairs = [(candidate, separator) for candidate in candidates[-20:] for separator in SEPARATORS]
    best = max(pairs, key=rank)
    if len(best[0].titles) == 1:  # one column: no character separates anything
        return best[0], "\t"
    return best


def _headerless_start(sample: Sequence[str], wanted: Wanted) -> Layout | None:
    """Rows of just the required columns, under at most a title."""
    if not wanted.headerless or wanted.times == "required":
        return None
    width = len(wanted.required_columns)
    for separator in SEPARATORS:
        rows = [
            [] if is_comment(line) else filled(split_row(line, separator, width) or [])
            for line in sample
        ]
        counts = [sum(map(cells.is_numeric, row)) for row in rows]
        first = next((index for index, count in enumerate(counts) if count > width / 2), None)
        if first is None or any(_is_other_header(line, wanted) for line in sample[:first]):
            continue
        body = [row for row in rows[first:] if row]
        if sum(len(row) == width for row in body) >= len(body) / 2:
            header = headerless(wanted, first + 1)
            decimal_comma = _has_decimal_commas(body, header, separator)
            return Layout(header, separator, decimal_comma, first + 1, True, body)
    return None


def _is_other_header(line: str, wanted: Wanted) -> bool:
    """Whether a line above rows of numbers names their columns, though not as they are wanted."""
    width = len(wanted.required_columns)
    for separator in SEPARATORS:
        titles = filled(split_titles(line, separator)[0])
        if len(lacking(titles, wanted)) < width - 1:
            return True
        if all(map(cells.is_unit, titles)) or not re.search(r"[^\W\d_]", line):
            continue
        if separator != BLANKS and len(titles) >= width:
            return True
        if len(titles) == width and not re.search(_OF_PROSE, line):
            return statistics.median(map(len, titles)) <= 4
    return False


def _no_header(name: str, sample: Sequence[str], wanted: Wanted) -> MissingColumnsError:
    needed = lacking([], wanted)
    splits = (split_titles(line, separator)[0] for line in sample[:20] for separator in SEPARATORS)
    fewest = min((lacking(each[:_MOST_TITLES], wanted) for each in splits), key=len, default=needed)
    cause = f"expected a header with the columns {' '.join(needed)}"
    if wanted.headerless and wanted.times != "required":
        cause += f", or {len(needed)} columns of numbers and no header"
    if len(fewest) == len(needed):
        return NoHeaderError(cause, name)
    if fewest == ["vx", "vy", "vz"]:
        cause = f"the table has no velocities under a name that we know: {cause}"
    return MissingColumnsError(f"{cause}; the header lacks {' '.join(fewest)}", name)


def _has_decimal_commas(rows: Sequence[Sequence[str]], header: Header, separator: str) -> bool:
    numbers = [row[position] for row in rows for position in header.needed if position < len(row)]
    return cells.has_decimal_commas(numbers, separator)
