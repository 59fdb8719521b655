"""What the command line asks of every row of a run."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.cli.ranges import NumberRange
from legacy_tools.core.constants import Constants
from legacy_tools.departure.tracked_orbit import TrackedOrbit

if TYPE_CHECKING:
    from legacy_tools.core.earth.frames import Frame
    from legacy_tools.core.earth.launch import Heading, Launch
    from legacy_tools.core.solar_system.encounter import Encounter, Side
    from legacy_tools.core.solar_system.ephemeris import Ephemeris
    from legacy_tools.core.time.epochs import Epoch


class Site(NamedTuple):
    """All of a launch but its time, which may change from row to row."""

    latitude_rad: float
    east_longitude_rad: float
    heading: Heading
    frame: Frame

    def launch(self, when: datetime.date | Epoch) -> Launch:
        """The launch from this site on a UTC day, or at an instant."""
        from legacy_tools.core.earth.launch import Launch  # loads ERFA

        return Launch(self.latitude_rad, self.east_longitude_rad, when, self.heading, self.frame)


class Destination(NamedTuple):
    """All of an encounter but its time, which may change from row to row."""

    body: str
    altitude_km: float | None
    inclination_rad: float | None
    side: Side

    def encounter(self, arrival: Epoch | None, flight_days: float | None) -> Encounter:
        """The encounter at an instant, or after some days."""
        from legacy_tools.core.solar_system.encounter import Encounter  # loads ERFA

        return Encounter(
            self.body, arrival, flight_days, self.altitude_km, self.inclination_rad, self.side
        )


class Oem(NamedTuple):
    """The OEM to write. With `per_case`, the last part of `path` goes into each case's folder."""

    path: Path
    frame_name: str
    version: str
    per_case: bool


@dataclass(frozen=True)
class Request:
    """The options of a run that are the same in all its rows.

    A run that `is_table` prints a row for each solve, and writes no solution files.
    `most_burns` is the number of burns that its keys must have room for.
    """

    constants: Constants
    is_full_model: bool
    ephemeris: Ephemeris | None
    impulsive: bool
    apogee_burns: bool
    opportunity: int | None
    min_altitude_km: float | None
    max_apogee_km: float | None
    held: frozenset[str]
    tracked: TrackedOrbit | None
    destination: Destination | None
    site: Site | None
    window_min: float | None
    azimuth_deg: NumberRange | None
    epoch: Epoch | None
    extended: bool
    plot_format: str | None
    oem: Oem | None
    is_table: bool
    is_dated: bool
    most_burns: int

    @property
    def has_azimuth_windows(self) -> bool:
        """Whether `--azimuth` is a range."""
        return self.azimuth_deg is not None and self.azimuth_deg.is_range

    @property
    def has_windows(self) -> bool:
        """Whether each row is spread over times of lift-off."""
        return self.window_min is not None or self.has_azimuth_windows
