"""Launches at a free inclination, into the plane through the site and the target's direction.

That plane turns with the Earth, so each time of lift-off has its own azimuth, and a range of
azimuths gives windows. An azimuth is that of the inertial velocity, in rad clockwise from north.
"""

from __future__ import annotations

import datetime
import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import FLOATS, TAU, centred, wrap_any
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after
from legacy_tools.core.vectors import Vector, angles, combine, cross, direction, east_and_north

from .launch import SIDEREAL_DAY_S, Launch, azimuth_in_plane, site_km, to_fixed, to_inertial

_LAST_INSTANT_S = DAY_S - 1e-6


class Ascent(NamedTuple):
    """A launch at an instant, and the plane that it enters, in the launch's frame."""

    launch: Launch
    inclination_rad: float
    raan_rad: float


class Edge(NamedTuple):
    """The opening or the close of a window. Where midnight cuts it, the azimuth is None."""

    utc: Epoch
    azimuth_rad: float | None


class Window(NamedTuple):
    """A span of lift-offs whose azimuths are all within a range."""

    opening: Edge
    close: Edge


def whole_day(day: datetime.date) -> Window:
    """The window from a UTC day's first microsecond to its last."""
    midnight = Epoch.from_calendar(day.year, day.month, day.day)
    return Window(Edge(midnight, None), Edge(replace(midnight, seconds=_LAST_INSTANT_S), None))


class AzimuthGeometry:
    """The lift-offs towards one target from a launch's site. Its time and heading are not used."""

    def __init__(self, launch: Launch, target: Asymptote[float], constants: Constants) -> None:
        self._launch = launch
        self._site = site_km(launch, constants)
        self._outgoing = direction(FLOATS, target.rla_rad, target.dla_rad)

    def ascent(self, utc: Epoch, azimuth_rad: float) -> Ascent:
        """The plane that a lift-off enters, whether or not it holds the target."""
        normal = to_inertial(self._fixed_normal(azimuth_rad), utc, self._launch)
        ahead = cross(normal, to_inertial(self._site, utc, self._launch))
        longitude, latitude = angles(FLOATS, normal)
        launch = replace(self._launch, when=utc, heading="north" if ahead[2] >= 0 else "south")
        return Ascent(launch, math.pi / 2 - latitude, wrap_any(longitude + math.pi / 2))

    def azimuth_at(self, utc: Epoch, near_rad: float) -> float:
        """Of the two opposite azimuths that hold the target, the one within 90° of `near_rad`."""
        normal = cross(self._site, to_fixed(self._outgoing, utc, self._launch))
        return near_rad + centred(2 * (azimuth_in_plane(self._site, normal) - near_rad)) / 2

    def liftoffs_on(self, day: datetime.date, azimuth_rad: float) -> list[Epoch]:
        """The instants of a UTC day at which an azimuth holds the target, in their order.

        There are two in each turn of the Earth, or `NoSolutionError` says why there are none.
        """
        found = self._crossings_on(day, azimuth_rad)
        if not found:
            noon = Epoch.from_calendar(day.year, day.month, day.day, 12)
            raise self._out_of_reach(f"an azimuth of {math.degrees(azimuth_rad):.6g}", noon)
        return found

    def liftoff_near(self, utc: Epoch, azimuth_rad: float) -> Epoch:
        """The nearest instant at which an azimuth holds the target."""
        found = self._crossings_near(utc, azimuth_rad)
        if not found:
            raise self._out_of_reach(f"an azimuth of {math.degrees(azimuth_rad):.6g}", utc)
        return min(found, key=lambda each: abs(each.julian_date - utc.julian_date))

    def windows_on(self, day: datetime.date, first_rad: float, last_rad: float) -> list[Window]:
        """The windows of a UTC day for a range of azimuths under 180° wide, cut at midnight."""
        edges = list(whole_day(day))
        midnight = edges[0].utc
        for azimuth_rad in (first_rad, last_rad):
            edges += [Edge(utc, azimuth_rad) for utc in self._crossings_on(day, azimuth_rad)]
        edges.sort(key=lambda edge: edge.utc.seconds)
        windows = []
        for opening, close in pairwise(edges):
            middle = replace(midnight, seconds=(opening.utc.seconds + close.utc.seconds) / 2)
            if first_rad <= self.azimuth_at(middle, (first_rad + last_rad) / 2) <= last_rad:
                windows.append(Window(opening, close))
        if not windows:
            first_deg, last_deg = math.degrees(first_rad), math.degrees(last_rad)
            raise self._out_of_reach(f"an azimuth from {first_deg:.6g} to {last_deg:.6g}", midnight)
        return windows

    def _fixed_normal(self, azimuth_rad: float) -> Vector[float]:
        """The Earth-fixed normal of the plane that is entered at an azimuth."""
        east, north = east_and_north(FLOATS, *angles(FLOATS, self._site))
        return combine(math.sin(azimuth_rad), north, -math.cos(azimuth_rad), east)

    def _crossings_on(self, day: datetime.date, azimuth_rad: float) -> list[Epoch]:
        # A UTC day is four minutes longer than a turn of the Earth, so a crossing may come twice.
        noon = Epoch.from_calendar(day.year, day.month, day.day, 12)
        found = self._crossings_near(noon, azimuth_rad)
        for crossing in found[:]:
            for seconds in (crossing.seconds - SIDEREAL_DAY_S, crossing.seconds + SIDEREAL_DAY_S):
                if 0 <= seconds < _LAST_INSTANT_S:
                    found.append(self.liftoff_near(replace(noon, seconds=seconds), azimuth_rad))
        on_the_day = [each for each in found if each.midnight_jd == noon.midnight_jd]
        return sorted(on_the_day, key=lambda each: each.seconds)

    def _crossings_near(self, start: Epoch, azimuth_rad: float) -> list[Epoch]:
        """The two instants within 12 hours at which the target crosses an azimuth's plane, or none.

        The plane is fixed to the Earth, over which the target's direction drifts west.
        """
        normal_longitude, normal_latitude = angles(FLOATS, self._fixed_normal(azimuth_rad))
        found = []
        for side in (-1, 1):
            utc = start
            for _ in range(3):  # only the slow motion of the pole calls for more than one pass
                longitude, latitude = angles(FLOATS, to_fixed(self._outgoing, utc, self._launch))
                cosine = -math.tan(latitude) * math.tan(normal_latitude)
                if abs(cosine) > 1:
                    return []
                to_go = centred(longitude - normal_longitude - side * math.acos(cosine))
                utc = after(utc, to_go / TAU * SIDEREAL_DAY_S)
            found.append(utc)
        return found

    def _out_of_reach(self, azimuths: str, utc: Epoch) -> NoSolutionError:
        _, declination = angles(FLOATS, to_fixed(self._outgoing, utc, self._launch))
        _, latitude = angles(FLOATS, self._site)
        # Clairaut's relation: cos(inclination) = cos(latitude) sin(azimuth)
        limit_deg = math.degrees(math.asin(min(math.cos(declination) / math.cos(latitude), 1.0)))
        return NoSolutionError(
            f"no plane at {azimuths} degrees holds the target, whose declination of date is "
            f"{math.degrees(declination):.2f}: from this site, that takes an azimuth within "
            f"{limit_deg:.1f} degrees of north or south"
        )
