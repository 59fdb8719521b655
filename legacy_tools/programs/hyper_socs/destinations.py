"""Where hyper-socs's files go, and which files they must leave alone."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from legacy_tools.core.errors import InputError
from legacy_tools.formats.text import STDIN


def stem_of(name: str) -> str:
    return "stdin" if name == STDIN else Path(name).stem.strip(". ") or "case"


def folders_for(names: Sequence[str], root: Path) -> list[Path]:
    """One input writes into `root`. Each of several gets a subfolder with its own name."""
    if len(names) == 1:
        return [root]
    folders, taken = [], set()
    for stem in map(stem_of, names):
        for number in count(1):
            folder = root / (stem if number == 1 else f"{stem}-{number}")
            if folder.name.casefold() not in taken and not os.path.isfile(folder):
                break
        taken.add(folder.name.casefold())
        folders.append(folder)
    return folders


def _identity(name: str | Path | int) -> tuple[int, int] | None:
    """What is the same for a file under all of its names."""
    try:
        found = os.stat(0 if name == STDIN else name)
    except (OSError, ValueError):
        return None
    return found.st_dev, found.st_ino


class Guard:
    """Knows the files that a run reads, and those that its stdout and stderr go to."""

    def __init__(self, inputs: Iterable[str]) -> None:
        self._inputs = set(map(_identity, inputs)) - {None}
        self._streams = set(map(_identity, (1, 2))) - {None}

    def check(self, paths: Sequence[Path]) -> None:
        """Refuse one case's outputs if they would replace an input, or each other."""
        places = [os.path.realpath(path).casefold() for path in paths]
        for path, place in zip(paths, places, strict=True):
            identity = _identity(path)
            if identity in self._inputs or (identity and path.suffix.lower() == ".in"):
                raise InputError(f"the output {path} would replace an input file: rename it")
            if identity in self._streams:
                raise InputError(f"the output {path} is also where this run prints: rename one")
            if places.count(place) > 1:
                raise InputError(f"two outputs would both be {path}: rename one")
