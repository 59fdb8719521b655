"""Where hyper-socs's files go, and which files they must leave alone."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from legacy_tools.cli.streams import STDERR_DESCRIPTOR, STDOUT_DESCRIPTOR, identity_of
from legacy_tools.core.errors import InputError
from legacy_tools.formats.text import STDIN


class Case(NamedTuple):
    """An input file, and the folder for its output files."""

    name: str
    folder: Path

    @property
    def label(self) -> str:
        """The input's name as an ephemeris records it: short, and in plain ASCII."""
        return re.sub(r"[^A-Za-z0-9.-]+", "_", _stem_of(self.name))[:60]

    def figure_path(self, csv_name: str, figure: str, file_format: str) -> Path:
        """The place of a figure, which is named after the solution file."""
        return self.folder / f"{Path(csv_name).stem}_{figure}.{file_format}"


def _stem_of(name: str) -> str:
    """An input's name without its folder and its ending."""
    return "stdin" if name == STDIN else Path(name).stem.strip(". ") or "case"


def cases_for(names: Sequence[str], root: Path) -> list[Case]:
    """One input writes into `root`. Each of several gets a subfolder with its own name."""
    if len(names) == 1:
        return [Case(names[0], root)]
    cases, taken = [], set()
    for name in names:
        stem = _stem_of(name)
        for number in count(1):
            folder = root / (stem if number == 1 else f"{stem}-{number}")
            if folder.name.casefold() not in taken and not os.path.isfile(folder):
                break
        taken.add(folder.name.casefold())
        cases.append(Case(name, folder))
    return cases


class Guard:
    """Knows the files that a run reads, and those that its stdout and stderr go to."""

    def __init__(self, inputs: Iterable[str]) -> None:
        self._inputs = set(map(identity_of, inputs)) - {None}
        self._streams = {identity_of(STDOUT_DESCRIPTOR), identity_of(STDERR_DESCRIPTOR)} - {None}

    def check(self, paths: Sequence[Path]) -> None:
        """Refuse one case's outputs if they would replace an input, or each other."""
        places = [os.path.realpath(path).casefold() for path in paths]
        for path, place in zip(paths, places, strict=True):
            identity = identity_of(path)
            if identity in self._inputs or (identity and path.suffix.lower() == ".in"):
                raise InputError(f"the output {path} would replace an input file: rename it")
            if identity in self._streams:
                raise InputError(f"the output {path} is also where this run prints: rename one")
            if places.count(place) > 1:
                raise InputError(f"two outputs would both be {path}: rename one")
