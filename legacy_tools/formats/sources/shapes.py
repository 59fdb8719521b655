"""Tell an annotated file from a table by the shape of its lines, as neither has a signature."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import takewhile

_MOST_LINES = 2500
_MOST_ANNOTATED_VALUES = 80
_FEWEST_IN_A_ROW = 5
"""Of the six numbers of a state, so that a table which lacks one is still refused as a table."""

_DIGITS = frozenset("0123456789")
_SEPARATORS = str.maketrans(',;|"(', "     ")
_TIME_TITLE = r"(?i)(?<![a-z])(utc|tt|tdb|tai|gps|m?jd|epoch)(?![a-z])|^\W*(time|date)\W*$"
_STATE_TITLES = r"(?i)(\br?x[\W_].{0,40})(\br?y[\W_].{0,40})(\br?z[\W_].{0,40})\b(vx|x_?dot)"


def is_plainly_annotated(text: str) -> bool:
    """Whether lines of words alternate with lines of one to three numbers.

    Nearly every run asks this, so it compiles no pattern.
    """
    shape = "".join(map(_shape_of, text.split("\n", _MOST_LINES)[:_MOST_LINES]))
    single, few, many = map(shape.count, "1fm")
    under_words = sum(map(shape.count, ("w1", "wf", "wm")))
    is_markup = text.lstrip().startswith("<")
    return under_words >= 3 and single >= 2 and single + few >= 4 * many and not is_markup


@lru_cache(maxsize=256)  # the files of one run mostly share their annotations
def _shape_of(line: str) -> str:
    """`w` for words, `1`, `f` or `m` for one, a few or many numbers, and nothing for a comment."""
    line = line.strip()
    if not line or line[0] in "#<":
        return ""
    if not _begins_with_a_number(line):
        return "w"
    count = 1 if line.lstrip("+-").replace(".", "").isalnum() else _count_of_numbers(line)
    return "1" if count == 1 else "f" if count <= 3 else "m"


def _count_of_numbers(line: str) -> int:
    """How many cells begin as a number does, before any remark that `!` sets off."""
    cells = line[:2000].partition("!")[0].translate(_SEPARATORS).split()
    return sum(map(_begins_with_a_number, cells))


def resembles_annotated(text: str) -> bool:
    """Whether a file that cannot be read as an annotated one is still likely meant as one."""
    lines = _lines(text)
    value = r"[-+]?[.,]?\d[-+.,\ddDeE]*([\s,]+[-+.\d]+){0,2}\s*([!#%(\[].*|[^\s\d]{1,8})?"
    values = [index for index, line in enumerate(lines) if re.fullmatch(value, line)]
    under_a_rule = any(lines[index - 1].startswith("-----") for index in values)
    is_json = text.lstrip()[:1] in ("{", "[") and text.rstrip()[-1:] in ("}", "]")
    return under_a_rule or (3 <= len(values) <= _MOST_ANNOTATED_VALUES and not is_json)


def is_table(text: str) -> bool:
    """Whether the file has rows of many numbers, or titles above rows of their own width."""
    if "\0" in text or re.match(r'\s*[\[{]\s*["\[{]', text):
        return False
    lines = [line for line in _lines(text) if line]
    if len(lines) > 10 and min(map(_count_of_numbers, lines[-10:])) >= _FEWEST_IN_A_ROW:
        return True  # which spares a long table the count of every line
    counts = [_count_of_numbers(line) for line in lines]
    wide = sum(count >= _FEWEST_IN_A_ROW for count in counts)
    narrow = sum(
        count < _FEWEST_IN_A_ROW and _holds_values(line)
        for line, count in zip(lines, counts, strict=True)
    )
    if wide and (wide >= narrow or wide > 5):
        return True
    if (wide or not narrow) and re.search(_STATE_TITLES, "\n".join(lines)):
        return True
    # No value has four numbers. Beside rows that do, a line or two such as `2 rows` are prose.
    kept = [k for k, count in enumerate(counts) if count > 3 or not _holds_values(lines[k])]
    if 4 in counts and len(lines) - len(kept) <= 2:
        lines, counts = [lines[k] for k in kept], [counts[k] for k in kept]
    above_values = takewhile(lambda k: not _holds_values(lines[k]), range(len(lines) - 1))
    return any(
        _is_header(lines[index], lines[index + 1 : index + 21], counts[index + 1 : index + 21])
        for index in above_values
        if counts[index] < max(counts[index + 1 : index + 4])
    )


def _is_header(line: str, rows: list[str], counts: list[int]) -> bool:
    """Whether most of the rows, which hold `counts` numbers, have as many cells as the line.

    Text before the first row and after the last does not count.
    """
    fewest_numbers = 1 if re.search(_TIME_TITLE, line) else 2
    for separator in (",", ";", "\t", "|", None):
        width = len(line.lstrip("#% ").split(separator))
        if width == 1 and (separator or fewest_numbers > 1):
            continue
        marks = ""
        for row, count in zip(rows, counts, strict=True):
            cells = len(row.split(separator))
            # Between blanks, a time is up to four words, and a remark would look like cells.
            is_spaced = 0 <= cells - width <= 3 and 2 * count >= cells and "," not in row
            is_dated = width > 2 or len(row) >= 5
            fits = (cells == width if separator else is_spaced) and count >= fewest_numbers
            marks += "+" if fits and is_dated else "-" if _holds_values(row) else " "
        if marks.count("+") > 0.7 * len(marks.strip()):
            return True
    return False


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n", _MOST_LINES)[:_MOST_LINES]]


def _holds_values(line: str) -> bool:
    """Whether a line begins with a number, and is no title such as `2031 launch period`."""
    return _begins_with_a_number(line) and not re.match(r"\S+ [A-Za-z]{2,} [A-Za-z]{2,}", line)


def _begins_with_a_number(line: str) -> bool:
    return line.lstrip("+-.\u2212")[:1] in _DIGITS
