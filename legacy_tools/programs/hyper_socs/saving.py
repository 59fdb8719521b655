"""Save a case's files. One in the way that is no earlier output of the same kind gets a backup."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from legacy_tools.formats.safe_write import write_files

from .destinations import Guard

_MOST_BYTES_READ = 8_000_000
"""Enough for any figure. A PDF names its maker near its end."""


class OutputFile(NamedTuple):
    """A file to write. `signature` is found in every earlier output of its kind."""

    path: Path
    signature: re.Pattern[bytes]
    content: Iterable[bytes]


def save(files: Sequence[OutputFile], guard: Guard) -> list[Path]:
    """Write all of the files or none, and return their paths."""
    paths = [file.path for file in files]
    guard.check(paths)
    foreign = [file.path for file in files if _is_foreign(file)]
    write_files({file.path: file.content for file in files}, back_up=foreign)
    return paths


def _is_foreign(file: OutputFile) -> bool:
    """Whether the file's place is taken by something that is neither empty nor of its kind."""
    if not os.path.isfile(file.path):
        return False
    try:
        with open(file.path, "rb") as earlier:
            start = earlier.read(_MOST_BYTES_READ)
    except OSError:
        return True
    return bool(start) and not file.signature.search(start)
