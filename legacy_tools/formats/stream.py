"""A file, pipe or standard input of any length, whose start can be seen before it is read."""

from __future__ import annotations

import codecs
import io
import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from typing import BinaryIO

from .text import LARGEST_BYTES, LENIENT, STDIN, FileError, encoding_of, split_lines, unreadable

LONGEST_LINE = 1_000_000
_BYTES_PER_READ = 1 << 19
_MOST_LINES_PER_BATCH = 8192
_END_BYTES = 4096


class Stream:
    """An input by its name. A file can be read again and again, and a pipe once.

    Any `content` stands in for the input's own, and is read as a pipe is.
    """

    def __init__(self, name: str, content: bytes | None = None) -> None:
        self.name = name
        self.bytes_read = 0
        self.ends_within_a_line = False
        self._pipe: BinaryIO | None = None if content is None else io.BytesIO(content)
        self._kept_start: bytes | None = None

    def start(self) -> bytes:
        """The whole input, or its first megabyte and one byte more."""
        if self._kept_start is not None:
            return self._kept_start
        with self._opened() as file:
            data = file.read(8192)  # a small first read saves most files a large buffer
            if len(data) == 8192:
                data += file.read(LARGEST_BYTES + 1 - len(data))
        if self.is_pipe or len(data) < 8192:
            self._kept_start = data
        return data

    @property
    def is_pipe(self) -> bool:
        """Whether `start` has taken bytes that cannot be read again under this name."""
        return self._pipe is not None

    def size(self) -> int:
        """The length in bytes, or 0 for a pipe."""
        try:
            return 0 if self.is_pipe else os.stat(self.name).st_size
        except OSError:
            return 0

    def lines(self) -> list[str]:
        """The lines of a small text file, stripped of blanks at both ends."""
        return split_lines(self.start(), self.name)

    def start_text(self) -> str:
        """The text of `start`, in which every line ends in a line feed alone."""
        start = self.start()
        text = start.decode(encoding_of(start), LENIENT).rstrip("\x1a\0")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def first_lines(self, count: int) -> list[str]:
        """Up to `count` whole lines from the start, without their ends."""
        lines = self.start_text().split("\n", count)
        is_cut = len(lines) > count or len(self.start()) > LARGEST_BYTES
        return lines[:-1] if is_cut else lines

    def last_lines(self) -> list[str]:
        """The whole lines in the last few kilobytes of a longer file. A pipe gives none."""
        if self.size() <= _END_BYTES or encoding_of(self.start()) != "utf-8-sig":
            return []
        with self._opened() as file:
            file.seek(-_END_BYTES, os.SEEK_END)
            return file.read(_END_BYTES).decode("utf-8", LENIENT).splitlines()[1:]

    def chunks(self, limit_bytes: float = math.inf, what: str = "") -> Iterator[bytes]:
        """All the bytes, a part at a time. Beyond a limit, the input is refused as `what`."""
        start, size = self.start(), self.size()
        self.bytes_read = 0
        with self._opened() as file:
            parts: list[BinaryIO] = [file]
            if self.is_pipe:  # a terminal that has ended would wait for a second end
                parts = [io.BytesIO(start), *(parts if len(start) > LARGEST_BYTES else [])]
            for part in parts:
                while chunk := part.read(_BYTES_PER_READ):
                    self.bytes_read += len(chunk)
                    if max(size, self.bytes_read) > limit_bytes:
                        cause = f"{what} may have {limit_bytes // 10**6} MB at most"
                        raise FileError(cause, self.name)
                    yield chunk

    def pieces(self, limit_bytes: float = math.inf, what: str = "") -> Iterator[str]:
        """The text of `chunks`, in which every line ends in a line feed alone."""
        characters = codecs.getincrementaldecoder(encoding_of(self.start()))(LENIENT)
        decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        yield from map(decoder.decode, self.chunks(limit_bytes, what))
        yield decoder.decode(b"", final=True)

    def line_batches(self) -> Iterator[list[str]]:
        """All the lines, without their ends, a few thousand at a time."""
        unfinished = ""
        for piece in self.pieces():
            *lines, unfinished = (unfinished + piece).split("\n")
            if len(unfinished) > LONGEST_LINE:
                raise FileError("a line is over a million characters long", self.name)
            for first in range(0, len(lines), _MOST_LINES_PER_BATCH):
                yield lines[first : first + _MOST_LINES_PER_BATCH]
        if last := unfinished.rstrip("\x1a\0"):  # DOS ends a file with Ctrl-Z
            self.ends_within_a_line = True
            yield [last]

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, counted from 1."""
        return enumerate(chain.from_iterable(self.line_batches()), 1)

    @contextmanager
    def _opened(self) -> Iterator[BinaryIO]:
        """A file from its first byte, or a pipe from where it was left. Only a file is closed."""
        if self.name == STDIN and not self._pipe:
            self._pipe = sys.stdin.buffer if sys.stdin else io.BytesIO()
        try:
            file = self._pipe or open(self.name, "rb")  # noqa: SIM115
            self._pipe = self._pipe if file.seekable() else file
            with nullcontext() if self._pipe else file:
                yield file
        except FileError:
            raise
        except (OSError, ValueError) as error:
            raise unreadable(self.name, error) from None
