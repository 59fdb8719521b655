"""The names of the input files, from the command line or from the original's prompt."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Sequence
from functools import cache
from typing import TextIO

import click

from legacy_tools.formats.text import encoding_of


def expand(names: Sequence[str]) -> list[str]:
    """File names, with the patterns expanded that a Windows shell leaves as they are.

    Only `*` and `?` are wildcards. Brackets are part of a name, as in `run[1]/*.in`.
    """
    expanded = []
    for name in names:
        if ("*" in name or "?" in name) and not os.path.lexists(name):
            import glob

            expanded += sorted(glob.glob(name.replace("[", "[[]"))) or [name]
        else:
            expanded.append(name)
    return expanded


def read_answer() -> str | None:
    """A line from standard input, or None at its end."""
    line = _as_written(sys.stdin).readline() if sys.stdin else ""
    return line.replace("\ufeff", "").strip() if line else None


@cache
def _as_written(answers: TextIO) -> TextIO:
    """Piped answers, set to read any line ends, and the UTF-16 in which PowerShell saves text."""
    if not isinstance(answers, io.TextIOWrapper) or answers.isatty():
        return answers
    if isinstance(answers.buffer, io.BufferedReader):
        encoding = encoding_of(answers.buffer.peek(64)[:64])
        if not encoding.startswith("utf-8"):
            answers.reconfigure(encoding=encoding, errors="replace")
        answers.reconfigure(newline=None)
    return answers


def unquoted(answer: str) -> str:
    """The file name in a typed answer, or in a path that was dragged into the terminal.

    Terminals put such a path in quotes, or put a backslash before each blank and bracket.
    PowerShell also writes `& ` before it.
    """
    if os.path.lexists(answer):
        return answer
    if quoted := re.fullmatch(r"""(?:&\s*)?(["'])(.*)\1""", answer):
        name = quoted[2]
        spellings = [name, name.replace("'\\''", "'"), name.replace("''", "'")]
    else:
        spellings = [answer, re.sub(r"\\([^\w*?])", r"\1", answer)]
    paths = [os.path.expanduser(spelling) for spelling in spellings]
    for path in paths:
        if os.path.lexists(expand([path])[0]):
            return path
    return paths[0]


def ask_for_file(banner: str) -> str:
    """The answer to the manual's prompt, which goes to stderr so that stdout can be redirected."""
    click.echo(banner, err=True)
    answer = read_answer()
    if answer is None:
        raise click.UsageError("no input file was named")
    return unquoted(answer)


def files_or_prompt(files: Sequence[str], banner: str) -> list[str]:
    """The inputs of a run: those on the command line, or else the answer to the prompt."""
    names = expand(files or [ask_for_file(banner)])
    if not files and names == [""]:
        raise click.UsageError("no input file was named")
    return names
