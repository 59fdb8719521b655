"""Split the lines of a table into cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from contextlib import suppress

from legacy_tools.formats.text import plain
from legacy_tools.formats.units import dimension_of

BLANKS = " "
"""The separator of a table whose cells stand between any runs of blanks and tabs."""

SEPARATORS = (";", "\t", "|", ",", BLANKS)
MOST_LINES_IN_A_CELL = 100
UNSAVED_FORMULA = "#UNSAVED!"
"""What a workbook's cell is given as, if it has a formula and no value."""

_NUMBER_START = re.compile(r"\s*[-+]?[.,]?[0-9]")
_NUMERIC = re.compile(r"[-+]?[.,]?\d[-+.,\ddDeE]*")
_COMMENT_MARK = re.compile(r'[\s"\ufeff]*(?:#(?!N/A|[A-Z/0]{3,7}!|NAME\?)|%|//)+')
_MISSING = re.compile(r"(?i)[-+]?(nan|inf|null|none|n/?a|#(n/a|[a-z/0]+[!?]))")
_JOINING_WORDS = {"the", "for", "of", "from", "by", "and", "in", "with", "at", "to", "on"}
_DAY = r"\d{4}-\d\d-\d\d|\d\d?(?P<mark>[-/.])\w{1,3}(?P=mark)\d{4}|\d\d? [A-Za-z]{3,9} \d{4}"
_CLOCK = r"\d\d?:\d\d\S*"
_DATE = re.compile(rf"({_DAY})(?P<clock>[ T]{_CLOCK})?")
_BLANK_SEPARATED_CELL = re.compile(
    rf'"([^"]*)"|(\d\d? [A-Za-z]{{3}} \d{{4}} {_CLOCK}|\d[-/\w]{{7,10}} {_CLOCK}|\S+)'
)
_BLANK_SEPARATED_TITLE = re.compile(r'"([^"]*)"|(\S+(?: ?\([^()]*\)| ?\[[^][]*\])?)')


def starts_as_number(cell: str) -> bool:
    """Whether a cell begins as a number or a date does, and so is no title."""
    return _NUMBER_START.match(plain(cell)) is not None


def all_start_as_numbers(cells: Sequence[str]) -> bool:
    """Whether `starts_as_number` holds for a whole column, of which few cells begin differently."""
    return all(map(starts_as_number, {cell.lstrip()[:3] for cell in cells}))


def is_numeric(cell: str) -> bool:
    """Whether a cell has the characters of a number, and no others."""
    return _NUMERIC.fullmatch(plain(cell).strip()) is not None


def is_missing(cell: str) -> bool:
    """Whether a cell stands for a value that a program or a spreadsheet does not have."""
    return _MISSING.fullmatch(cell.strip()) is not None


def is_mostly_numbers(row: Sequence[str]) -> bool:
    """Whether more than half of the cells that hold anything are numbers or dates."""
    texts = filled(row)
    return 2 * sum(starts_as_number(text) and not has_word(text) for text in texts) > len(texts)


def is_sentence(words: Sequence[str]) -> bool:
    """Whether one of some words is such as joins those of a sentence: `Page 1 of 2`."""
    return not _JOINING_WORDS.isdisjoint(word.lower() for word in words)


def form_of_date(cells: Sequence[str]) -> str:
    """`date` or `time` if the cells hold just a date, without or with a time of day."""
    date = _DATE.fullmatch(" ".join(filled(cells)))
    return "" if date is None else "time" if date["clock"] else "date"


def has_word(cell: str) -> bool:
    """Whether a cell has two letters together, as no number and no date in ISO 8601 has."""
    return re.search(r"[^\W\d_]{2}", cell) is not None


def is_ornament(line: str) -> bool:
    """Whether a line is empty, a rule of dashes or the like, or Markdown's code fence."""
    return re.fullmatch(r'[-=_*+:|,;"\s\x1a]*|```.*', line) is not None


def are_titles(line: str, separator: str, count: int) -> bool:
    """Whether a line is so many different titles, and more than one."""
    splits = map(filled, split_titles(line, separator))
    return any(
        len(set(titles)) == count > 1 and not any(map(starts_as_number, titles))
        for titles in splits
    )


def with_cells_joined(lines: Sequence[str]) -> list[str]:
    """The lines, with a row whose quoted cell holds line ends on its first, and the rest empty."""
    joined = list(lines)
    for first in range(len(joined)) if '"' in "".join(joined) else ():
        if joined[first].count('"') % 2:
            count = _lines_of_row(joined[first : first + MOST_LINES_IN_A_CELL])
            row = "\n".join(joined[first : first + count])
            joined[first : first + count] = [row] + [""] * (count - 1)
    return joined


def _lines_of_row(lines: Sequence[str]) -> int:
    """A stray quote must not swallow the rows below it, so a cell may hold no row of its own."""
    for separator in SEPARATORS[:-1]:
        ended = (line + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
        with suppress(csv.Error):
            next(reader)
            taken = (re.split(r"[,;|\t]", line) for line in lines[: reader.line_num])
            are_rows = [sum(map(is_numeric, cells)) >= 3 for cells in taken]
            if reader.line_num > 1 and not any(are_rows[1:-1]) and sum(are_rows) < 2:
                return reader.line_num
    return 1


def is_unit(cell: str) -> bool:
    """Whether a cell is just a unit, of any dimension."""
    return not starts_as_number(cell) and dimension_of(cell) is not None


def is_comment(line: str) -> bool:
    """Whether a line begins with #, % or //. A spreadsheet's #N/A begins no comment."""
    return _COMMENT_MARK.match(line) is not None


def uncommented(line: str) -> str:
    """A line without the mark that makes it a comment."""
    mark = _COMMENT_MARK.match(line)
    return line if mark is None else '"' * mark[0].count('"') + line[mark.end() :]


def split_row(line: str, separator: str, width: int | None = None) -> list[str] | None:
    """The cells of a row, or None if a quote is open or misplaced.

    Between blanks, a date and its clock time are one cell, unless the `width` says otherwise.
    """
    if separator == BLANKS:
        words = line.split()
        if len(words) == width and '"' not in line:
            return words
        return [quoted or bare for quoted, bare in _BLANK_SEPARATED_CELL.findall(line)]
    if '"' not in line:
        return [cell.lstrip(" ") for cell in line.split(separator)]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None


def split_titles(line: str, separator: str) -> list[list[str]]:
    """The ways to split a header.

    Between blanks, a title may itself hold single blanks, and
    between commas it may hold one within brackets, as `RLA (deg, EME2000)` does.
    """
    text = uncommented(line).lstrip("\ufeff")
    if separator == BLANKS:
        by_words = [quoted or bare for quoted, bare in _BLANK_SEPARATED_TITLE.findall(text)]
        return [by_words, re.split(r"\s{2,}|\t", text.strip())]
    titles = [title.strip() for title in split_row(text, separator) or text.split(separator)]
    if separator == "," and '"' not in text and re.search(r"\([^()]{0,40},[^()]{0,40}\)", text):
        return [[title.strip() for title in re.split(r",(?![^()]{0,40}\))", text)], titles]
    return [titles]


def filled(cells: Sequence[str]) -> list[str]:
    """The cells that hold anything, stripped of blanks."""
    return [text for cell in cells if (text := cell.strip("\x1a \t\xa0"))]


def with_decimal_points(cells: Sequence[str]) -> list[str]:
    """Cells in which each number with a decimal comma has the point that all output has."""
    numeric = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
    return [cell.replace(",", ".") if numeric.fullmatch(cell) else cell for cell in cells]
