"""Launch geometry: when a site lies in an orbit's plane, and which plane it lies in at a time.

The ascent is left out, so the plane passes through the site at the instant of lift-off. The Earth
turns by the IAU 2006/2000A model, with UT1 taken as UTC.
"""

from __future__ import annotations

import datetime
import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import InputError, NoSolutionError, note
from legacy_tools.core.numeric import FLOATS, ROUNDOFF, TAU, centred, require_single, wrap_any
from legacy_tools.core.orbits.anomalies import elliptic_mean_anomaly
from legacy_tools.core.orbits.elements import Elements, ellipse_period_s, plane_axes
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import to_utc
from legacy_tools.core.vectors import Vector, angles, cross, dot, east_and_north

from .frames import Earth, Frame, ecf_to_eci, eci_to_ecf
from .geodetic import Geodetic, geodetic_to_ecf

Heading = Literal["north", "south"]

_EQUATORIAL_FRAMES = ("j2000", "mod", "tod", "teme")
SIDEREAL_DAY_S = 86164.0989

_ASCENT_ARC_DEG = 20
"""A rocket covers about this much of the orbit's plane before it is in orbit."""


@dataclass(frozen=True)
class Launch:
    """A launch site, by its geodetic latitude and east longitude, and when to leave it.

    If `when` is a date, the lift-off is found on that UTC day. If it is an `Epoch`, the lift-off is
    then, and the park orbit's plane is held through the site. A site passes through a plane twice a
    day, and `heading` says whether the orbit runs north or south over it. `frame` is the inertial
    frame of the orbit and of the target.
    """

    latitude_rad: float
    east_longitude_rad: float
    when: datetime.date | Epoch
    heading: Heading = "north"
    frame: Frame = "j2000"

    def __post_init__(self) -> None:
        instant = (self.when.midnight_jd, self.when.seconds) if isinstance(self.when, Epoch) else ()
        require_single("a launch", self.latitude_rad, self.east_longitude_rad, *instant)
        if not (abs(self.latitude_rad) < math.pi / 2 and math.isfinite(self.east_longitude_rad)):
            raise InputError(
                "a site needs a latitude between -pi/2 and pi/2, and a finite longitude"
            )
        is_day = type(self.when) is datetime.date  # a datetime is a date too, on no known scale
        if not (is_day or isinstance(self.when, Epoch)):
            raise InputError(f"a lift-off is a datetime.date or an Epoch, not {self.when!r}")
        if self.heading not in get_args(Heading):
            raise InputError(f"the heading must be north or south, not {self.heading!r}")
        if self.frame not in _EQUATORIAL_FRAMES:
            raise InputError(f"the frame must be one of {_EQUATORIAL_FRAMES}, not {self.frame!r}")


@dataclass(frozen=True)
class Liftoff:
    """A lift-off into a park orbit.

    `azimuth_rad` is the direction of the inertial velocity over the site, clockwise from north.
    `park_arc_rad` is the angle along the orbit from the site to the ignition, and `park_coast_s` is
    the time that the park orbit takes to cover it. The arc is from 20° to 380°, as an ignition
    that would fall within the ascent waits one more revolution.
    """

    utc: Epoch
    azimuth_rad: float
    park_arc_rad: float
    park_coast_s: float


def raan_through_site(
    launch: Launch, epoch: Epoch, inclination_rad: float, constants: Constants
) -> float:
    """The RAAN, in rad, of the plane of this inclination that holds the site at an instant."""
    site = to_inertial(site_km(launch, constants), epoch, launch)
    right_ascension, declination = angles(FLOATS, site)
    from_node = _angle_from_node(launch, declination, inclination_rad, inclination_rad)
    return wrap_any(right_ascension - from_node)


def passes_over_site(
    launch: Launch,
    day: datetime.date,
    inclination_rad: float,
    raan_rad: float,
    constants: Constants,
) -> bool:
    """Whether the Earth's turning brings the site into a plane on a UTC day."""
    normal = cross(*plane_axes(FLOATS, inclination_rad, raan_rad, 0.0))
    try:
        _crossing_near(DAY_S / 2, launch, day, normal, constants)
    except NoSolutionError:
        return False
    return True


def liftoff_into(launch: Launch, ignition: Elements[float], constants: Constants) -> Liftoff:
    """The lift-off into the park orbit that has these elements at ignition.

    If the launch has its instant already, the orbit's plane must be that of `raan_through_site`.
    """
    node, apex = plane_axes(FLOATS, ignition.inclination_rad, ignition.raan_rad, 0.0)
    normal = cross(node, apex)
    if isinstance(launch.when, Epoch):
        utc = to_utc(launch.when)
    else:
        utc = _first_crossing(launch, launch.when, normal, constants)

    fixed_site = site_km(launch, constants)
    azimuth = azimuth_in_plane(fixed_site, to_fixed(normal, utc, launch))

    site = to_inertial(fixed_site, utc, launch)
    arc = wrap_any(ignition.arglat_rad - math.atan2(dot(site, apex), dot(site, node)))
    coast_s = _time_to_ignition_s(ignition, arc, constants.mu_km3_s2)
    if arc < math.radians(_ASCENT_ARC_DEG):
        note(
            f"the ignition is less than {_ASCENT_ARC_DEG} degrees after the site, within the "
            "ascent, so it waits one more revolution"
        )
        arc += TAU
        coast_s += ellipse_period_s(FLOATS, ignition.sma_km, constants.mu_km3_s2)
    return Liftoff(utc, azimuth, arc, coast_s)


def azimuth_in_plane(fixed_site: Vector[float], fixed_normal: Vector[float]) -> float:
    """The direction over a site, in rad clockwise from north, of the orbit with this normal."""
    ahead = cross(fixed_normal, fixed_site)
    east, north = east_and_north(FLOATS, *angles(FLOATS, fixed_site))
    return wrap_any(math.atan2(dot(ahead, east), dot(ahead, north)))


def _first_crossing(
    launch: Launch, day: datetime.date, normal: Vector[float], constants: Constants
) -> Epoch:
    """The first instant of a UTC day at which the site is in the plane, with its heading."""
    # A UTC day is four minutes longer than a turn of the Earth, so it may have two crossings.
    crossing = _crossing_near(DAY_S / 2, launch, day, normal, constants)
    if crossing.seconds >= SIDEREAL_DAY_S:
        earlier_s = crossing.seconds - SIDEREAL_DAY_S
        crossing = _crossing_near(earlier_s, launch, day, normal, constants)
    if crossing.seconds + SIDEREAL_DAY_S < DAY_S:
        note("the site is in the plane again 23 h 56 min after this lift-off, on the same UTC day")
    return crossing


def _crossing_near(
    seconds: float, launch: Launch, day: datetime.date, normal: Vector[float], constants: Constants
) -> Epoch:
    """The crossing of the plane that is nearest to some seconds after the start of a UTC day."""
    midnight = Epoch.from_calendar(day.year, day.month, day.day)
    site_longitude, site_latitude = angles(FLOATS, site_km(launch, constants))
    stated_inclination = math.pi / 2 - angles(FLOATS, normal)[1]
    for _ in range(3):  # only the slow motion of the pole calls for more than one pass
        fixed_normal = to_fixed(normal, replace(midnight, seconds=seconds), launch)
        normal_longitude, normal_latitude = angles(FLOATS, fixed_normal)
        inclination = math.pi / 2 - normal_latitude
        wanted = _angle_from_node(launch, site_latitude, inclination, stated_inclination)
        if math.sin(inclination) < ROUNDOFF:
            raise InputError("the site is in this plane all day: give a time of lift-off")
        from_node = site_longitude - (normal_longitude + math.pi / 2)
        seconds = max(seconds + centred(wanted - from_node) / TAU * SIDEREAL_DAY_S, 0.0)
    return replace(midnight, seconds=seconds)


def _angle_from_node(
    launch: Launch, latitude_rad: float, inclination_rad: float, stated_inclination_rad: float
) -> float:
    """The angle east along the equator, in rad, from a plane's ascending node to the site in it.

    The site's geocentric latitude and the inclination count from the same equator.
    """
    reach = min(inclination_rad, math.pi - inclination_rad)
    if abs(latitude_rad) > reach + ROUNDOFF:
        raise NoSolutionError(_out_of_reach(launch, latitude_rad, reach, stated_inclination_rad))
    # Napier's rule for the right spherical triangle: sin(angle) = tan(latitude) / tan(inclination)
    sine = math.tan(latitude_rad) / math.tan(inclination_rad) if reach > ROUNDOFF else 0.0
    northbound = math.asin(min(max(sine, -1.0), 1.0))
    return northbound if launch.heading == "north" else math.pi - northbound


def _out_of_reach(
    launch: Launch, latitude_rad: float, reach_rad: float, inclination_rad: float
) -> str:
    site_deg, reach_deg = abs(math.degrees(latitude_rad)), math.degrees(reach_rad)
    cause = (
        f"the site, at latitude {math.degrees(launch.latitude_rad):.6g} degrees, is beyond the "
        f"park orbit's inclination of {math.degrees(inclination_rad):.6g}"
    )
    if site_deg > reach_deg + 1:
        return cause
    return (
        f"{cause}: with the Earth's flattening and the drift of its pole, the site is "
        f"{site_deg:.3f} degrees from the equator and the orbit reaches only {reach_deg:.3f}"
    )


def _time_to_ignition_s(ignition: Elements[float], arc_rad: float, mu_km3_s2: float) -> float:
    """The time that the park orbit takes over the arc before the ignition, by Kepler's equation."""
    anomaly, eccentricity = ignition.true_anomaly_rad, ignition.eccentricity
    start = elliptic_mean_anomaly(FLOATS, anomaly - arc_rad, eccentricity)
    end = elliptic_mean_anomaly(FLOATS, anomaly, eccentricity)
    return wrap_any(end - start) / TAU * ellipse_period_s(FLOATS, ignition.sma_km, mu_km3_s2)


def site_km(launch: Launch, constants: Constants) -> Vector[float]:
    """The site's Earth-fixed position, on the ellipsoid."""
    place = Geodetic(launch.latitude_rad, launch.east_longitude_rad, 0.0)
    return geodetic_to_ecf(place, Earth(constants=constants))


def to_inertial(fixed: Vector[float], epoch: Epoch, launch: Launch) -> Vector[float]:
    """An Earth-fixed vector in the launch's inertial frame."""
    return ecf_to_eci(State(*fixed, 0.0, 0.0, 0.0), epoch, Earth(frame=launch.frame)).position_km


def to_fixed(inertial: Vector[float], epoch: Epoch, launch: Launch) -> Vector[float]:
    """A vector of the launch's inertial frame in Earth-fixed axes."""
    return eci_to_ecf(State(*inertial, 0.0, 0.0, 0.0), epoch, Earth(frame=launch.frame)).position_km
