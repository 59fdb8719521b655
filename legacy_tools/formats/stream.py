"""A file, pipe or standard input of any length, whose start can be seen before it is read."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, BinaryIO

from .text import LARGEST_BYTES, LENIENT, STDIN, FileError, encoding_of, unreadable

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

LONGEST_LINE = 1_000_000
_CHARACTERS_PER_READ = 1 << 19
_MOST_LINES_PER_BATCH = 8192
_END_BYTES = 4096


class Stream:
    """An input by its name. A file can be read again and again, and a pipe once."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.bytes_read = 0
        self.ends_within_a_line = False
        self._pipe: BinaryIO | None = None
        self._kept_start: bytes | None = None

    def start(self) -> bytes:
        """The whole input, or its first megabyte and one byte more."""
        if self._kept_start is not None:
            return self._kept_start
        file = self._open()
        try:
            data = file.read(8192)  # a small first read saves most files a large buffer
            if len(data) == 8192:
                data += file.read(LARGEST_BYTES + 1 - len(data))
        except OSError as error:
            raise unreadable(self.name, error) from None
        if self.name == STDIN or not file.seekable():
            self._pipe = file
        else:
            file.close()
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

    def start_text(self) -> str:
        """The text of `start`, in which every line ends in a line feed alone."""
        start = self.start()
        text = start.decode(encoding_of(start[:512]), LENIENT).rstrip("\x1a\0")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def first_lines(self, count: int) -> list[str]:
        """Up to `count` whole lines from the start, without their ends."""
        lines = self.start_text().split("\n", count)
        is_cut = len(lines) > count or len(self.start()) > LARGEST_BYTES
        return lines[:-1] if is_cut else lines

    def last_lines(self) -> list[str]:
        """The whole lines in the last few kilobytes of a longer file. A pipe gives none."""
        if (
            self.size() <= _END_BYTES
            or (encoding := encoding_of(self.start()[:512])) != "utf-8-sig"
        ):
            return []
        try:
            with self._open() as file:
                file.seek(-_END_BYTES, os.SEEK_END)
                return file.read(_END_BYTES).decode(encoding, LENIENT).splitlines()[1:]
        except OSError as error:
            raise unreadable(self.name, error) from None

    def refuse_if_over(self, limit_bytes: int, what: str) -> None:
        """Refuse a file that is too long, or a pipe that has given too much. `what` names it."""
        if max(self.size(), self.bytes_read) > limit_bytes:
            raise FileError(f"{what} may have {limit_bytes // 10**6} MB at most", self.name)

    @contextmanager
    def binary(self) -> Iterator[BinaryIO]:
        """The input from its first byte."""
        if self._pipe is None:
            start, rest = b"", self._open()
        elif len(self.start()) > LARGEST_BYTES:
            start, rest = self.start(), self._pipe
        else:
            start, rest = self.start(), io.BytesIO()
        self.bytes_read = 0
        try:
            yield io.BufferedReader(_Rejoined(self, start, rest))
        finally:
            if rest is not self._pipe:
                rest.close()

    def line_batches(self) -> Iterator[list[str]]:
        """All the lines, without their ends, a few thousand at a time."""
        encoding = encoding_of(self.start()[:512])
        with self.binary() as file:
            text = io.TextIOWrapper(file, encoding, LENIENT)
            unfinished = ""
            while piece := text.read(_CHARACTERS_PER_READ):
                lines = (unfinished + piece).split("\n")
                unfinished = lines.pop()
                if len(unfinished) > LONGEST_LINE:
                    raise FileError("a line is over a million characters long", self.name)
                for first in range(0, len(lines), _MOST_LINES_PER_BATCH):
                    yield lines[first : first + _MOST_LINES_PER_BATCH]
            if last := unfinished.rstrip("\x1a\0"):  # DOS ends a file with Ctrl-Z
                self.ends_within_a_line = True
                yield [last]

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, counted from 1."""
        number = 1
        for lines in self.line_batches():
            yield from enumerate(lines, number)
            number += len(lines)

    def _open(self) -> BinaryIO:
        if self.name == STDIN:
            return sys.stdin.buffer if sys.stdin else io.BytesIO()
        try:
            return open(self.name, "rb")
        except (OSError, ValueError) as error:
            raise unreadable(self.name, error) from None


class _Rejoined(io.RawIOBase):
    """The bytes that were already taken from an input, and then the rest of it."""

    def __init__(self, stream: Stream, start: bytes, rest: BinaryIO) -> None:
        self._stream, self._start, self._rest = stream, io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        room = memoryview(buffer)
        try:
            data = self._start.read(len(room)) or self._rest.read(len(room))
        except OSError as error:
            raise unreadable(self._stream.name, error) from None
        room[: len(data)] = data
        self._stream.bytes_read += len(data)
        return len(data)
