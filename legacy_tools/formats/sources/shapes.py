"""Tell an annotated file from a table by the shape of its lines, as neither has a signature."""

from __future__ import annotations

import re
from itertools import pairwise

_MOST_LINES = 400
_MOST_ANNOTATED_VALUES = 80
_DIGITS = frozenset("0123456789")
_CELL_THAT_IS_A_NUMBER = r"""(?:^|(?<=[\s,;|"]))[-+\u2212]?\.?[0-9]"""
_TIME_TITLE = r"(?i)(?<![a-z])(utc|tt|tdb|tai|gps|m?jd|epoch)(?![a-z])|^\W*(time|date)\W*$"
_STATE_TITLES = r"(?im)^\W*r?x\b.{0,20}\br?y\b.{0,20}\br?z\b.{0,20}\bvx\b"


def is_plainly_annotated(text: str) -> bool:
    """Whether the file is mostly words, between which single values stand on lines of their own."""
    lines = _lines(text)
    values = [index for index, line in enumerate(lines) if _begins_with_a_number(line)]
    apart = [
        index
        for before, index in pairwise([-2, *values])
        if index - before > 1 and len(lines[index].replace(",", " ").split()) == 1
    ]
    worded = sum(map(bool, lines)) - len(values)
    plain = [index for index in apart if not {";", "|", ":"} & set(lines[index])]
    return len(plain) >= 3 and 2 * len(plain) > len(values) and worded >= len(values)


def resembles_annotated(text: str) -> bool:
    """Whether a file that cannot be read as an annotated one is still likely meant as one."""
    lines = _lines(text)
    value = r"[-+]?[.,]?\d[-+.,\ddDeE]*([\s,]+[-+.\d]+){0,2}\s*([!#%(\[].*|[^\s\d]{1,8})?"
    values = [index for index, line in enumerate(lines) if re.fullmatch(value, line)]
    under_a_rule = any(lines[index - 1].startswith("-----") for index in values)
    is_json = text.lstrip()[:1] in ("{", "[") and text.rstrip()[-1:] in ("}", "]")
    is_likely = under_a_rule or (3 <= len(values) <= _MOST_ANNOTATED_VALUES and not is_json)
    return is_likely or not text.strip()


def is_table(text: str) -> bool:
    """Whether the file has rows of many numbers, or titles above rows of their own width."""
    if "\0" in text or re.match(r'\s*[\[{]\s*["\[{]', text):
        return False
    lines = [line for line in _lines(text) if line]
    counts = [len(re.findall(_CELL_THAT_IS_A_NUMBER, line[:2000])) for line in lines]
    wide = sum(count >= 6 for count in counts)
    narrow = sum(
        count < 6 and _begins_with_a_number(line) for line, count in zip(lines, counts, strict=True)
    )
    if wide and (wide >= narrow or wide > 5):
        return True
    if not narrow and re.search(_STATE_TITLES, "\n".join(lines)):
        return True
    return any(
        _is_header(lines[index], lines[index + 1 : index + 21], counts[index + 1 : index + 21])
        for index in range(len(lines) - 1)
        if counts[index] < counts[index + 1]
        and not any(map(_begins_with_a_number, lines[: index + 1]))
    )


def _is_header(line: str, rows: list[str], counts: list[int]) -> bool:
    """Whether most of the rows, which hold `counts` numbers, have as many cells as the line."""
    fewest_numbers = 1 if re.search(_TIME_TITLE, line) else 2
    for separator in (",", ";", "\t", "|", None):
        width = len(line.lstrip("#% ").split(separator))
        if separator and width == 1:
            continue
        fitting = 0
        for row, count in zip(rows, counts, strict=True):
            cells = len(row.split(separator))
            # Between blanks, a time is up to four words, and a remark would look like cells.
            fits = cells == width if separator else 0 <= cells - width <= 3 and 2 * count >= cells
            is_dated = width > 2 or len(row) >= 5
            fitting += fits and count >= fewest_numbers and is_dated
        if fitting > 0.7 * len(rows) and (width > 1 or fewest_numbers == 1):
            return True
    return False


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n", _MOST_LINES)[:_MOST_LINES]]


def _begins_with_a_number(line: str) -> bool:
    return line.lstrip("+-.\u2212")[:1] in _DIGITS
