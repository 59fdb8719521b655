"""Find a table's header, separator and decimal mark in its first lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats.sources.recognition import WHAT_WE_READ
from legacy_tools.formats.text import FileError, plain

from . import cells
from .block import Block, SourceRows
from .cells import BLANKS, SEPARATORS, filled, is_comment, split_row, split_titles, uncommented
from .columns import MissingColumnsError, Wanted
from .declarations import declared_as, declared_in
from .header import Header, header_of, headerless, lacking
from .qualifiers import with_qualifiers

MOST_SAMPLE_LINES = 2500
_SAMPLE_LINES = 200
_MOST_TITLES = 2000
_MARKED_NAME = r'"?(#\d+\b(?!\.)|#[A-Za-z]|%[^%,;]*[,;]|//\w)'
"""The start of a row whose first cell begins as a comment does: `#1`, `#A`, `//host/run`."""


class NoHeaderError(MissingColumnsError):
    """No line of a file names any of the wanted columns."""


class TableLayout(NamedTuple):
    """How a table is written. `rows` are the cells of the first, from the line `first_row_line`."""

    header: Header
    first_row_line: int
    rows: Sequence[Sequence[str]]
    top_lines: Sequence[str] = ()
    has_comments: bool = True
    """False if every row begins as a comment does, as when the cases are named #1, #2 and so on."""

    has_row_labels: bool = False
    """Whether each row begins with a label that has no title, as R and pandas print them."""

    def has_decimal_commas(self) -> bool:
        """Whether a comma in the table's numbers can only be the decimal mark."""
        texts = [row[k] for row in self.rows for k in self.header.needed if k < len(row)]
        numbers = [plain(text).strip() for text in texts if cells.is_numeric(text)]
        certain = r"[-+]?(\d*,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)([eE].*)?"
        if any(re.fullmatch(certain, number) for number in numbers):
            return True
        return self.header.separator == ";" and not any("." in number for number in numbers)

    def source_rows(self, blocks: Iterator[Block]) -> SourceRows:
        """The table as a source. Its rows are described only if it names a frame or a centre."""
        header = self.header
        stated = [declared_in(uncommented(line), header.columns) for line in self.top_lines]
        for each in header.qualifiers:
            names = {row[each.position].strip() for row in self.rows if each.position < len(row)}
            stated += [declared_as(each.kind, name, ()) for name in names]
        is_placed = any(each and (each.frame or each.center) for each in (header.declared, *stated))
        described = ["utc", "frame", "center"] if header.time else ["frame", "center"]
        time_title = header.titles[header.time.position] if header.time else None
        return SourceRows(
            blocks, header.passed_titles(), described if is_placed else [], time_title
        )


class _Candidate(NamedTuple):
    """A line whose titles lack nothing, when it is split at `separator`."""

    line_index: int
    separator: str
    titles: list[str]


def sample_of(lines: Sequence[str]) -> Sequence[str]:
    """The lines in which the header is looked for. Opening comments do not count towards them."""
    opening = sum(1 for _ in takewhile(lambda line: is_comment(line) or not line.strip(), lines))
    return lines[: opening + _SAMPLE_LINES]


def find_layout(name: str, sample: Sequence[str], wanted: Wanted) -> TableLayout:
    """How the table that begins with the lines of `sample` is written."""
    candidates, first_row = _header_candidates(sample, wanted)
    if not candidates:
        if layout := _headerless_layout(sample, wanted):
            return layout
        raise no_header(name, sample, wanted)

    below = [line for line in sample[first_row:] if line.strip()]
    all_marked = all(_is_marked_row(line, wanted) for line in below)
    rows = [line for line in below if all_marked or not is_comment(line)]
    candidate, separator = _best(candidates, sample, rows)
    titles, line = candidate.titles, candidate.line_index + 1
    has_labels = _has_row_labels(sample[line - 1], titles, separator, rows, wanted)
    titles = [""] * has_labels + titles
    split = [split_row(row, separator, len(titles)) or [] for row in rows]
    header = checked_header(name, titles, line, separator, split, wanted)
    has_comments = not (below and all_marked)
    return TableLayout(header, first_row + 1, split, sample[:first_row], has_comments, has_labels)


def checked_header(
    name: str, titles: list[str], line: int, separator: str, rows: list[list[str]], wanted: Wanted
) -> Header:
    """The header of the file `name`, whose titles lack no column. It may still lack the time."""
    try:
        header = with_qualifiers(header_of(titles, line, separator, rows, wanted), rows)
    except InputError as error:
        raise FileError(str(error), name, line) from None
    if wanted.times == "required" and header.time is None:
        cause = "the header lacks the time: utc, utc_jd or utc_mjd, or tt, tdb, tai or gps"
        raise MissingColumnsError(cause, name, line)
    return header


def _has_row_labels(
    header: str, titles: list[str], separator: str, lines: Sequence[str], wanted: Wanted
) -> bool:
    """Whether each row has one cell more than the header, and its first is surely no value."""
    is_indented = separator == BLANKS and header.startswith(" ")

    def is_labelled(line: str) -> bool:
        label, *row = split_row(line, separator, len(titles) + 1) or [""]
        is_index = label.isdigit() and (line.startswith('"') or is_indented)
        is_name = not cells.starts_as_number(label) and lacking(titles[1:], wanted)
        return len(row) == len(titles) and bool(row[-1].strip() and (is_index or is_name))

    rows = [line for line in lines[:20] if _may_be_a_row(line, wanted)]
    return bool(rows) and all(map(is_labelled, rows))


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

    def rank(pair: tuple[_Candidate, str]) -> tuple[bool, bool, bool, int, bool]:
        candidate, separator = pair
        is_own = separator == candidate.separator
        is_plain = not is_comment(sample[candidate.line_index])
        if separator != BLANKS and is_own:  # rows that are all broken do not make it a title
            splits = len(candidate.titles) > 1 and fits(*pair)  # `date,time` is two titles
            return fits(*pair) or is_plain, is_plain, True, candidate.line_index, splits
        return fits(*pair), is_plain, is_own, candidate.line_index, False

    pairs = [(candidate, separator) for candidate in candidates[-20:] for separator in SEPARATORS]
    best = max(pairs, key=rank)
    if len(best[0].titles) == 1:  # one column: no character separates anything
        return best[0], "\t"
    return best


def _headerless_layout(sample: Sequence[str], wanted: Wanted) -> TableLayout | None:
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
            return TableLayout(headerless(wanted, separator), first + 1, body, sample[:first])
    return None


def _is_other_header(line: str, wanted: Wanted) -> bool:
    """Whether a line above rows of numbers names their columns, though not as they are wanted."""
    width = len(wanted.required_columns)
    if cells.is_ornament(line) or declared_in(uncommented(line), wanted.columns):
        return False
    for separator in SEPARATORS:
        titles = filled(split_titles(line, separator)[0])
        if len(lacking(titles, wanted)) < width - 1:
            return True
        if all(map(cells.is_unit, titles)) or any(map(cells.starts_as_number, titles)):
            continue
        if separator != BLANKS and len(titles) >= width:
            return True
        if len(titles) == width and not cells.is_sentence(re.findall(r"\w+", line)):
            return 2 * sum(len(title) <= 4 for title in titles) >= width
    return False


def no_header(name: str, sample: Sequence[str], wanted: Wanted) -> MissingColumnsError:
    """The refusal of a table, which says what the nearest of its first lines lacks."""
    needed = lacking([], wanted)
    splits = (split_titles(line, separator)[0] for line in sample[:20] for separator in SEPARATORS)
    fewest = min((lacking(each[:_MOST_TITLES], wanted) for each in splits), key=len, default=needed)
    cause = f"expected a header with the columns {' '.join(needed)}"
    if wanted.headerless and wanted.times != "required":
        cause += f", or {len(needed)} columns of numbers and no header"
    if len(fewest) == len(needed):
        return NoHeaderError(f"{cause}; {WHAT_WE_READ}", name)
    if fewest == ["vx", "vy", "vz"]:
        cause = f"the table has no velocities under a name that we know: {cause}"
    return MissingColumnsError(f"{cause}; the header lacks {' '.join(fewest)}", name)
