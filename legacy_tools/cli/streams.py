"""Whether a file name leads to the same file as another, or to where the run prints."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable
from typing import NamedTuple

import click

from legacy_tools.formats.text import STDIN

STDOUT_DESCRIPTOR, STDERR_DESCRIPTOR = 1, 2


class FileIdentity(NamedTuple):
    """What is the same for a file under all of its names."""

    device: int
    inode_or_path: int | str


def identity_of(file: str | os.PathLike[str] | int) -> FileIdentity | None:
    """The identity of a regular file, given by name or by descriptor. None if there is none."""
    if file == STDIN:
        file = 0
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_ino != 0:
        return FileIdentity(status.st_dev, status.st_ino)
    # Some network and cloud drives report inode 0 for every file.
    if isinstance(file, int):
        return None
    return FileIdentity(status.st_dev, os.path.normcase(os.path.realpath(file)))


def inputs_that_are_stdout(names: Iterable[str]) -> set[str]:
    """Those of the named inputs that standard output was redirected to, and that are empty.

    Such a file is the output of a call like `hyperbola *.csv > all.csv`, and the other inputs can
    still run. If it has content, as after `>>`, any output would spoil it: the run is refused.
    """
    stdout = identity_of(STDOUT_DESCRIPTOR)
    if stdout is None:
        return set()
    same = {name for name in names if identity_of(name) == stdout}
    if same and os.stat(STDOUT_DESCRIPTOR).st_size > 0:
        raise _refusal(min(same))
    return same


def refuse_if_stdout(names: Iterable[str]) -> None:
    """Refuse the whole run if standard output was redirected to any of the named inputs."""
    if same := inputs_that_are_stdout(names):
        raise _refusal(min(same))


def _refusal(name: str) -> click.ClickException:
    return click.ClickException(
        f"{name} is an input, and this run's output goes to the same file: "
        "send the output to another file"
    )
