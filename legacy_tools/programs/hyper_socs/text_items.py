"""The two items of hyper-socs's input file that are free text, and how each is found."""

from __future__ import annotations

import re

from legacy_tools.formats.annotated.layout import Lines, is_filler, line_at
from legacy_tools.formats.stated import Stated
from legacy_tools.formats.text_fields import TextField
from legacy_tools.formats.values import expected

_WINDOWS_DEVICES = r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


def _file_name(text: str) -> Stated[str]:
    """The last part of a path, in quotes or bare, which every system can have as a file's name."""
    quoted = re.match(r"""(["'])(.*?)\1""", text)
    path = quoted[2] if quoted else re.split(r"\s[!#%]|(?<=\.[cC][sS][vV])[\s,]", text)[0].rstrip()
    name = re.split(r"[/\\:]", path)[-1].rstrip(". ")
    is_stray_annotation = " " in name and "." not in name and not quoted
    if (
        is_filler(name)
        or is_stray_annotation
        or len(name) > 200
        or not name.isprintable()
        or re.search(r'[*?"<>|]', name)
        or re.fullmatch(_WINDOWS_DEVICES, name.lower())
    ):
        raise expected("a file name", text)
    return Stated(name)


def _socout(text: str) -> Stated[str]:
    match = re.fullmatch(r"""["']?([A-Za-z]\w*)["']?(\s+[!#%/(].*)?""", text)
    if not match:
        raise expected("the SOCOUT string, or no", text)
    return Stated(match[1])


SOLUTION_FILE = TextField("solution file name", _file_name, r"name of.*file|file ?name\b(?!\S)")
SOCOUT = TextField("SOCOUT string", _socout, "user-defined output|socout")


def _lines_with_text(lines: Lines, after: int) -> list[int]:
    return [n for n in range(after + 1, len(lines) + 1) if not is_filler(lines[n - 1])]


def find_solution_file(lines: Lines, after: int, documented: int | None) -> int:
    """The documented line, else the second with text; but a lone `x.csv` beside it wins."""
    with_text = _lines_with_text(lines, after)[:3]
    usual = documented or (with_text[1] if len(with_text) > 1 else len(lines) + 1)
    if ".csv" in line_at(lines, usual).lower():
        return usual
    named = [n for n in with_text if re.fullmatch(r"\S+\.csv", lines[n - 1], re.IGNORECASE)]
    return named[0] if named else usual


def find_socout(lines: Lines, after: int, documented: int | None) -> int:
    """The documented line if it holds one word, else the last line with text."""
    if documented and " " not in line_at(lines, documented).split(" !")[0]:
        return documented
    with_text = _lines_with_text(lines, after)
    return with_text[-1] if with_text else after + 1
