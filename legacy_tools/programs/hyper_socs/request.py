"""What the command line asks of every input file of a run."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.cli.messages import Message, send
from legacy_tools.core.constants import Constants
from legacy_tools.departure.log import Log
from legacy_tools.formats.text import STDIN, read_bytes, split_lines

from .destinations import Guard
from .input_record import HyperSocsInput, read_hyper_socs

if TYPE_CHECKING:
    from legacy_tools.core.earth.frames import Frame
    from legacy_tools.core.earth.launch import Heading, Launch
    from legacy_tools.core.time.epochs import Epoch


class Site(NamedTuple):
    """All of a launch but its time, which a table of targets may give row by row."""

    latitude_rad: float
    east_longitude_rad: float
    heading: Heading
    frame: Frame

    def launch(self, when: datetime.date | Epoch) -> Launch:
        """The launch from this site on a UTC day, or at an instant."""
        from legacy_tools.core.earth.launch import Launch  # loads ERFA

        return Launch(self.latitude_rad, self.east_longitude_rad, when, self.heading, self.frame)


class Ephemeris(NamedTuple):
    """The OEM to write. With `per_case`, the last part of `path` goes into each case's folder.

    Where `ignition` is None, its time follows from the lift-off.
    """

    path: Path
    ignition: Epoch | None
    frame_name: str
    version: str
    per_case: bool


@dataclass(frozen=True)
class Request:
    """The options of a run. `piped` is standard input, which a worker process cannot read."""

    constants: Constants
    impulsive: bool
    opportunity: int | None
    min_altitude_km: float | None
    held: frozenset[str]
    site: Site | None
    liftoff: datetime.date | Epoch | None
    window_min: float | None
    burns: int
    max_apogee_km: float | None
    extended: bool
    plot_format: str | None
    ephemeris: Ephemeris | None
    guard: Guard
    piped: bytes

    def read(self, name: str) -> HyperSocsInput:
        """An input file's content, with the options applied to its departure."""
        lines = split_lines(self.piped if name == STDIN else read_bytes(name), name)
        given = read_hyper_socs(name, lines, self.constants, self.min_altitude_km)
        departure = replace(
            given.departure,
            held_raan_rad=given.departure.raan_rad if "raan" in self.held else None,
            held_argper_rad=given.argper_rad if "argper" in self.held else None,
            launch=self.site.launch(self.liftoff) if self.site and self.liftoff else None,
            burns=self.burns,
            max_apogee_km=self.max_apogee_km or given.departure.max_apogee_km,
        )
        return given._replace(departure=departure)


def logger(levels: dict[str, int]) -> Log:
    """A log that passes on the lines that an input file's output levels ask for."""

    def log(topic: str, level: int, line: str) -> None:
        if levels[topic] >= level:
            send(Message("log", line))

    return log
