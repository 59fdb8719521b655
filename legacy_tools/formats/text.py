"""Bytes to lines of text, however the file was saved."""

from __future__ import annotations

import codecs
import re

from legacy_tools.core.errors import InputError

STDIN = "-"
LARGEST_BYTES = 1_000_000
LENIENT = "legacy_tools_windows_1252"
"""The codec error handler that reads what is not UTF-8 as Windows-1252."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_PLAIN = str.maketrans(
    "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d\xa0\u2007\u2009\u202f\u3000",
    "--------     ",
    "\ufeff\u200b\u200e\u200f\u2060",
)


class FileError(InputError):
    """A fault in a file. The message begins with the file's name and, if known, the line."""

    def __init__(self, message: str, name: str = "", line: int | None = None) -> None:
        place = f"{name}:{line}" if line else name
        super().__init__(f"{place}: {message}" if place else message)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(LENIENT, _as_windows_1252)


def encoding_of(data: bytes) -> str:
    """A file's codec: by its byte-order mark, else by the zero bytes in UTF-16's ASCII."""
    start = data[:512]
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if b"\0" in start:
        for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
            if start[offset::2].count(0) > len(start) / 3:
                return encoding
    return "utf-8-sig"


def is_foreign(start: bytes) -> bool:
    """Whether bytes are neither UTF-8 nor, having whole words above ASCII, Windows-1252."""
    return encoding_of(start) == "utf-8-sig" and "\ufffd" * 3 in start.decode("utf-8", "replace")


def plain(text: str) -> str:
    """The text with typeset minus signs and spaces as ASCII ones."""
    return text if text.isascii() else text.translate(_PLAIN)


def require_text(text: str, name: str) -> None:
    """Refuse a file whose decoded text shows that it is binary."""
    if "\0" in text or len(_CONTROL.findall(text)) > 2 + len(text) / 100:
        raise FileError("this is a binary file: save it as plain text", name)


def unreadable(name: str, error: OSError | ValueError) -> FileError:
    """The error for a file that the system cannot open or read."""
    return FileError(f"cannot read the file: {getattr(error, 'strerror', None) or error}", name)


def split_lines(data: bytes, name: str) -> list[str]:
    """The lines that a file's bytes hold, stripped of blanks at both ends."""
    if len(data) > LARGEST_BYTES:
        raise FileError("the file is over 1 MB, so it is no input file", name)
    text, _, padding = data.decode(encoding_of(data), LENIENT).partition("\x1a")
    require_text(text + padding.replace("\0", ""), name)
    text = plain(text).replace("\r\n", "\n").replace("\r", "\n")
    return [line.strip() for line in text.split("\n")]
