"""Save a case's files so that nothing is lost in silence.

A file in the way that is not an earlier output of the same kind is kept as a backup. One that is
an earlier output is replaced, with a note if it was written for another input. A figure or an
ephemeris names its input itself. The solution CSV has no room for a comment, so `hyper_socs.dat`
ends with a register: a comment line for itself and for each solution CSV in its folder.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote_to_bytes

from legacy_tools.core.errors import note
from legacy_tools.formats.safe_write import write_files
from legacy_tools.formats.text import STDIN

from .destinations import Case

DAT_NAME = "hyper_socs.dat"

_REGISTER_LINE = re.compile(rb"^% (\S+) was written for (\S+)\s*$", re.MULTILINE)
_MOST_BYTES_READ = 8_000_000
"""Enough for any figure. A PDF names its maker near its end."""


class OutputFile(NamedTuple):
    """A file to write.

    `signature` is found in every earlier output of its kind. If such a file names its input, the
    pattern has that name as its group `stem`.
    """

    path: Path
    signature: re.Pattern[bytes]
    content: Iterable[bytes]


def save(case: Case, files: Sequence[OutputFile]) -> None:
    """Write all of a case's files or none, and say what was written, kept and replaced."""
    if not files:
        return
    dat_path, this_input = case.folder / DAT_NAME, _as_seen_from(case.folder, case.name)
    register = _read_register(dat_path)
    foreign: list[Path] = []
    replaced: dict[str, list[Path]] = {}
    for file in files:
        earlier = _start_of(file.path)
        if earlier == b"":
            continue
        match = file.signature.search(earlier) if earlier else None
        if match is None:
            foreign.append(file.path)
        elif other := _other_input(case, match, register.get(file.path.name, this_input)):
            replaced.setdefault(other, []).append(file.path)

    contents = {file.path: file.content for file in files}
    if dat_path in contents:
        for file in files:
            if "stem" not in file.signature.groupindex:
                register[file.path.name] = this_input
        contents[dat_path] = [*contents[dat_path], _register_text(register)]
    write_files(contents, back_up=foreign)

    note(f"wrote {_listed(list(contents))}")
    for other, paths in replaced.items():
        note(
            f"replaced the solution of {other} in {_listed(paths)}; to keep both, name both "
            "inputs in one call, or give each its own --output-dir"
        )


def _other_input(case: Case, signature: re.Match[bytes], registered: str) -> str | None:
    """The input that an earlier output was written for, or None if it is this case's own."""
    if "stem" in signature.re.groupindex:
        stem = signature["stem"].decode("ascii")
        return None if stem == case.label else f'the input "{stem}"'
    if registered == _as_seen_from(case.folder, case.name):
        return None
    if registered == STDIN:
        return "standard input"
    return _as_seen_from(Path(), os.path.join(case.folder, registered))


def _as_seen_from(folder: Path, name: str) -> str:
    """The path from a folder to a file, which stays right when the two are moved together."""
    if name == STDIN:
        return name
    try:
        return os.path.relpath(os.path.realpath(name), os.path.realpath(folder))
    except ValueError:  # on Windows, they are on different drives
        return os.path.realpath(name)


def _start_of(path: Path) -> bytes | None:
    """A file's first bytes: none where there is no file, and None if it cannot be read."""
    if not os.path.isfile(path):
        return b""
    try:
        with open(path, "rb") as file:
            return file.read(_MOST_BYTES_READ)
    except OSError:
        return None


def _read_register(dat_path: Path) -> dict[str, str]:
    """The input of each file that the register lists and that is still there, by its name."""
    register = {}
    for line in _REGISTER_LINE.findall(_start_of(dat_path) or b""):
        file_name, input_name = (os.fsdecode(unquote_to_bytes(word)) for word in line)
        if os.path.isfile(dat_path.parent / file_name):
            register[file_name] = input_name
    return register


def _register_text(register: dict[str, str]) -> bytes:
    """The register's lines. Names are escaped as in a URL, so that the file stays ASCII."""
    lines = [
        f"% {quote(os.fsencode(file_name))} was written for {quote(os.fsencode(input_name))}\n"
        for file_name, input_name in sorted(register.items())
    ]
    return "".join(lines).encode("ascii")


def _listed(paths: Sequence[Path]) -> str:
    """Paths as a sentence lists them."""
    *others, last = map(str, paths)
    return f"{', '.join(others)} and {last}" if others else last
